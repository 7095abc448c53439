//! What shapes can reach at all, shown by allowed centres that reach it.
//!
//! Something counts as out of reach when no such centre is found. That may be so too where the only one lies
//! between the ticks, or in a sliver of less than a millionth of the shape.

use rayon::prelude::*;
use segcover_core::{Figures, Footprint, Instance, Point, Rect, Region, Size, Zones};

use super::{Found, search};
use crate::{raster::Raster, whole};

/// A disc keeps so many ticks around a box of a figure, so that no one can doubt that it holds it.
const ROOM: i64 = 64;
/// Such a box is halved at most so often. Then the gaps that are left are filled at most so often.
const MOST_HALVINGS: u32 = 10;
const MOST_ROUNDS: usize = 24;
/// Figures that touch more boxes than this are beyond any plan.
const MOST_BOXES: usize = 1_000_000;
/// A rectangle on a figure has its centre on a multiple of so many ticks, which survives being written in degrees.
const GRAIN: i64 = 5000;

/// An allowed centre from which a shape holds all of `area`.
#[doc(hidden)]
pub fn place_for(zones: &Zones, footprint: Footprint, area: Rect) -> Option<Point> {
    let (is_round, reach) = (footprint.radius().is_some(), footprint.reach());
    let shape = |centre| footprint.reach_of(footprint.square_around(centre));
    let grain = if is_round { 1 } else { zones.grain() };
    let serves = |centre: &Point| {
        area.corners().iter().all(|&own| shape(*centre).shape_holds(is_round, own))
    };
    let on_grain = |at: Point| {
        let [x, y] = [at.x, at.y].map(|own| (own + grain / 2).div_euclid(grain) * grain);
        Point::new(x, y)
    };
    let middle = on_grain(area.centre());
    if serves(&middle) && zones.is_clear(middle) {
        return Some(middle);
    }
    let (width, height) = (reach.width(), reach.height());
    (area.width() <= width && area.height() <= height).then_some(())?;
    let centres = Rect::spanning(
        area.high().offset(width / 2 - width, height / 2 - height),
        area.low().offset(width / 2, height / 2),
    );
    let promising = |own: Rect| {
        area.corners().iter().all(|&at| shape(own.nearest(at)).shape_holds(is_round, at))
    };
    let pick = |own: Rect| {
        let tried = [own.centre()].into_iter().chain(own.corners()).map(on_grain);
        tried.filter(serves).find(|&centre| zones.is_clear(centre))
    };
    match search(zones, centres, promising, pick) {
        Found::At(centre) => Some(centre),
        Found::Nothing => None,
        // It can stand only on a border, if at all.
        Found::Unknown => {
            let on_borders = zones.borders(centres).flat_map(|(_, edge)| {
                let [from, to] = edge.ends();
                let [dx, dy, x, y] =
                    [to.x - from.x, to.y - from.y, middle.x - from.x, middle.y - from.y]
                        .map(|own| own as f64);
                let foot = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
                let shares = [foot].into_iter().chain(zones.cuts(edge));
                shares.map(move |share| {
                    from.offset((share * dx).round() as i64, (share * dy).round() as i64)
                })
            });
            on_borders
                .chain(centres.corners())
                .map(on_grain)
                .filter(serves)
                .find(|&centre| zones.allows(centre))
        }
    }
}

/// Allowed centres of shapes of this `footprint` that together hold all that such can; `None` if that takes too many.
pub(crate) fn places_for_all(instance: &Instance, footprint: Footprint) -> Option<Vec<Point>> {
    let anywhere = Zones::new().blurred(0, GRAIN);
    let zones = instance.zones().unwrap_or(&anywhere);
    let Some(figures) = instance.figures() else {
        let place = |end: Point| {
            place_for(zones, footprint, Rect::spanning(end, end))
                .or(instance.zones().is_none().then_some(end))
        };
        return Some(
            instance
                .segments()
                .par_iter()
                .filter_map(|own| own.ends().into_iter().find_map(place))
                .collect(),
        );
    };
    Filling { instance, zones, footprint, region: Region::new(figures.clone()) }.fill(figures)
}

struct Filling<'a> {
    instance: &'a Instance,
    zones: &'a Zones,
    footprint: Footprint,
    region: Region,
}

impl Filling<'_> {
    fn reach(&self, centre: Point) -> Rect {
        self.footprint.reach_of(self.footprint.square_around(centre))
    }

    fn room(&self) -> i64 {
        self.footprint.radius().map_or(0, |_| ROOM)
    }

    fn fill(&self, figures: &Figures) -> Option<Vec<Point>> {
        let reach = self.footprint.reach();
        let side = |own: i64| {
            let inner = if self.room() > 0 { own / 10 * 7 } else { own };
            Some(inner / (2 * GRAIN) * 2 * GRAIN).filter(|&own| own > 0).unwrap_or(inner)
        };
        let raster =
            Raster::new(Point::default(), Size::new(side(reach.width()), side(reach.height()))?);
        let filled = raster.touched(&self.region, MOST_BOXES)?.into_par_iter().map(|pixel| {
            let (mut centres, mut hopeless) = (Vec::new(), Vec::new());
            self.fill_box(raster.area_of(pixel), MOST_HALVINGS, &mut centres, &mut hopeless);
            (centres, hopeless)
        });
        let (centres, hopeless): (Vec<_>, Vec<_>) = filled.unzip();
        let (mut centres, mut is_hopeless) = (centres.concat(), vec![false; figures.len()]);
        hopeless.concat().into_iter().for_each(|figure| is_hopeless[figure as usize] = true);
        let existing = self.instance.existing().iter().map(|&own| self.footprint.reach_of(own));
        let rounds = if self.instance.zones().is_some() && is_hopeless.contains(&false) {
            MOST_ROUNDS
        } else {
            0
        };
        for _ in 0..rounds {
            let reaches =
                centres.iter().map(|&own| self.reach(own)).chain(existing.clone()).collect();
            let patches = whole::gaps(self.instance, reaches)
                .into_iter()
                .filter(|gap| !is_hopeless[gap.0.index()]);
            let patch = |(_, gap): (_, Point)| {
                let rooms = [reach.width().min(reach.height()) >> 12, ROOM, 0];
                rooms.into_iter().find_map(|room| {
                    place_for(self.zones, self.footprint, Rect::spanning(gap, gap).grown(room))
                })
            };
            let patches: Vec<_> =
                patches.filter_map(patch).filter(|own| !centres.contains(own)).collect();
            if patches.is_empty() {
                break;
            }
            centres.extend(patches);
        }
        centres.sort_unstable();
        centres.dedup();
        Some(centres)
    }

    /// Adds the centres for a box, and the figures that have some of it where that is surely out of reach.
    fn fill_box(
        &self,
        area: Rect,
        halvings: u32,
        centres: &mut Vec<Point>,
        hopeless: &mut Vec<u32>,
    ) {
        let (around, is_round) = (self.region.around(area.centre()), self.room() > 0);
        let ends = || self.region.meeting(area).flat_map(|own| whole::within(own.2, area));
        let inside =
            area.corners().into_iter().filter(|&corner| !self.region.around(corner).is_empty());
        let Some(needed) = Rect::bounding(ends().chain(inside)).map(|own| own.grown(self.room()))
        else {
            return;
        };
        let holds = |&centre: &Point| {
            needed.corners().iter().all(|&own| self.reach(centre).shape_holds(is_round, own))
        };
        if centres.iter().rev().any(holds) {
            return;
        } else if let Some(centre) = place_for(self.zones, self.footprint, needed) {
            return centres.push(centre);
        }
        let near = self.reach(area.low()).including(self.reach(area.high()).high()).grown(1);
        if self.zones.verdict(near) == Some(false) && self.instance.existing().is_empty() {
            return hopeless.extend(
                around.iter().map(|own| own.0).chain(self.region.meeting(area).map(|own| own.0)),
            );
        }
        match area.halves().filter(|_| halvings > 0) {
            Some(halves) => halves
                .into_iter()
                .for_each(|half| self.fill_box(half, halvings - 1, centres, hopeless)),
            None => {
                let points = needed.corners().into_iter().chain(ends().take(4));
                centres.extend(points.filter_map(|at| {
                    place_for(self.zones, self.footprint, Rect::spanning(at, at))
                }));
            }
        }
    }
}
