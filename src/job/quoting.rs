//! The ways into a quote: from any input, from an order, from a drawing and from the cache.

use std::time::Duration;

use super::cache::CacheHit;
use super::drawings::Drawings;
use super::input::Input;
use super::inspection::Inspection;
use super::items::Items;
use super::quantities::Quantities;
use super::quote::{Quote, Subject};
use super::quoter::Quoter;
use super::run::Job;
use crate::{Error, Item};

impl Job<'_> {
    /// Prices each of `quantities` by the rates of the settings. The content decides whether `input` is an order or a
    /// drawing. The settings `quantity` and `sets` are not used.
    ///
    /// The tables are those that [`Self::nest`] or [`Self::plan`] give with the same settings. A higher effort gives
    /// no worse ones. Where there is one kind of part, a single search serves all quantities.
    ///
    /// # Errors
    /// As [`Self::quote_order`] or [`Self::quote_drawing`].
    pub fn quote(&self, input: &Input, drawings: Drawings, quantities: &Quantities) -> Result<Quote, Error> {
        if let Some(quote) = self.quote_from_cache(input, quantities) {
            return quote;
        }
        match self.inspect_unless_order(input)? {
            Some(drawing) => self.quote_drawing(&drawing, quantities),
            None => self.quote_order(input, drawings, quantities),
        }
    }

    /// Prices numbers of sets of an order, whose rows name `drawings`. Only what is ordered is priced, so `up_to`
    /// changes no price.
    ///
    /// # Errors
    /// As [`Self::plan_order`]; [`InvalidSetting`](crate::ErrorKind::InvalidSetting) without rates, or without their
    /// currency; [`NoLayup`](crate::ErrorKind::NoLayup) if a rate counts tape that a part does not have.
    pub fn quote_order(&self, order: &Input, drawings: Drawings, quantities: &Quantities) -> Result<Quote, Error> {
        let quoter = Quoter::new(self, quantities)?;
        let deadline = self.deadline(Duration::ZERO);
        let items = quoter.job().read_order(order, drawings, &deadline)?.only_ordered();
        if items.items.is_empty() {
            return Err(Item::none_ordered());
        }
        let sha256 = items.order.as_ref().map(|file| file.sha256.clone()).unwrap_or_default();
        quoter.quote_sets(Subject { input: order.name().into(), sha256, items, counts_sets: true }, &deadline)
    }

    /// Prices numbers of one part or, if the drawing [is a kit](Inspection::is_kit), numbers of sets.
    ///
    /// # Errors
    /// As [`Self::nest`] or [`Self::plan_kit`], and as [`Self::quote_order`] for the rates.
    pub fn quote_drawing(&self, drawing: &Inspection, quantities: &Quantities) -> Result<Quote, Error> {
        let quoter = Quoter::new(self, quantities)?;
        let drawing = drawing.for_settings(self.settings)?;
        let deadline = self.deadline(drawing.reading_time);
        let subject = self.subject_of(&drawing)?;
        if subject.counts_sets {
            return quoter.quote_sets(subject, &deadline);
        }
        quoter.require_priceable(&subject)?;
        let full = quoter.job().search_and_keep(&drawing)?;
        quoter.quote_one_kind(subject, &full.nesting, &deadline)
    }

    /// What [`Self::quote`] gives for a single part, if the cache has its search. That takes milliseconds.
    pub fn quote_from_cache(&self, drawing: &Input, quantities: &Quantities) -> Option<Result<Quote, Error>> {
        let hit = self.cache?.find(drawing, self.settings).filter(|hit| !hit.inspection.is_kit())?;
        Some(self.quote_cached(&hit, quantities))
    }

    fn quote_cached(&self, hit: &CacheHit, quantities: &Quantities) -> Result<Quote, Error> {
        let quoter = Quoter::new(self, quantities)?;
        let subject = self.subject_of(&hit.inspection)?;
        quoter.require_priceable(&subject)?;
        let quote = quoter.quote_one_kind(subject, &hit.full.nesting, &self.deadline(Duration::ZERO))?;
        Ok(Quote { is_from_cache: true, ..quote })
    }

    fn subject_of(&self, drawing: &Inspection) -> Result<Subject, Error> {
        let layup = self.settings.layup.as_ref();
        let counts_sets = drawing.is_kit();
        let items = if counts_sets {
            Items::of_kit(drawing, layup)?
        } else {
            Items::of_part(drawing, drawing.only_part()?, 1, layup)?
        };
        Ok(Subject { input: drawing.input.clone(), sha256: drawing.drawing()?.sha256().into(), items, counts_sets })
    }
}
