//! Budgets and targets on whole figures, where a part counts for its share of the weight.

use super::{Goal, Instance};
use crate::{Error, Point, Region, Rule, Segment, Stroke, amounts::Amounts};

/// The total weight has so many digits, which leaves room for the rounding of lengths and areas.
const SHARE_DIGITS: i32 = 11;

impl Instance {
    /// Whether the weight of each figure is spread evenly over its area, or else its lines, or else its points.
    pub fn counts_shares(&self) -> bool {
        self.figures.is_some() && self.goal != Goal::All
    }

    /// Without weights of their own, figures weigh their area, their length, or the number of their points.
    pub(super) fn with_shares(self) -> Result<Self, Error> {
        let Some(figures) = self.figures() else { return Ok(self) };
        if self.rule == Rule::Unsplit {
            return Err(Error::NotWithUnsplit("a budget or a target"));
        } else if self.has_weights() {
            return Ok(Self { weights: self.weights.map(|own| own.refined(SHARE_DIGITS)), ..self });
        }
        let dimension = figures.iter().map(|own| own.1.dimension()).max().unwrap_or(0);
        // A line of no length is no point: it weighs nothing.
        let is_lesser = |(stroke, part): (Stroke, &[Point])| {
            stroke == Stroke::Line && dimension > u32::from(part.len() > 1)
        };
        if figures.iter().any(|own| own.1.parts().any(is_lesser)) {
            return Err(Error::MixedFigures);
        }
        let sizes = match dimension {
            2 => Region::new(figures.clone()).areas().of_each,
            _ => figures
                .iter()
                .map(|(_, own)| if own.dimension() == dimension { own.extent() } else { 0.0 })
                .collect(),
        };
        let place = sizes.iter().sum::<f64>().max(1.0).log10().floor() as i32 + 1 - SHARE_DIGITS;
        let units = sizes.iter().map(|size| Self::units_in(size / 10_f64.powi(place))).collect();
        let exponent = place + dimension as i32 * self.footprint.decimal(1).last_place();
        Ok(Self { weights: Some(Amounts { exponent, units }), ..self })
    }

    /// The same devices and goal, for points that stand for parts of the figures, each with its weight and its need.
    #[doc(hidden)]
    #[must_use]
    pub fn of_points(&self, points: &[(Point, u64, u32)]) -> Self {
        let exponent = self.weights.as_ref().map_or(0, |own| own.exponent);
        let mut sampled = Self {
            segments: points.iter().map(|own| Segment::point(own.0)).collect(),
            weights: Some(Amounts { exponent, units: points.iter().map(|own| own.1).collect() }),
            figures: None,
            rule: Rule::Ends,
            ..self.clone()
        };
        sampled.fleet.needs = points.iter().map(|own| own.2).filter(|_| self.has_needs()).collect();
        sampled
    }

    /// The whole units in a measured amount. One that is short of the next by no more than rounding has that too.
    #[doc(hidden)]
    pub fn units_in(amount: f64) -> u64 {
        (amount * (1.0 + 1e-13)) as u64
    }
}
