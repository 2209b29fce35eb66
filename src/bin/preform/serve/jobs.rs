//! What each route asks of the library. All of it blocks.

use preform_nest::job::{Cache, Drawings, Format, Input, Job, Quote};
use preform_nest::{ErrorKind, KeepOut, Observer};

use super::answer::Answer;
use super::query::Query;
use super::refusal::Refusal;
use super::route::AnswerForm;
use super::upload::{KEEP_OUT_FIELD, LAYOUT_FIELD, Upload};
use crate::failure::Failure;

/// In all drawings of an order: about 400 MB.
const MOST_EDGES: usize = 4_000_000;

/// A request that has arrived whole.
pub struct JobRequest {
    pub query: Query,
    pub upload: Upload,
    /// Whether a quote has the shop's cost. Only the server decides that.
    pub shows_cost: bool,
    /// The limit on a body holds for what an archive unpacks to as well.
    pub most_unpacked_bytes: usize,
}

impl JobRequest {
    /// Reads the form's areas to keep out of, and adds them to the server's.
    pub fn with_its_keep_out(mut self) -> Result<Self, Refusal> {
        let search = &mut self.query.settings.search;
        for drawing in &self.upload.keep_out {
            let areas = KeepOut::from_bytes(drawing.name(), drawing.bytes()).map_err(|error| {
                let cause = format!("the areas to keep out of, {}: {}", drawing.name(), error.cause());
                Failure::of_settings(&[KEEP_OUT_FIELD], cause, error.remedy())
            })?;
            search.keep_out = search.keep_out.and(&areas)?;
        }
        Ok(self)
    }

    fn job<'a>(&'a self, observer: &'a dyn Observer) -> Job<'a> {
        let job = Job::new(&self.query.settings).observed_by(observer);
        job.with_edge_limit(MOST_EDGES).with_archive_limit(self.most_unpacked_bytes)
    }

    fn only_input(&self) -> Result<Input, Refusal> {
        match (&self.upload.orders[..], &self.upload.drawings[..]) {
            ([only], []) | ([], [only]) => Ok(only.clone().renamed(self.query.input())),
            _ => Err(Refusal::bad_request(
                "several files need an order",
                "Send them to /v1/plan or /v1/quote, with the order in a field named `order`.",
            )),
        }
    }

    /// The form's order, if it has one.
    fn order(&self) -> Result<Option<Input>, Refusal> {
        match &self.upload.orders[..] {
            [] => Ok(None),
            [order] => Ok(Some(order.clone().renamed(self.query.input()))),
            _ => Err(Refusal::bad_request("the request has several orders", "Send one CSV, workbook or archive.")),
        }
    }

    fn drawings_of_order(&self) -> Drawings {
        Drawings::among(self.upload.drawings.clone())
    }

    /// `None` if the answer needs a search.
    pub fn nest_from_cache(&self, cache: &Cache, observer: &dyn Observer) -> Result<Option<Answer>, Refusal> {
        let Some(outcome) = self.job(observer).with_cache(cache).nest_from_cache(&self.only_input()?) else {
            return Ok(None);
        };
        Ok(Some(Answer::of_outcome(&self.query, &outcome?, observer)?))
    }

    pub fn nest(&self, cache: &Cache, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let outcome = self.job(observer).with_cache(cache).nest(&self.only_input()?)?;
        Ok(Answer::of_outcome(&self.query, &outcome, observer)?)
    }

    pub fn plan(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let job = self.job(observer);
        let outcome = match self.order()? {
            Some(order) => job.plan_order(&order, self.drawings_of_order())?,
            None => job.plan(&self.only_input()?, Drawings::among(Vec::new()))?,
        };
        Ok(Answer::of_outcome(&self.query, &outcome, observer)?)
    }

    /// `None` if the answer needs a search.
    pub fn quote_from_cache(&self, cache: &Cache, observer: &dyn Observer) -> Result<Option<Answer>, Refusal> {
        let quote = self.job(observer).with_cache(cache).quote_from_cache(&self.only_input()?, &self.query.quantities);
        quote.map(|quote| self.answer_with(&quote?)).transpose()
    }

    /// `None` for a kit, whose planning belongs in another lane.
    pub fn quote_part(&self, cache: &Cache, observer: &dyn Observer) -> Result<Option<Answer>, Refusal> {
        let job = self.job(observer).with_cache(cache);
        let drawing = job.inspect(&self.only_input()?);
        if drawing.is_kit() {
            return Ok(None);
        }
        if drawing.drawing().is_err_and(|error| error.kind() == ErrorKind::UnsupportedFormat) {
            // It may be an order without its drawings, whose own refusal says more.
            return self.quote_sets(observer).map(Some);
        }
        self.answer_with(&job.quote_drawing(&drawing, &self.query.quantities)?).map(Some)
    }

    pub fn quote_sets(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let job = self.job(observer);
        let quote = match self.order()? {
            Some(order) => job.quote_order(&order, self.drawings_of_order(), &self.query.quantities)?,
            None => job.quote(&self.only_input()?, Drawings::among(Vec::new()), &self.query.quantities)?,
        };
        self.answer_with(&quote)
    }

    fn answer_with(&self, quote: &Quote) -> Result<Answer, Refusal> {
        Ok(Answer::of_quote(&self.query, quote, self.shows_cost)?)
    }

    pub fn inspect(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let job = self.job(observer);
        let inspection = job.inspect(&self.only_input()?);
        Answer::of_inspection(&self.query, &job, &inspection).map_err(|error| {
            let mut refusal = Refusal::from(error);
            refusal.picture = (self.query.form != AnswerForm::One(Format::Json)).then(|| inspection.to_svg() + "\n");
            refusal
        })
    }

    pub fn verify(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let verification = self.job(observer).verify(self.only_input()?.bytes())?;
        Ok(Answer::of_verification(&self.query, &verification)?)
    }

    fn layout(&self) -> Result<Input, Refusal> {
        match &self.upload.layouts[..] {
            [only] => Ok(only.clone().renamed(self.query.input())),
            _ => Err(Refusal::bad_request(
                "the request must have one layout",
                &format!("Send the layout DXF in a field named `{LAYOUT_FIELD}`."),
            )),
        }
    }

    pub fn export(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let layout = self.layout()?;
        if !(self.upload.orders.is_empty() && self.upload.drawings.is_empty()) {
            return Err(Refusal::bad_request("an export takes only a layout", "To add parts, send them to /v1/fill."));
        }
        Ok(Answer::of_outcome(&self.query, &self.job(observer).export(&layout)?, observer)?)
    }

    pub fn fill(&self, observer: &dyn Observer) -> Result<Answer, Refusal> {
        let job = self.job(observer);
        let layout = self.layout()?;
        let outcome = match (&self.upload.orders[..], &self.upload.drawings[..]) {
            ([], []) => job.fill(&layout)?,
            ([], [drawing]) => job.fill_with(&layout, drawing, Drawings::among(Vec::new()))?,
            ([order], _) => job.fill_with(&layout, order, self.drawings_of_order())?,
            _ => {
                let remedy = "Send one drawing, or one order in a field named `order` and the drawings that it names.";
                return Err(Refusal::bad_request("several drawings need one order", remedy));
            }
        };
        Ok(Answer::of_outcome(&self.query, &outcome, observer)?)
    }
}
