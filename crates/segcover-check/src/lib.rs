//! Judges covers and certificates, so that no one has to trust a solver.
//!
//! This crate shares no code with the solvers, and decides in integers. Only a share of a length or an area is
//! measured in floating point, and rounded to the safe side.
//!
//! ```
//! use segcover_check::Checker;
//! use segcover_core::{Certificate, Cover, Footprint, Instance, Point, Segment};
//!
//! let ends = [Point::new(0, 0), Point::new(5_000_000_000, 0)];
//! let instance = Instance::new(Footprint::UNIT, ends.map(Segment::point).to_vec())?;
//! let checker = Checker::new(&instance);
//!
//! assert!(checker.cover(&Cover::from_corners(Footprint::UNIT, ends))?.meets_goal());
//! let witnesses = Certificate::from_witnesses(instance.iter().map(|(id, _)| id));
//! assert_eq!(checker.certificate(&witnesses)?.least_cost(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod cells;
mod certificate;
mod coverage;
mod discs;
mod fault;
mod groups;
mod heaviest;
mod medium;
mod mixed;
mod raster;
mod sets;
mod shares;
mod sites;
mod whole;
mod zoned;

use rayon::prelude::*;
use segcover_core::{
    Certificate, Cover, End, Footprint, Instance, Point, Rect, Segment, SegmentId, SiteId, Stretch,
};

pub use bound::Proof;
use cells::{Cells, corners_holding};
pub use coverage::{Coverage, Totals};
pub use fault::Fault;
#[doc(hidden)]
pub use medium::Device;
use medium::Judge;
pub use medium::ModelFault;
#[doc(hidden)]
pub use {
    raster::{Block, Raster, Spread},
    zoned::place_for,
};

/// The weights of a certificate add up to this at most, so that no sum overflows.
const WEIGHT_LIMIT: u128 = 1 << 62;
/// A mark is less than this many ticks from the point that it stands for, so discs grow by as much.
const MARK_DISTANCE: i64 = 2;

/// The judge for one instance.
#[derive(Debug)]
pub struct Checker<'a> {
    instance: &'a Instance,
    /// The reach and the least cost of each allowed site, in order of reach.
    sites: Option<Vec<(Rect, u64)>>,
    existing: Cells,
    /// It takes over where the problem is not the paper's.
    judge: Option<Judge<'a>>,
}

impl<'a> Checker<'a> {
    /// Prepares to judge answers to `instance`.
    pub fn new(instance: &'a Instance) -> Self {
        let judge = Judge::new(instance);
        let sites = instance.sites().filter(|_| judge.is_none());
        let sites = sites.map(|centres| allowed_sites(instance, centres));
        Self { instance, sites, judge, existing: reaches(instance, instance.existing()) }
    }

    /// Finds what `cover` costs, and what it covers together with the existing squares.
    ///
    /// Takes O(n log n) time, unless many squares crowd into one spot.
    ///
    /// # Errors
    /// If a square has the wrong size, or is not at an allowed site; with capacities, if its assignment is missing or wrong.
    pub fn cover(&self, cover: &Cover) -> Result<Coverage, Fault> {
        let mut coverage = self.coverage(cover)?;
        if self.instance.excuses_unreachable() {
            coverage.meets_goal = self.unreachable(coverage.uncovered()) == coverage.uncovered();
        }
        Ok(coverage)
    }

    /// As [`Self::cover`], with nothing excused.
    #[doc(hidden)]
    pub fn coverage(&self, cover: &Cover) -> Result<Coverage, Fault> {
        if let Some(judge) = &self.judge {
            return judge.coverage(cover);
        }
        let cost = self.costs(cover)?.into_iter().fold(0, u64::saturating_add);
        if self.instance.figures().is_some() {
            return Ok(Coverage::of_figures(
                self.instance,
                cost,
                self.reaches_with(cover.squares().iter().copied()),
            ));
        }
        let squares = reaches(self.instance, cover.squares());
        Ok(Coverage::new(self.instance, cost, |segment| {
            covering(self.instance, &squares, segment)
                .or_else(|| covering(self.instance, &self.existing, segment))
        }))
    }

    /// The reaches of these shapes, and of the existing ones.
    fn reaches_with(&self, squares: impl Iterator<Item = Rect>) -> Vec<Rect> {
        let all = squares.chain(self.instance.existing().iter().copied());
        all.map(|square| self.instance.footprint().reach_of(square)).collect()
    }

    /// Those of the sorted `segments` that all allowed sites together with the existing shapes do not
    /// cover. There are none if shapes are placed freely, and there are no zones.
    pub fn unreachable(&self, segments: &[SegmentId]) -> Vec<SegmentId> {
        let (instance, all) = (self.instance, segments.par_iter().copied());
        if let Some(utmost) =
            self.judge.as_ref().filter(|_| !segments.is_empty()).map(Judge::utmost)
        {
            return all.filter(|id| utmost.uncovered().binary_search(id).is_ok()).collect();
        }
        let footprint = instance.footprint();
        if segments.is_empty() || self.sites.is_none() && instance.zones().is_none() {
            return Vec::new();
        } else if instance.figures().is_some() {
            let Some(devices) = self.everywhere() else { return Vec::new() };
            let reaches =
                self.reaches_with(devices.iter().map(|own| footprint.square_around(own.centre)));
            let missed = whole::gaps(instance, reaches).into_iter().map(|gap| gap.0);
            return missed.filter(|id| segments.binary_search(id).is_ok()).collect();
        }
        let sites =
            Cells::new(footprint.reach(), self.sites.iter().flatten().map(|site| site.0.low()));
        let zones = instance.zones().filter(|_| self.sites.is_none());
        let has_a_place = |end: Point| {
            zones.and_then(|zones| place_for(zones, footprint, Rect::spanning(end, end))).is_some()
        };
        let is_missed = |&own: &Segment| {
            [&sites, &self.existing].iter().all(|cells| covering(instance, cells, own).is_none())
                && !own.ends().into_iter().any(has_a_place)
        };
        all.filter(|id| instance.segments().get(id.index()).is_some_and(is_missed)).collect()
    }

    /// What the first 0, 1, 2 and more squares of `cover` achieve under the rule of ends, all in one pass.
    ///
    /// # Errors
    /// As [`Self::cover`].
    pub fn running_totals(&self, cover: &Cover) -> Result<Vec<Totals>, Fault> {
        let gains = self
            .judge
            .as_ref()
            .map_or_else(|| Ok(self.gains(cover)), |judge| judge.gains(cover))?;
        let mut totals = Totals { cost: 0, weight: 0 };
        let add = |(cost, gain): (u64, u64)| {
            totals =
                Totals { cost: totals.cost.saturating_add(cost), weight: totals.weight + gain };
            totals
        };
        Ok([0].into_iter().chain(self.costs(cover)?).zip(gains).map(add).collect())
    }

    /// The weight that each start of `cover` adds, from that with no square.
    fn gains(&self, cover: &Cover) -> Vec<u64> {
        let (instance, squares) = (self.instance, reaches(self.instance, cover.squares()));
        let needed = |&segment: &Segment| match covering(instance, &self.existing, segment) {
            Some(_) => Some(0),
            None => all_covering(instance, &squares, segment).map(|(_, index)| index + 1).min(),
        };
        let (counts, mut gains): (Vec<_>, _) =
            (instance.segments().par_iter().map(needed).collect(), vec![0; cover.len() + 1]);
        for ((id, _), count) in instance.iter().zip(counts) {
            count.into_iter().for_each(|count| gains[count] += instance.weight(id));
        }
        gains
    }

    /// What a cover may leave out altogether, even where a site reaches some of it.
    fn excused(&self) -> Vec<SegmentId> {
        let all =
            self.instance.iter().map(|own| own.0).filter(|_| self.instance.excuses_unreachable());
        self.unreachable(&all.collect::<Vec<_>>())
    }

    fn costs(&self, cover: &Cover) -> Result<Vec<u64>, Fault> {
        if let Some(judge) = &self.judge {
            return judge.costs(cover);
        }
        let cost = |(index, &square): (usize, &Rect)| match self.instance.footprint().fits(square) {
            true if self.instance.zones().is_some_and(|zones| !zones.allows(square.centre())) => {
                Err(Fault::Forbidden(index))
            }
            true => self.cost_of(square).ok_or(Fault::NotASite(index)),
            false => Err(Fault::WrongSize(index)),
        };
        cover.squares().iter().enumerate().map(cost).collect()
    }

    fn cost_of(&self, square: Rect) -> Option<u64> {
        let Some(sites) = &self.sites else { return Some(1) };
        let reach = self.instance.footprint().reach_of(square);
        sites.binary_search_by_key(&reach, |site| site.0).ok().map(|index| sites[index].1)
    }
}

/// What the solver and the writers ask about tables, networks, and devices that differ. For the paper's
/// problem the answers are empty.
#[doc(hidden)]
impl Checker<'_> {
    /// What is covered with a device wherever one may stand.
    pub fn utmost(&self) -> Option<Coverage> {
        (self.judge.is_some() || self.instance.figures().is_some())
            .then(|| Judge::of_any(self.instance).utmost())
    }

    /// New devices that together reach all that any can, unless those are too many or all of a network is within reach.
    pub fn everywhere(&self) -> Option<Vec<Device>> {
        Judge::of_any(self.instance).everywhere()
    }

    /// How many devices can reach each of these segments, up to its need.
    pub fn most_devices(&self, segments: &[SegmentId]) -> Vec<usize> {
        self.judge.as_ref().map(|judge| judge.most_devices(segments)).unwrap_or_default()
    }

    /// For each segment the devices that it relies on, counted from the first existing one.
    pub fn holders(&self, cover: &Cover) -> Vec<Vec<(usize, End)>> {
        self.judge.as_ref().and_then(|judge| judge.holders(cover).ok()).unwrap_or_default()
    }

    /// For each segment all devices that reach it, counted likewise, each with its distance.
    pub fn pairs(&self, cover: &Cover) -> Result<Vec<Vec<(u32, f64)>>, Fault> {
        self.judge.as_ref().map_or(Ok(Vec::new()), |judge| judge.pairs(cover))
    }

    /// All of a network in stretches, each with its nearest device, counted likewise.
    pub fn reached(&self, cover: &Cover) -> Vec<(Stretch, Option<usize>)> {
        self.judge.as_ref().and_then(|judge| judge.reached(cover).ok()).unwrap_or_default()
    }

    /// The proof, and the devices that carry most of the certificate for their cost.
    pub fn heaviest(&self, certificate: &Certificate) -> Result<(Proof, Vec<Device>), Fault> {
        self.judge.as_ref().map_or_else(
            || Ok((self.certificate(certificate)?, Vec::new())),
            |judge| judge.certificate(certificate),
        )
    }
}

/// A segment with its `weight` in the certificate, and its `worth`: its weight in the instance.
#[derive(Clone, Copy)]
struct Weighted {
    segment: Segment,
    weight: u64,
    worth: u64,
}

/// Whether the shape whose reach has the box `reach` holds `point`.
#[inline]
fn holds(footprint: Footprint, reach: Rect, point: Point) -> bool {
    reach.holds(point)
        && (footprint.radius().is_none()
            || discs::is_within(reach.centre(), point, reach.width() / 2))
}

/// A reach that covers `segment`, with its lower left corner at one of the `corners`.
fn covering(instance: &Instance, corners: &Cells, segment: Segment) -> Option<Rect> {
    all_covering(instance, corners, segment).next().map(|(reach, _)| reach)
}

/// All such reaches, with the positions of their corners.
fn all_covering(
    instance: &Instance,
    corners: &Cells,
    segment: Segment,
) -> impl Iterator<Item = (Rect, usize)> {
    let footprint = instance.footprint();
    segment.ends().into_iter().filter(|_| !corners.is_empty()).flat_map(move |end| {
        let boxed = corners.inside(corners_holding(end, footprint.reach()));
        let reaches =
            boxed.map(move |(corner, index)| (Rect::at(corner, footprint.reach()), index));
        reaches.filter(move |&(reach, _)| holds(footprint, reach, end))
    })
}

fn reaches(instance: &Instance, squares: &[Rect]) -> Cells {
    let footprint = instance.footprint();
    Cells::new(footprint.reach(), squares.iter().map(|&square| footprint.reach_of(square).low()))
}

fn allowed_sites(instance: &Instance, centres: &[Point]) -> Vec<(Rect, u64)> {
    let footprint = instance.footprint();
    let reach = |centre| footprint.reach_of(footprint.square_around(centre));
    let mut sites: Vec<_> = centres
        .iter()
        .enumerate()
        .filter(|own| instance.allows_site(SiteId::new(own.0)))
        .map(|(index, &centre)| (reach(centre), instance.cost(SiteId::new(index))))
        .collect();
    sites.sort_unstable();
    sites.dedup_by_key(|site| site.0);
    if instance.is_conflict_free() {
        let segments = instance.segments();
        let firsts =
            Cells::new(footprint.reach(), segments.iter().map(|segment| segment.ends()[0]));
        sites.retain(|&(site, _)| {
            let holds_both = |index: usize| {
                segments[index].ends().iter().all(|&end| holds(footprint, site, end))
            };
            !firsts.inside(site).any(|(_, index)| holds_both(index))
        });
    }
    sites
}
