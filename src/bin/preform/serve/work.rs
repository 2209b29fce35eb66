//! What each route does with its upload. All of it blocks.

use std::path::Path;
use std::sync::Arc;

use preform_nest::{Drawing, Observer, OrderSheet, Verification, inspection_json, inspection_svg};
use serde_json::json;

use super::answer::{Answer, Offer};
use super::cache::{Cache, Key, Nested};
use super::query::{Query, Wish};
use super::refusal::Refusal;
use super::upload::{Enclosed, Upload};
use crate::job::{self, Format, Job, PlanJob, Wanted, Which};

pub fn nest(
    query: &Query,
    upload: &Upload,
    cache: &Cache,
    key: Key,
    observer: &dyn Observer,
) -> Result<Answer, Refusal> {
    // The same question may have been answered while this one waited.
    if let Some(nested) = cache.get(&key) {
        return from_cache(query, &nested);
    }
    let settings = &query.settings;
    let drawing = Drawing::from_bytes(&upload.only()?.bytes, &settings.import)?;
    let [part_number] = job::chosen_parts(&drawing, settings.part.as_ref(), settings.is_strict)?[..] else {
        return Err(Refusal::setting(
            "a request nests one part. Give its number as `part`, or send the drawing to /v1/plan.",
        ));
    };
    let nesting = job::full_table(&drawing, part_number, settings, observer)?;
    let nested = Arc::new(Nested { drawing, part_number, nesting });
    cache.put(key, &nested);
    of_nesting(query, &nested)
}

pub fn from_cache(query: &Query, nested: &Nested) -> Result<Answer, Refusal> {
    let mut answer = of_nesting(query, nested)?;
    answer.is_cached = true;
    Ok(answer)
}

fn of_nesting(query: &Query, nested: &Nested) -> Result<Answer, Refusal> {
    let job = Job::of(query.input(), &nested.drawing, nested.part_number, &query.settings, nested.nesting.clone())?;
    let outputs = job.outputs_at(Path::new(""));
    let offers = outputs.iter().map(|output| Offer {
        table: if output.table == Which::Last { 2 } else { 1 },
        format: output.format,
        ending: output.path.display().to_string(),
    });
    let offers: Vec<Offer> = offers.collect();
    Answer::choose(query, || job.report().to_json(), &offers, |position, sink| job.write(&outputs[position], sink))
}

pub fn plan(query: &Query, upload: &Upload, observer: &dyn Observer) -> Result<Answer, Refusal> {
    let settings = &query.settings;
    let sheet = match upload.files.iter().filter(|file| file.is_order).collect::<Vec<_>>()[..] {
        [] => OrderSheet::from_bytes(&upload.only()?.bytes).ok(),
        [order] => Some(OrderSheet::from_bytes(&order.bytes)?),
        _ => return Err(Refusal::bad_request("the request has several orders. Send one CSV.")),
    };
    let wanted = match sheet {
        Some(sheet) => {
            let mut shelf = Enclosed::new(&upload.files, &query.flags, observer);
            Wanted::of_order(sheet, &mut shelf, settings.sets.unwrap_or_default())?
        }
        None => Wanted::of_kit(
            query.input(),
            Arc::new(Drawing::from_bytes(&upload.only()?.bytes, &settings.import)?),
            settings,
        )?,
    };
    let job = PlanJob::run(query.input(), &wanted, settings, None, observer)?;
    let (report, outputs) = (job.report(), job.outputs_at(Path::new("")));
    let offers = outputs.iter().map(|output| Offer {
        table: output.table.map_or(0, |table| table + 1),
        format: output.format,
        ending: output.path.display().to_string(),
    });
    let offers: Vec<Offer> = offers.collect();
    Answer::choose(query, || report.to_json(), &offers, |position, sink| job.write(&report, &outputs[position], sink))
}

pub fn inspect(query: &Query, upload: &Upload) -> Result<Answer, Refusal> {
    let outcome = Drawing::from_bytes(&upload.only()?.bytes, &query.settings.import);
    let picture = || inspection_svg(query.input(), outcome.as_ref()) + "\n";
    match outcome
        .as_ref()
        .map_err(Clone::clone)
        .and_then(|drawing| job::require_acceptable(drawing, &query.settings).map(|()| drawing))
    {
        Ok(drawing) => {
            let offers = [Offer { table: 1, format: Format::Svg, ending: ".read.svg".into() }];
            Answer::choose(
                query,
                || inspection_json(query.input(), drawing),
                &offers,
                |_, sink| sink.write_all(picture().as_bytes()),
            )
        }
        Err(error) => {
            let mut refusal = Refusal::from(error);
            if query.wish != Wish::One(Format::Json) {
                refusal.body["files"] = json!({"error.svg": picture()});
            }
            Err(refusal)
        }
    }
}

pub fn verify(query: &Query, upload: &Upload) -> Result<Answer, Refusal> {
    let verification = Verification::of_bytes(&upload.only()?.bytes, &query.flags.table.verify_options())?;
    Ok(Answer::json(verification.to_json(query.input())))
}
