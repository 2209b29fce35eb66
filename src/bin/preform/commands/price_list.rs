//! What `quote` prints for a person.

use preform_nest::Item;
use preform_nest::job::{Quote, Settings};
use preform_nest::price::{Cost, Price};

use super::summary;
use crate::console::{self, row};
use crate::describe::{self, counted};

pub fn print(quote: &Quote, settings: &Settings) {
    console::say(&format!("{}: prices in {}{}", quote.input(), quote.currency(), subject(quote)));
    console::print("");
    prices(quote).print();
    // Right under the prices, where nobody can copy those without seeing it.
    let doubtful = if quote.counts_sets() { "the order or its drawings have" } else { "the drawing has" };
    console::doubt_rows(doubtful, quote.notices());
    if quote.counts_sets() {
        console::print("\n  Unit price of each item, by the number of sets:");
        item_prices(quote).print();
    }
    console::print("\n  Cost to the shop, before the markup:");
    costs(quote).print();
    console::print("");
    if let [item] = quote.items() {
        row("part", &describe::part(&item.preform));
        row("layup", &item.layup.as_ref().map_or("none".into(), ToString::to_string));
    }
    if let Some(file) = &settings.rates_file {
        row("rates", &file.display().to_string());
    }
    summary::settings_row(settings);
}

/// What follows the currency in the first line.
fn subject(quote: &Quote) -> String {
    if quote.counts_sets() {
        let parts = quote.items().iter().map(|item| item.quantity).sum();
        return format!(" for sets of {} of {}", counted(parts, "part"), counted(quote.items().len(), "kind"));
    }
    let origin = &quote.origins()[0];
    if origin.drawing.part_count() > 1 { format!(" for part {}", origin.part_number) } else { String::new() }
}

fn quantity_heading(quote: &Quote) -> &'static str {
    if quote.counts_sets() { "sets" } else { "quantity" }
}

fn prices(quote: &Quote) -> Columns {
    let unit_heading = if quote.counts_sets() { "price of a set" } else { "unit price" };
    let mut columns = Columns::new([quantity_heading(quote), "tables", "hours", unit_heading, "total"]);
    for price in quote.prices() {
        let figures = vec![
            price.quantity.to_string(),
            price.tables.to_string(),
            format!("{:.2}", price.machine_time.hours()),
            price.unit_price.to_string(),
            price.total_price.to_string(),
        ];
        columns.lines.push(Line { figures, remark: room_left(quote, price).unwrap_or_default() });
    }
    columns
}

fn room_left(quote: &Quote, price: &Price) -> Option<String> {
    let most = price.same_tables_hold.filter(|&most| most > price.quantity)?;
    let tables = if price.tables == 1 { "table" } else { "tables" };
    let spare = most - price.quantity;
    let more = if quote.counts_sets() { counted(spare, "more set") } else { format!("{spare} more") };
    Some(format!("{more} would fit on the same {tables}, {most} in all"))
}

fn item_prices(quote: &Quote) -> Columns {
    let mut columns = Columns::new(quote.prices().iter().map(|price| price.quantity));
    for (index, item) in quote.items().iter().enumerate() {
        let figures = quote.prices().iter().map(|price| price.items[index].unit_price.to_string()).collect();
        columns.lines.push(Line { figures, remark: item_remark(item) });
    }
    columns
}

/// With the size and the layup, so that a wrong unit or laminate shows beside its price.
fn item_remark(item: &Item) -> String {
    let size = format!("{:.0} x {:.0} mm", item.preform.width_mm(), item.preform.height_mm());
    let layup = item.layup.as_ref().map_or("no layup".into(), |layup| format!("layup {layup}"));
    format!("{}, {} in a set; {size}; {layup}", item.name, item.quantity)
}

fn costs(quote: &Quote) -> Columns {
    let mut columns = Columns::new([quantity_heading(quote), "setup", "machine", "tape", "parts"]);
    for price in quote.prices() {
        let Cost { setup, machine, tape, parts, .. } = price.cost;
        let mut figures = vec![price.quantity.to_string()];
        figures.extend([setup, machine, tape, parts].map(|amount| amount.to_string()));
        columns.lines.push(Line { figures, remark: String::new() });
    }
    columns
}

/// Figures that are set to the right, under their headings.
struct Columns {
    /// The headings come first.
    lines: Vec<Line>,
}

struct Line {
    figures: Vec<String>,
    /// Free text, which follows the last column.
    remark: String,
}

impl Columns {
    fn new(headings: impl IntoIterator<Item = impl ToString>) -> Self {
        let figures = headings.into_iter().map(|heading| heading.to_string()).collect();
        Self { lines: vec![Line { figures, remark: String::new() }] }
    }

    fn print(&self) {
        let width_of = |column: usize| self.lines.iter().map(|line| line.figures[column].len()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.lines[0].figures.len()).map(width_of).collect();
        for Line { figures, remark } in &self.lines {
            let padded: Vec<String> =
                figures.iter().zip(&widths).map(|(text, &width)| format!("{text:>width$}")).collect();
            console::say(format!("  {}   {remark}", padded.join("   ")).trim_end());
        }
    }
}
