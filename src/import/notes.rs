//! The tally of what an import left out or repaired.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Notice, NoticeKind};

/// Opens the cause of each note on an omission.
pub(super) const LEFT_OUT: &str = "left out ";

/// How many layers, or kinds of geometry, one note names.
const MOST_NAMED: usize = 8;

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
    /// Like a backdrop, but it may be a plate. The meaning stage decides, and counts it.
    ColouredPage,
    Frame,
    Hatch,
    Covered,
    Duplicate,
    Speck,
    Pinhole,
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
    Pilot,
    LabelBox,
    Lettering,
    OtherSize,
    SewLine,
    InternalLine,
    PatternMark,
}

impl Omission {
    /// Whether the meaning stage may yet read the stroke, together with others of its layer or linetype.
    pub fn is_provisional(self) -> bool {
        matches!(self, Self::Dashed | Self::Glyph | Self::AnnotationLayer | Self::NotPlotted)
    }

    /// Whether the meaning stage counts the stroke, so that the reader must not.
    pub fn is_counted_later(self) -> bool {
        self.is_provisional() || self == Self::ColouredPage
    }

    fn describe(self, count: usize) -> String {
        let (one, many) = match self {
            Self::Text => ("text", "texts"),
            Self::Annotation => ("dimension, picture or other annotation", "dimensions, pictures or other annotations"),
            Self::Hidden => ("hidden or frozen item", "hidden or frozen items"),
            Self::PaperSpace => ("paper-space item", "paper-space items"),
            Self::Dashed => ("dashed or centre line", "dashed or centre lines"),
            Self::OtherLayer => ("item on another layer", "items on other layers"),
            Self::Backdrop | Self::ColouredPage => ("page background", "page backgrounds"),
            Self::Frame => ("drawing frame with its title block", "drawing frames with their title blocks"),
            Self::Hatch => ("hatch boundary on a drawn part", "hatch boundaries on a drawn part"),
            Self::Covered => {
                ("contour that the nonzero fill rule covers", "contours that the nonzero fill rule covers")
            }
            Self::Duplicate => ("duplicate or overlap", "duplicates or overlaps"),
            Self::Speck => ("zero-length line or speck", "zero-length lines or specks"),
            Self::Pinhole => ("circle too small for a hole", "circles too small for holes"),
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
            Self::Pilot => ("pilot in a larger hole", "pilots in larger holes"),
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

/// Geometry that may have been meant as an outline, but cannot be read.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unreadable {
    pub kind: String,
    pub layer: usize,
}

#[derive(Debug, Default)]
pub(super) struct Notes {
    /// How many things were left out, by reason and then by layer.
    omissions: BTreeMap<Omission, BTreeMap<usize, usize>>,
    pub unreadable: BTreeSet<Unreadable>,
    gaps: usize,
    widest_gap: f64,
    /// Notes by their message, so that each stands once.
    remarks: BTreeMap<String, Notice>,
    pub doubts: Vec<Notice>,
}

impl Notes {
    pub fn omit(&mut self, omission: Omission, layer: usize, count: usize) {
        if count > 0 {
            *self.omissions.entry(omission).or_default().entry(layer).or_default() += count;
        }
    }

    pub fn close_gap(&mut self, width: f64) {
        self.gaps += 1;
        self.widest_gap = self.widest_gap.max(width);
    }

    /// Adds a note that has no remedy.
    pub fn remark(&mut self, kind: NoticeKind, cause: impl Into<String>) {
        self.add(Notice::note(kind, cause));
    }

    pub fn add(&mut self, notice: Notice) {
        if notice.is_doubt() {
            self.doubts.push(notice);
        } else {
            self.remarks.insert(notice.message.clone(), notice);
        }
    }

    pub fn absorb(&mut self, other: Self) {
        for (omission, by_layer) in other.omissions {
            for (layer, count) in by_layer {
                self.omit(omission, layer, count);
            }
        }
        self.unreadable.extend(other.unreadable);
        self.gaps += other.gaps;
        self.widest_gap = self.widest_gap.max(other.widest_gap);
        self.remarks.extend(other.remarks);
        self.doubts.extend(other.doubts);
    }

    pub fn unreadable_list(&self) -> String {
        let kinds: BTreeSet<&str> = self.unreadable.iter().map(|unreadable| unreadable.kind.as_str()).collect();
        kinds.into_iter().take(MOST_NAMED).collect::<Vec<&str>>().join(", ")
    }

    /// What each layer lost, in words.
    pub fn omissions_by_layer(&self) -> BTreeMap<usize, Vec<String>> {
        let mut by_layer: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (omission, counts) in &self.omissions {
            for (&layer, &count) in counts {
                by_layer.entry(layer).or_default().push(omission.describe(count));
            }
        }
        for Unreadable { kind, layer } in &self.unreadable {
            by_layer.entry(*layer).or_default().push(format!("{kind}, which cannot be read"));
        }
        by_layer
    }

    /// A note for each reason. Those that rest on the layer name it.
    pub fn omission_notices(&self, layer_names: &[&str]) -> Vec<Notice> {
        let mut list = Vec::new();
        for (omission, by_layer) in &self.omissions {
            let what = omission.describe(by_layer.values().sum());
            if matches!(omission, Omission::AnnotationLayer | Omission::NotPlotted) {
                let names: Vec<String> =
                    by_layer.keys().take(MOST_NAMED).map(|&layer| quoted(layer_names[layer])).collect();
                let cause = format!("{LEFT_OUT}{what} ({})", names.join(", "));
                let message = format!("{cause}, which --layer would read");
                let remedy = Remedy::new("To read such a layer, choose it.").by(&["layer"]);
                list.push(Notice { message, ..Notice::note(NoticeKind::LeftOut, cause).with_remedy(remedy) });
            } else {
                list.push(Notice::note(NoticeKind::LeftOut, format!("{LEFT_OUT}{what}")));
            }
        }
        list
    }

    /// The layers that lost something which shows in the drawing.
    pub fn layers_with_visible_omissions(&self) -> BTreeSet<usize> {
        let visible =
            self.omissions.iter().filter(|(omission, _)| !matches!(omission, Omission::Hidden | Omission::PaperSpace));
        visible.flat_map(|(_, by_layer)| by_layer.keys().copied()).collect()
    }

    pub fn count_of(&self, omission: Omission) -> usize {
        self.omissions.get(&omission).map_or(0, |by_layer| by_layer.values().sum())
    }

    pub fn into_notices(self, layer_names: &[&str]) -> Vec<Notice> {
        let mut notices = Vec::new();
        if let Some(&Unreadable { layer, .. }) = self.unreadable.first() {
            let remedy = match layer_names[layer] {
                "" => Remedy::new("Delete it if it is no contour."),
                name => Remedy::new(format!("If it is no contour, delete it or leave out the layer {}.", quoted(name)))
                    .by(&["ignore-layer"])
                    .with_flags(format!("If it is no contour, delete it or give --ignore-layer {}.", quoted(name))),
            };
            let cause = format!("left out geometry that cannot be read: {}", self.unreadable_list());
            notices.push(Notice::doubt(NoticeKind::UnreadableGeometry, cause, remedy));
        }
        notices.extend(self.omission_notices(layer_names));
        if self.gaps > 0 {
            let gaps = if self.gaps == 1 { "a gap of".into() } else { format!("{} gaps of up to", self.gaps) };
            notices.push(Notice::note(NoticeKind::Repaired, format!("closed {gaps} {:.3} mm", self.widest_gap)));
        }
        notices.extend(self.remarks.into_values());
        notices.extend(self.doubts);
        notices
    }
}
