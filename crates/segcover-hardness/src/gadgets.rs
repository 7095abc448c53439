//! The coordinates of the variables' cycles and the clauses.
//!
//! Each segment is a *point* here: its left end, with x halved, in tenths of a side. Two segments fit
//! into one square exactly when their points differ by at most `REACH` on both axes.

use segcover_core::Point;

use crate::{Error, drawing::Comb};

pub(crate) const REACH: i64 = 10;
/// Steps along a cycle are at least this, so that points two apart are out of reach.
const LEAST_STEP: i64 = 6;
/// A ring reaches this far above and below the line, and this far past its outer legs.
const RING_HEIGHT: i64 = 20;
const RING_OVERHANG: i64 = 26;
const RING_GAP: i64 = 20;
/// A leg's two rails are this far from its middle.
const RAIL: i64 = 8;
/// The distance between neighbouring legs, and between levels.
const PITCH: i64 = 40;
/// The lowest clauses leave a leg long enough to take one point more or less.
const LOWEST_CLAUSE: i64 = 80;
const POINT_LIMIT: usize = 20_000_000;

/// The points of the whole instance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Gadgets {
    /// Each variable's cycle. Pairing each even point with the next means true.
    pub(crate) cycles: Vec<Vec<Point>>,
    pub(crate) clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) point: Point,
    pub(crate) contacts: Vec<Contact>,
}

/// A clause is within reach of the points `first` and `first + 1` of a variable's cycle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    pub(crate) variable: usize,
    pub(crate) first: usize,
    /// The value that makes the literal true.
    pub(crate) value: bool,
}

/// From where a leg reaches its clause.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Approach {
    Left,
    Below,
    Right,
}

#[derive(Clone, Copy)]
struct Leg {
    comb: usize,
    value: bool,
    approach: Approach,
    x: i64,
}

/// A point that a cycle passes, or turns around.
#[derive(Clone, Copy)]
enum Mark {
    Corner(Point),
    Plain(Point),
    /// One of the two points that touch this leg's clause.
    Tip(Point, Leg),
}

impl Mark {
    fn point(self) -> Point {
        let (Self::Corner(point) | Self::Plain(point) | Self::Tip(point, _)) = self;
        point
    }

    fn map(mut self, map: impl Fn(Point) -> Point) -> Self {
        let (Self::Corner(point) | Self::Plain(point) | Self::Tip(point, _)) = &mut self;
        *point = map(*point);
        self
    }
}

pub(crate) fn lay_out(variables: usize, combs: &[Comb]) -> Result<Gadgets, Error> {
    let mut legs = ordered_legs(variables, combs);
    let mut gadgets = Gadgets::default();
    // An empty clause has no leg, and stands alone left of all.
    gadgets.clauses.extend(
        (1..=combs.len() as i64)
            .map(|number| Clause { point: Point::new(-number * PITCH, 0), contacts: Vec::new() }),
    );
    let mut rings = Vec::new();
    let mut left = 0;
    for sides in &mut legs {
        for (leg, slot) in sides.iter_mut().flat_map(|side| side.iter_mut().zip(0..)) {
            leg.x = left + RING_OVERHANG + slot * PITCH;
            if leg.approach == Approach::Below {
                gadgets.clauses[leg.comb].point =
                    Point::new(leg.x, LOWEST_CLAUSE + combs[leg.comb].level * PITCH);
            }
        }
        let right = left
            + 2 * RING_OVERHANG
            + (sides[0].len().max(sides[1].len()).max(1) as i64 - 1) * PITCH;
        rings.push((left, right));
        left = right + RING_GAP;
    }

    let mut points = 0;
    for (variable, ((left, right), sides)) in rings.into_iter().zip(legs).enumerate() {
        let [above, below] = sides.map(|legs| {
            let loops =
                legs.into_iter().flat_map(|leg| marks_of(leg, gadgets.clauses[leg.comb].point));
            let [start, end] = [left, right].map(|x| Mark::Corner(Point::new(x, RING_HEIGHT)));
            std::iter::once(start).chain(loops).chain([end]).collect::<Vec<_>>()
        });
        let marks: Vec<_> = above
            .into_iter()
            .chain(below.into_iter().rev().map(|mark| mark.map(mirrored)))
            .collect();
        let room = POINT_LIMIT.saturating_sub(points);
        let cycle = trace(&cut_corners(&marks), room, |leg, first| {
            gadgets.clauses[leg.comb].contacts.push(Contact { variable, first, value: leg.value })
        })?;
        points += cycle.len();
        gadgets.cycles.push(cycle);
    }
    for (clause, _) in gadgets.clauses.iter_mut().zip(combs).filter(|(_, comb)| comb.is_below) {
        clause.point = mirrored(clause.point);
    }
    Ok(gadgets)
}

fn mirrored(point: Point) -> Point {
    Point::new(point.x, -point.y)
}

/// The legs of each variable, above and below, from left to right so that none cross: those whose
/// comb extends to the left, lowest first; those in the middle; and the rest, highest first.
fn ordered_legs(variables: usize, combs: &[Comb]) -> Vec<[Vec<Leg>; 2]> {
    let mut keyed = Vec::new();
    for (index, comb) in combs.iter().enumerate() {
        for (position, &(variable, value)) in comb.legs.iter().enumerate() {
            let (approach, order) = match (position, comb.legs.len()) {
                (0, 1) | (1, 3) => (Approach::Below, (1, 0)),
                (0, _) => (Approach::Left, (2, -comb.level)),
                (1, _) => (Approach::Below, (0, comb.level)),
                _ => (Approach::Right, (0, comb.level)),
            };
            keyed.push((order, variable, Leg { comb: index, value, approach, x: 0 }));
        }
    }
    keyed.sort_by_key(|entry| entry.0);
    let mut legs = vec![[Vec::new(), Vec::new()]; variables];
    keyed.into_iter().for_each(|(_, variable, leg)| {
        legs[variable][usize::from(combs[leg.comb].is_below)].push(leg)
    });
    legs
}

/// The loop that a leg pulls out of the top of its ring, from left to right.
///
/// Around a clause at the origin, the three tips are (−9, 9) and (−9, 2), (−3, −9) and (3, −9), and
/// (9, 2) and (9, 9). Each is within reach of the clause, and out of reach of the other tips.
fn marks_of(leg: Leg, clause: Point) -> Vec<Mark> {
    let corner = |x, y| Mark::Corner(Point::new(x, y));
    let (plain, tip) = (
        |dx, dy| Mark::Plain(clause.offset(dx, dy)),
        |dx, dy| Mark::Tip(clause.offset(dx, dy), leg),
    );
    let from_left = |x: i64| {
        let (outer, inner) = (corner(x - RAIL, clause.y + 15), corner(x + RAIL, clause.y - 2));
        vec![outer, plain(-18, 15), tip(-9, 9), tip(-9, 2), plain(-18, -2), inner]
    };
    let top = match leg.approach {
        Approach::Below => vec![plain(-RAIL, -18), tip(-3, -9), tip(3, -9), plain(RAIL, -18)],
        Approach::Left => from_left(leg.x),
        Approach::Right => {
            let flip = |point: Point| Point::new(2 * clause.x - point.x, point.y);
            from_left(2 * clause.x - leg.x).into_iter().rev().map(|mark| mark.map(flip)).collect()
        }
    };
    std::iter::once(corner(leg.x - RAIL, RING_HEIGHT))
        .chain(top)
        .chain([corner(leg.x + RAIL, RING_HEIGHT)])
        .collect()
}

/// Replaces each corner by a point before it and one after. At a sharp corner, the points on either
/// side of it would be within reach of each other.
fn cut_corners(marks: &[Mark]) -> Vec<Mark> {
    let cut = |(index, &mark): (usize, &Mark)| {
        let Mark::Corner(corner) = mark else { return vec![mark] };
        let toward = |other: Point| {
            Mark::Plain(corner.offset(
                (other.x - corner.x).signum() * LEAST_STEP,
                (other.y - corner.y).signum() * LEAST_STEP,
            ))
        };
        [index + marks.len() - 1, index + 1]
            .map(|neighbour| toward(marks[neighbour % marks.len()].point()))
            .to_vec()
    };
    marks.iter().enumerate().flat_map(cut).collect()
}

/// Fills the stretches between marks with evenly spaced points, at most `room` in all. A long stretch
/// takes one more where a tip, or the whole cycle, would otherwise have the wrong parity.
fn trace(
    marks: &[Mark],
    room: usize,
    mut touch: impl FnMut(Leg, usize),
) -> Result<Vec<Point>, Error> {
    let ends = |index: usize| (marks[index].point(), marks[(index + 1) % marks.len()].point());
    let (mut steps, mut count, mut stretchable) = (Vec::<i64>::new(), 0, None);
    let set_parity =
        |steps: &mut Vec<i64>, count: &mut i64, stretchable: Option<usize>, is_even: bool| {
            if let Some(stretch) = stretchable.filter(|_| (*count % 2 == 0) != is_even) {
                steps[stretch] += 1;
                *count += 1;
            }
        };
    for index in 0..marks.len() {
        if let [Mark::Tip(_, leg), Mark::Tip(..), ..] = marks[index..] {
            set_parity(&mut steps, &mut count, stretchable.take(), leg.value);
            touch(leg, count as usize);
        }
        let (from, to) = ends(index);
        let length = (to.x - from.x).abs().max((to.y - from.y).abs());
        steps.push((length + REACH - 1) / REACH);
        count += steps[index];
        stretchable = (length / (steps[index] + 1) >= LEAST_STEP).then_some(index).or(stretchable);
    }
    set_parity(&mut steps, &mut count, stretchable, true);
    if count as usize > room {
        return Err(Error::TooLarge("20 million segments"));
    }
    let stretch = |(index, &steps): (usize, &i64)| {
        let (from, to) = ends(index);
        (0..steps).map(move |step| {
            from.offset((to.x - from.x) * step / steps, (to.y - from.y) * step / steps)
        })
    };
    Ok(steps.iter().enumerate().flat_map(stretch).collect())
}
