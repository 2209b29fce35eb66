//! Saves an outcome in place of earlier results. The machine lays whatever DXF it finds, so no table of an earlier
//! run may stay that could pass for one of this run. And whoever replaces another job's files is told.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use preform_nest::job::{Format, Outcome};
use same_file::is_same_file;

use super::durable::folder_of;
use super::earlier::{Infix, Listings, Record};
use super::names::{extension, with_suffix};
use super::replace::replace_set;
use crate::console::diagnose;
use crate::describe::counted;
use crate::failure::Failure;

/// Saves the outcomes of one run.
pub struct Delivery {
    /// Canonical. None of them is ever replaced or removed.
    inputs: HashSet<PathBuf>,
    listings: Listings,
}

impl Delivery {
    pub fn sparing<'a>(inputs: impl Iterator<Item = &'a Path>) -> Self {
        Self { inputs: inputs.filter_map(|path| path.canonicalize().ok()).collect(), listings: Listings::default() }
    }

    fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// Those of one table's files that exist and may be removed.
    fn files_of(&self, stem: &Path, infix: Infix) -> Vec<PathBuf> {
        let paths = Format::ALL.iter().map(|&format| infix.path(stem, format));
        // The last table's JSON lists the pack too, but that has the name of the first.
        let pack = earlier_pack(&infix.path(stem, Format::Json)).filter(|_| !infix.is_last);
        pack.into_iter().chain(paths).filter(|path| path.is_file() && !self.is_input(path)).collect()
    }

    /// Replaces the earlier job's files as one set. Its tables and tape plans that this job has no use for go too.
    pub fn save(&mut self, outcome: &Outcome, stem: &Path) -> Result<(), Failure> {
        let files = outcome.files();
        let paths: Vec<PathBuf> = files.iter().map(|file| file.path(stem)).collect();
        if let Some(path) = paths.iter().find(|path| self.is_input(path)) {
            return Err(Failure::would_overwrite(path));
        }
        let written: Vec<Infix> = files.iter().filter_map(|file| Infix::of_ending(&file.ending)).collect();
        let replaced = ReplacedJob::find(outcome, stem, &written);
        let mut outdated = Vec::new();
        if outcome.plan().is_some() {
            outdated.extend(earlier_pack(&with_suffix(stem, ".plan.json")).filter(|path| !paths.contains(path)));
        }
        for infix in self.listings.infixes(stem) {
            if written.contains(&infix) || replaced.had_table(infix) {
                outdated.extend(self.files_of(stem, infix).into_iter().filter(|path| !paths.contains(path)));
            }
        }

        replace_set(&paths, &outdated, |number, sink| outcome.write(&files[number], sink))?;
        if let Some(record) = &replaced.record {
            note_other_job(record, outcome);
        }
        note_removed(&outdated, outcome.plan().is_some());
        Ok(())
    }

    /// Looks at the drawing's other tables under `stem`, once all its outcomes are saved. Those of parts that it no
    /// longer has are removed. If `has_nested_all`, so are all single parts of an earlier version. Any other
    /// table of an earlier version is somebody's separate job, and is only named. So is that of a namesake.
    pub fn sweep(&mut self, outcome: &Outcome, stem: &Path, has_nested_all: bool) -> Result<(), Failure> {
        let Some(origin) = outcome.origins().first().filter(|origin| origin.row.is_none()) else { return Ok(()) };
        let part_count = origin.drawing.part_count();
        for infix in self.listings.infixes(stem) {
            let Some(record) = Record::read(&infix.path(stem, Format::Json)) else { continue };
            if !has_input_of(&record, outcome) {
                continue;
            }
            let is_of_other_content = record.sha256() != Some(origin.drawing.sha256());
            // The only part of a drawing has no number in its files' names.
            let is_part_gone = infix.part.is_some_and(|number| number > part_count || part_count == 1);
            let is_superseded = if has_nested_all {
                is_part_gone || (is_of_other_content && infix.table.is_none())
            } else {
                is_part_gone && is_of_other_content
            };
            let is_own = origin.path.as_deref().is_some_and(|drawing| is_of_drawing(&record, drawing, stem));
            let dxf = infix.path(stem, Format::Dxf);
            if is_own && is_superseded {
                replace_set(&[], &self.files_of(stem, infix), |_, _| Ok(()))?;
                diagnose(&format!(
                    "note: removed {} and its reports, since {} no longer has that part",
                    dxf.display(),
                    outcome.input()
                ));
            } else if is_of_other_content && dxf.is_file() {
                let version = if is_own { "an earlier version of" } else { "another drawing, which was given as" };
                diagnose(&format!(
                    "warning: {} is of {version} {}; delete it unless it is still to be laid",
                    dxf.display(),
                    record.input.display()
                ));
            }
        }
        Ok(())
    }
}

/// The job pack that belongs to this JSON, if there is one. It would name DXF files that are about to be replaced.
fn earlier_pack(json: &Path) -> Option<PathBuf> {
    let pack = json.with_extension(Format::Pdf.extension());
    (pack.is_file() && Record::read(json)?.has_pack()).then_some(pack)
}

/// The earlier job whose files have the names that an outcome is about to take.
struct ReplacedJob<'a> {
    outcome: &'a Outcome,
    stem: &'a Path,
    /// That of the outcome's first table, apart from `.last`.
    first_infix: Infix,
    /// What its JSON says; `None` if there is none.
    record: Option<Record>,
}

impl<'a> ReplacedJob<'a> {
    /// `written` has the infix of each of the outcome's files.
    fn find(outcome: &'a Outcome, stem: &'a Path, written: &[Infix]) -> Self {
        let first_infix = Infix { is_last: false, ..written.first().copied().unwrap_or_default() };
        let json = if outcome.plan().is_some() {
            with_suffix(stem, ".plan.json")
        } else {
            first_infix.path(stem, Format::Json)
        };
        Self { outcome, stem, first_infix, record: Record::read(&json) }
    }

    /// Whether the files with this infix are a further table of that job: a numbered one of a plan, or else the last one.
    fn had_table(&self, infix: Infix) -> bool {
        let is_further_table = if self.outcome.plan().is_some() {
            infix.table.is_some()
        } else {
            infix == Infix { is_last: true, ..self.first_infix }
        };
        if !is_further_table {
            return false;
        }
        if let (Some(number), Some(plan)) = (infix.table, &self.record)
            && number <= plan.distinct_tables()
        {
            return true;
        }
        // A drawing that is called `part.last.dxf` has results of the same names, so their JSON must say whose they are.
        let Some(own) = Record::read(&infix.path(self.stem, Format::Json)) else { return false };
        has_input_of(&own, self.outcome) || self.record.as_ref().is_some_and(|record| record.is_namesake_of(&own))
    }
}

/// Whether the record is of an input with the same file name, in whatever folder.
fn has_input_of(record: &Record, outcome: &Outcome) -> bool {
    record.input.file_name() == Path::new(outcome.input()).file_name()
}

/// Whether the record, which has the drawing's file name, is of that very file and not of one in another folder.
fn is_of_drawing(record: &Record, drawing: &Path, stem: &Path) -> bool {
    if record.input.exists() {
        return is_same_file(&record.input, drawing).unwrap_or(false);
    }
    // The earlier run was started in another folder, or all has moved. Results beside a drawing are then its own.
    is_same_file(folder_of(drawing), folder_of(&with_suffix(stem, ".json"))).unwrap_or(false)
}

/// Another version of the same input is the same job.
fn note_other_job(replaced: &Record, outcome: &Outcome) {
    let Some(now) = Record::parse(&outcome.to_json()) else { return };
    let is_order = outcome.origins().iter().any(|origin| origin.row.is_some());
    let is_same_drawing = !is_order && replaced.sha256() == now.sha256();
    let is_same_input = replaced.input == now.input
        || is_same_file(&replaced.input, &now.input).unwrap_or(false)
        || (replaced.is_namesake_of(&now) && is_same_drawing);
    // A new version of a kit may well have other parts.
    let is_selection_comparable = outcome.plan().is_none() || is_same_drawing;
    let what = if outcome.plan().is_some() { "plan" } else { "layout" };
    let input = replaced.input.display();
    if !is_same_input {
        diagnose(&format!("note: replaced the {what} of {input}, whose files had the same names"));
    } else if is_selection_comparable && replaced.selection() != now.selection() {
        diagnose(&format!(
            "note: replaced the {what} of {input} ({}), whose files had the same names",
            replaced.selection()
        ));
    }
}

fn note_removed(outdated: &[PathBuf], is_plan: bool) {
    if is_plan && !outdated.is_empty() {
        return diagnose(&format!(
            "note: removed {} of the plan that this replaces",
            counted(outdated.len(), "further file")
        ));
    }
    for path in outdated {
        let is_tape = path.file_stem().is_some_and(|stem| stem.as_encoded_bytes().ends_with(b".tape"));
        let what = if extension(path) == Format::Pdf.extension() {
            "the job pack of the layout"
        } else if is_tape {
            "the tape of the layout"
        } else {
            "the last table of the order"
        };
        diagnose(&format!("note: removed {}, {what} that this replaces", path.display()));
    }
}
