use crate::{Decimal, Error};

/// A total keeps this many digits, so that it is exact in `f64` and far from overflow in `u64`.
pub(crate) const TOTAL_DIGITS: i32 = 15;

/// Costs or weights, as whole multiples of one power of ten.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Amounts {
    pub(crate) exponent: i32,
    pub(crate) units: Vec<u64>,
}

impl Amounts {
    pub(crate) fn new(values: &[Decimal], expected: usize) -> Result<Self, Error> {
        if values.len() != expected {
            return Err(Error::Count { given: values.len(), expected });
        }
        if let Some(&value) = values.iter().find(|&&value| value < Decimal::ZERO) {
            return Err(Error::Negative(value));
        }
        let positive = || values.iter().filter(|&&value| value > Decimal::ZERO);
        let finest = positive().map(|value| value.last_place()).min().unwrap_or(0);
        let coarse =
            positive().filter_map(|value| value.magnitude()).max().unwrap_or(0) - TOTAL_DIGITS;
        let total: i128 = positive().filter_map(|value| value.in_units(coarse)).sum();
        let total_magnitude = Decimal::new(total, coarse).magnitude().unwrap_or(0);
        let exponent = finest.max(total_magnitude + 1 - TOTAL_DIGITS);
        // A positive value never rounds to nothing: that would make a site free or a link moot.
        let units = |&value: &Decimal| {
            (value.in_units(exponent).unwrap_or(0) as u64).max((value > Decimal::ZERO).into())
        };
        Ok(Self { exponent, units: values.iter().map(units).collect() })
    }

    /// The same in units so fine that the total has these `digits`, so that each can be divided.
    pub(crate) fn refined(self, digits: i32) -> Self {
        let places =
            (digits as u32 - 1).saturating_sub(self.units.iter().sum::<u64>().max(1).ilog10());
        Self {
            exponent: self.exponent - places as i32,
            units: self.units.into_iter().map(|own| own * 10_u64.pow(places)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn amounts(texts: &[&str]) -> Amounts {
        let values: Vec<Decimal> = texts.iter().map(|text| text.parse().unwrap()).collect();
        Amounts::new(&values, values.len()).unwrap()
    }

    #[test]
    fn unit_is_the_finest_place_in_use() {
        assert_eq!(amounts(&["1.5", "0", "20"]), Amounts { exponent: -1, units: vec![15, 0, 200] });
    }

    #[test]
    fn tiny_amount_beside_a_huge_one_stays_positive() {
        assert_eq!(amounts(&["1e300", "1e-300"]).units, [10_u64.pow(14), 1]);
    }
}
