use serde::{Deserialize, Serialize};

use crate::{Decimal, Error, Point, Rect, Size};

/// A device's own size is at most this many times that of the instance.
pub(crate) const SIZE_RATIO: i64 = 1000;
/// Coordinates lie within this many sides of the origin, which keeps them below 10¹⁸ ticks.
const SIDES_FROM_ORIGIN: i64 = 100_000_000;
/// The longer side may be this many times the shorter.
const ASPECT_LIMIT: i128 = 1_000_000;
/// A size that segcover chooses has this many digits at most, so half of it is a whole number of ticks.
pub(crate) const SIZE_DIGITS: u32 = 8;

/// What a device watches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Shape {
    /// An axis-parallel square.
    #[default]
    Square,
    /// An axis-parallel rectangle that is no square.
    Rectangle,
    /// A disc, with its rim.
    Disc,
    /// Whatever a table says.
    Table,
    /// A distance along a network.
    Along,
}

/// The size of every square, its margin, and the grid that this size implies.
///
/// A disc stands in covers, and everywhere else, as the square around it.
///
/// One tick is 10^(⌊log₁₀ side⌋ − 9), where *side* is the shorter of width and height. The
/// *reach* of a square is what is left of it inside the margin; only ends there count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Footprint {
    tick_exponent: i32,
    size: Size,
    reach: Size,
    is_disc: bool,
}

impl Footprint {
    /// The paper's unit square, 10⁹ ticks wide.
    pub const UNIT: Self = {
        let size = Size::new(1_000_000_000, 1_000_000_000).unwrap();
        Self { tick_exponent: -9, size, reach: size, is_disc: false }
    };

    /// A square with the given side.
    ///
    /// # Errors
    /// If the side is not positive.
    pub fn square(side: Decimal) -> Result<Self, Error> {
        Self::rectangle(side, side)
    }

    /// A rectangle with the given width and height.
    ///
    /// # Errors
    /// If a side is not positive, or is more than a million times the other.
    pub fn rectangle(width: Decimal, height: Decimal) -> Result<Self, Error> {
        let shorter = width.min(height);
        let magnitude = shorter.magnitude().filter(|_| shorter > Decimal::ZERO);
        let tick_exponent = magnitude.ok_or(Error::SideNotPositive(shorter))? - 9;
        let size = (width.in_units(tick_exponent).zip(height.in_units(tick_exponent)))
            .filter(|&(width, height)| width.max(height) <= width.min(height) * ASPECT_LIMIT)
            .and_then(|(width, height)| Size::new(width as i64, height as i64))
            .ok_or(Error::TooOblong)?;
        Ok(Self { tick_exponent, size, reach: size, is_disc: false })
    }

    /// A disc with the given radius. Its side is its diameter.
    ///
    /// # Errors
    /// If the radius is not positive.
    pub fn disc(radius: Decimal) -> Result<Self, Error> {
        let refused = || Error::RadiusNotPositive(radius);
        let place = radius.magnitude().filter(|_| radius > Decimal::ZERO).ok_or_else(refused)? - 9;
        let is_long = radius.in_units(place).is_some_and(|ticks| ticks >= 5_000_000_000);
        let tick_exponent = place + i32::from(is_long);
        let side = 2 * radius.in_units(tick_exponent).ok_or_else(refused)? as i64;
        let size = Size::new(side, side).ok_or_else(refused)?;
        Ok(Self { tick_exponent, size, reach: size, is_disc: true })
    }

    /// Whether it is a square, another rectangle or a disc.
    pub fn shape(self) -> Shape {
        match self.size.width() == self.size.height() {
            _ if self.is_disc => Shape::Disc,
            true => Shape::Square,
            false => Shape::Rectangle,
        }
    }

    /// The outer radius in ticks, if it is a disc.
    #[inline]
    pub fn radius(self) -> Option<i64> {
        self.is_disc.then_some(self.size.width() / 2)
    }

    /// The same size, where an end counts only if it lies at least `margin` inside the edge.
    ///
    /// # Errors
    /// If the margin is negative or leaves no area.
    pub fn with_margin(self, margin: Decimal) -> Result<Self, Error> {
        let reach = (self.ticks(margin).ok().filter(|_| margin >= Decimal::ZERO))
            .and_then(|ticks| {
                Size::new(self.size.width() - 2 * ticks, self.size.height() - 2 * ticks)
            })
            .ok_or(if self.is_disc { Error::DiscMargin(margin) } else { Error::Margin(margin) })?;
        Ok(Self { reach, ..self })
    }

    /// The radius of a disc or the width of a rectangle, in the input's unit.
    pub fn nominal_size(self) -> Decimal {
        self.decimal(self.radius().unwrap_or(self.size.width()))
    }

    /// The same shape and margin, with this [`Self::nominal_size`]. The height of an oblong is
    /// rounded up to eight digits.
    ///
    /// # Errors
    /// If the size is not positive, or the margin leaves no area.
    pub fn resized(self, size: Decimal) -> Result<Self, Error> {
        let outer = match self.shape() {
            Shape::Disc => Self::disc(size)?,
            Shape::Square | Shape::Table | Shape::Along => Self::square(size)?,
            Shape::Rectangle => {
                let square = Self::square(size)?;
                let [width, height] =
                    [self.size.width(), self.size.height()].map(|side| side as u128);
                let micro_ticks =
                    (square.size.width() as u128 * height * 1_000_000).div_ceil(width);
                let place = micro_ticks.ilog10() + 1 - SIZE_DIGITS;
                let digits = micro_ticks.div_ceil(10_u128.pow(place)) as i128;
                Self::rectangle(
                    size,
                    Decimal::new(digits, square.tick_exponent - 6 + place as i32),
                )?
            }
        };
        outer.with_margin(self.decimal(self.margin()))
    }

    /// As [`Self::resized`], on the same grid. A size between two ticks is rounded down.
    ///
    /// # Errors
    /// If the size is not positive, the margin leaves no area, or it is over a thousand times as large.
    pub fn with_size(self, size: Decimal) -> Result<Self, Error> {
        let (ticks, width) = (self.ticks(size)?, self.size.width());
        let ticks = (ticks - i64::from(self.decimal(ticks) > size)) * (1 + i64::from(self.is_disc));
        let height = i128::from(ticks) * i128::from(self.size.height()) / i128::from(width);
        let outer = (ticks / SIZE_RATIO <= width)
            .then_some(height as i64)
            .ok_or(Error::OutOfRange(size))?;
        let outer = Size::new(ticks, outer).ok_or(Error::SideNotPositive(size))?;
        Self { size: outer, reach: outer, ..self }.with_margin(self.decimal(self.margin()))
    }

    /// The same with its width and its height exchanged.
    #[must_use]
    pub fn turned(self) -> Self {
        Self { size: self.size.transposed(), reach: self.reach.transposed(), ..self }
    }

    /// The outer size of a square.
    #[inline]
    pub fn size(self) -> Size {
        self.size
    }

    /// The size of the part of a square that counts.
    #[inline]
    pub fn reach(self) -> Size {
        self.reach
    }

    /// The margin, in ticks.
    #[inline]
    pub fn margin(self) -> i64 {
        (self.size.width() - self.reach.width()) / 2
    }

    /// Converts a coordinate or a length to ticks, rounding it if it is finer.
    ///
    /// # Errors
    /// If it is more than 10⁸ sides from the origin.
    pub fn ticks(self, value: Decimal) -> Result<i64, Error> {
        (value.in_units(self.tick_exponent))
            .filter(|ticks| ticks.abs() <= i128::from(self.limit()))
            .map(|ticks| ticks as i64)
            .ok_or(Error::OutOfRange(value))
    }

    /// Converts both coordinates of a point to ticks.
    ///
    /// # Errors
    /// As [`Self::ticks`].
    pub fn point(self, x: Decimal, y: Decimal) -> Result<Point, Error> {
        Ok(Point::new(self.ticks(x)?, self.ticks(y)?))
    }

    /// Converts ticks back to the input's unit, exactly.
    pub fn decimal(self, ticks: i64) -> Decimal {
        Decimal::new(ticks.into(), self.tick_exponent)
    }

    /// The square whose reach has its lower left corner at `corner`.
    #[inline]
    pub fn square_at(self, corner: Point) -> Rect {
        Rect::at(corner.offset(-self.margin(), -self.margin()), self.size)
    }

    /// The square whose [`Rect::centre`] is `centre`.
    #[inline]
    pub fn square_around(self, centre: Point) -> Rect {
        Rect::at(centre.offset(-(self.size.width() / 2), -(self.size.height() / 2)), self.size)
    }

    /// The part of a square in which ends count: all but the margin.
    #[inline]
    pub fn reach_of(self, square: Rect) -> Rect {
        let margin = self.margin();
        Rect::spanning(square.low().offset(margin, margin), square.high().offset(-margin, -margin))
    }

    /// Whether the box has exactly this size.
    pub fn fits(self, square: Rect) -> bool {
        (square.width(), square.height()) == (self.size.width(), self.size.height())
    }

    pub(crate) fn validate(self, point: Point) -> Result<(), Error> {
        match [point.x, point.y]
            .into_iter()
            .find(|ticks| ticks.unsigned_abs() > self.limit() as u64)
        {
            Some(ticks) => Err(Error::OutOfRange(self.decimal(ticks))),
            None => Ok(()),
        }
    }

    fn limit(self) -> i64 {
        self.size.width().min(self.size.height()).saturating_mul(SIDES_FROM_ORIGIN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tick_follows_the_shorter_side() {
        let footprint = Footprint::rectangle(5280.into(), 70.into()).unwrap();
        assert_eq!(footprint.decimal(1).to_string(), "0.00000001");
        assert_eq!(Footprint::square(1.into()), Ok(Footprint::UNIT));
    }

    #[test]
    fn coordinates_end_at_a_hundred_million_sides() {
        assert_eq!(Footprint::UNIT.ticks((-100_000_000).into()), Ok(-(10_i64.pow(17))));
        assert!(Footprint::UNIT.ticks(100_000_001.into()).is_err());
    }

    #[test]
    fn resizing_keeps_the_proportions_and_the_margin() {
        let page =
            Footprint::rectangle(3.into(), 1.into()).unwrap().with_margin(Decimal::new(1, -1));
        let expected = Footprint::rectangle(100.into(), "33.333334".parse().unwrap()).unwrap();
        assert_eq!(page.unwrap().resized(100.into()), expected.with_margin(Decimal::new(1, -1)));
    }

    #[test]
    fn degenerate_sizes_are_refused() {
        assert!(Footprint::square(0.into()).is_err());
        assert!(Footprint::rectangle(1.into(), (-1).into()).is_err());
        assert_eq!(Footprint::rectangle(1.into(), 1_000_001.into()), Err(Error::TooOblong));
        assert!(Footprint::UNIT.with_margin(Decimal::new(5, -1)).is_err());
        assert!(Footprint::UNIT.with_margin(Decimal::new(-1, -1)).is_err());
    }
}
