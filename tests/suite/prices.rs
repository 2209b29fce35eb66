//! The arithmetic of prices, through the library.

use preform_nest::job::{Cache, Drawings, Input, Job, Overrides, Quantities, Quote, Settings};
use preform_nest::price::{Price, Rates};
use preform_nest::{Error, ErrorKind};

use crate::support::*;

/// A rectangle.
fn part(name: &str, width: u32, height: u32) -> Input {
    Input::new(name, format!(r#"{{"outline": [[0, 0], [{width}, 0], [{width}, {height}], [0, {height}]]}}"#))
}

fn settings(rates: &str, pairs: &[(&str, &str)]) -> Settings {
    let mut settings = Overrides::parse(pairs.iter().copied().chain([("effort", "quick")])).unwrap().settings();
    settings.rates = Some(Rates::from_toml(rates.as_bytes()).unwrap());
    settings
}

/// Of a square that has a table to itself.
fn price(rates: &str, quantity: usize) -> Result<Price, Error> {
    let quantities = Quantities::new([quantity])?;
    let quote = Job::new(&settings(rates, &[])).quote(&part("a", 1700, 1700), Drawings::among(vec![]), &quantities)?;
    Ok(quote.prices()[0].clone())
}

fn unit_and_total(rates: &str, quantity: usize) -> [String; 2] {
    let price = price(rates, quantity).unwrap();
    [price.unit_price, price.total_price].map(|money| money.to_string())
}

fn order(rows: &str, rates: &str, sets: &[usize]) -> Result<Quote, Error> {
    let order = Input::new("o.csv", format!("drawing,quantity,layup\n{rows}"));
    let drawings = Drawings::among(vec![part("large", 356, 256), part("small", 156, 56)]);
    Job::new(&settings(rates, &[])).quote(&order, drawings, &Quantities::new(sets.iter().copied())?)
}

#[test]
fn a_unit_price_is_rounded_up_to_the_smallest_unit_of_its_currency() {
    let rates = |top: &str| format!("{top}\ncost.per_order = 1000");
    assert_eq!(unit_and_total(&rates("currency = 'EUR'"), 3), ["333.34", "1000.02"]);
    assert_eq!(unit_and_total(&rates("currency = 'EUR'"), 4), ["250.00", "1000.00"]);
    assert_eq!(unit_and_total(&rates("currency = 'JPY'"), 3), ["334", "1002"]);
    assert_eq!(unit_and_total(&rates("currency = 'KWD'"), 3), ["333.334", "1000.002"]);
    assert_eq!(unit_and_total(&rates("currency = 'HUF'\ndecimals = 0"), 3), ["334", "1002"]);
    assert_eq!(unit_and_total(&rates("decimals = 1\ncurrency = 'ZZZ'"), 3), ["333.4", "1000.2"]);
    assert_eq!(unit_and_total("currency = 'EUR'", 3), ["0.00", "0.00"]);
}

#[test]
fn a_price_that_comes_out_even_is_not_rounded_up_by_an_error_of_arithmetic() {
    // In binary fractions this is 1.2100000000000002.
    assert_eq!(unit_and_total("currency = 'EUR'\nmarkup_percent = 10\ncost.per_part = 1.1", 7), ["1.21", "8.47"]);
    // In 28 decimal digits, a third of 20 ends in 7.
    assert_eq!(unit_and_total("currency = 'EUR'\nmarkup_percent = 50\ncost.per_order = 20", 3), ["10.00", "30.00"]);
    let by_time = "currency = 'EUR'\nmarkup_percent = 50\nseconds.per_table = 0.1\ncost.per_hour = 240000";
    assert_eq!(unit_and_total(by_time, 3), ["10.00", "30.00"]);
}

#[test]
fn a_cost_too_large_for_exact_arithmetic_is_refused() {
    let dearest = "currency = 'KWD'\nmarkup_percent = 10000\nseconds.per_table = 1e6\ncost.per_hour = 1e12";
    assert_refused(price(dearest, 100_000_000), ErrorKind::LimitExceeded, "too dear");
    let dear = "currency = 'KWD'\nmarkup_percent = 10000\ncost.per_part = 1e12";
    assert_eq!(unit_and_total(dear, 10), ["101000000000000.000", "1010000000000000.000"]);
}

#[test]
fn any_unit_price_is_the_least_that_covers_the_model() {
    let mut random = fastrand::Rng::with_seed(23);
    let cache = Cache::default();
    for _ in 0..60 {
        // In hundredths: of a second, of a euro and of a per cent.
        let [per_table, per_ply, per_course, seconds_per_metre] =
            [90_000, 9000, 90, 200].map(|most| random.i128(0..most));
        let [per_order, per_layout, per_hour, per_metre, per_part, markup] =
            [20_000, 5000, 30_000, 200, 500, 9000].map(|most| random.i128(0..most));
        let rates = format!(
            "currency = 'EUR'\nmarkup_percent = {markup}e-2\n[seconds]\nper_table = {per_table}e-2\nper_ply = {per_ply}e-2\n\
             per_course = {per_course}e-2\nper_metre = {seconds_per_metre}e-2\n[cost]\nper_order = {per_order}e-2\n\
             per_layout = {per_layout}e-2\nper_hour = {per_hour}e-2\nper_metre = {per_metre}e-2\nper_part = {per_part}e-2"
        );
        let quantity = random.usize(1..400);
        let settings = settings(&rates, &[("layup", "0/45/0"), ("quantity", &quantity.to_string())]);
        let job = Job::new(&settings).with_cache(&cache);
        let made = job.nest(&part("a", 430, 260)).unwrap();
        let quantities = Quantities::new([quantity]).unwrap();
        let quote = job.quote(&part("a", 430, 260), Drawings::among(vec![]), &quantities).unwrap();
        assert!(quote.is_from_cache());

        let tape = made.tape_use().unwrap();
        let millimetres = (1000.0 * tape.length_m).round() as i128;
        let time_of_tables = made.tables_to_lay() as i128 * (per_table + 3 * per_ply);
        let time = 1000 * (time_of_tables + i128::from(tape.courses) * per_course) + millimetres * seconds_per_metre;
        let time_per_hour = 3600 * 100 * 1000;
        let fixed_cents = per_order + made.tables().len() as i128 * per_layout + quantity as i128 * per_part;
        let cost = fixed_cents * time_per_hour + time * per_hour + millimetres * per_metre * (time_per_hour / 1000);
        let least_cents =
            ((cost * (10_000 + markup)) as u128).div_ceil((time_per_hour * 10_000) as u128 * quantity as u128);

        let price = &quote.prices()[0];
        assert_eq!(price.unit_price.in_smallest_units(), least_cents as i128, "{quantity} at {rates}");
        assert_eq!(price.total_price.in_smallest_units(), least_cents as i128 * quantity as i128);
    }
}

#[test]
fn an_item_bears_its_own_tape_and_a_share_of_the_rest_by_its_room() {
    let cents = |quote: &Quote, item: usize| quote.prices()[0].items[item].unit_price.in_smallest_units() as f64;
    // With the clearance, and less the rounded corners, the parts take 119,585 and 19,585 mm².
    let shared = order("large,2,none\nsmall,5,none", "currency = 'EUR'\ncost.per_order = 3370.95", &[1]).unwrap();
    assert!((cents(&shared, 0) / 119_585.0 - 1.0).abs() < 1e-3 && (cents(&shared, 1) / 19_585.0 - 1.0).abs() < 1e-3);

    let rates = "currency = 'EUR'\ncost.per_metre = 100\ncost.per_part = 7";
    let own = order("large,1,0\nsmall,1,0/0/0/0", rates, &[1]).unwrap();
    // In the table's middle, one has 12 courses of 374 mm, and the other four times 4 of 176 mm.
    assert_eq!([cents(&own, 0), cents(&own, 1)], [44_880.0 + 700.0, 28_160.0 + 700.0]);
}

#[test]
fn the_lines_of_an_order_add_up_for_any_number_of_sets() {
    let quote = order("large,3,0/90\nsmall,7,0/90", EXAMPLE_RATES, &[7, 1]).unwrap();
    for (price, sets) in quote.prices().iter().zip([7, 1]) {
        assert_eq!([price.quantity, price.items[0].quantity, price.items[1].quantity], [sets, 3 * sets, 7 * sets]);
        let lines = price.items.iter().map(|item| item.unit_price.in_smallest_units() * item.quantity as i128);
        assert!(lines.clone().eq(price.items.iter().map(|item| item.total_price.in_smallest_units())));
        assert_eq!(lines.sum::<i128>(), price.total_price.in_smallest_units());
        assert_eq!(price.unit_price.in_smallest_units() * sets as i128, price.total_price.in_smallest_units());
        assert_eq!(price.same_tables_hold, None);
    }
}

#[test]
fn a_part_without_a_layup_is_refused_if_any_rate_needs_one() {
    for rate in ["seconds.per_ply", "seconds.per_course", "seconds.per_metre", "cost.per_metre"] {
        let rates = format!("currency = 'EUR'\n{rate} = 1");
        assert_refused(price(&rates, 1), ErrorKind::NoLayup, "layup");
        let refusal = order("large,1,0\nsmall,1,none", &rates, &[1]).unwrap_err();
        let rows: Vec<_> = refusal.rows().iter().map(|row| (row.row, row.error.kind())).collect();
        assert_eq!(rows, [(3, ErrorKind::NoLayup)]);
    }
    let by_tables = price("currency = 'EUR'\nseconds.per_table = 1800\ncost.per_hour = 10", 3).unwrap();
    assert_eq!((by_tables.tape_m, by_tables.total_price.to_string()), (None, "15.00".into()));
}

#[test]
fn quantities_that_may_be_meant_otherwise_are_refused() {
    assert_eq!("5; 1 5,".parse::<Quantities>().unwrap(), Quantities::new([5, 1, 5]).unwrap());
    for text in ["1,000", "1 050", "1.000", "0", "-3", "ten", "100000001", "99999999999999999999999"] {
        assert_refused(text.parse::<Quantities>(), ErrorKind::InvalidSetting, "is no quantity");
    }
    for text in [String::new(), "1,".repeat(101)] {
        assert_refused(text.parse::<Quantities>(), ErrorKind::InvalidSetting, "1 to 100 quantities");
    }
    assert_refused(order("large,2,none", "currency = 'EUR'", &[60_000_000]), ErrorKind::LimitExceeded, "sets are over");
}
