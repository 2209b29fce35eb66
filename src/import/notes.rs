//! The tally of what an import left out or repaired.

use std::collections::{BTreeMap, BTreeSet};

/// Why something in the drawing is no part of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Omission {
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
}

impl Omission {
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
        };
        format!("{count} {}", if count == 1 { one } else { many })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Notes {
    omissions: BTreeMap<Omission, usize>,
    /// Kinds of geometry that may have been meant as an outline but cannot be read.
    pub unreadable: BTreeSet<String>,
    gaps: usize,
    widest_gap: f64,
    remarks: BTreeSet<String>,
}

impl Notes {
    pub fn omit(&mut self, omission: Omission, count: usize) {
        if count > 0 {
            *self.omissions.entry(omission).or_default() += count;
        }
    }

    pub fn close_gap(&mut self, width: f64) {
        self.gaps += 1;
        self.widest_gap = self.widest_gap.max(width);
    }

    pub fn remark(&mut self, remark: impl Into<String>) {
        self.remarks.insert(remark.into());
    }

    pub fn unreadable_list(&self) -> String {
        self.unreadable.iter().take(8).cloned().collect::<Vec<_>>().join(", ")
    }

    pub fn omission_list(&self) -> Vec<String> {
        self.omissions.iter().map(|(omission, &count)| omission.describe(count)).collect()
    }

    pub fn into_warnings(self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.unreadable.is_empty() {
            warnings.push(format!("left out geometry that cannot be read: {}", self.unreadable_list()));
        }
        warnings.extend(self.omission_list().iter().map(|what| format!("left out {what}")));
        match self.gaps {
            0 => {}
            1 => warnings.push(format!("closed a gap of {:.3} mm", self.widest_gap)),
            gaps => warnings.push(format!("closed {gaps} gaps of up to {:.3} mm", self.widest_gap)),
        }
        warnings.extend(self.remarks);
        warnings
    }
}
