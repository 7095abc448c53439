//! The bound from prices on cells.
//!
//! The figures are laid on fine pixels, each with at least the weight that it has, at the price of its cell. A shape
//! carries the pixels that it can touch while its corner stays within one. An area has its weight evenly over a
//! pixel, which is the mean of single points at all places in it. So there a shape need only carry the lower left
//! corners that it can hold.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Instance, Point, Rect, SegmentId, Size};

use super::SAFETY;
use crate::{
    Proof,
    groups::Rate,
    mixed::Mixed,
    raster::{Block, Raster, Spread},
};

/// The sums that weighing all places may take, and the pixels that may be held: about half a second, and 100 MB.
const MOST_SUMS: f64 = 1e9;
const MOST_PIXELS: f64 = 12e6;
/// Pixels to a side of the largest shape. Rectangles lose less to them than discs.
const FEWEST_STEPS: f64 = 8.0;
const MOST_STEPS: [f64; 2] = [96.0, 192.0];

/// A square of pixels, a little wider than any shape.
struct Tile {
    /// The price times the weight of each pixel, line by line.
    loads: Vec<f64>,
    /// The weight at each price. That counts once for each device that is lacking.
    worths: FxHashMap<u128, f64>,
}

struct Scales<'a> {
    instance: &'a Instance,
    raster: Raster,
    is_of_areas: bool,
    /// The pixels to a side of a tile.
    side: usize,
    tiles: FxHashMap<[i64; 2], Tile>,
    scale: f64,
}

/// Each of the `devices` is a reach with a cost. There is no proof if the figures are too large for any fine pixels.
pub(super) fn proof(
    instance: &Instance,
    spread: &Spread,
    cells: &[(Rect, u64)],
    devices: &[(Rect, u64)],
) -> Option<Proof> {
    let largest = Rect::bounding(
        devices
            .iter()
            .map(|own| Point::new(own.0.width(), own.0.height()))
            .chain([Point::default()]),
    )?;
    let (first, size) =
        (cells.get(1).and(cells.first())?.0, |own: Rect| Size::new(own.width(), own.height()));
    let grid = Raster::new(first.low(), size(first)?);
    let pages = Raster::new(grid.origin, size(largest)?)
        .touched(&spread.region, (MOST_PIXELS / FEWEST_STEPS.powi(2)) as usize)?;
    let (pages, kinds) =
        (1.5 * pages.len() as f64, if instance.sites().is_some() { 1 } else { devices.len() });
    let most = MOST_STEPS[usize::from(instance.footprint().radius().is_some())];
    let steps = (MOST_SUMS / pages / kinds as f64)
        .cbrt()
        .min((MOST_PIXELS / pages).sqrt())
        .clamp(FEWEST_STEPS, most);
    // Pixels that divide a cell give each its own price.
    let divided = |cell: i64, side: i64| match (cell as f64 * steps / side as f64) as i64 {
        0 => side / steps as i64 + 1,
        parts => (cell + parts - 1) / parts,
    };
    let pixel = Size::new(
        divided(first.width(), largest.width()),
        divided(first.height(), largest.height()),
    )?;
    let side = (largest.width() / pixel.width()).max(largest.height() / pixel.height()) + 4;
    let raster = Raster::new(grid.origin, pixel);
    let prices: FxHashMap<_, _> =
        cells.iter().map(|own| (grid.pixel_of(own.0.centre()), own.1)).collect();
    let price_at =
        |pixel| prices.get(&grid.pixel_of(raster.area_of(pixel).centre())).copied().unwrap_or(0);
    let existing = Mixed::new(
        instance.existing().iter().map(|&own| instance.footprint().reach_of(own)).collect(),
    );
    let keys = raster.coarser(side).touched(&spread.region, usize::MAX)?;
    let tile = |&key: &[i64; 2]| {
        Tile::new(
            instance,
            spread,
            &raster,
            key.map(|own| own * side..(own + 1) * side),
            &existing,
            price_at,
        )
    };
    let tiles: Vec<_> = keys.par_iter().map(tile).collect();

    let mut worths: Vec<_> = tiles
        .iter()
        .flat_map(|tile| tile.worths.iter().map(|(&price, &worth)| (price, worth)))
        .collect();
    worths.sort_by_key(|own| own.0);
    let total: f64 = worths.iter().map(|&(price, worth)| price as f64 * worth).sum();
    let scale = (1_u64 << 60) as f64 / Some(total).filter(|&total| total > 0.0)?;
    let merged = worths
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|own| own.1).sum::<f64>()));
    let items = merged.map(|(price, worth)| (price as f64 * worth * scale, worth)).collect();
    let unplaced: f64 = spread.figures.iter().filter(|own| own.1 <= 0.0).map(|own| own.2).sum();

    let tiles = keys.into_iter().zip(tiles).collect();
    let scales = Scales {
        instance,
        raster,
        is_of_areas: spread.is_of_areas(),
        side: side as usize,
        tiles,
        scale,
    };
    let rates = if instance.sites().is_some() {
        scales.at_sites(devices)
    } else {
        scales.anywhere(devices)
    };
    Some(Proof::of_shares(instance, items, unplaced, 0, rates, instance.has_needs()))
}

impl Tile {
    fn new(
        instance: &Instance,
        spread: &Spread,
        raster: &Raster,
        block: Block,
        existing: &Mixed,
        price_at: impl Fn([i64; 2]) -> u64,
    ) -> Self {
        let (first, side) = (block.clone().map(|own| own.start), block[0].end - block[0].start);
        let mut tile =
            Self { loads: vec![0.0; (side * side) as usize], worths: FxHashMap::default() };
        let (is_plain, is_round) = (
            |area| existing.meeting(area).next().is_none(),
            instance.footprint().radius().is_some(),
        );
        spread.visit(raster, block, &is_plain, &mut |[xs, ys]: &Block, figure, weight| {
            let area = raster.area_of([xs.start, ys.start]);
            let touching = existing
                .meeting(area)
                .filter(|own| own.0.shape_holds(is_round, area.nearest(own.0.centre())));
            let lack = u128::from(instance.need(SegmentId::new(figure)))
                .saturating_sub(touching.count() as u128);
            for (x, y) in ys.clone().flat_map(|y| xs.clone().map(move |x| (x, y))) {
                let price = if lack > 0 { price_at([x, y]) } else { 0 };
                tile.loads[((y - first[1]) * side + x - first[0]) as usize] +=
                    price as f64 * weight;
                *tile.worths.entry(u128::from(price) * lack).or_default() += weight;
            }
        });
        tile
    }
}

impl Scales<'_> {
    /// For each line of a tile and of those above and to the right of it, the whole loads before each pixel.
    fn sums(&self, [x, y]: [i64; 2]) -> Vec<Vec<u64>> {
        // The weights of a price were summed in another order, and were rounded each time.
        let (side, scale) = (self.side, self.scale * (1.0 + 1e3 * SAFETY));
        let line = |number: usize| {
            let mut sums = vec![0; 2 * side + 1];
            for right in 0..2 {
                let Some(tile) = self.tiles.get(&[x + right as i64, y + (number / side) as i64])
                else {
                    continue;
                };
                let loads = tile.loads[number % side * side..][..side]
                    .iter()
                    .map(|&load| (load * scale) as u64 + u64::from(load > 0.0));
                sums[right * side + 1..].iter_mut().zip(loads).for_each(|(sum, load)| *sum = load);
            }
            (1..sums.len()).for_each(|at| sums[at] += sums[at - 1]);
            sums
        };
        (0..2 * side).map(line).collect()
    }

    /// Line by line, the pixels whose lower left corners a shape can hold, if its own corner is in `corners`.
    /// Those are counted from the first pixel, and no pixel before that is held.
    fn runs(&self, reach: Rect, corners: Rect) -> Vec<Range<usize>> {
        let (pixel, low, high) = (self.raster.pixel, corners.low(), corners.high());
        let run = |line: i64| {
            let y = line * pixel.height();
            let [from, to] = match self.instance.footprint().radius().map(|_| reach.width() / 2) {
                // Two more ticks make up for the corners between the ticks.
                Some(radius) => {
                    let rise = y - y.clamp(low.y + radius, high.y + radius);
                    let half = (i128::from(radius + 2).pow(2) - i128::from(rise).pow(2))
                        .checked_isqrt()? as i64;
                    [low.x + radius - half, high.x + radius + half]
                }
                None => Some([low.x, high.x + reach.width()])
                    .filter(|_| (low.y..=high.y + reach.height()).contains(&y))?,
            };
            Some(
                ((from + pixel.width() - 1) / pixel.width()) as usize
                    ..(to / pixel.width()) as usize + 1,
            )
        };
        (0..self.side as i64).map(|line| run(line).unwrap_or(0..0)).collect()
    }

    fn at_sites(&self, devices: &[(Rect, u64)]) -> Vec<Rate> {
        let (side, pixel) = (self.side as i64, self.raster.pixel);
        let first = |reach: Rect| self.raster.pixel_of(reach.low().offset(-2, -2));
        let key = |own: &(Rect, u64)| first(own.0).map(|number| number.div_euclid(side));
        let mut devices = devices.to_vec();
        devices.sort_by_key(key);
        let of_tile = |own: &[(Rect, u64)]| {
            let sums = self.sums(key(&own[0]));
            let rate = |&(reach, cost): &(Rect, u64)| {
                let (origin, [x, y]) = (
                    self.raster.area_of(first(reach)).low(),
                    first(reach).map(|own| own.rem_euclid(side) as usize),
                );
                let corner = reach.low().offset(-origin.x, -origin.y);
                let runs = self.runs(
                    reach,
                    Rect::spanning(corner.offset(1 - pixel.width(), 1 - pixel.height()), corner),
                );
                Rate {
                    weight: runs
                        .iter()
                        .zip(&sums[y..])
                        .map(|(run, sums)| sums[x + run.end] - sums[x + run.start])
                        .sum(),
                    cost,
                }
            };
            own.iter().map(rate).collect::<Vec<_>>()
        };
        devices.par_chunk_by(|a, b| key(a) == key(b)).flat_map_iter(of_tile).collect()
    }

    fn anywhere(&self, types: &[(Rect, u64)]) -> Vec<Rate> {
        let near = |&[x, y]: &[i64; 2]| [[x, y], [x - 1, y], [x, y - 1], [x - 1, y - 1]];
        let mut keys: Vec<_> = self.tiles.keys().flat_map(near).collect();
        keys.sort_unstable();
        keys.dedup();
        let of_tile = |&key: &[i64; 2]| {
            let sums = self.sums(key);
            types
                .iter()
                .map(|&(reach, cost)| Rate { weight: self.heaviest(key, &sums, reach), cost })
                .collect::<Vec<_>>()
        };
        keys.par_iter().flat_map_iter(of_tile).collect()
    }

    /// The most that a shape carries with its first pixel in this tile.
    fn heaviest(&self, key: [i64; 2], sums: &[Vec<u64>], reach: Rect) -> u64 {
        let (side, [width, height]) =
            (self.side, [self.raster.pixel.width(), self.raster.pixel.height()]);
        let last = match (self.is_of_areas, self.instance.footprint().radius()) {
            (true, Some(_)) => Point::new(2, 2),
            // A rectangle has a further line of corners only from places that have no area.
            (true, None) => Point::new(-1, -1),
            (false, _) => Point::new(width + 1, height + 1),
        };
        let shift = if last.x < 0 { 0 } else { 2 };
        let runs = self
            .runs(reach, Rect::spanning(Point::new(shift + 1 - width, shift + 1 - height), last));
        let centres = |x: usize, y: usize| {
            let corner = self
                .raster
                .area_of([key[0] * side as i64 + x as i64, key[1] * side as i64 + y as i64])
                .low();
            let centre = corner.offset(reach.width() / 2, reach.height() / 2);
            Rect::spanning(centre.offset(-width, -height), centre.offset(width + 3, height + 3))
        };
        let (mut best, mut loads) = (0, vec![0; side]);
        for y in 0..side {
            loads.fill(0);
            for (run, sums) in runs.iter().zip(&sums[y..]).filter(|own| own.1[2 * side] > 0) {
                let ends = sums[run.start..].iter().zip(&sums[run.end..]);
                loads
                    .iter_mut()
                    .zip(ends)
                    .for_each(|(load, (before, after))| *load += after - before);
            }
            let mut open = Vec::from_iter(std::iter::once(0..side));
            while let Some(xs) = open.pop() {
                let most = loads[xs.clone()].iter().copied().max().filter(|&most| most > best);
                let area = centres(xs.start, y).including(centres(xs.end - 1, y).high());
                match most.map(|most| {
                    (most, self.instance.zones().map_or(Some(true), |zones| zones.verdict(area)))
                }) {
                    None | Some((_, Some(false))) => {}
                    Some((_, None)) if xs.len() > 1 => open.extend([
                        xs.start..xs.start.midpoint(xs.end),
                        xs.start.midpoint(xs.end)..xs.end,
                    ]),
                    Some((most, _)) => best = most,
                }
            }
        }
        best
    }
}
