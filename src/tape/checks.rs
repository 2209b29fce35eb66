//! What a person should know about a tape plan. Places are on the table.

use super::areas::tape_on_area;
use super::clashes::Clash;
use super::holes::ClosedHoles;
use super::ply::{Ply, rounded_up_to_tenths};
use super::rules::Rules;
use crate::geometry::Point;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Layout, Notice, NoticeKind, Tape};

/// Tape that passes the edge by less would be reported as passing it by 0.0 mm.
const UNREMARKABLE_OVERRUN_MM: f64 = 0.05;

pub(super) struct Findings {
    pub notices: Vec<Notice>,
    /// Which of the plies the doubt about a clash is about, if there is one.
    pub doubtful_ply: Option<usize>,
}

pub(super) fn check(layout: &Layout, tape: &Tape, plies: &[Ply], closed_holes: &ClosedHoles<'_>) -> Findings {
    let first_clash = plies.iter().enumerate().find_map(|(index, ply)| Some((index, ply.clash?)));
    let mut notices = Vec::new();
    if let Some((index, clash)) = first_clash {
        let places = plies.iter().filter_map(|ply| ply.clash).map(|clash| clash.places).sum();
        notices.push(doubt_on_clash(Clash { places, ..clash }, &plies[index], &Rules::new(tape, layout.table())));
    }
    notices.extend(zone_not_laid(layout, tape, plies));
    notices.extend(no_full_ply(layout, plies));
    notices.extend(past_edge(layout, plies));
    notices.extend(tape_on_area(layout, plies));
    notices.extend(closed_holes.notice());
    Findings { notices, doubtful_ply: first_clash.map(|(index, _)| index) }
}

fn doubt_on_clash(clash: Clash, ply: &Ply, rules: &Rules) -> Notice {
    let cell = Point::new(ply.grid.step, ply.grid.track_width);
    let at = ply.on_table(ply.grid.corner(clash.tape.track, clash.step()) + cell / 2.0);
    let [own, other] = [clash.tape.part + 1, clash.other.part + 1];
    let what = if clash.is_on_bare_material {
        format!("the tape of part {own} lies on part {other}")
    } else {
        format!("the tape of parts {} and {} shares a cell", own.min(other), own.max(other))
    };
    let elsewhere = match clash.places - 1 {
        0 => String::new(),
        places => format!(", as do others in {places} more places"),
    };
    let under_rules = if rules.can_add_tape() { "with the shortest course and gap, " } else { "" };
    let cause = format!(
        "{under_rules}{what} at ({:.0}, {:.0}) on the table in the ply at {ply}{elsewhere}",
        // Adding zero turns -0 into 0.
        at.x.round() + 0.0,
        at.y.round() + 0.0,
    );
    let spacing = rounded_up_to_tenths(rules.safe_spacing_mm());
    // Under the rules, that spacing allows for the worst case.
    let or_less = if rules.can_add_tape() { ", or try whether less will do" } else { "" };
    let remedy = Remedy::new(format!("Choose a spacing of {spacing} mm or more to avoid that{or_less}."))
        .by(&["spacing"])
        .with_flags(format!("Give --spacing {spacing} or more to avoid that{or_less}."));
    Notice::doubt(NoticeKind::TapeOverlap, cause, remedy).at(at)
}

/// A reinforcement that is missing cannot be seen in the finished part, so this is a doubt.
fn zone_not_laid(layout: &Layout, tape: &Tape, plies: &[Ply]) -> Option<Notice> {
    let mut missed = plies.iter().flat_map(|ply| {
        let without_tape = layout.placements().iter().enumerate().filter(|&(part, _)| ply.cells_by_part[part] == 0);
        without_tape.filter_map(move |(part, at)| Some((ply, part, ply.member(at.kind)?.zone_in(layout)?)))
    });
    let (ply, part, zone) = missed.next()?;
    let elsewhere = match missed.count() {
        0 => String::new(),
        more => format!(", and the like happens {more} more times"),
    };
    let cause = format!(
        "the zone {} of {} gets no tape in the ply at {}°, since it fills no cell to {} %{elsewhere}",
        quoted(zone.name()),
        name_of(part, layout),
        ply.angle_deg(),
        tape.zone_coverage_percent
    );
    let remedy = Remedy::new("Choose a lower zone coverage, or draw the zone larger.")
        .by(&["zone-coverage"])
        .with_flags("Give a lower --zone-coverage, or draw the zone larger.");
    let at = layout.placements()[part].apply(zone.contours()[0].bounds().centre());
    Some(Notice::doubt(NoticeKind::ZoneNotLaid, cause, remedy).at(at))
}

fn no_full_ply(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    let has_full_ply =
        |kind: usize| plies.iter().filter_map(|ply| ply.member(kind)).any(|member| member.zone.is_none());
    let part = layout.placements().iter().position(|placement| !has_full_ply(placement.kind))?;
    let cause =
        format!("{} has only partial plies, so whatever lies in none of their zones stays bare", name_of(part, layout));
    Some(Notice::note(NoticeKind::NoFullPly, cause))
}

/// A part that is laid alone may have another number in its drawing.
fn name_of(part: usize, layout: &Layout) -> String {
    if layout.count() == 1 { "the part".into() } else { format!("part {}", part + 1) }
}

fn past_edge(layout: &Layout, plies: &[Ply]) -> Option<Notice> {
    struct Overrun<'a> {
        ply: &'a Ply,
        part: u32,
        at: Point,
    }
    let radius = layout.table().radius();
    let mut furthest_squared = (radius + UNREMARKABLE_OVERRUN_MM).powi(2);
    let mut worst = None;
    let further_from_zero = |low: f64, high: f64| if -low > high { low } else { high };
    for ply in plies {
        for run in &ply.runs {
            let bounds = run.bounds(&ply.grid);
            let corner = Point::new(
                further_from_zero(bounds.min.x, bounds.max.x),
                further_from_zero(bounds.min.y, bounds.max.y),
            );
            if corner.dot(corner) > furthest_squared {
                furthest_squared = corner.dot(corner);
                worst = Some(Overrun { ply, part: run.part, at: ply.on_table(corner) });
            }
        }
    }
    let Overrun { ply, part, at } = worst?;
    let cause = format!(
        "tape passes the table's edge by up to {:.1} mm, at part {} in the ply at {}°",
        at.length() - radius,
        part + 1,
        ply.angle_deg()
    );
    Some(Notice::note(NoticeKind::TapePastEdge, cause).at(at))
}
