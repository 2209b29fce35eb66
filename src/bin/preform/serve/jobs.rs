//! What each route asks of the library. All of it blocks.

use preform_nest::Observer;
use preform_nest::job::{Cache, Drawings, Format, Input, Job};

use super::answer::Answer;
use super::query::Query;
use super::refusal::Refusal;
use super::route::AnswerForm;
use super::upload::Upload;

/// In all drawings of an order: about 400 MB.
const MOST_EDGES: usize = 4_000_000;

/// A request that has arrived whole.
pub struct JobRequest {
    pub query: Query,
    pub upload: Upload,
}

impl JobRequest {
    fn job<'a>(&'a self, observer: &'a dyn Observer) -> Job<'a> {
        Job::new(&self.query.settings).observed_by(observer).with_edge_limit(MOST_EDGES)
    }

    fn only_input(&self) -> Result<Input, Refusal> {
        match (&self.upload.orders[..], &self.upload.drawings[..]) {
            ([only], []) | ([], [only]) => Ok(only.clone().renamed(self.query.input())),
            _ => Err(Refusal::bad_request(
                "several files need an order",
                "Send them to /v1/plan, with the CSV in a field named `order`.",
            )),
        }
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
        let outcome = match &self.upload.orders[..] {
            [] => job.plan(&self.only_input()?, Drawings::among(Vec::new()))?,
            [order] => job.plan_order(
                &order.clone().renamed(self.query.input()),
                Drawings::among(self.upload.drawings.clone()),
            )?,
            _ => return Err(Refusal::bad_request("the request has several orders", "Send one CSV.")),
        };
        Ok(Answer::of_outcome(&self.query, &outcome, observer)?)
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
        Ok(Answer::json(verification.to_json(self.query.input())))
    }
}
