//! Which way the 0° fibre of each part runs. A wrong direction cannot be seen in the finished outline, so a mark that
//! disagrees with the direction in use is a doubt.

use super::ImportOptions;
use super::assemble::{FaultyPart, Part};
use super::curves::Locator;
use super::meaning::FibreMark;
use crate::geometry::{Bounds, BoundsIndex, Edge, Point};
use crate::model::Remedy;
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// Two directions agree to within this. A mark that was drawn by hand is no better, and no ply is laid better.
const AGREEMENT_DEG: f64 = 0.5;

/// A mark's angle is rounded to a hundredth of a degree, so that giving the angle which a doubt names is the same as
/// following the mark.
const MARK_STEPS_PER_DEGREE: f64 = 100.0;

/// A grain line's angle is reported to a millionth of a degree, which hides the noise of computing it.
const GRAIN_STEPS_PER_DEGREE: f64 = 1e6;

/// A bare line that is shorter than this share of a mark on its part is a stroke of that one's lettering.
const SHORTEST_MARK_SHARE: f64 = 0.3;

/// An arrow that nothing names is a mark only if it has this share of its part's length.
const SHORTEST_UNNAMED_SHARE: f64 = 0.1;

/// The direction in the drawing that becomes a part's x axis.
#[derive(Clone)]
pub(super) struct Fibre {
    pub direction: Point,
    pub angle_deg: f64,
    /// The 0° line of the mark that bears on the part, whether it is followed or not.
    pub mark: Option<Edge>,
    pub notices: Vec<Notice>,
}

impl Fibre {
    fn at(angle_deg: f64, mark: Option<Edge>) -> Self {
        Self { direction: Point::from_degrees(angle_deg), angle_deg, mark, notices: Vec::new() }
    }

    /// A pattern's convention says what its grain line means, so that is followed without being asked.
    pub fn of_grain_line(grain: Edge, options: &ImportOptions) -> Self {
        if let Some(angle_deg) = options.fibre_angle_deg {
            return Self::at(angle_deg, Some(grain));
        }
        let direction = grain.chord().unit();
        Self { direction, ..Self::at(degrees_of(grain, GRAIN_STEPS_PER_DEGREE), Some(grain)) }
    }
}

/// For each of `parts`, its direction, or why it has none.
pub(super) fn of_parts(
    parts: &[Part],
    faulty: &[FaultyPart],
    marks: &[FibreMark],
    options: &ImportOptions,
    locator: Locator,
) -> Vec<Result<Fibre, Error>> {
    let Placement { on_parts, beside_parts } = Placement::of(marks, parts, faulty);
    let beside = Reading::of(&beside_parts);
    let on_others: Vec<&FibreMark> = on_parts.iter().flatten().copied().filter(|mark| mark.is_stated).collect();
    let borrowed = Reading::of(&on_others).map(|reading| Reading { is_borrowed: true, ..reading });
    let readings: Vec<Option<Reading<'_>>> =
        on_parts.iter().map(|own| Reading::of(own).map(|own| own.against(beside)).or(beside).or(borrowed)).collect();
    let mut angles = readings.iter().flatten().map(|reading| angle_of(reading.mark));
    let is_one_angle = angles.next().is_none_or(|first| angles.all(|angle| agree(angle, first)));
    let fibre = |&reading: &Option<Reading<'_>>| match (options.fibre_angle_deg, options.follow_fibre_marks) {
        (Some(angle_deg), _) => Ok(as_given(angle_deg, reading, locator)),
        (None, true) => as_drawn(reading, locator),
        (None, false) => Ok(along_x(reading, is_one_angle, locator)),
    };
    readings.iter().map(fibre).collect()
}

/// Where the marks lie.
struct Placement<'m> {
    /// By part.
    on_parts: Vec<Vec<&'m FibreMark>>,
    beside_parts: Vec<&'m FibreMark>,
}

impl<'m> Placement<'m> {
    fn of(marks: &'m [FibreMark], parts: &[Part], faulty: &[FaultyPart]) -> Self {
        let mut placement = Self { on_parts: vec![Vec::new(); parts.len()], beside_parts: Vec::new() };
        if marks.is_empty() {
            return placement;
        }
        let bounds: Vec<Bounds> = parts.iter().map(|part| part.outline.contour().bounds()).collect();
        let index = BoundsIndex::new(bounds.iter().copied());
        let spoilt: Vec<Bounds> =
            faulty.iter().map(|part| Bounds::around(part.edges.iter().map(Edge::bounds))).collect();
        for mark in marks {
            let middle = mark.line.midpoint();
            let around = index.near(middle, 0.0).filter(|&part| parts[part].outline.contains(middle));
            let is_large_on = |part: usize| mark.line.length() >= SHORTEST_UNNAMED_SHARE * bounds[part].longer_side();
            match around.min_by(|&a, &b| bounds[a].area().total_cmp(&bounds[b].area())) {
                Some(part) if mark.is_stated || is_large_on(part) => placement.on_parts[part].push(mark),
                None if mark.is_stated && !spoilt.iter().any(|part| part.contains(middle)) => {
                    placement.beside_parts.push(mark)
                }
                _ => {}
            }
        }
        placement
    }
}

/// What the marks that bear on a part say together.
#[derive(Clone, Copy)]
struct Reading<'m> {
    /// One that does not run along x, if there is such a one.
    mark: &'m FibreMark,
    /// One that disagrees with it.
    rival: Option<&'m FibreMark>,
    /// Whether they lie on other parts.
    is_borrowed: bool,
}

impl<'m> Reading<'m> {
    fn of(marks: &[&'m FibreMark]) -> Option<Self> {
        let has_stated = marks.iter().any(|mark| mark.is_stated);
        let mut marks: Vec<&FibreMark> = marks.iter().copied().filter(|mark| mark.is_stated || !has_stated).collect();
        marks.sort_by(|a, b| b.is_clear.cmp(&a.is_clear).then(b.line.length().total_cmp(&a.line.length())));
        let longest = marks.iter().map(|mark| mark.line.length()).fold(0.0, f64::max);
        marks.retain(|mark| !mark.is_bare || mark.line.length() >= SHORTEST_MARK_SHARE * longest);
        let mark = *marks.iter().find(|mark| !agree(angle_of(mark), 0.0)).or(marks.first())?;
        let rival = marks.iter().copied().find(|other| !agree(angle_of(other), angle_of(mark)));
        Some(Self { mark, rival, is_borrowed: false })
    }

    /// A part's own reading, held against the marks beside the parts. A rosette there holds for them all, so an arrow
    /// on the part must agree with it. A grain line there may be another part's, and counts only against a bare arrow.
    fn against(self, beside: Option<Self>) -> Self {
        let Some(beside) = beside.filter(Self::is_clear) else { return self };
        let must_agree = !self.mark.is_stated || (beside.mark.is_rosette() && !self.mark.is_rosette());
        if !must_agree || self.rival.is_some() || agree(angle_of(self.mark), angle_of(beside.mark)) {
            self
        } else if agree(angle_of(self.mark), 0.0) {
            Self { rival: Some(self.mark), ..beside }
        } else {
            Self { rival: Some(beside.mark), ..self }
        }
    }

    fn is_clear(&self) -> bool {
        self.mark.is_clear && self.rival.is_none()
    }

    fn describe(&self, locator: Locator) -> String {
        let angle = angle_of(self.mark);
        let at = locator.point(self.mark.line.start);
        let what = if self.mark.is_stated { "fibre mark" } else { "arrow" };
        match self.rival {
            Some(rival) => {
                let other = locator.point(rival.line.start);
                format!(
                    "the fibre marks disagree: the one at {at} runs at {angle}°, and the one at {other} at {}°",
                    angle_of(rival)
                )
            }
            None if self.mark.is_clear => format!("the {what} at {at} runs at {angle}°"),
            None => format!("the {what} at {at} does not show clearly where 0° is, and may mean {angle}°"),
        }
    }

    fn fibre_at(&self, angle_deg: f64, locator: Locator) -> Fibre {
        let mut fibre = Fibre::at(angle_deg, Some(self.mark.line));
        if self.mark.is_clockwise {
            let at = locator.point(self.mark.line.start);
            let cause =
                format!("the rosette at {at} counts clockwise, but the angles of a layup count counter-clockwise");
            fibre.notices.push(Notice::note(NoticeKind::FibreMark, cause).with_remedy("Check the signs of the layup."));
        }
        fibre
    }
}

fn as_given(angle_deg: f64, reading: Option<Reading<'_>>, locator: Locator) -> Fibre {
    let Some(reading) = reading else { return Fibre::at(angle_deg, None) };
    let mut fibre = reading.fibre_at(angle_deg, locator);
    if reading.is_clear() && !agree(angle_of(reading.mark), angle_deg) {
        let cause = format!("{}, but the given fibre angle of {angle_deg}° is used", reading.describe(locator));
        fibre.notices.push(Notice::note(NoticeKind::FibreMark, cause));
    }
    fibre
}

/// `is_one_angle` says whether the marks of all parts agree, so that one setting would do.
fn along_x(reading: Option<Reading<'_>>, is_one_angle: bool, locator: Locator) -> Fibre {
    let Some(reading) = reading else { return Fibre::at(0.0, None) };
    let mut fibre = reading.fibre_at(0.0, locator);
    let angle = angle_of(reading.mark);
    if agree(angle, 0.0) {
        return fibre;
    }
    let remedy = if reading.is_clear() && !is_one_angle {
        Remedy::new("To let each part follow its own mark, set the fibre angle to `drawn`.")
            .with_flags("To let each part follow its own mark, give --fibre-angle drawn.")
    } else if reading.is_clear() {
        let plain =
            format!("To follow the mark, set the fibre angle to {angle} or `drawn`, and to keep x, set it to 0.");
        let follow = format!("To follow the mark, give --fibre-angle {angle} or --fibre-angle drawn");
        Remedy::new(plain).with_flags(format!("{follow}, and to keep x, give --fibre-angle 0."))
    } else {
        Remedy::new(format!("Set the fibre angle to the right one, such as {angle} or 0."))
            .with_flags(format!("Give the right angle, such as --fibre-angle {angle} or --fibre-angle 0."))
    };
    let cause = format!("{}, but the x axis is taken for the 0° fibre", reading.describe(locator));
    fibre
        .notices
        .push(Notice::doubt(NoticeKind::FibreMark, cause, remedy.by(&["fibre-angle"])).at(reading.mark.line.start));
    fibre
}

fn as_drawn(reading: Option<Reading<'_>>, locator: Locator) -> Result<Fibre, Error> {
    let Some(reading) = reading else {
        let cause = "the fibre direction is to be taken from the drawing, but the part has no rosette or grain arrow";
        return Err(no_direction(cause.into(), "Draw an arrow along 0° on a layer named GRAIN"));
    };
    if !reading.is_clear() {
        let advice = match reading.rival {
            Some(_) => "Draw one mark on each part, or one for them all",
            None if !reading.mark.is_rosette() => "Draw the arrow along 0°, with no other angle beside it",
            None => "Write 0 at the tip of its 0° arm",
        };
        return Err(no_direction(reading.describe(locator), advice));
    }
    let mut fibre = reading.fibre_at(angle_of(reading.mark), locator);
    let cause = format!("{}, and is followed", reading.describe(locator));
    fibre.notices.push(if reading.is_borrowed {
        let remedy = Remedy::new("Draw a mark on each part, or one beside them all, or give the angle.");
        let doubt = Notice::doubt(
            NoticeKind::FibreMark,
            format!("{cause}, although it lies on another part"),
            remedy.by(&["fibre-angle"]),
        );
        doubt.at(reading.mark.line.start)
    } else {
        Notice::note(NoticeKind::FibreMark, cause)
    });
    Ok(fibre)
}

fn no_direction(cause: String, advice: &str) -> Error {
    let remedy = Remedy::new(format!("{advice}, or give the fibre angle in degrees."))
        .by(&["fibre-angle"])
        .with_flags(format!("{advice}, or give --fibre-angle in degrees."));
    Error::new(ErrorKind::NoFibreDirection, cause, remedy)
}

/// A fibre has no sense, so opposite directions agree.
fn agree(one_deg: f64, other_deg: f64) -> bool {
    let apart = (one_deg - other_deg).rem_euclid(180.0);
    apart.min(180.0 - apart) <= AGREEMENT_DEG
}

fn angle_of(mark: &FibreMark) -> f64 {
    degrees_of(mark.line, MARK_STEPS_PER_DEGREE)
}

fn degrees_of(line: Edge, steps_per_degree: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (line.chord().angle().to_degrees() * steps_per_degree).round() / steps_per_degree + 0.0
}
