//! Zones, as they bear on freely placed shapes of one size. Like the solvers, it speaks of corners.
#![allow(missing_docs, reason = "it is hidden")]

mod border;
mod peaks;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use segcover_check::place_for;
use segcover_core::{Footprint, Instance, Point, Rect, Run, Segment, Zones};

use crate::{Maximal, PointIndex, Reach, Sites};
use border::{Chain, Side};

/// Searches stop at the border at so many stations to a side of a shape, and at so many in all.
const STATIONS_PER_SIDE: f64 = 48.0;
const MOST_STATIONS: f64 = 200_000.0;
/// A shape that cannot go all the way to a place has the way halved so often.
const HALVINGS: u32 = 12;

#[derive(Debug)]
pub struct Fence {
    zones: Zones,
    footprint: Footprint,
    /// That of the footprint, or a little more.
    shape: Reach,
    /// The centres from which a shape holds anything.
    bounds: Rect,
    chains: Arc<OnceLock<Vec<Chain>>>,
    stations: OnceLock<Sites>,
}

impl Fence {
    /// `None` unless the instance has zones, and no sites.
    pub fn new(instance: &Instance, footprint: Footprint) -> Option<Arc<Self>> {
        let zones = instance.zones().filter(|_| instance.sites().is_none())?.clone();
        let vertices = instance.figures().into_iter().flat_map(|own| own.vertices()).copied();
        let all =
            Rect::bounding(instance.segments().iter().flat_map(|own| own.ends()).chain(vertices))?;
        let bounds = all.grown(footprint.reach().width().max(footprint.reach().height()));
        let (shape, chains) = (Reach::of(footprint), Arc::default());
        Some(Self { zones, footprint, shape, bounds, chains, stations: OnceLock::new() }.into())
    }

    /// The same for a shape that is a few ticks larger.
    pub fn for_shape(&self, shape: Reach) -> Arc<Self> {
        Self {
            zones: self.zones.clone(),
            shape,
            chains: Arc::clone(&self.chains),
            stations: OnceLock::new(),
            ..*self
        }
        .into()
    }

    fn centre(&self, corner: Point) -> Point {
        Rect::at(corner, self.shape.size()).centre()
    }

    fn corner(&self, centre: Point) -> Point {
        centre.offset(-self.shape.size().width() / 2, -self.shape.size().height() / 2)
    }

    /// The centres of rectangles have to be multiples of this.
    pub fn grain(&self) -> i64 {
        self.footprint.radius().map_or(self.zones.grain(), |_| 1)
    }

    fn on_grain(&self, centre: Point) -> Point {
        let [x, y] = [centre.x, centre.y]
            .map(|own| (own + self.grain() / 2).div_euclid(self.grain()) * self.grain());
        Point::new(x, y)
    }

    #[inline]
    pub fn allows(&self, corner: Point) -> bool {
        self.zones.allows(self.centre(corner))
    }

    /// Whether a search may go there by choice. A blurred border is kept at a distance, so that the shape can still be
    /// moved to the grain.
    #[inline]
    pub fn admits(&self, corner: Point) -> bool {
        if self.zones.clearance() > 1 {
            self.zones.is_clear(self.centre(corner))
        } else {
            self.allows(corner)
        }
    }

    /// Whether all of these corners are admitted, or none is allowed.
    pub fn verdict(&self, corners: Rect) -> Option<bool> {
        let centres = Rect::spanning(self.centre(corners.low()), self.centre(corners.high()));
        self.zones.verdict(centres.grown(self.zones.clearance()))
    }

    /// An allowed corner from which a shape covers `segment`, if it is within reach.
    pub fn place_for(&self, segment: Segment) -> Option<Point> {
        segment.ends().into_iter().find_map(|end| self.place_around(Rect::spanning(end, end)))
    }

    /// The same for all of `area`.
    pub fn place_around(&self, area: Rect) -> Option<Point> {
        place_for(&self.zones, self.footprint, area).map(|centre| self.corner(centre))
    }

    /// An admitted corner on the way between two that `is_fit` accepts, as near to the second as is found.
    pub fn toward(&self, from: Point, to: Point, is_fit: impl Fn(Point) -> bool) -> Point {
        let [mut near, mut far, mut next] =
            [from, to, to].map(|own| self.on_grain(self.centre(own)));
        for _ in 0..HALVINGS {
            if self.zones.is_clear(next) && is_fit(self.corner(next)) {
                near = next
            } else {
                far = next
            }
            if near == far {
                break;
            }
            next = self.on_grain(Rect::spanning(near, far).centre());
        }
        Some(self.corner(near)).filter(|&own| self.allows(own) && is_fit(own)).unwrap_or(from)
    }

    fn chains(&self) -> &[Chain] {
        self.chains.get_or_init(|| border::chains(&self.zones, self.bounds, self.footprint.reach()))
    }

    /// An allowed corner whose centre is next to this place of the border, and which `is_fit` accepts.
    fn beside(&self, side: Side, share: f64, is_fit: impl Fn(Point) -> bool) -> Option<Point> {
        let ([dx, dy], here) = (side.way(), side.point(share));
        let step = (2 * self.zones.clearance() + self.grain()) as f64 / dx.hypot(dy).max(1.0);
        let clear = [step, -step]
            .map(|step| here.offset((-dy * step).round() as i64, (dx * step).round() as i64));
        let fits = |centre: &Point| is_fit(self.corner(*centre));
        let around = [0, -1, 1]
            .into_iter()
            .flat_map(|x| [0, -1, 1].map(|y| here.offset(x * self.grain(), y * self.grain())));
        let found = clear
            .into_iter()
            .map(|own| self.on_grain(own))
            .filter(fits)
            .find(|&own| self.zones.is_clear(own));
        let found = found.or_else(|| {
            around.map(|own| self.on_grain(own)).filter(fits).find(|&own| self.zones.allows(own))
        });
        found.map(|centre| self.corner(centre))
    }

    /// Allowed places all along the borders.
    pub fn stations(&self) -> &Sites {
        self.stations.get_or_init(|| {
            let (sides, reach) = (|| self.chains().iter().flatten(), self.footprint.reach());
            let total: f64 = sides().map(|side| side.length()).sum();
            let step = (reach.width().min(reach.height()) as f64 / STATIONS_PER_SIDE)
                .max(total / MOST_STATIONS)
                .ceil();
            let places = sides().flat_map(|&side| {
                let count = (side.length() / step).ceil().max(1.0);
                (0..=count as u32).map(move |at| (side, f64::from(at) / count))
            });
            let mut taken = FxHashSet::default();
            let is_first = |&(side, share): &(Side, f64)| {
                let place = side.point(share);
                taken.insert([place.x, place.y].map(|own| own.div_euclid(step as i64)))
            };
            let corners = places
                .filter(is_first)
                .filter_map(|(side, share)| self.beside(side, share, |_| true));
            Sites::free(self.shape, corners.collect())
        })
    }

    /// From the maximal sets of `ends` to those of allowed shapes; `None` if `run` ends first.
    ///
    /// The centres that hold a set are a convex region. If a border passes through that, the set is found on the
    /// border. If none does, it is maximal in the whole plane, and is allowed from all of the region or from none.
    pub(crate) fn restrict(&self, ends: &PointIndex, free: Maximal, run: &Run) -> Option<Maximal> {
        let firm = free.firm.into_par_iter().filter(|&own| self.allows(own)).collect();
        let loose = free.loose.into_iter().filter(|&own| self.zones.allows_near(self.centre(own)));
        let mut found = Maximal { firm, loose: loose.collect() };

        let along = |chain: &Chain| (!run.is_over()).then(|| peaks::along(self, chain, ends));
        for place in self.chains().par_iter().map(along).collect::<Option<Vec<_>>>()?.concat() {
            match place {
                Ok(corner) => found.firm.push(corner),
                Err(corner) => found.loose.push(corner),
            }
        }
        Some(found)
    }
}
