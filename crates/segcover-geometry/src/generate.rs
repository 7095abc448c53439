//! Seeded instances of side 1, whose density does not depend on their size.
//!
//! Only arithmetic and square roots are used, so a seed gives the same instance on every machine.

use nalgebra::{Matrix2, Vector2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Error, Footprint, Instance, Point, Segment};

/// Coordinates have three decimals, which keeps files short and makes some ties.
const STEPS_PER_SIDE: f64 = 1000.0;
/// Segments for each unit of area: dense enough that squares overlap and choices interact.
const DENSITY: f64 = 2.0;
/// The segments of one cluster, or about those of one town.
const SETTLEMENT: usize = 400;
/// The same limit as an instance has, checked here before any memory is taken.
const COUNT_LIMIT: usize = 1_000_000_000;

/// The kinds of generated instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Segments of any direction, up to one side long on each axis, spread evenly.
    Uniform,
    /// Short segments in clusters of different radius.
    Clustered,
    /// Towns of turned street grids with gaps, joined by roads.
    Town,
    /// Points, spread evenly.
    Points,
    /// Horizontal unit segments in one strip.
    H1Strip,
    /// Horizontal unit segments.
    H1,
    /// Horizontal and vertical unit segments.
    Hv1,
    /// Horizontal segments of any length in one strip.
    Strip,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Clustered,
        Self::Town,
        Self::Points,
        Self::H1Strip,
        Self::H1,
        Self::Hv1,
        Self::Strip,
    ];

    /// The name that the command uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Clustered => "clustered",
            Self::Town => "town",
            Self::Points => "points",
            Self::H1Strip => "h1-strip",
            Self::H1 => "h1",
            Self::Hv1 => "hv1",
            Self::Strip => "strip",
        }
    }
}

/// Makes `count` segments of the given kind, for squares of side 1. Takes O(`count`) time.
///
/// # Errors
/// If `count` is more than an instance can hold.
pub fn generate(kind: Kind, count: usize, seed: u64) -> Result<Instance, Error> {
    if count > COUNT_LIMIT {
        return Err(Error::TooMany(count));
    }
    let area = count as f64 / DENSITY;
    let mut sketch =
        Sketch { rng: Pcg64Mcg::seed_from_u64(seed), segments: Vec::with_capacity(count) };
    let (field, strip) = (Spot::repeat(area.sqrt()), Spot::new(area, 1.0));
    let mut last_town = None;
    while sketch.segments.len() < count {
        match kind {
            Kind::Uniform => {
                let step = sketch.around(1.0);
                sketch.scatter(field, step);
            }
            Kind::Clustered => sketch.cluster(field),
            Kind::Town => {
                last_town = Some(sketch.town(count.div_ceil(SETTLEMENT).isqrt(), last_town))
            }
            Kind::Points => sketch.scatter(field, Spot::zeros()),
            Kind::H1Strip => sketch.scatter(strip, Spot::x()),
            Kind::H1 => sketch.scatter(field, Spot::x()),
            Kind::Hv1 => {
                let step = if sketch.rng.random() { Spot::x() } else { Spot::y() };
                sketch.scatter(field, step);
            }
            Kind::Strip => {
                let length = sketch.rng.random_range(0.0..5.0);
                sketch.scatter(strip, Spot::x() * length);
            }
        }
    }
    sketch.segments.truncate(count);
    Instance::new(Footprint::UNIT, sketch.segments)
}

/// A place or a step, in sides.
type Spot = Vector2<f64>;

struct Sketch {
    rng: Pcg64Mcg,
    segments: Vec<Segment>,
}

impl Sketch {
    fn within(&mut self, extent: Spot) -> Spot {
        Spot::new(self.rng.random::<f64>() * extent.x, self.rng.random::<f64>() * extent.y)
    }

    fn around(&mut self, radius: f64) -> Spot {
        self.within(Spot::repeat(2.0 * radius)).add_scalar(-radius)
    }

    fn scatter(&mut self, extent: Spot, step: Spot) {
        let (start, step) = (snap(self.within(extent)), snap(step));
        self.segments.push(Segment::new(start, start.offset(step.x, step.y)));
    }

    fn cluster(&mut self, field: Spot) {
        let (centre, radius) = (self.within(field), self.rng.random_range(1.0..4.0));
        for _ in 0..SETTLEMENT {
            let start = centre + self.around(radius) + self.around(radius);
            let end = start + self.around(0.4);
            self.segments.push(Segment::new(snap(start), snap(end)));
        }
    }

    /// Adds a town on the next plot of a field `plots` wide, and returns its number and centre.
    fn town(&mut self, plots: usize, last: Option<(usize, Spot)>) -> (usize, Spot) {
        const PLOT: f64 = 9.0;
        let number = last.map_or(0, |(number, _)| number + 1);
        let (row, column) = (number / plots, number % plots);
        let column = if row % 2 == 0 { column } else { plots - 1 - column };
        let centre = Spot::new(column as f64, row as f64).add_scalar(0.5) * PLOT + self.around(1.5);
        if let Some((_, from)) = last {
            self.road(from, centre);
        }

        let along =
            (self.around(1.0) + Spot::new(1.5, 0.0)).normalize() * self.rng.random_range(0.3..0.5);
        let turn = Matrix2::new(along.x, -along.y, along.y, along.x);
        let radius: i32 = self.rng.random_range(6..=10);
        let width = 2 * radius as usize + 1;
        let mut crossings: Vec<Option<Point>> = Vec::with_capacity(width * width);
        for (i, j) in (-radius..=radius).flat_map(|j| (-radius..=radius).map(move |i| (i, j))) {
            let jitter = if (i, j) == (0, 0) { Spot::zeros() } else { self.around(0.2) };
            let here = snap(centre + turn * (Spot::new(i.into(), j.into()) + jitter));
            let in_town = i * i + j * j <= radius * radius;
            let west = crossings.last().filter(|_| i > -radius);
            let south = crossings.len().checked_sub(width).map(|index| &crossings[index]);
            for &there in [west, south].into_iter().flatten().flatten() {
                if in_town && self.rng.random_bool(0.85) {
                    self.segments.push(Segment::new(there, here));
                }
            }
            crossings.push(in_town.then_some(here));
        }
        (number, centre)
    }

    fn road(&mut self, from: Spot, to: Spot) {
        const BENDS: u32 = 12;
        let mut last = snap(from);
        for bend in 1..=BENDS {
            let wobble = if bend == BENDS { Spot::zeros() } else { self.around(0.2) };
            let next = snap(from.lerp(&to, f64::from(bend) / f64::from(BENDS)) + wobble);
            self.segments.push(Segment::new(std::mem::replace(&mut last, next), next));
        }
    }
}

fn snap(spot: Spot) -> Point {
    let ticks_per_step = Footprint::UNIT.size().width() / STEPS_PER_SIDE as i64;
    let ticks = |sides: f64| (sides * STEPS_PER_SIDE).round() as i64 * ticks_per_step;
    Point::new(ticks(spot.x), ticks(spot.y))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Class;

    #[test]
    fn each_kind_gives_the_count_and_follows_its_seed() {
        for &kind in Kind::ALL {
            for count in [0, 1, 1000] {
                assert_eq!(generate(kind, count, 1).unwrap().segments().len(), count);
            }
            assert_eq!(generate(kind, 50, 1), generate(kind, 50, 1));
            assert_ne!(generate(kind, 50, 1), generate(kind, 50, 2));
        }
    }

    #[test]
    fn each_class_has_its_generator() {
        let kinds = [Kind::H1Strip, Kind::H1, Kind::Hv1, Kind::Strip, Kind::Uniform];
        let classes = kinds.map(|kind| Class::of(&generate(kind, 200, 3).unwrap()));
        assert_eq!(
            classes,
            [Class::H1Strip, Class::H1, Class::Hv1, Class::Strip, Class::Arbitrary]
        );
    }
}
