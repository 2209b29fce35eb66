//! Finds the tables for each quantity of a quote, by the steps that production takes, and has them priced.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use rayon::prelude::*;

use super::deadline::Deadline;
use super::division::Divider;
use super::items::{Items, row_error};
use super::outcome::Outcome;
use super::quantities::Quantities;
use super::quote::{Quote, Subject};
use super::run::Job;
use super::settings::Settings;
use super::tables::TableLayer;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::nest::{grown_area, on_threads};
use crate::price::{ItemWorkload, Price, Rates, Workload};
use crate::{Error, ErrorKind, Item, Nesting, Notice, RowError, Sets};

pub(super) struct Quoter<'a> {
    caller: Job<'a>,
    /// The caller's, as a quote uses them.
    settings: Settings,
    rates: Rates,
    quantities: &'a [NonZeroUsize],
}

impl<'a> Quoter<'a> {
    pub fn new(caller: &Job<'a>, quantities: &'a Quantities) -> Result<Self, Error> {
        caller.settings.validate()?;
        let rates = caller.settings.read_rates()?.ok_or_else(no_rates)?;
        rates.require_currency()?;
        let mut settings =
            Settings { quantity: None, sets: None, pdf: false, rates: Some(rates.clone()), ..caller.settings.clone() };
        settings.search.keep_out = settings.read_keep_out()?;
        // An endless search ends differently each time, so production could not be held to its price.
        settings.search.effort = settings.search.effort.bounded();
        Ok(Self { caller: *caller, settings, rates, quantities: quantities.as_slice() })
    }

    pub fn job(&self) -> Job<'_> {
        Job { settings: &self.settings, ..self.caller }
    }

    /// Refuses what cannot be priced, before a search has spent time on it.
    pub fn require_priceable(&self, subject: &Subject) -> Result<(), Error> {
        let most = self.quantities.iter().map(|quantity| quantity.get()).max().unwrap_or(1);
        let is_too_many = |item: &&Item| item.quantity.saturating_mul(most) > Item::MOST_PARTS;
        if let Some(item) = subject.items.items.iter().find(is_too_many) {
            let cause =
                format!("{most} sets are over the limit of {} parts of {}", Item::MOST_PARTS, quoted(&item.name));
            return Err(Error::new(ErrorKind::LimitExceeded, cause, Remedy::new("Ask for fewer.").by(&["quantities"])));
        }
        if self.rates.need_a_layup() { require_layups(&subject.items) } else { Ok(()) }
    }

    /// For an order or a kit.
    pub fn quote_sets(&self, subject: Subject, deadline: &Deadline<'_>) -> Result<Quote, Error> {
        self.require_priceable(&subject)?;
        let table = self.settings.table()?;
        if let [only] = &subject.items.items[..] {
            let options = self.job().search_options()?;
            let full = self.job().search_with(&only.preform, &options, deadline);
            let full = full.map_err(|error| subject.items.with_rows(error, &table, &options.keep_out))?;
            return self.quote_one_kind(subject, &full, deadline);
        }
        let room_of = |item: &Item| grown_area(&item.preform, &table);
        let rooms_mm2: Vec<f64> =
            on_threads(&self.settings.search, || Ok(subject.items.items.par_iter().map(room_of).collect()))?;
        let mut quote = self.without_prices(subject)?;
        for (index, &sets) in self.quantities.iter().enumerate() {
            let settings = Settings { sets: Some(Sets::Count(sets)), ..self.settings.clone() };
            let job = Job { settings: &settings, ..self.caller };
            let share = deadline.share(index, self.quantities.len());
            let outcome = job.plan_items(quote.input(), quote.subject.items.clone(), &share)?;
            self.add_price(&mut quote, &outcome, &workload(sets, &outcome, &rooms_mm2)?)?;
        }
        Ok(quote)
    }

    /// `full` is a full table of the subject's only item.
    pub fn quote_one_kind(&self, subject: Subject, full: &Nesting, deadline: &Deadline<'_>) -> Result<Quote, Error> {
        let item = subject.items.items[0].clone();
        let parts_of = |quantity: &NonZeroUsize| NonZeroUsize::new(quantity.get() * item.quantity);
        let parts: Vec<Option<NonZeroUsize>> = self.quantities.iter().map(parts_of).collect();
        let layer = TableLayer::new(&self.settings, deadline)?;
        let divider = Divider::new(full, &parts, item.layup.as_ref(), &layer)?;
        // An only item bears all of the cost, so its room need not be measured exactly.
        let rooms_mm2 = [item.preform.area_mm2()];

        let mut quote = self.without_prices(subject)?;
        for (&quantity, parts) in self.quantities.iter().zip(parts) {
            let items = quote.subject.items.clone();
            let outcome = self.job().outcome_of_part(quote.input(), items, divider.divide(parts), String::new());
            let same_tables_hold = outcome.tables_to_lay().saturating_mul(full.layout().count()) / item.quantity;
            let work =
                Workload { same_tables_hold: Some(same_tables_hold), ..workload(quantity, &outcome, &rooms_mm2)? };
            self.add_price(&mut quote, &outcome, &work)?;
        }
        name_the_drawing(&mut quote);
        Ok(quote)
    }

    fn without_prices(&self, subject: Subject) -> Result<Quote, Error> {
        Ok(Quote {
            subject,
            settings: self.settings.clone(),
            currency: self.rates.require_currency()?.code.clone(),
            rates_sha256: self.rates.sha256().into(),
            prices: Vec::new(),
            notices: Vec::new(),
            stopped_early: false,
            is_from_cache: false,
        })
    }

    /// The first quantity brings all its notices. The others would repeat most of them, so each brings only those of a
    /// new kind.
    fn add_price(&self, quote: &mut Quote, outcome: &Outcome, work: &Workload<'_>) -> Result<(), Error> {
        let mut notices = outcome.notices();
        if !quote.prices.is_empty() {
            let is_like = |a: &Notice, b: &Notice| a.kind == b.kind && a.severity == b.severity;
            notices.retain(|notice| !quote.notices.iter().any(|known| is_like(known, notice)));
            notices = notices.iter().map(|notice| notice.about(&format!("quantity {}", work.quantity))).collect();
        }
        quote.notices.extend(notices);
        quote.stopped_early |= outcome.stopped_early();
        quote.prices.push(Price::new(work, &self.rates)?);
        Ok(())
    }
}

/// `outcome` makes its items `quantity` times. `rooms_mm2` has an entry for each of them.
fn workload<'o>(quantity: NonZeroUsize, outcome: &'o Outcome, rooms_mm2: &[f64]) -> Result<Workload<'o>, Error> {
    let mut tape_by_item = BTreeMap::new();
    for table in outcome.tables() {
        if let Some(totals) = table.tape_totals() {
            totals.add_lengths_by_item(table.layout(), table.repeat(), &mut tape_by_item);
        }
    }
    let mut items = Vec::new();
    for (index, item) in outcome.items().iter().enumerate() {
        items.push(ItemWorkload {
            name: &item.name,
            quantity: item.quantity * quantity.get(),
            tape_m: tape_by_item.get(&index).copied(),
            room_mm2: rooms_mm2[index],
        });
    }
    Ok(Workload {
        quantity: quantity.get(),
        tables: outcome.tables_to_lay(),
        layouts: outcome.tables().len(),
        same_tables_hold: None,
        machine_time: outcome.machine_time().ok_or_else(no_layup)?,
        items,
    })
}

/// The notices of a single part do not say which drawing they are about, and in an order of one row they must.
fn name_the_drawing(quote: &mut Quote) {
    let origin = &quote.subject.items.origins[0];
    if origin.row.is_none() {
        return;
    }
    for notice in quote.notices.iter_mut().filter(|notice| origin.drawing.notices().contains(notice)) {
        *notice = notice.about(&origin.name);
    }
}

/// Where only some rows of an order have no layup, the error lists them.
fn require_layups(items: &Items) -> Result<(), Error> {
    if items.items.iter().all(|item| item.layup.is_none()) {
        return Err(no_layup());
    }
    let without = items.items.iter().zip(&items.origins).filter(|(item, _)| item.layup.is_none());
    let mut rows: Vec<RowError> =
        without.filter_map(|(_, origin)| Some(row_error(origin.row?, no_layup().about(&origin.name)))).collect();
    rows.dedup_by_key(|error| error.row);
    if rows.is_empty() { Ok(()) } else { Err(Error::of_rows(rows)) }
}

/// It does not say which rate, since a customer may read it.
fn no_layup() -> Error {
    let remedy = Remedy::new("Give a layup, such as 0,45,-45,90.")
        .by(&["layup"])
        .with_flags("Give one with --layup, such as --layup 0,45,-45,90, or in an order's column `layup`.");
    Error::new(ErrorKind::NoLayup, "the price depends on the tape, and there is no layup", remedy)
}

fn no_rates() -> Error {
    let remedy = Remedy::new("Give the shop's rates.")
        .by(&["rates"])
        .with_flags("Name their file with --rates, or with the key `rates` in preform.toml.");
    Error::new(ErrorKind::InvalidSetting, "a quote needs the shop's rates", remedy)
}
