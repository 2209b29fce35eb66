//! The places in a ply where the tape of one part gets in another's way.

use super::runs::CellRun;

/// The first such place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clash {
    pub tape: CellRun,
    /// The tape of the other part or, if it has none there, its material.
    pub other: CellRun,
    pub is_on_bare_material: bool,
    /// How many places there are in the ply, with this one.
    pub places: usize,
}

impl Clash {
    /// Both `runs` and the `footprint` of all parts are sorted.
    pub fn find(runs: &[CellRun], footprint: &[CellRun]) -> Option<Self> {
        Self::first_of(shared_cells(runs), false).or_else(|| Self::first_of(on_material(runs, footprint), true))
    }

    fn first_of(mut pairs: impl Iterator<Item = [CellRun; 2]>, is_on_bare_material: bool) -> Option<Self> {
        let [tape, other] = pairs.next()?;
        Some(Self { tape, other, is_on_bare_material, places: 1 + pairs.count() })
    }

    /// The first step that both runs have.
    pub fn step(&self) -> i32 {
        self.tape.start.max(self.other.start)
    }
}

/// Each run that begins within an earlier one, with that.
fn shared_cells(runs: &[CellRun]) -> impl Iterator<Item = [CellRun; 2]> {
    // Of the runs so far, the one that reaches furthest along the present track.
    let mut furthest: Option<CellRun> = None;
    runs.iter().filter_map(move |&run| {
        let earlier = furthest.filter(|earlier| earlier.track == run.track && earlier.end > run.start);
        furthest = earlier.filter(|earlier| earlier.end > run.end).or(Some(run));
        Some([run, earlier?])
    })
}

/// Each run that lies on another part's material, with that.
fn on_material(runs: &[CellRun], mut footprint: &[CellRun]) -> impl Iterator<Item = [CellRun; 2]> {
    runs.iter().filter_map(move |&run| {
        let is_passed = |material: &&CellRun| (material.track, material.end) <= (run.track, run.start);
        footprint = &footprint[footprint.iter().take_while(is_passed).count()..];
        let mut beneath =
            footprint.iter().take_while(|material| (material.track, material.start) < (run.track, run.end));
        let other = beneath.find(|material| material.part != run.part && material.end > run.start)?;
        Some([run, *other])
    })
}
