//! Runs the job for one drawing or archive, and says in plain data what came of it.

use std::io;
use std::path::{Path, PathBuf};

use preform_nest::job::{Drawings, Input, Inspection, Job, LaidTable, Outcome, Settings};
use preform_nest::{Error, ErrorKind, Notice, NoticeKind, inspection_svg, notices_json};
use serde::{Deserialize, Serialize};

use crate::describe::Messages;
use crate::disk::names;
use crate::failure::Failure;

#[derive(Serialize, Deserialize)]
pub enum Verdict {
    Nested(Nested),
    Refused(Refusal),
    /// No fault of the drawing's.
    BadSettings(Failure),
}

#[derive(Serialize, Deserialize)]
pub struct Refusal {
    pub failure: Failure,
    /// An archive has none.
    pub picture: Option<String>,
    /// Whether the file may only be incomplete as yet.
    pub may_be_copying: bool,
}

impl Refusal {
    fn new(error: Error, picture: Option<String>) -> Box<Self> {
        let may_be_copying = matches!(error.kind(), ErrorKind::Empty | ErrorKind::Truncated);
        Box::new(Self { failure: error.into(), picture, may_be_copying })
    }
}

/// What the log says of a drawing that was nested.
#[derive(Serialize, Deserialize)]
pub struct Nested {
    /// The parts on the main table of each part, or on each table of a plan.
    pub counts: Vec<usize>,
    /// How often each is laid, if they are the tables of a plan.
    pub repeats: Option<Vec<usize>>,
    pub warnings: Vec<String>,
    pub notices: serde_json::Value,
    pub doubt_count: usize,
    /// The messages that a person must see even in a plain log: the doubts, and settings that had no effect.
    pub alerts: Vec<String>,
}

/// A file that is still to be written.
pub struct NewFile {
    pub path: PathBuf,
    pub content: Vec<u8>,
}

/// The verdict on the drawing or the archive at `path`, and its files under `stem` if it was nested.
pub fn judge(path: &Path, bytes: Vec<u8>, stem: &Path, settings: &Settings) -> io::Result<(Verdict, Vec<NewFile>)> {
    let input = Input::new(path.display().to_string(), bytes);
    let result =
        if names::is_archive(path) { plan_archive(&input, settings) } else { nest_drawing(path, &input, settings) };
    let outcomes: Vec<Outcome> = match result {
        Ok(outcomes) => outcomes.into_iter().map(|outcome| outcome.to_be_saved_as(stem)).collect(),
        Err(refusal) => return Ok((Verdict::Refused(*refusal), Vec::new())),
    };
    let mut files = Vec::new();
    for outcome in &outcomes {
        for file in outcome.files() {
            let mut content = Vec::new();
            outcome.write(&file, &mut content)?;
            files.push(NewFile { path: file.path(stem), content });
        }
    }
    Ok((Verdict::Nested(Nested::new(&outcomes)), files))
}

fn plan_archive(archive: &Input, settings: &Settings) -> Result<Vec<Outcome>, Box<Refusal>> {
    match Job::new(settings).plan_order(archive, Drawings::among(Vec::new())) {
        Ok(outcome) => Ok(vec![outcome]),
        Err(error) => Err(Refusal::new(error, None)),
    }
}

fn nest_drawing(path: &Path, drawing: &Input, settings: &Settings) -> Result<Vec<Outcome>, Box<Refusal>> {
    let job = Job::new(settings);
    let inspection = job.inspect(drawing);
    let outcomes: Result<Vec<Outcome>, Error> = if settings.sets.is_some() {
        job.plan_kit(&inspection).map(|outcome| vec![outcome])
    } else {
        inspection
            .chosen_parts()
            .and_then(|numbers| numbers.iter().map(|&number| job.nest_part(&inspection, number)).collect())
    };
    outcomes.map_err(|error| refusal(path, &inspection, error))
}

fn refusal(path: &Path, inspection: &Inspection, error: Error) -> Box<Refusal> {
    let drawing = inspection.drawing();
    // The drawing's own picture would show that all is well.
    let is_about_the_table = matches!(error.kind(), ErrorKind::Doubtful | ErrorKind::BeyondTracks)
        && drawing.as_ref().is_ok_and(|drawing| drawing.require_no_doubt(None).is_ok());
    let picture =
        if is_about_the_table { inspection_svg(&path.display().to_string(), Err(&error)) } else { inspection.to_svg() };
    // Whatever is in it, and however complete, a DWG cannot be read.
    if drawing.is_err() && names::extension(path) == "dwg" {
        let cause = "the file is a DWG drawing, which cannot be read";
        let failure = Failure::new(ErrorKind::UnsupportedFormat.code(), cause, "Save it as DXF in your CAD program.");
        return Box::new(Refusal { failure, picture: Some(picture), may_be_copying: false });
    }
    Refusal::new(error, Some(picture))
}

impl Nested {
    /// `outcomes` are one plan, or one for each part that was nested.
    fn new(outcomes: &[Outcome]) -> Self {
        let count = |table: &LaidTable| table.layout().count();
        let notices = notices_of(outcomes);
        let mut alerts = Messages::of(&notices).doubts;
        let unused_settings =
            notices.iter().filter(|notice| notice.kind == NoticeKind::UnusedSetting && !notice.is_doubt());
        alerts.extend(unused_settings.map(|notice| notice.message.clone()));
        let mut nested = Self {
            counts: outcomes.iter().map(|outcome| count(&outcome.tables()[0])).collect(),
            repeats: None,
            warnings: warnings_of(outcomes, &notices),
            notices: serde_json::from_str(&notices_json(&notices)).unwrap_or_default(),
            doubt_count: notices.iter().filter(|notice| notice.is_doubt()).count(),
            alerts,
        };
        if let [plan] = outcomes
            && plan.plan().is_some()
        {
            nested.counts = plan.tables().iter().map(count).collect();
            nested.repeats = Some(plan.tables().iter().map(LaidTable::repeat).collect());
        }
        nested
    }
}

/// Of several parts: the drawing's own once, and then those of each part's search and tape, with its number.
fn notices_of(outcomes: &[Outcome]) -> Vec<Notice> {
    if let [only] = outcomes {
        return only.notices();
    }
    let mut notices = Vec::new();
    for outcome in outcomes {
        let origin = &outcome.origins()[0];
        if notices.is_empty() {
            notices.extend_from_slice(origin.drawing.notices());
        }
        for mut notice in outcome.notices_after_reading() {
            notice.part = Some(origin.part_number);
            notices.push(notice);
        }
    }
    notices
}

fn is_order(outcomes: &[Outcome]) -> bool {
    outcomes.iter().flat_map(Outcome::origins).any(|origin| origin.row.is_some())
}

/// `notices` are those of all `outcomes`.
fn warnings_of(outcomes: &[Outcome], notices: &[Notice]) -> Vec<String> {
    if is_order(outcomes) {
        return notices.iter().map(|notice| notice.message.clone()).collect();
    }
    let mut warnings = outcomes.first().map(|first| first.origins()[0].drawing.warnings().to_vec()).unwrap_or_default();
    warnings.extend(outcomes.iter().flat_map(Outcome::notices_after_reading).map(|notice| notice.message));
    warnings
}
