//! Looks for a place from which a free shape holds rows that no column of a model has together.
//!
//! A box of places is done with once one column has all that any place in it holds. Otherwise it is split: for rectangles
//! where a row comes into reach, and for discs in half, far below a tick. So no centre between ticks is missed.

use rayon::prelude::*;
use segcover_core::{Point, Rect, Size};

use super::model::Columns;
use crate::{
    cells::corners_holding,
    discs::{is_all_near, is_near},
};

/// For discs a tick has two to this power of steps, if their numbers fit.
const FINENESS: u32 = 16;

/// A shape covers the row if it holds all of these points.
pub(super) struct Way<'a> {
    pub(super) row: u32,
    pub(super) points: &'a [Point],
}

/// A way as one tile sees it: in its steps, and with the box around the places that serve it.
struct Region {
    row: u32,
    places: Rect,
    points: Vec<Point>,
}

struct Sweep<'a> {
    columns: &'a Columns<'a>,
    cost: u64,
    radius: Option<i64>,
}

/// The rows that one shape holds, if it finds such a place. A rectangle's place is its corner, and a disc's its centre.
pub(super) fn unlisted(
    ways: &[Way<'_>],
    reach: Size,
    is_round: bool,
    cost: u64,
    columns: &Columns<'_>,
) -> Option<Vec<u32>> {
    let (radius, fineness) = (
        reach.width() / 2,
        if is_round { FINENESS.min(reach.width().leading_zeros().saturating_sub(5)) } else { 0 },
    );
    let places = |way: &Way<'_>| {
        let around = |&point: &Point| {
            if is_round {
                Rect::spanning(point, point).grown(radius)
            } else {
                corners_holding(point, reach)
            }
        };
        way.points.iter().try_fold(around(way.points.first()?), |all, own| all.overlap(around(own)))
    };
    let mut members = Vec::new();
    for (way, places) in ways.iter().filter_map(|way| Some((way, places(way)?))) {
        let [first, last] = [places.low(), places.high()]
            .map(|at| (at.x.div_euclid(reach.width()), at.y.div_euclid(reach.height())));
        members.extend(
            (first.0..=last.0).flat_map(|x| (first.1..=last.1).map(move |y| ((x, y), way, places))),
        );
    }
    members.par_sort_by_key(|own| own.0);
    let (sweep, tiles) = (
        Sweep { columns, cost, radius: is_round.then_some(radius << fineness) },
        Vec::from_iter(members.chunk_by(|a, b| a.0 == b.0)),
    );
    tiles.par_iter().find_map_first(|tile| {
        let low = Point::new(tile[0].0.0 * reach.width(), tile[0].0.1 * reach.height());
        let in_steps =
            |own: Point| Point::new((own.x - low.x) << fineness, (own.y - low.y) << fineness);
        let region = |&(_, way, places): &(_, &Way<'_>, Rect)| Region {
            row: way.row,
            places: Rect::spanning(in_steps(places.low()), in_steps(places.high())),
            points: way.points.iter().filter(|_| is_round).map(|&own| in_steps(own)).collect(),
        };
        let (regions, area) = (
            Vec::from_iter(tile.iter().map(region)),
            Rect::spanning(Point::default(), in_steps(Rect::at(low, reach).high())),
        );
        sweep.search(area, &Vec::from_iter(&regions), None)
    })
}

impl Sweep<'_> {
    /// The `candidates` are the columns that have all that was surely held of a larger box, if anything was.
    fn search(&self, area: Rect, near: &[&Region], candidates: Option<&[u32]>) -> Option<Vec<u32>> {
        let (mut sure, mut unsure) = (Vec::new(), Vec::new());
        for &own in near.iter().filter(|own| own.places.overlap(area).is_some()) {
            let (is_held, is_surely_held) = match self.radius {
                Some(radius) => (
                    own.points.iter().all(|&point| is_near(area, point, radius)),
                    own.points.iter().all(|&point| is_all_near(area, point, radius)),
                ),
                None => (true, own.places.holds(area.low()) && own.places.holds(area.high())),
            };
            if is_surely_held { sure.push(own.row) } else { unsure.extend(is_held.then_some(own)) }
        }
        let mut candidates = candidates
            .map(<[u32]>::to_vec)
            .or_else(|| Some(self.columns.of(*sure.first()?, self.cost).collect()));
        candidates
            .iter_mut()
            .for_each(|all| all.retain(|&own| sure.iter().all(|&row| self.columns.has(own, row))));
        let rows: Vec<_> = unsure.iter().map(|own| own.row).collect();
        let halves = match &candidates {
            Some(all) if all.is_empty() => return Some(sure),
            Some(all)
                if all.iter().any(|&own| rows.iter().all(|&row| self.columns.has(own, row))) =>
            {
                return None;
            }
            None if self.columns.allow(&rows, self.cost) => return None,
            _ => self.halves(area, &unsure),
        };
        let found = halves.map_or(Some(rows), |own| {
            own.into_iter().find_map(|half| self.search(half, &unsure, candidates.as_deref()))
        })?;
        Some([sure, found].concat())
    }

    fn halves(&self, area: Rect, unsure: &[&Region]) -> Option<[Rect; 2]> {
        if self.radius.is_some() {
            // The halves share their border, so that nothing lies between them.
            return area.halves();
        }
        let (low, high) = (area.low(), area.high());
        // Boxes with whole corners that have a point in common have a whole one. The cut is the median on the busier axis.
        let [xs, ys] = [|own: Point| own.x, |own: Point| own.y].map(|along| {
            let starts = unsure
                .iter()
                .flat_map(|own| [along(own.places.low()), along(own.places.high()) + 1]);
            Vec::from_iter(starts.filter(|own| (along(low) + 1..=along(high)).contains(own)))
        });
        let (is_upright, mut cuts) = if xs.len() >= ys.len() { (true, xs) } else { (false, ys) };
        let middle = cuts.len().checked_sub(1)? / 2;
        let cut = *cuts.select_nth_unstable(middle).1;
        let [end, start] = if is_upright {
            [Point::new(cut - 1, high.y), Point::new(cut, low.y)]
        } else {
            [Point::new(high.x, cut - 1), Point::new(low.x, cut)]
        };
        Some([Rect::spanning(low, end), Rect::spanning(start, high)])
    }
}
