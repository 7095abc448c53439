use std::{cmp::Ordering, fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Error;

/// Digits are kept while they stay below this: the 18 of a coordinate, and one to round by.
const DIGITS_LIMIT: u64 = 10_u64.pow(19);
/// Wider than the range of `f64`, and small enough that printing stays short.
const EXPONENT_LIMIT: i32 = 400;

/// A decimal number as it was written, to 19 significant digits.
///
/// It prints without an exponent or trailing zeros, and is serialised as that text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    // `digits` has no trailing zero, and zero has no sign, so equal numbers have equal fields.
    digits: u64,
    exponent: i32,
    negative: bool,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self { digits: 0, exponent: 0, negative: false };

    /// The number `mantissa` × 10^`exponent`, cut to 19 significant digits.
    pub fn new(mantissa: i128, mut exponent: i32) -> Self {
        let mut digits = mantissa.unsigned_abs();
        while digits >= u128::from(DIGITS_LIMIT) {
            digits /= 10;
            exponent = exponent.saturating_add(1);
        }
        Self::normalised(mantissa < 0, digits as u64, exponent)
    }

    fn normalised(negative: bool, mut digits: u64, exponent: i32) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        let mut exponent = exponent.clamp(-10 * EXPONENT_LIMIT, 10 * EXPONENT_LIMIT);
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent, negative }
    }

    /// The nearest whole multiple of 10^`exponent`, in that unit, or `None` if it overflows.
    ///
    /// Halves round away from zero.
    pub fn in_units(self, exponent: i32) -> Option<i128> {
        let shift = self.exponent.saturating_sub(exponent);
        let magnitude = match 10_u64.checked_pow(shift.unsigned_abs()) {
            _ if self.digits == 0 => 0,
            _ if shift >= 0 => {
                i128::from(self.digits).checked_mul(10_i128.checked_pow(shift as u32)?)?
            }
            Some(unit) => {
                i128::from(self.digits / unit + u64::from(self.digits % unit >= unit / 2))
            }
            None => 0,
        };
        Some(if self.negative { -magnitude } else { magnitude })
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        // Both factors are exact in this range, so one operation rounds correctly.
        let magnitude = match 10_u64.checked_pow(self.exponent.unsigned_abs()) {
            Some(power) if self.digits < 1 << 53 && self.exponent < 0 => {
                self.digits as f64 / power as f64
            }
            Some(power) if self.digits < 1 << 53 => self.digits as f64 * power as f64,
            _ => format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN),
        };
        if self.negative { -magnitude } else { magnitude }
    }

    /// ⌊log₁₀ |self|⌋, or `None` for zero.
    pub fn magnitude(self) -> Option<i32> {
        Some(self.digits.checked_ilog10()? as i32 + self.exponent)
    }

    /// The power of ten of the last digit that is not zero.
    pub fn last_place(self) -> i32 {
        self.exponent
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = || Error::NotANumber(text.chars().take(40).collect());
        let negative = text.starts_with('-');
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mut digits, mut exponent) = (0_u64, 0_i64);
        let (mut seen_digit, mut seen_point) = (false, false);
        for (at, byte) in unsigned.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if digits < DIGITS_LIMIT / 10 => {
                    digits = digits * 10 + u64::from(byte - b'0');
                    exponent -= i64::from(seen_point);
                    seen_digit = true;
                }
                b'0'..=b'9' => exponent += i64::from(!seen_point),
                b'.' if !seen_point => seen_point = true,
                b'e' | b'E' => {
                    exponent +=
                        i64::from(unsigned[at + 1..].parse::<i32>().map_err(|_| invalid())?);
                    break;
                }
                _ => return Err(invalid()),
            }
        }
        if !seen_digit || (digits != 0 && exponent.abs() > i64::from(EXPONENT_LIMIT)) {
            return Err(invalid());
        }
        Ok(Self::normalised(negative, digits, exponent as i32))
    }
}

/// Converts by the shortest decimal form, so `0.1_f64` becomes exactly 0.1.
impl TryFrom<f64> for Decimal {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        // No two numbers of 15 digits are the same `f64`, so one that leads back is the shortest form.
        let millionths = (value * 1e6).round();
        if millionths.abs() < 1e15 && millionths / 1e6 == value {
            return Ok(Self::normalised(value < 0.0, millionths.abs() as u64, -6));
        }
        format!("{value:e}").parse()
    }
}

impl From<i64> for Decimal {
    fn from(value: i64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |number: &Self| {
            let spare_places = 18 - number.digits.checked_ilog10().unwrap_or(0);
            (number.magnitude(), number.digits * 10_u64.pow(spare_places))
        };
        match (self.negative, other.negative) {
            (false, false) => size(self).cmp(&size(other)),
            (true, true) => size(other).cmp(&size(self)),
            _ => other.negative.cmp(&self.negative),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.negative { "-" } else { "" };
        let (digits, places) = (self.digits, self.exponent.unsigned_abs() as usize);
        match 10_u64.checked_pow(places as u32) {
            _ if self.exponent >= 0 => write!(f, "{sign}{digits}{:0<places$}", ""),
            Some(one) => write!(f, "{sign}{}.{:0places$}", digits / one, digits % one),
            None => write!(f, "{sign}0.{digits:0places$}"),
        }
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn prints_plain_decimals() {
        let cases =
            [("1.50", "1.5"), ("-2e3", "-2000"), ("+.25E-2", "0.0025"), ("-0.0", "0"), ("7.", "7")];
        for (text, printed) in cases {
            assert_eq!(number(text).to_string(), printed);
        }
        assert_eq!(number("1e-21").to_string(), "0.000000000000000000001");
    }

    #[test]
    fn rejects_what_is_not_a_finite_number() {
        for text in ["", "-", ".", "NaN", "inf", "1,5", "1.2.3", "1e", "e5", "1e999", "1e5.0", "１"]
        {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
        assert!(Decimal::try_from(f64::NAN).is_err());
    }

    #[test]
    fn long_fractions_are_rounded_once() {
        assert_eq!(number("0.14999999999999999999999999").in_units(-1), Some(1));
        assert_eq!(number("0.15").in_units(-1), Some(2));
        assert_eq!(number("-0.15").in_units(-1), Some(-2));
        assert_eq!(number("1e300").in_units(0), None);
        assert_eq!(number("1e-300").in_units(0), Some(0));
    }

    #[test]
    fn floats_convert_by_their_shortest_form() {
        assert_eq!(Decimal::try_from(0.1).unwrap(), number("0.1"));
        assert_eq!(number("-117.880141713707729").to_f64(), -117.880_141_713_707_73);
    }

    #[test]
    fn orders_by_value() {
        let rising = ["-10", "-9.5", "-0.001", "0", "0.001", "0.01", "9.5", "10"].map(number);
        assert!(rising.windows(2).all(|pair| pair[0] < pair[1]));
    }
}
