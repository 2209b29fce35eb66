//! The principle of this stage: a guess from geometry never silently overrules what the file says.

/// How sure a rule is that a closed figure is no contour, from the geometry alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// A contour looks like this more often than annotation does.
    Weak,
    /// Annotation is the better guess, but contours are drawn like this too, on any layer.
    Fair,
    /// A contour could look the same, but would hardly get a layer to itself.
    Good,
    /// A contour would hardly look like this.
    Strong,
}

/// What the file's layers say about a closed figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Testimony {
    /// Its layer is named for cutting or was chosen by the user, and what speaks against it lies on another.
    Cut,
    /// Its layer is named for cutting, or is an outline's own while annotation has layers of its own.
    Material,
    /// It shares its layer with contours, and that layer may hold anything.
    Nothing,
    /// Its layer holds no contour.
    SetApart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Read,
    ReadWithDoubt,
    LeaveOutWithDoubt,
    LeaveOut,
}

impl Verdict {
    pub fn of(evidence: Evidence, testimony: Testimony) -> Self {
        use Evidence::{Fair, Good, Strong, Weak};
        use Testimony::{Cut, Material, Nothing, SetApart};
        match (evidence, testimony) {
            (Weak, Cut) => Self::Read,
            (Weak, _) | (Fair | Good, Cut) => Self::ReadWithDoubt,
            (Fair, _) | (Good, Material | Nothing) | (Strong, Cut | Material) => Self::LeaveOutWithDoubt,
            (Good, SetApart) | (Strong, Nothing | SetApart) => Self::LeaveOut,
        }
    }

    pub fn is_read(self) -> bool {
        matches!(self, Self::Read | Self::ReadWithDoubt)
    }

    pub fn is_doubt(self) -> bool {
        matches!(self, Self::ReadWithDoubt | Self::LeaveOutWithDoubt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVIDENCE: [Evidence; 4] = [Evidence::Weak, Evidence::Fair, Evidence::Good, Evidence::Strong];
    const TESTIMONY: [Testimony; 4] = [Testimony::Cut, Testimony::Material, Testimony::Nothing, Testimony::SetApart];

    #[test]
    fn material_is_never_left_out_without_a_doubt() {
        for evidence in EVIDENCE {
            for testimony in [Testimony::Cut, Testimony::Material] {
                assert_ne!(Verdict::of(evidence, testimony), Verdict::LeaveOut, "{evidence:?} {testimony:?}");
            }
        }
    }

    #[test]
    fn more_against_a_figure_never_helps_it() {
        for evidence in EVIDENCE {
            assert!(TESTIMONY.map(|testimony| Verdict::of(evidence, testimony)).is_sorted(), "{evidence:?}");
        }
        for testimony in TESTIMONY {
            assert!(EVIDENCE.map(|evidence| Verdict::of(evidence, testimony)).is_sorted(), "{testimony:?}");
        }
    }
}
