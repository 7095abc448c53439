//! Weighted points that stand for figures: one for each cell of a grid.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_check::{Block, Raster, Spread};
use segcover_core::{Cover, Decimal, Instance, Point, Rect, Run, SegmentId, Size};
use segcover_range::{Demand, Unreachable};
use segcover_search::Search;
use segcover_table::raw::{Choice, Columns, Field, pick};
use segcover_whole::{Atlas, Error as WholeError, pattern_of};

use super::{
    super::{
        cover_of, rounds,
        shapes::{GRAIN, Shapes},
    },
    percentage,
};
use crate::Error;

/// The weight in a cell, its moments, and the box around it.
type Gathered = (f64, [f64; 2], Option<Rect>);

/// A cell is weighed in so many pixels to a side.
const PIXELS: i64 = 3;
/// A sample has about so many points at most.
const MOST_POINTS: f64 = 250_000.0;
/// Lines have so many times the steps of areas, as far as that gives no more points.
const FINER_FOR_LINES: f64 = 3.0;
/// Under a quota, the discs of a honeycomb do better farther apart, by these ratios.
const SPREADS: [f64; 3] = [1.05, 1.09, 1.13];

pub(super) struct Sampler<'a> {
    instance: &'a Instance,
    spread: Spread,
    /// The reach of the smallest type, unless that is much smaller than the largest.
    size: Size,
    /// The cells that the figures touch at two steps to a side and at four.
    counts: [f64; 2],
}

pub(super) struct Sample {
    pub(super) points: Instance,
    pub(super) cells: Raster,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(instance: &'a Instance) -> Result<Self, Error> {
        let spread = Spread::new(instance).ok_or(WholeError::NoFigures)?;
        let widths = instance.type_numbers().map(|kind| instance.footprint_of(None, kind).reach());
        let largest = widths.clone().map(Size::width).max().unwrap_or(0);
        let size = widths.filter(|own| own.width() >= largest / 4).min_by_key(|own| own.width());
        let mut sampler = Self {
            instance,
            spread,
            size: size.unwrap_or(instance.footprint().reach()),
            counts: [0.0; 2],
        };
        let count =
            |steps| sampler.cells(steps).touched(&sampler.spread.region, MOST_POINTS as usize);
        let coarse = count(2).map_or(4.0 * MOST_POINTS, |own| own.len() as f64);
        sampler.counts = [coarse, count(4).map_or(4.0 * coarse, |own| own.len() as f64)];
        Ok(sampler)
    }

    /// Whether equal discs stand freely on areas.
    pub(super) fn is_loose(&self) -> bool {
        let instance = self.instance;
        instance.has_equal_shapes()
            && instance.sites().is_none()
            && instance.footprint().radius().is_some()
            && self.spread.is_of_areas()
    }

    /// A shape just fails to hold one more line of its cells' middles.
    fn pixels(&self, steps: i64) -> Raster {
        let [width, height] =
            [self.size.width(), self.size.height()].map(|side| side / (steps * PIXELS) + 1);
        Raster::new(
            self.spread.region.bounds().map_or(Point::default(), Rect::low),
            Size::new(width, height).unwrap_or(self.size),
        )
    }

    /// The cells of a sample of so many steps.
    pub(super) fn cells(&self, steps: i64) -> Raster {
        self.pixels(steps).coarser(PIXELS)
    }

    /// How fast the cells that the figures touch grow with the steps: from 1 for lines to 2 for areas.
    fn dimension(&self) -> f64 {
        (self.counts[1] / self.counts[0].max(1.0)).log2().clamp(1.0, 2.0)
    }

    pub(super) fn cell_count(&self, steps: i64) -> f64 {
        let by_area = self.spread.area * (steps * steps) as f64
            / self.size.width() as f64
            / self.size.height() as f64;
        (self.counts[1] * (steps as f64 / 4.0).powf(self.dimension())).max(by_area)
    }

    pub(super) fn affords(&self, steps: i64) -> bool {
        self.cell_count(steps) <= MOST_POINTS
    }

    /// A sample of about so many steps, or of more for lines, as far as it can afford them.
    pub(super) fn sample(&self, steps: f64, seed: Option<u64>) -> Sample {
        let steps = if self.spread.is_of_areas() {
            steps
        } else {
            steps * FINER_FOR_LINES.powf(2.0 - self.dimension())
        };
        self.on_grid((2..=steps as i64).rev().find(|&own| self.affords(own)).unwrap_or(2), seed)
    }

    /// With a seed, a point lies anywhere in its part of a cell, and otherwise in the middle of that.
    pub(super) fn on_grid(&self, steps: i64, seed: Option<u64>) -> Sample {
        let (raster, side) = (self.pixels(steps), steps * PIXELS);

        let of_tile = |tile: [i64; 2]| {
            // For each cell and need: the weight, its moments, and the box around its pixels.
            let mut cells = BTreeMap::<_, (f64, [f64; 2], Option<Rect>)>::new();
            let mut take = |[xs, ys]: &Block, figure: usize, weight: f64| {
                let need = self.instance.need(SegmentId::new(figure));
                let lines = |own: &std::ops::Range<i64>| {
                    own.start.div_euclid(PIXELS)..=(own.end - 1).div_euclid(PIXELS)
                };
                for cell in
                    lines(ys).flat_map(|y| lines(xs).map(move |x| [x, y])).filter(|_| weight > 0.0)
                {
                    let [x, y] = [(xs, cell[0]), (ys, cell[1])].map(|(own, at)| {
                        [own.start.max(at * PIXELS), own.end.min((at + 1) * PIXELS)]
                    });
                    let part = Rect::spanning(
                        raster.area_of([x[0], y[0]]).low(),
                        raster.area_of([x[1], y[1]]).low(),
                    );
                    let (own, weight) = (
                        cells.entry((cell, need)).or_default(),
                        weight * ((x[1] - x[0]) * (y[1] - y[0])) as f64,
                    );
                    let from = raster.coarser(PIXELS).area_of(cell).low();
                    own.0 += weight;
                    own.1 = [
                        own.1[0] + weight * (part.centre().x - from.x) as f64,
                        own.1[1] + weight * (part.centre().y - from.y) as f64,
                    ];
                    own.2 =
                        Some(own.2.unwrap_or(part).including(part.low()).including(part.high()));
                }
            };
            self.spread.visit(
                &raster,
                tile.map(|own| own * side..(own + 1) * side),
                &|_| true,
                &mut take,
            );
            let rng = &mut seed
                .map(|seed| Pcg64Mcg::seed_from_u64(seed ^ (tile[0] << 20 ^ tile[1] << 40) as u64));
            let point = |((cell, need), (weight, moments, part)): (([i64; 2], u32), Gathered)| {
                let cell = raster.coarser(PIXELS).area_of(cell);
                let point = match rng.as_mut().zip(part).filter(|_| self.spread.is_of_areas()) {
                    Some((rng, part)) => part.low().offset(
                        rng.random_range(0..part.width()),
                        rng.random_range(0..part.height()),
                    ),
                    None => cell.low().offset(
                        (moments[0] / weight).round() as i64,
                        (moments[1] / weight).round() as i64,
                    ),
                };
                (point, weight, need)
            };
            cells.into_iter().map(point).collect::<Vec<_>>()
        };
        let tiles =
            raster.coarser(side).touched(&self.spread.region, usize::MAX).unwrap_or_default();
        let found: Vec<_> = tiles.into_par_iter().flat_map_iter(of_tile).collect();
        let scale =
            self.instance.total_weight() as f64 / found.iter().map(|own| own.1).sum::<f64>();
        let points: Vec<_> =
            found.iter().map(|own| (own.0, (own.1 * scale) as u64, own.2)).collect();
        Sample { points: self.instance.of_points(&points), cells: raster.coarser(PIXELS) }
    }

    /// Devices that cover all of the figures, or nearly all that they can.
    pub(super) fn full_cover(&self, seed: u64, run: &Run) -> Result<Vec<Choice>, Error> {
        let instance = self.instance;
        if !instance.has_equal_shapes() {
            return Ok(rounds::mend(
                &Shapes::new(instance, Vec::new()),
                Vec::new(),
                &mut Vec::new(),
            ));
        }
        let cover = cover_of(instance, Atlas::new(instance, seed, run)?.placed());
        let cover = cover.identified(instance, |_| None).unwrap_or(cover);
        let choice = |(at, square): (usize, &Rect)| Choice {
            site: cover.device(at).0,
            centre: square.centre(),
            ..Choice::default()
        };
        Ok(cover.squares().iter().enumerate().map(choice).collect())
    }

    /// Honeycombs of free discs over areas, with gaps between them.
    pub(super) fn honeycombs(&self) -> Vec<Vec<Choice>> {
        let instance = self.instance;
        let radius = instance.footprint().radius().filter(|_| {
            self.spread.area > 0.0 && instance.sites().is_none() && instance.has_equal_shapes()
        });
        let comb = |size: f64| {
            let wider = instance.of_one_size(Some(instance.footprint().decimal(size as i64)));
            let centres = pattern_of(&wider)
                .ok()?
                .into_iter()
                .map(|corner| Rect::at(corner, wider.footprint().reach()).centre());
            let allowed = centres
                .filter(|&centre| instance.zones().is_none_or(|zones| zones.is_clear(centre)));
            Some(allowed.map(|centre| Choice { centre, ..Choice::default() }).collect())
        };
        radius
            .into_iter()
            .flat_map(|radius| SPREADS.map(|own| radius as f64 * own))
            .filter_map(comb)
            .collect()
    }

    pub(super) fn everywhere(&self) -> Vec<Choice> {
        rounds::everywhere(&Shapes::new(self.instance, Vec::new()))
    }
}

impl Sample {
    /// The same devices, in an order in which every start is a good cover for its cost.
    pub(super) fn ranked(&self, choices: &[Choice]) -> Cover {
        let field = Shapes::new(&self.points, Vec::new());
        let (table, all) = (
            field.for_choices(choices.to_vec(), true).table,
            Vec::from_iter(0..choices.len() as u32),
        );
        let mut order = Search::ranked(&Columns { table: &table, reduced_costs: None }, &all);
        let mut is_left = vec![true; all.len()];
        order.iter().for_each(|&own| is_left[own as usize] = false);
        order.extend(all.into_iter().filter(|&own| is_left[own as usize]));
        field.cover(&pick(choices, &order))
    }

    /// A target for the points that is near this share, and that they allow.
    pub(super) fn attainable(&self, share: f64) -> Decimal {
        let lost: u64 = Unreachable::new(&self.points)
            .segments()
            .iter()
            .map(|&id| self.points.weight(id))
            .sum();
        percentage(share.min(1.0 - lost as f64 / self.points.total_weight().max(1) as f64 - 1e-9))
    }

    /// Free shapes, centred on all the points that they hold, and then on the grain.
    pub(super) fn settled(&self, cover: &Cover) -> Cover {
        let (points, footprint) = (&self.points, self.points.footprint());
        let Some(demand) =
            (points.sites().is_none() && points.has_equal_shapes()).then(|| Demand::new(points))
        else {
            return on_grain(points, cover.clone());
        };
        on_grain(
            points,
            Cover::from_corners(
                footprint,
                cover.squares().iter().map(|&own| demand.centred(footprint.reach_of(own).low())),
            ),
        )
    }
}

/// Free rectangles get centres that survive being written in degrees, where the zones allow.
pub(super) fn on_grain(instance: &Instance, cover: Cover) -> Cover {
    if instance.sites().is_some() || instance.footprint().radius().is_some() {
        return cover;
    }
    let centres = cover.squares().iter().map(|own| {
        let [x, y] =
            [own.centre().x, own.centre().y].map(|own| (own + GRAIN / 2).div_euclid(GRAIN) * GRAIN);
        Some(Point::new(x, y))
            .filter(|&moved| instance.zones().is_none_or(|zones| zones.allows(moved)))
            .unwrap_or(own.centre())
    });
    cover.clone().moved_to(centres)
}
