//! Closed contours, and the weeding and checking of them.

use super::fault::Fault;
use crate::geometry::{Bounds, BoundsIndex, Contact, Contour, Edge, EdgeTree, Point, Pose};
use crate::import::curves::{Locator, Piece, Role, Source, WELD_MM};
use crate::import::limits::CONTOUR_PAIRS;
use crate::import::notes::Notes;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind};

/// A contour crossing itself more often than this is refused without trying to mend it.
const MOST_KINKS: usize = 2000;

pub(super) struct Ring {
    pub tree: EdgeTree,
    /// By edge.
    pub sources: Vec<Source>,
    pub bounds: Bounds,
    pub area: f64,
    pub role: Role,
    /// +1 or −1, by the direction it was drawn in.
    pub winding: i32,
    /// Whether it was joined from separate open strokes.
    pub is_joined: bool,
}

impl Ring {
    pub fn new(pieces: &[Piece], role: Role) -> Self {
        let contour = Contour::new(pieces.iter().map(|piece| piece.edge).collect());
        let (bounds, area) = (contour.bounds(), contour.signed_area().abs());
        let sources = pieces.iter().map(|piece| piece.source).collect();
        Self { tree: EdgeTree::new(contour), sources, bounds, area, role, winding: 1, is_joined: false }
    }

    pub fn edges(&self) -> &[Edge] {
        self.tree.contour().edges()
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.edges().iter().zip(&self.sources).map(|(&edge, &source)| Piece { edge, source })
    }

    /// Whether `other` lies inside or on this ring, judged by its bounds and one point.
    pub fn covers(&self, other: &Self, tolerance: f64) -> bool {
        let point = other.tree.contour().start();
        self.bounds.grown(tolerance).encloses(other.bounds)
            && (self.tree.contains(point) || self.tree.passes_near(point, tolerance))
    }

    pub fn is_hatch(&self) -> bool {
        matches!(self.role, Role::Hatch(_))
    }
}

/// The size below which a feature is taken for rounding. A wide `--gap` must not make real ones vanish.
pub(super) fn noise(gap: f64) -> f64 {
    gap.clamp(WELD_MM, 0.1)
}

/// For each ring, the others whose bounds come within `reach` of its own.
fn neighbours(rings: &[Ring], reach: f64) -> Result<Vec<Vec<usize>>, Error> {
    let index = BoundsIndex::new(rings.iter().map(|ring| ring.bounds));
    let mut pairs = 0;
    let near = |(number, ring): (usize, &Ring)| {
        let mut others: Vec<usize> = index.meeting(ring.bounds.grown(reach)).filter(|&other| other != number).collect();
        others.sort_unstable();
        pairs += others.len();
        CONTOUR_PAIRS.check(pairs / 2).map(|()| others)
    };
    rings.iter().enumerate().map(near).collect()
}

/// Which rings repeat an earlier one. A drawn ring is kept before a hatch boundary.
pub(super) fn duplicates(rings: &[Ring], gap: f64) -> Result<Vec<bool>, Error> {
    let tolerance = gap.max(WELD_MM);
    let rank = |number: usize| (rings[number].is_hatch(), number);
    let repeats = |number: usize, other: usize| {
        let (a, b) = (&rings[number], &rings[other]);
        rank(other) < rank(number)
            && a.bounds.matches(b.bounds, tolerance)
            && a.tree.coincides(&b.tree, Pose::default(), tolerance)
    };
    let near = neighbours(rings, 0.0)?;
    Ok(near.iter().enumerate().map(|(number, others)| others.iter().any(|&other| repeats(number, other))).collect())
}

/// Which rings are hatch boundaries that only decorate a drawn part. A hatch that fills the whole
/// part may add holes to it.
pub(super) fn decorations(rings: &[Ring], gap: f64) -> Result<Vec<bool>, Error> {
    if !rings.iter().any(Ring::is_hatch) {
        return Ok(vec![false; rings.len()]);
    }
    // Hatch boundaries are often coarse copies.
    let slack = |ring: &Ring| gap + 0.005 * ring.bounds.longer_side();
    let near = neighbours(rings, 0.0)?;
    let restates = |hatch: &Ring, drawn: &Ring| hatch.bounds.matches(drawn.bounds, slack(drawn));
    let is_decoration = |(number, hatch): (usize, &Ring)| {
        let is_filled_by_it = |drawn: usize| {
            near[drawn].iter().any(|&i| rings[i].role == hatch.role && restates(&rings[i], &rings[drawn]))
        };
        hatch.is_hatch()
            && near[number].iter().filter(|&&other| !rings[other].is_hatch()).any(|&drawn| {
                restates(hatch, &rings[drawn]) || (rings[drawn].covers(hatch, slack(hatch)) && !is_filled_by_it(drawn))
            })
    };
    Ok(rings.iter().enumerate().map(is_decoration).collect())
}

/// Which rings are bend lines that box in an area: loose lines inside another ring, ending on it twice or more.
pub(super) fn bend_cells(rings: &[Ring], gap: f64) -> Result<Vec<bool>, Error> {
    let tolerance = noise(gap);
    let near = neighbours(rings, 0.0)?;
    let leans_on = |cell: &Ring, outer: &Ring| {
        let is_on = |edge: &&Edge| outer.tree.passes_near(edge.start, tolerance);
        let is_within = |point: Point| outer.tree.contains(point) || outer.tree.passes_near(point, tolerance);
        outer.area > cell.area
            && cell.edges().iter().filter(is_on).nth(1).is_some()
            && cell.edges().iter().all(|edge| is_within(edge.start) && is_within(edge.midpoint()))
    };
    let is_ruled = |ring: &Ring| ring.is_joined && ring.edges().len() <= 16 && ring.edges().iter().all(Edge::is_line);
    Ok(rings
        .iter()
        .zip(near)
        .map(|(cell, others)| is_ruled(cell) && others.iter().any(|&outer| leans_on(cell, &rings[outer])))
        .collect())
}

/// Cuts off loops thinner than `gap`, which rounding leaves behind, and refuses any other self-crossing.
pub(super) fn untangle(ring: &mut Ring, gap: f64, locator: Locator, notes: &mut Notes) -> Result<(), Fault> {
    for attempts_left in (0..4).rev() {
        let contacts = ring.tree.self_contacts(TOUCH_MM, gap.max(WELD_MM), MOST_KINKS);
        if contacts.is_empty() {
            break;
        }
        let kinks: Vec<Option<[usize; 2]>> = contacts.iter().map(|contact| kink(ring.edges(), contact, gap)).collect();
        let fault = kinks.iter().position(Option::is_none).or((attempts_left == 0).then_some(0));
        if let Some(Contact { points: [point, _], edges, .. }) = fault.map(|index| contacts[index]) {
            let cause = format!(
                "a contour crosses itself at {} ({})",
                locator.point(point),
                locator.place(ring.sources[edges[0]])
            );
            let error =
                Error::new(ErrorKind::CrossingContours, cause, "Redraw it so that it does not cross or touch itself.");
            return Err(Fault { error, at: vec![point] });
        }
        let mut pieces: Vec<Option<Piece>> = ring.pieces().map(Some).collect();
        let mut is_touched = vec![false; pieces.len()];
        for (contact, [first, last]) in contacts.iter().zip(kinks.into_iter().flatten()) {
            let span: Vec<usize> = (first..=last).map(|i| i % pieces.len()).collect();
            if span.iter().all(|&i| !std::mem::replace(&mut is_touched[i], true)) {
                cut(&mut pieces, &span, contact);
            }
        }
        let pieces: Vec<Piece> =
            pieces.into_iter().flatten().filter(|piece| piece.edge.start != piece.edge.end).collect();
        if pieces.len() > 1 {
            *ring = Ring { winding: ring.winding, is_joined: ring.is_joined, ..Ring::new(&pieces, ring.role) };
        }
        notes.remark("cut off tiny loops or spikes where a contour doubled back on itself");
    }
    Ok(())
}

/// The first and last edge, counting on past the end, of a thin loop that closes at `contact`.
fn kink(edges: &[Edge], contact: &Contact, gap: f64) -> Option<[usize; 2]> {
    const MOST_EDGES: usize = 32;
    let ([i, j], point) = (contact.edges, contact.points[0]);
    let is_thin = |&[first, last]: &[usize; 2]| {
        let (head, tail) = (&edges[first], &edges[last % edges.len()]);
        let inner = (first + 1..last).map(|i| edges[i % edges.len()]);
        let around = inner.chain([head.between(point, head.end), tail.between(tail.start, point)]);
        let swept = |edge: &Edge| (edge.start - point).cross(edge.end - point).abs() / 2.0 + edge.cap().0.abs();
        let (area, length) =
            around.fold((0.0, 0.0), |(area, length), edge| (area + swept(&edge), length + edge.length()));
        area <= gap.max(WELD_MM) * length / 4.0
    };
    [[i, j], [j, i + edges.len()]].into_iter().filter(|[first, last]| last - first <= MOST_EDGES).find(is_thin)
}

fn cut(pieces: &mut [Option<Piece>], span: &[usize], contact: &Contact) {
    let point = contact.points[0];
    for (position, &i) in span.iter().enumerate() {
        pieces[i] = pieces[i].and_then(|Piece { edge, source }| match position {
            0 => Some(Piece { edge: edge.between(edge.start, point), source }),
            _ if position + 1 == span.len() => Some(Piece { edge: edge.between(point, edge.end), source }),
            _ => None,
        });
    }
}

/// For each ring, the smallest one around it. Refuses rings that cross or touch.
pub(super) fn parents(rings: &[Ring], locator: Locator) -> Result<Vec<Option<usize>>, Fault> {
    let near = neighbours(rings, TOUCH_MM)?;
    let parent = |(number, ring): (usize, &Ring)| {
        for other in near[number].iter().filter(|&&other| other > number).map(|&other| &rings[other]) {
            if let Some(Contact { points: [point, _], edges, .. }) =
                ring.tree.closest(&other.tree, Pose::default(), TOUCH_MM)
            {
                let [first, second] =
                    [ring.sources[edges[0]], other.sources[edges[1]]].map(|source| locator.place(source));
                let cause = format!("two contours cross or touch at {} ({first} and {second})", locator.point(point));
                let remedy =
                    "Keep each hole inside its outline and all contours apart, or pick the part's layer with --layer.";
                return Err(Fault { error: Error::new(ErrorKind::CrossingContours, cause, remedy), at: vec![point] });
            }
        }
        let around = near[number]
            .iter()
            .copied()
            .filter(|&other| rings[other].area > ring.area && rings[other].covers(ring, 0.0));
        Ok(around.min_by(|&a, &b| rings[a].area.total_cmp(&rings[b].area)))
    };
    rings.iter().enumerate().map(parent).collect()
}

pub(super) fn ancestors(parents: &[Option<usize>], ring: usize) -> impl Iterator<Item = usize> + '_ {
    std::iter::successors(parents[ring], |&parent| parents[parent])
}
