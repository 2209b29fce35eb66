//! The one step that reads a suspected figure, leaves it out, or doubts it.

use std::collections::{BTreeMap, BTreeSet};

use super::suspicion::{IfRead, Suspicion};
use super::verdict::{Testimony, Verdict};
use crate::import::curves::Curves;
use crate::import::join::{Figures, Ring, enclosers, merged};
use crate::import::layer_names::{Purpose, is_for_cutting, is_for_pilots, purpose};
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// Weighs the suspicions of one rule against what the file says, and carries out the verdicts.
pub(super) fn settle(suspicions: &[Suspicion], figures: &mut Figures, curves: &Curves) -> Result<(), Error> {
    if suspicions.is_empty() {
        return Ok(());
    }
    let rest = Rest::besides(suspicions, &figures.rings, curves)?;
    let ruling = |suspicion| {
        let testimony = rest.testimony(suspicion, &figures.rings, curves);
        Ruling { suspicion, testimony, verdict: Verdict::of(suspicion.evidence, testimony) }
    };
    let rulings: Vec<Ruling<'_>> = suspicions.iter().map(ruling).collect();
    for doubt in doubts(&rulings, &rest, &figures.rings, curves) {
        figures.notes.add(doubt);
    }
    carry_out(&rulings, figures);
    Ok(())
}

struct Ruling<'s> {
    suspicion: &'s Suspicion,
    testimony: Testimony,
    verdict: Verdict,
}

/// The drawing as it would be without the suspected figures.
struct Rest {
    /// By ring: the outermost ring around it that is not suspected.
    outlines: Vec<Option<usize>>,
    layers_with_outlines: BTreeSet<usize>,
    layers_with_contours: BTreeSet<usize>,
    has_layers_for_annotation: bool,
}

impl Rest {
    fn besides(suspicions: &[Suspicion], rings: &[Ring], curves: &Curves) -> Result<Self, Error> {
        let mut is_suspected = vec![false; rings.len()];
        for &ring in suspicions.iter().flat_map(|suspicion| suspicion.companion_rings.iter().chain([&suspicion.ring])) {
            is_suspected[ring] = true;
        }
        let outermost = |around: Vec<usize>| {
            around
                .into_iter()
                .filter(|&ring| !is_suspected[ring])
                .max_by(|&a, &b| rings[a].area.total_cmp(&rings[b].area))
        };
        let outlines: Vec<Option<usize>> = enclosers(rings)?.into_iter().map(outermost).collect();
        let contours = || (0..rings.len()).filter(|&ring| !is_suspected[ring]);
        let is_for_annotation = |layer: usize| {
            let layer = &curves.layers[layer];
            layer.is_not_plotted || purpose(&layer.name) != Purpose::Geometry
        };
        Ok(Self {
            layers_with_outlines: contours()
                .filter(|&ring| outlines[ring].is_none())
                .map(|ring| rings[ring].layer())
                .collect(),
            layers_with_contours: contours().map(|ring| rings[ring].layer()).collect(),
            has_layers_for_annotation: curves.notes.layers_with_visible_omissions().into_iter().any(is_for_annotation),
            outlines,
        })
    }

    fn testimony(&self, suspicion: &Suspicion, rings: &[Ring], curves: &Curves) -> Testimony {
        let layer = rings[suspicion.ring].layer();
        let is_named_for_cutting = is_for_cutting(&curves.layers[layer].name);
        // A pilot is drilled for something larger.
        let has_pilot = is_for_pilots(&curves.layers[suspicion.witness_layer].name);
        let is_vouched_for = is_named_for_cutting || curves.layers[layer].is_asked_for || has_pilot;
        // What holds for the witness too does not tell the two apart.
        if is_vouched_for && suspicion.witness_layer != layer {
            Testimony::Cut
        } else if is_named_for_cutting || (self.has_layers_for_annotation && self.layers_with_outlines.contains(&layer))
        {
            Testimony::Material
        } else if self.layers_with_contours.contains(&layer) {
            Testimony::Nothing
        } else {
            Testimony::SetApart
        }
    }
}

/// Like doubts on one part are told once, so that a plate with fifty countersinks does not get fifty.
fn doubts(rulings: &[Ruling<'_>], rest: &Rest, rings: &[Ring], curves: &Curves) -> Vec<Notice> {
    let mut alike: BTreeMap<(Option<usize>, Omission, Verdict), Vec<&Ruling<'_>>> = BTreeMap::new();
    for ruling in rulings.iter().filter(|ruling| ruling.verdict.is_doubt()) {
        let Suspicion { ring, convention, .. } = *ruling.suspicion;
        alike.entry((rest.outlines[ring], convention.omission, ruling.verdict)).or_default().push(ruling);
    }
    alike.values().map(|rulings| doubt(rulings[0], rulings.len() - 1, rings, curves)).collect()
}

fn doubt(ruling: &Ruling<'_>, others: usize, rings: &[Ring], curves: &Curves) -> Notice {
    let Suspicion { convention, at, ring, .. } = *ruling.suspicion;
    let figure = format!("{} at {}", convention.figure, curves.locator.point(at));
    let layer = &curves.layers[rings[ring].layer()];
    let lies = match ruling.testimony {
        Testimony::Nothing | Testimony::SetApart => None,
        _ if is_for_cutting(&layer.name) || layer.is_asked_for => Some(format!("layer {}", quoted(&layer.name))),
        Testimony::Material => Some("the outline's layer".into()),
        Testimony::Cut => None,
    };
    let (kind, mut cause) = if ruling.verdict.is_read() {
        let reason = lies.map(|lies| format!(" because it lies on {lies}")).unwrap_or_default();
        (NoticeKind::ReadAnyway, format!("{figure} is read as a contour{reason}, but may be {}", convention.taken_for))
    } else {
        let objection = lies.map(|lies| format!(", although it lies on {lies}")).unwrap_or_default();
        (NoticeKind::UncertainFigure, format!("left out {figure} as {}{objection}", convention.taken_for))
    };
    if others > 0 {
        cause += &format!(" (and likewise {others} more)");
    }
    let mut remedy = Remedy::new(convention.remedy).by(convention.settings);
    if let Some(key) = convention.settings.first() {
        remedy = remedy.with_flags(format!("{} with --{key}.", convention.remedy.trim_end_matches('.')));
    }
    Notice::doubt(kind, cause, remedy).at(at)
}

fn carry_out(rulings: &[Ruling<'_>], figures: &mut Figures) {
    let mut removal = Removal::of_nothing(figures);
    let mut openings = Vec::new();
    for &Ruling { suspicion, verdict, .. } in rulings {
        if !verdict.is_read() {
            removal.leave_out(suspicion, figures);
            continue;
        }
        match &suspicion.if_read {
            IfRead::KeepAll => {}
            &IfRead::DropPilot(pilot) => removal.leave_out_ring(pilot, Omission::Pilot, figures),
            IfRead::MergeWith(reliefs) => openings.extend(removal.merge(suspicion.ring, reliefs, &figures.rings)),
        }
    }
    removal.apply(figures);
    figures.rings.extend(openings);
}

/// Flags for what is to go. Nothing goes before all verdicts are in, since the suspicions count by position.
struct Removal {
    is_ring_gone: Vec<bool>,
    is_segment_gone: Vec<bool>,
}

impl Removal {
    fn of_nothing(figures: &Figures) -> Self {
        Self { is_ring_gone: vec![false; figures.rings.len()], is_segment_gone: vec![false; figures.loose.len()] }
    }

    fn leave_out(&mut self, suspicion: &Suspicion, figures: &mut Figures) {
        self.leave_out_ring(suspicion.ring, suspicion.convention.omission, figures);
        for &ring in &suspicion.companion_rings {
            self.is_ring_gone[ring] = true;
            figures.left_out.extend(figures.rings[ring].edges());
        }
        for &segment in &suspicion.companion_segments {
            self.is_segment_gone[segment] = true;
            figures.left_out.push(figures.loose[segment].edge);
        }
    }

    fn leave_out_ring(&mut self, number: usize, omission: Omission, figures: &mut Figures) {
        if std::mem::replace(&mut self.is_ring_gone[number], true) {
            return;
        }
        let ring = &figures.rings[number];
        if omission == Omission::Loose {
            // Assembly leaves these out, once it knows that they are no part of an open contour.
            figures.loose.extend(ring.segments());
        } else {
            figures.left_out.extend(ring.edges());
            figures.notes.omit(omission, ring.layer(), 1);
        }
    }

    /// Rings that cannot be merged stay as they are, and are refused for crossing each other.
    fn merge(&mut self, opening: usize, reliefs: &[usize], rings: &[Ring]) -> Option<Ring> {
        let members: Vec<usize> = std::iter::once(opening).chain(reliefs.iter().copied()).collect();
        let whole = merged(members.iter().map(|&member| &rings[member]))?;
        for member in members {
            self.is_ring_gone[member] = true;
        }
        Some(whole)
    }

    fn apply(self, figures: &mut Figures) {
        figures.take_rings(&self.is_ring_gone);
        let mut flags = self.is_segment_gone.iter();
        figures.loose.retain(|_| flags.next() != Some(&true));
    }
}
