//! Regular patterns, from which a search starts: strips of rectangles, and a honeycomb of discs.

use rayon::prelude::*;
use segcover_core::{Point, Rect, Region, Size};
use segcover_geometry::cell_of;

use crate::{
    cut::{self, ROOM, bounds_of},
    ground::Ground,
    lattice::Lattice,
};

/// Honeycombs are compared on about this many points in all.
const HONEYCOMB_WORK: usize = 150_000;

/// Corners of shapes that cover all that the `existing` ones do not, in strips or in columns.
///
/// Within a strip the greedy choice is the best. So these are no more than the cells that the figures
/// touch in any grid that is shifted in so many `steps`. For discs, those are grids of the squares inside them.
pub(crate) fn strips(ground: &Ground, existing: &[Point], steps: i64) -> Vec<Point> {
    let reach = ground.reach.size();
    let side = (reach.width() - 8 * i64::from(ROOM)) as f64 * std::f64::consts::FRAC_1_SQRT_2;
    let side = side as i64 / ground.grain * ground.grain;
    let size = Size::new(side, side).filter(|_| ground.is_round()).unwrap_or(reach);
    let lattice = ground.lattice(size, steps);
    let cut_by = |pages: &[Point]| -> Vec<_> {
        cut::pieces(ground, &lattice, ground.bounds, existing, pages)
            .iter()
            .map(|cut| cut.0.bounds())
            .collect()
    };
    let boxes = match ground.is_round() {
        true => ground.map_cells(&lattice, &[], |cell, _, made| made.push(bounds_of(ground, cell))),
        false => cut_by(&[]),
    };
    let mut groups = clusters(boxes, size);
    // The lattice fits one cluster exactly. Each of the others needs the lines of its own grid for that.
    if groups.len() > 1 && !ground.is_round() {
        let pages: Vec<_> = groups.into_iter().flat_map(|boxes| own_grid(&boxes, size)).collect();
        groups = clusters(cut_by(&pages), size);
    }
    let inset = (reach.width() - size.width()) / 2;
    let corners = groups.into_par_iter().flat_map_iter(|boxes| best_strips(&boxes, lattice));
    corners.map(|corner| corner.offset(-inset, -inset)).collect()
}

/// The cells that have the lower left corner of a box, in the grid through that of all `boxes`.
fn own_grid(boxes: &[Rect], size: Size) -> Vec<Point> {
    let lows = || boxes.iter().map(|area| area.low());
    let origin = Rect::bounding(lows()).map_or(Point::default(), Rect::low);
    let mut cells: Vec<_> =
        lows().map(|low| cell_of(low.offset(-origin.x, -origin.y), size)).collect();
    cells.sort_unstable();
    cells.dedup();
    cells.into_iter().map(|(x, y)| origin.offset(x * size.width(), y * size.height())).collect()
}

/// Groups that no shape can serve together.
fn clusters(mut boxes: Vec<Rect>, size: Size) -> Vec<Vec<Rect>> {
    boxes.par_sort_by_cached_key(|area| cell_of(area.low(), size));
    let cells: Vec<_> =
        boxes.chunk_by(|a, b| cell_of(a.low(), size) == cell_of(b.low(), size)).collect();
    let keys: Vec<_> = cells.iter().map(|cell| cell_of(cell[0].low(), size)).collect();
    let (mut is_taken, mut clusters) = (vec![false; cells.len()], Vec::new());
    for first in 0..cells.len() {
        let (mut open, mut cluster) = (vec![first], Vec::new());
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut is_taken[index], true) {
                cluster.extend(cells[index]);
                let (x, y) = keys[index];
                let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y)));
                open.extend(around.filter_map(|key| keys.binary_search(&key).ok()));
            }
        }
        clusters.extend(Some(cluster).filter(|cluster| !cluster.is_empty()));
    }
    clusters
}

fn best_strips(boxes: &[Rect], lattice: Lattice) -> Vec<Point> {
    let flip = |point: Point| Point::new(point.y, point.x);
    let flipped = boxes.iter().map(|area| Rect::spanning(flip(area.low()), flip(area.high())));
    let turned =
        Lattice { origin: flip(lattice.origin), period: lattice.period.transposed(), ..lattice };
    let (rows, columns) =
        rayon::join(|| best_rows(boxes.to_vec(), lattice), || best_rows(flipped.collect(), turned));
    if rows.len() <= columns.len() { rows } else { columns.into_iter().map(flip).collect() }
}

fn best_rows(mut boxes: Vec<Rect>, lattice: Lattice) -> Vec<Point> {
    // A flat box on the border of two strips comes last, so that either strip may hold it by then.
    boxes.sort_unstable_by_key(|area| (area.low().x, area.height() == 0));
    let bottom = boxes.iter().map(|area| area.low().y).min().unwrap_or(0);
    // Rows from the cluster's own lower edge fit it exactly, wherever it lies.
    let starts = (0..lattice.steps).map(|shift| lattice.line(1, shift)).chain([bottom]);
    starts.map(|start| rows(&boxes, start, lattice.period)).min_by_key(Vec::len).unwrap_or_default()
}

/// `boxes` are in order of x. One that lies across two strips is cut in two.
fn rows(boxes: &[Rect], start: i64, size: Size) -> Vec<Point> {
    let strip = |y: i64| (y - start).div_euclid(size.height());
    let first = boxes.iter().map(|area| strip(area.low().y)).min().unwrap_or(0);
    let last = boxes.iter().map(|area| strip(area.high().y)).max().unwrap_or(0);
    let mut lefts = vec![Vec::new(); (last - first + 1) as usize];
    // Each strip's rectangle is placed when a box sticks out, as far left as is needed so far.
    let mut open: Vec<Option<i64>> = vec![None; lefts.len()];
    for area in boxes {
        let (low, high) = (strip(area.low().y), strip(area.high().y - 1));
        let is_held = |strip: i64| {
            let left = usize::try_from(strip - first).ok().and_then(|index| open[index]);
            left.is_some_and(|left| area.high().x <= left + size.width())
        };
        if high < low && is_held(high) {
            continue;
        }
        for index in (low - first) as usize..=(high.max(low) - first) as usize {
            if open[index].is_none_or(|left| area.high().x > left + size.width()) {
                open[index] = Some(area.low().x);
                lefts[index].push(area.low().x);
            }
        }
    }
    let row = |(lefts, strip): (Vec<i64>, i64)| {
        lefts.into_iter().map(move |x| Point::new(x, start + strip * size.height()))
    };
    lefts.into_iter().zip(first..).flat_map(row).collect()
}

/// Corners of the discs whose hexagons come near the figures, in the best of some honeycombs.
pub(crate) fn honeycomb(ground: &Ground, figures: &Region) -> Vec<Point> {
    let (size, room) = (ground.reach.size(), i64::from(ROOM));
    let middles: Vec<_> = ground
        .map_cells(&ground.lattice(size, 2), &[], |cell, _, made| made.push(cell.area.centre()));
    let radius = size.width() / 2 - 4 * room;
    let half = [(radius as f64 * 0.75_f64.sqrt()) as i64, radius * 3 / 2].map(|step| step.max(1));
    let variants = (HONEYCOMB_WORK / middles.len().max(1)).clamp(2, 48) as i64;
    let combs = (0..variants).into_par_iter().map(|variant| {
        let turn =
            move |point: Point| if variant % 2 == 1 { Point::new(point.y, point.x) } else { point };
        // The first ones begin flush with the lower left corner of the figures.
        let shift = [variant / 2 % 4 * half[0] / 4, (2 - variant / 8) * radius / 4]
            .map(|own| own - 2 * room);
        let origin = turn(ground.bounds.low()).offset(shift[0], shift[1]);
        let sorted = |mut centres: Vec<Point>| {
            centres.sort_unstable();
            centres.dedup();
            centres
        };
        let inner = sorted(middles.iter().map(|&at| nearest(turn(at), origin, half)).collect());
        let around = [(0, 0), (2, 0), (-2, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
        let mut centres = sorted(
            inner
                .iter()
                .flat_map(|at| around.map(|(x, y)| at.offset(x * half[0], y * half[1])))
                .collect(),
        );
        centres.retain(|&at| {
            let hexagon = Rect::spanning(
                turn(at.offset(-half[0], -radius)),
                turn(at.offset(half[0], radius)),
            )
            .grown(room);
            figures.meeting(hexagon).next().is_some() || !figures.around(turn(at)).is_empty()
        });
        centres
            .into_iter()
            .map(|at| turn(at).offset(-size.width() / 2, -size.height() / 2))
            .collect::<Vec<_>>()
    });
    combs.min_by_key(Vec::len).unwrap_or_default()
}

/// The nearest centre of a honeycomb whose rows are `step[1]` apart, with centres `2 step[0]` apart.
fn nearest(point: Point, origin: Point, step: [i64; 2]) -> Point {
    let below = (point.y - origin.y).div_euclid(step[1]);
    let in_row = |row: i64| {
        let offset = row.rem_euclid(2) * step[0];
        let column = (point.x - origin.x - offset + step[0]).div_euclid(2 * step[0]);
        origin.offset(2 * column * step[0] + offset, row * step[1])
    };
    let distance =
        |at: &Point| i128::from(at.x - point.x).pow(2) + i128::from(at.y - point.y).pow(2);
    std::cmp::min_by_key(in_row(below), in_row(below + 1), distance)
}
