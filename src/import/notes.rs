//! The tally of what an import left out or repaired.

use std::collections::{BTreeMap, BTreeSet};

use super::format::quoted;
use crate::geometry::Point;
use crate::{Notice, NoticeKind};

/// Why something in the drawing is no part of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Omission {
    Text,
    Annotation,
    Hidden,
    PaperSpace,
    Dashed,
    OtherLayer,
    Backdrop,
    Frame,
    Hatch,
    Covered,
    Duplicate,
    Speck,
    Loose,
    IgnoredLayer,
    AnnotationLayer,
    NotPlotted,
    Glyph,
    HatchPattern,
    HatchIsland,
    Clipped,
    Arrow,
    Construction,
    BoundingBox,
    Countersink,
    LabelBox,
    Lettering,
    OtherSize,
    SewLine,
    InternalLine,
    PatternMark,
}

impl Omission {
    /// Whether the meaning stage may yet read the stroke, and so is the one to count it.
    pub fn is_provisional(self) -> bool {
        matches!(self, Self::Dashed | Self::Glyph | Self::AnnotationLayer | Self::NotPlotted)
    }

    fn describe(self, count: usize) -> String {
        let (one, many) = match self {
            Self::Text => ("text", "texts"),
            Self::Annotation => ("dimension, picture or other annotation", "dimensions, pictures or other annotations"),
            Self::Hidden => ("hidden or frozen item", "hidden or frozen items"),
            Self::PaperSpace => ("paper-space item", "paper-space items"),
            Self::Dashed => ("dashed or centre line", "dashed or centre lines"),
            Self::OtherLayer => ("item on another layer", "items on other layers"),
            Self::Backdrop => ("page background", "page backgrounds"),
            Self::Frame => ("drawing frame with its title block", "drawing frames with their title blocks"),
            Self::Hatch => ("hatch boundary on a drawn part", "hatch boundaries on a drawn part"),
            Self::Covered => {
                ("contour that the nonzero fill rule covers", "contours that the nonzero fill rule covers")
            }
            Self::Duplicate => ("duplicate or overlap", "duplicates or overlaps"),
            Self::Speck => ("zero-length line or speck", "zero-length lines or specks"),
            Self::Loose => ("spur, bend line or stray line", "spurs, bend lines or stray lines"),
            Self::IgnoredLayer => ("item on an ignored layer", "items on ignored layers"),
            Self::AnnotationLayer => ("curve on a layer named for annotation", "curves on layers named for annotation"),
            Self::NotPlotted => ("curve on a layer that does not plot", "curves on layers that do not plot"),
            Self::Glyph => ("curve of a font's letter", "curves of a font's letters"),
            Self::HatchPattern => ("line of a hatch pattern", "lines of hatch patterns"),
            Self::HatchIsland => ("island that its hatch ignores", "islands that their hatch ignores"),
            Self::Clipped => ("curve that is clipped away", "curves that are clipped away"),
            Self::Arrow => ("line of a dimension, leader or rosette", "lines of dimensions, leaders or rosettes"),
            Self::Construction => ("construction line through hole centres", "construction lines through hole centres"),
            Self::BoundingBox => ("bounding box", "bounding boxes"),
            Self::Countersink => ("outer circle of a countersink", "outer circles of countersinks"),
            Self::LabelBox => ("box around a label", "boxes around labels"),
            Self::Lettering => ("loop of single-stroke text", "loops of single-stroke text"),
            Self::OtherSize => ("curve of another size", "curves of other sizes"),
            Self::SewLine => ("sew line", "sew lines"),
            Self::InternalLine => ("internal line", "internal lines"),
            Self::PatternMark => {
                ("notch, grain line or other pattern mark", "notches, grain lines or other pattern marks")
            }
        };
        format!("{count} {}", if count == 1 { one } else { many })
    }
}

#[derive(Debug, Default)]
pub(super) struct Notes {
    /// By reason and layer.
    omissions: BTreeMap<(Omission, usize), usize>,
    /// Kinds of geometry that may have been meant as an outline but cannot be read, and their layers.
    pub unreadable: BTreeSet<(String, usize)>,
    gaps: usize,
    widest_gap: f64,
    remarks: BTreeMap<String, NoticeKind>,
    pub doubts: Vec<Notice>,
}

impl Notes {
    pub fn omit(&mut self, omission: Omission, layer: usize, count: usize) {
        if count > 0 {
            *self.omissions.entry((omission, layer)).or_default() += count;
        }
    }

    pub fn close_gap(&mut self, width: f64) {
        self.gaps += 1;
        self.widest_gap = self.widest_gap.max(width);
    }

    pub fn remark(&mut self, kind: NoticeKind, remark: impl Into<String>) {
        self.remarks.insert(remark.into(), kind);
    }

    pub fn doubt(&mut self, kind: NoticeKind, message: impl Into<String>, at: Option<Point>) {
        self.doubts.push(Notice::doubt(kind, message, at));
    }

    pub fn absorb(&mut self, other: Self) {
        for ((omission, layer), count) in other.omissions {
            self.omit(omission, layer, count);
        }
        self.unreadable.extend(other.unreadable);
        (self.gaps, self.widest_gap) = (self.gaps + other.gaps, self.widest_gap.max(other.widest_gap));
        self.remarks.extend(other.remarks);
        self.doubts.extend(other.doubts);
    }

    pub fn unreadable_list(&self) -> String {
        let kinds: BTreeSet<&str> = self.unreadable.iter().map(|(kind, _)| kind.as_str()).collect();
        kinds.into_iter().take(8).collect::<Vec<&str>>().join(", ")
    }

    /// What each layer lost, in words.
    pub fn omissions_by_layer(&self) -> BTreeMap<usize, Vec<String>> {
        let mut by_layer: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (&(omission, layer), &count) in &self.omissions {
            by_layer.entry(layer).or_default().push(omission.describe(count));
        }
        for (kind, layer) in &self.unreadable {
            by_layer.entry(*layer).or_default().push(format!("{kind}, which cannot be read"));
        }
        by_layer
    }

    /// A line for each reason. Those that rest on the layer name it.
    pub fn omission_list(&self, layer_names: &[&str]) -> Vec<String> {
        let entries: Vec<(&(Omission, usize), &usize)> = self.omissions.iter().collect();
        let mut list = Vec::new();
        for same in entries.chunk_by(|a, b| a.0.0 == b.0.0) {
            let omission = same[0].0.0;
            let mut line = omission.describe(same.iter().map(|entry| entry.1).sum());
            if matches!(omission, Omission::AnnotationLayer | Omission::NotPlotted) {
                let names: Vec<String> = same.iter().take(8).map(|entry| quoted(layer_names[entry.0.1])).collect();
                line = format!("{line} ({}), which --layer would read", names.join(", "));
            }
            list.push(line);
        }
        list
    }

    pub fn into_notices(self, layer_names: &[&str]) -> Vec<Notice> {
        let mut notices = Vec::new();
        if let Some(&(_, layer)) = self.unreadable.first() {
            let remedy = match layer_names[layer] {
                "" => "delete it if it is no contour".into(),
                name => format!("if it is no contour, delete it or give --ignore-layer {}", quoted(name)),
            };
            let message = format!("left out geometry that cannot be read: {}; {remedy}", self.unreadable_list());
            notices.push(Notice::doubt(NoticeKind::UnreadableGeometry, message, None));
        }
        for what in self.omission_list(layer_names) {
            notices.push(Notice::note(NoticeKind::LeftOut, format!("left out {what}")));
        }
        match self.gaps {
            0 => {}
            1 => notices.push(Notice::note(NoticeKind::Repaired, format!("closed a gap of {:.3} mm", self.widest_gap))),
            gaps => notices.push(Notice::note(
                NoticeKind::Repaired,
                format!("closed {gaps} gaps of up to {:.3} mm", self.widest_gap),
            )),
        }
        notices.extend(self.remarks.into_iter().map(|(message, kind)| Notice::note(kind, message)));
        notices.extend(self.doubts);
        notices
    }
}
