//! What a person should know about how a result came about.

use super::named::named_enum;
use super::remedy::{Remedy, as_clause};
use crate::geometry::Point;

named_enum! {
    /// How much a [`Notice`] matters.
    Severity, "a severity" {
        /// Routine.
        Note = "note",
        /// A careful person might read the drawing differently.
        Doubt = "doubt",
    }
}

named_enum! {
    /// What a [`Notice`] is about. Its name is the `code` in JSON.
    NoticeKind, "a notice code" {
        /// Neither the file nor the options state the unit.
        AssumedUnit = "assumed_unit",
        /// The size suggests a wrong unit.
        ImplausibleSize = "implausible_size",
        /// Something that may be a contour cannot be read.
        UnreadableGeometry = "unreadable_geometry",
        /// Something is no part of any contour.
        LeftOut = "left_out",
        /// A small flaw was mended.
        Repaired = "repaired",
        /// The drawing is not flat in the XY plane.
        Plane = "plane",
        /// Something was read as a contour that could have been left out.
        ReadAnyway = "read_anyway",
        /// A part is the ring between two near-parallel contours on different layers.
        Ring = "ring",
        /// A part is only a thin rim around its hole.
        ThinRim = "thin_rim",
        /// A contour is the outer boundary of several areas.
        OuterBoundary = "outer_boundary",
        /// An open figure that looks like a hole was left out.
        OpenFigure = "open_figure",
        /// A closed figure was left out, on evidence that may mislead.
        UncertainFigure = "uncertain_figure",
        /// A clip path, a mask or a clipped block bears on what shows.
        Clipped = "clipped",
        /// About the sizes, mirror lines or grain lines of a pattern file.
        Pattern = "pattern",
        /// A part other than the one asked for cannot be read.
        FaultyPart = "faulty_part",
        /// The search was cut short.
        StoppedEarly = "stopped_early",
        /// An order has too many kinds to mix them all.
        Batched = "batched",
        /// The file does not state its text encoding, which was guessed.
        AssumedEncoding = "assumed_encoding",
        /// The tape of two parts shares a cell, or that of one lies on the other.
        TapeOverlap = "tape_overlap",
        /// Tape passes the table's edge.
        TapePastEdge = "tape_past_edge",
        /// Tape leaves no cell of a hole bare.
        HoleClosed = "hole_closed",
        /// Some tables of an order have a tape plan, and others no layup.
        NoLayup = "no_layup",
        /// A layout DXF does not record its rules, so it was held to the defaults.
        AssumedRules = "assumed_rules",
        /// Something in a layout DXF was not checked, or is odd without being a fault.
        OddLayout = "odd_layout",
        /// A row of an order may be meant otherwise than it is read.
        UncertainRow = "uncertain_row",
        /// A column of an order may be meant otherwise than it is read.
        UncertainColumn = "uncertain_column",
        /// A setting has no effect on this kind of job.
        UnusedSetting = "unused_setting",
        /// About a rosette or a grain arrow, and whether it is followed.
        FibreMark = "fibre_mark",
        /// A part lacks a zone that its layup names, and skips those plies.
        ZoneSkipped = "zone_skipped",
        /// A partial ply lays no tape on a part, since no cell has enough of the zone.
        ZoneNotLaid = "zone_not_laid",
        /// A part has only partial plies.
        NoFullPly = "no_full_ply",
        /// There are rates, but they need a layup to give the machine's time.
        NoMachineTime = "no_machine_time",
        /// The rates are valid, but look like a slip.
        OddRates = "odd_rates",
        /// Something in a drawing of areas to keep out of was mended or left out, or may have been read wrongly.
        KeepOut = "keep_out",
        /// Tape reaches into an area to keep out of.
        TapeOnKeepOut = "tape_on_keep_out",
        /// What a layout DXF records of itself was changed by hand, or its settings line was deleted.
        ChangedRecord = "changed_record",
        /// The contours in a layout DXF do not tell which item a part is, or which way its zones face.
        UncertainItem = "uncertain_item",
        /// Something was assumed, since neither a layout DXF nor the settings say it.
        NotRecorded = "not_recorded",
        /// Filling a layout has not placed all that was asked for.
        LeftOver = "left_over",
        /// Another sheet of a workbook may be meant, or may be meant too.
        UncertainSheet = "uncertain_sheet",
        /// The PDF's font lacks letters of a name or a field.
        Unprintable = "unprintable",
    }
}

/// An assumption, a repair, an omission or a doubt.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Notice {
    /// What it is about.
    pub kind: NoticeKind,
    /// How much it matters.
    pub severity: Severity,
    /// The cause and the remedy as one line for the command line, which may name flags.
    pub message: String,
    /// What was found or done. It names no flag.
    pub cause: String,
    /// What to do, in whole sentences that name no flag. Every doubt has one; it is empty if there is nothing to do.
    pub remedy: String,
    /// The keys of the settings that would do it, such as `units`.
    pub settings: Vec<&'static str>,
    /// The place in the drawing, or for a notice about tape on the table, in millimetres with y up.
    pub at_mm: Option<Point>,
    /// The number of the part that it is about; `None` if it is about all.
    pub part: Option<usize>,
}

impl Notice {
    pub(crate) fn note(kind: NoticeKind, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self {
            kind,
            severity: Severity::Note,
            message: cause.clone(),
            cause,
            remedy: String::new(),
            settings: Vec::new(),
            at_mm: None,
            part: None,
        }
    }

    pub(crate) fn doubt(kind: NoticeKind, cause: impl Into<String>, remedy: impl Into<Remedy>) -> Self {
        Self { severity: Severity::Doubt, ..Self::note(kind, cause).with_remedy(remedy) }
    }

    /// In the message, the remedy follows the cause as a clause of the same sentence.
    pub(crate) fn with_remedy(self, remedy: impl Into<Remedy>) -> Self {
        let Remedy { plain, with_flags, settings } = remedy.into();
        let message = format!("{}; {}", self.cause, as_clause(&with_flags));
        Self { message, remedy: plain, settings, ..self }
    }

    pub(crate) fn at(self, point: Point) -> Self {
        Self { at_mm: Some(point), ..self }
    }

    /// The same notice, said of `subject`, such as `table 2`.
    pub(crate) fn about(&self, subject: &str) -> Self {
        let message = format!("{subject}: {}", self.message);
        let cause = format!("{subject}: {}", self.cause);
        Self { message, cause, ..self.clone() }
    }

    /// Whether its severity is [`Severity::Doubt`].
    pub fn is_doubt(&self) -> bool {
        self.severity == Severity::Doubt
    }

    /// Whether it bears on the part of this number.
    pub fn concerns(&self, part: usize) -> bool {
        self.part.is_none_or(|own| own == part)
    }
}
