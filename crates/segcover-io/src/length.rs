//! Lengths with units.

use std::{fmt, str::FromStr};

use segcover_core::{Decimal, Footprint, ParseError, Setting};
use serde::{Deserialize, Serialize};

use crate::{error::quoted, read::attributes::words};

/// Each unit, with its length in tenths of a millimetre.
const UNITS: &[(&str, Unit)] = &[
    ("m", Unit::METRE),
    ("km", Unit::Metric(10_000_000)),
    ("cm", Unit::Metric(100)),
    ("ft", Unit::Metric(3048)),
    ("yd", Unit::Metric(9144)),
    ("mi", Unit::Metric(16_093_440)),
    ("nmi", Unit::Metric(18_520_000)),
    ("deg", Unit::Degree),
    ("", Unit::Bare),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    /// The unit of the input's coordinates.
    Bare,
    Degree,
    Metric(u32),
}

impl Unit {
    pub(crate) const METRE: Self = Self::Metric(10_000);

    /// The unit with which a column's name ends, as in `radius_km` or `Range (feet)`.
    pub(crate) fn of_column(name: &str) -> Option<Self> {
        let words = Some(words(name)).filter(|own| own.len() > 1)?;
        let short = match words.last()?.trim_end_matches('s') {
            "metre" | "meter" => "m",
            "kilometre" | "kilometer" => "km",
            "feet" => "ft",
            "mile" => "mi",
            other => other,
        };
        UNITS.iter().find(|own| own.0 == short && own.1 != Self::Bare).map(|own| own.1)
    }
}

/// A number, in the input's own unit or in `m`, `km`, `cm`, `ft`, `yd`, `mi`, `nmi` or `deg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Length {
    pub(crate) value: Decimal,
    pub(crate) unit: Unit,
}

impl Length {
    /// The number, where a unit of the coordinates is so many `metres`. Only a length on the ground
    /// is converted, and then keeps 15 digits.
    pub(crate) fn in_units_of(self, metres: f64) -> Decimal {
        let Unit::Metric(tenths) = self.unit else { return self.value };
        let converted = self.value.to_f64() * f64::from(tenths) / 10_000.0 / metres;
        format!("{converted:.14e}").parse().unwrap_or(self.value)
    }

    pub(crate) fn is_metric(self) -> bool {
        matches!(self.unit, Unit::Metric(_))
    }
}

/// A length in the input's own unit.
impl From<Decimal> for Length {
    fn from(value: Decimal) -> Self {
        Self { value, unit: Unit::Bare }
    }
}

impl FromStr for Length {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let number = text.trim().trim_end_matches(char::is_alphabetic);
        let name = &text.trim()[number.len()..];
        let value = number.trim().parse().map_err(|_| {
            ParseError::new(format!("{} is not a number, such as 500, 0.5 or 2km", quoted(text)))
        })?;
        let unknown = || {
            ParseError::new(format!(
                "the unit {} is unknown; use m, km, cm, ft, yd, mi, nmi or deg",
                quoted(name)
            ))
        };
        let &(_, unit) =
            UNITS.iter().find(|unit| unit.0.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
        Ok(Self { value, unit })
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.value,
            UNITS.iter().find(|unit| unit.1 == self.unit).map_or("", |unit| unit.0)
        )
    }
}

/// The size of a shape: one positive [`Length`] for a square, two as in `300x200m`, or a disc's as
/// in `radius 250m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Side {
    pub(crate) width: Length,
    pub(crate) height: Length,
    /// Then both lengths are the radius.
    is_disc: bool,
}

impl Side {
    /// The size of `footprint`, in the input's own unit.
    pub fn of(footprint: Footprint) -> Self {
        let size = footprint.size();
        if let Some(radius) = footprint.radius().map(|ticks| footprint.decimal(ticks).into()) {
            return Self { width: radius, height: radius, is_disc: true };
        }
        Self {
            is_disc: false,
            width: footprint.decimal(size.width()).into(),
            height: footprint.decimal(size.height()).into(),
        }
    }

    /// A disc with this radius.
    ///
    /// # Errors
    /// If the radius is not positive.
    pub fn disc(radius: Length) -> Result<Self, ParseError> {
        if radius.value <= Decimal::ZERO {
            return Err(ParseError::new(
                segcover_core::Error::RadiusNotPositive(radius.value).to_string(),
            ));
        }
        Ok(Self { width: radius, height: radius, is_disc: true })
    }

    /// The radius, if this is a disc.
    pub fn radius(self) -> Option<Length> {
        self.is_disc.then_some(self.width)
    }

    /// The same proportions in `unit`, where the radius or the width is `size`.
    pub(crate) fn resized(self, size: Decimal, unit: Unit) -> Result<Self, segcover_core::Error> {
        let [width, height] = [self.width, self.height].map(|length| length.in_units_of(1.0));
        let own =
            if self.is_disc { Footprint::disc(width) } else { Footprint::rectangle(width, height) };
        let mut side = Self::of(own?.resized(size)?);
        (side.width.unit, side.height.unit) = (unit, unit);
        Ok(side)
    }

    /// The option that gives such a size.
    pub(crate) fn setting(self) -> Setting {
        if self.is_disc { Setting::Radius } else { Setting::Side }
    }
}

impl FromStr for Side {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if let Some(radius) = text.strip_prefix("radius ") {
            return Self::disc(radius.parse()?);
        }
        let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        let (mut width, height): (Length, Length) = (width.parse()?, height.parse()?);
        if width.unit == Unit::Bare {
            width.unit = height.unit;
        }
        if width.unit != height.unit && !(width.is_metric() && height.is_metric()) {
            return Err(ParseError::new("give width and height one unit, as in 300x200m"));
        }
        match width.value.min(height.value) {
            shorter if shorter <= Decimal::ZERO => {
                Err(ParseError::new(segcover_core::Error::SideNotPositive(shorter).to_string()))
            }
            _ => Ok(Self { width, height, is_disc: false }),
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_disc {
            write!(f, "radius {}", self.width)
        } else if self.width == self.height {
            self.width.fmt(f)
        } else if self.width.unit == self.height.unit {
            write!(f, "{}x{}", self.width.value, self.height)
        } else {
            write!(f, "{} x {}", self.width, self.height)
        }
    }
}

impl From<Side> for String {
    fn from(side: Side) -> Self {
        side.to_string()
    }
}

impl TryFrom<String> for Side {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sides_take_a_unit_once_or_twice() {
        for (text, printed) in [
            ("5", "5"),
            ("1e3 M", "1000m"),
            ("3x2km", "3x2km"),
            ("1miX300ft", "1mi x 300ft"),
            ("2x2", "2"),
        ] {
            assert_eq!(text.parse::<Side>().unwrap().to_string(), printed);
            assert_eq!(printed.parse::<Side>(), text.parse());
        }
        for text in ["0", "-1", "2x0", "5parsec", "1degx1m", "NaN", "x", "1x2x3"] {
            assert!(text.parse::<Side>().is_err(), "{text}");
        }
    }

    #[test]
    fn lengths_convert_to_the_unit_of_the_coordinates() {
        assert_eq!("1mi".parse::<Length>().unwrap().in_units_of(0.3048), 5280.into());
        assert_eq!("0.7km".parse::<Length>().unwrap().in_units_of(1.0), 700.into());
    }
}
