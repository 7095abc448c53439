//! The sizes that may be tried: positive decimals with a given number of significant digits.

use segcover_core::{Decimal, Instance, Point};

/// A size that is this share too large or too small after floating point still counts as met.
const NOISE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    digits: i32,
}

impl Sizes {
    pub(super) fn new(digits: u32) -> Self {
        Self { digits: digits.clamp(1, 8) as i32 }
    }

    pub(super) fn at_least(self, value: f64) -> Decimal {
        self.rounded(value * (1.0 - NOISE), f64::ceil)
    }

    pub(super) fn at_most(self, value: f64) -> Decimal {
        self.rounded(value * (1.0 + NOISE), f64::floor)
    }

    pub(super) fn previous(self, size: Decimal) -> Decimal {
        self.at_most(size.to_f64() * (1.0 - 100.0 * NOISE))
    }

    pub(super) fn next(self, size: Decimal) -> Decimal {
        self.at_least(size.to_f64() * (1.0 + 100.0 * NOISE))
    }

    /// The size with the fewest digits from `low` to `high`, or else the largest below.
    pub(super) fn roundest(self, low: f64, high: f64) -> Decimal {
        let mut candidates = (1..self.digits).map(|digits| Self { digits }.at_most(high));
        candidates.find(|size| size.to_f64() >= low).unwrap_or_else(|| self.at_most(high))
    }

    /// A round size near the middle of two, if any lies strictly between them.
    pub(super) fn between(self, low: Decimal, high: Decimal) -> Option<Decimal> {
        let (start, span) = (low.to_f64(), high.to_f64() - low.to_f64());
        let middle = self.roundest(start + 0.4 * span, start + 0.6 * span).max(self.next(low));
        Some(middle).filter(|&middle| middle < high)
    }

    fn rounded(self, value: f64, round: fn(f64) -> f64) -> Decimal {
        if !value.is_normal() || value < 0.0 {
            return Decimal::ZERO;
        }
        let place = value.log10().floor() as i32 + 1 - self.digits;
        Decimal::new(round(value / 10_f64.powi(place)) as i128, place)
    }
}

/// How much wider the rectangles of `instance` must be before one can hold any more.
///
/// Differences of coordinates are multiples of their greatest common divisor, so nothing changes
/// until a side of the reach comes to the next multiple.
pub(super) fn idle_growth(instance: &Instance) -> f64 {
    let footprint = instance.footprint();
    let ends = instance.segments().iter().flat_map(|segment| segment.ends());
    let existing = instance.existing().iter().map(|square| square.centre());
    let mut points =
        ends.chain(existing).chain(instance.sites().unwrap_or_default().iter().copied());
    let is_boxed =
        footprint.radius().is_none() && instance.figures().is_none() && instance.zones().is_none();
    let Some(first) = points.next().filter(|_| is_boxed) else { return 0.0 };
    let offsets = points.flat_map(|at: Point| [at.x.abs_diff(first.x), at.y.abs_diff(first.y)]);
    let grain = offsets.fold(0, num_integer::gcd).max(1) as i64;
    let (size, reach) = (footprint.size(), footprint.reach());
    let room = |side: i64| footprint.decimal(grain - side % grain).to_f64();
    room(reach.width()).min(room(reach.height()) * size.width() as f64 / size.height() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_finer_below_a_power_of_ten() {
        let sizes = Sizes::new(8);
        assert_eq!(sizes.previous(1000.into()).to_string(), "999.99999");
        assert_eq!(sizes.next(1000.into()).to_string(), "1000.0001");
        assert_eq!(sizes.at_least(0.1 + 0.2).to_string(), "0.3");
        assert_eq!(sizes.between(419.into(), 421.into()), Some(420.into()));
        assert_eq!(sizes.between(sizes.previous(420.into()), 420.into()), None);
    }
}
