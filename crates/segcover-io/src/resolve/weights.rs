//! The weight of each link, from a column of its record.

use segcover_core::{Decimal, Point, Setting, message};

use super::{
    amounts,
    network::{NAMED_LINKS, Network},
};
use crate::{
    error::{Error, Result, counted, listed},
    read::attributes::named,
};

/// A weight is shared in steps this many decimals finer than the finest weight,
const SHARE_PLACES: i32 = 3;
/// as long as the total keeps to this many digits, which are exact.
const TOTAL_DIGITS: i32 = 14;

impl Network {
    /// One that has none, as a pump has no length, weighs 0.
    pub(super) fn with_weights(mut self, column: &str) -> Result<Self> {
        let (links, features) = (&self.links, &self.links.features);
        let amounts =
            amounts::read(features, named(features.attributes.names(), column)?, "weight")?;
        let of_record = |id| links.record(links.position(id));
        let ids: Vec<_> = self.instance.iter().map(|(id, _)| id).collect();
        let weight = |id| of_record(id).and_then(|record| amounts[record as usize]);
        let missing: Vec<_> = ids.iter().filter(|&&id| weight(id).is_none()).collect();
        if missing.len() == ids.len().max(1) {
            return Err(Error::new(format!("the column {column} is empty"))
                .with_remedy(message!("give {} a column of numbers", Setting::Weight)));
        }
        let names = listed(missing.iter().map(|&&id| self.label(id)), NAMED_LINKS);
        let warning = (!missing.is_empty())
            .then(|| format!("the weight is 0 where {column} has no value: {names}"));

        let (step, mut weights, mut shared) = (step(&amounts), Vec::with_capacity(ids.len()), 0);
        for own in ids.chunk_by(|&a, &b| of_record(a) == of_record(b)) {
            let whole = weight(own[0]).unwrap_or_default();
            if own.len() == 1 {
                weights.push(whole);
            } else {
                weights.extend(shares(
                    whole,
                    own.iter().map(|&id| length(&self.course(id))).collect(),
                    step,
                ));
                shared += 1;
            }
        }
        let (parts, how) =
            if links.are_points { ("points", "evenly") } else { ("links", "by length") };
        let note = (shared > 0).then(|| {
            format!(
                "where a record gives several {parts}, they share its {column} {how}: {}",
                counted(shared, "record")
            )
        });
        self.note(note);
        self.warn(warning);
        self.instance = self.instance.with_weights(&weights)?;
        Ok(self)
    }
}

/// In ticks.
pub(super) fn length(course: &[Point]) -> f64 {
    course.windows(2).map(|pair| pair[0].distance_to(pair[1])).sum()
}

/// The power of ten in which shares are counted.
fn step(amounts: &[Option<Decimal>]) -> i32 {
    let amounts = || amounts.iter().flatten();
    let finest = amounts().map(|amount| amount.last_place()).fold(0, i32::min);
    let total: f64 = amounts().map(|amount| amount.to_f64()).sum();
    (finest - SHARE_PLACES).max((total.log10().ceil() as i32).saturating_sub(TOTAL_DIGITS))
}

/// Parts of `whole` that add up to it. With no length at all, they are equal.
fn shares(whole: Decimal, mut lengths: Vec<f64>, step: i32) -> impl Iterator<Item = Decimal> {
    if lengths.iter().all(|&length| length == 0.0) {
        lengths.fill(1.0);
    }
    let (units, total) = (whole.in_units(step).unwrap_or(0) as f64, lengths.iter().sum::<f64>());
    lengths.into_iter().scan((0.0, 0), move |(passed, given), length| {
        *passed += length;
        let due = (units * (*passed / total)).round() as i128;
        Some(Decimal::new(due - std::mem::replace(given, due), step))
    })
}
