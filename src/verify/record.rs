//! Whether what a layout records of itself is whole, and as it was written.

use super::findings::Findings;
use super::violation::ViolationKind;
use crate::layout_dxf::record::{Entries, Record, RecordLines};
use crate::layout_dxf::settings_line::{FIRST_VERSION_WITH_SHAPES, SettingsNote, VERSION};
use crate::{Error, ErrorKind, Notice, NoticeKind};

pub(super) fn only_note(settings: Vec<SettingsNote>, findings: &mut Findings) -> Result<SettingsNote, Error> {
    if let Some(later) = settings.iter().find(|note| note.version > VERSION) {
        let cause = format!("the layout has format {}, and this release reads up to {VERSION}", later.version);
        return Err(Error::new(ErrorKind::UnsupportedFormat, cause, "Check it with a later release."));
    }
    if settings.len() > 1 {
        findings.fault(ViolationKind::Record, "the file has settings lines that differ, as if two layouts were merged");
    }
    Ok(settings.into_iter().next().unwrap_or_default())
}

/// It has no items if the file records none, or not all.
pub(super) fn checked(lines: RecordLines, note: &SettingsNote, findings: &mut Findings) -> Record {
    const ONLY_FINGERPRINT: &str = "format 1 records only the part's extents, centroid and number of holes, \
                                    so a turn, mirror or change of all parts alike that keeps those cannot be found";
    const NO_RECORD: &str =
        "the file does not record its part, so a turn, mirror or change of all parts alike cannot be found";
    const DAMAGED: &str = "the record on the layers SHAPE and RECORD is incomplete or damaged, so the parts' shapes \
                           and the areas to keep out of cannot be checked; restore its texts, or nest again";
    let entries = lines.finish();
    let record = entries.as_ref().and_then(Record::read);
    match entries.zip(record) {
        Some((entries, record)) if is_whole(&record, &entries, note) => {
            if note.was_changed(&entries) {
                findings.notices.push(changed_by_hand());
            } else if note.version == 0 && record.has_details() {
                findings.notices.push(without_settings_line());
            }
            return record;
        }
        Some((_, record)) if record.items.is_empty() && note.version < FIRST_VERSION_WITH_SHAPES => {
            findings.warn(if note.part.is_some() { ONLY_FINGERPRINT } else { NO_RECORD });
        }
        _ => findings.fault(ViolationKind::Record, DAMAGED),
    }
    Record::default()
}

fn is_whole(record: &Record, entries: &Entries, note: &SettingsNote) -> bool {
    !record.items.is_empty()
        && note.kinds.is_none_or(|kinds| kinds == record.items.len())
        && note.details.is_none_or(|details| details == entries.detail_count())
}

fn changed_by_hand() -> Notice {
    let cause = "a rule or another text of the layout's record was changed by hand, since its checksum does not match";
    let remedy = "Check the rules that were applied, or go back to the file as it was written.";
    Notice::doubt(NoticeKind::ChangedRecord, cause, remedy)
}

fn without_settings_line() -> Notice {
    let cause = "the text on the layer SETTINGS was deleted, so the layout's own rules and its repeat are not known";
    Notice::doubt(NoticeKind::ChangedRecord, cause, "Copy that text from the file as it was written.")
}
