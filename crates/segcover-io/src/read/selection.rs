//! Keeping the records that meet the user's conditions.

use rustc_hash::FxHashMap;

use super::{
    attributes::{alike, named},
    features::Features,
    reading::Reading,
};
use crate::{
    condition::{Condition, is_same, spelt},
    error::{Error, Result, listed, quoted},
};

/// The values that a message offers.
const OFFERED: usize = 20;

/// The others keep their numbers, and lose their shapes.
pub(super) fn apply(features: &mut Features, reading: Reading<'_>) -> Result<()> {
    let (attributes, records) = (&features.attributes, 0..features.record_count());
    let is_own = |condition: &Condition| {
        !reading.may_pass_on() || !alike(attributes.names(), condition.key()).is_empty()
    };
    let (own, passed_on): (Vec<_>, _) = reading.conditions().iter().cloned().partition(is_own);
    let mut is_kept = vec![true; records.len()];
    for condition in &own {
        let column = named(attributes.names(), condition.key())?;
        let cells = || records.clone().map(|record| attributes.get(column, record));
        features.warnings.extend(check_values(condition, cells)?);
        is_kept
            .iter_mut()
            .zip(cells())
            .for_each(|(is_kept, cell)| *is_kept &= condition.is_met_by(cell));
    }
    features.passed_on = passed_on;
    if !own.is_empty() {
        if !is_kept.contains(&true) {
            return Err(none_meets(&own));
        }
        features.rewrite_shapes(|record, parts| parts.retain(|_| is_kept[record as usize]));
        features.origin.details.push(format!("where {}", spelt(&own)));
    }
    Ok(())
}

pub(super) fn none_meets(conditions: &[Condition]) -> Error {
    Error::new(format!("no record has {}", spelt(conditions))).with_remedy(
        "a record must meet every condition; for a choice of values, write KEY=VALUE,VALUE",
    )
}

/// An error if no cell meets the condition, and a warning of a value that none has.
pub(super) fn check_values<'a, I: Iterator<Item = &'a str>>(
    condition: &Condition,
    cells: impl Fn() -> I,
) -> Result<Option<String>> {
    let present =
        || format!("its values are: {}", commonest(cells().filter(|cell| !cell.is_empty())));
    if !cells().any(|cell| condition.is_met_by(cell)) {
        return Err(Error::new(format!(
            "no record has {}",
            spelt(std::slice::from_ref(condition))
        ))
        .with_remedy(present()));
    }
    let is_found = |value: &str| cells().any(|cell| is_same(value, cell));
    let (found, absent): (Vec<_>, Vec<_>) = condition.values().partition(|value| is_found(value));
    Ok((!found.is_empty() && !absent.is_empty()).then(|| {
        format!(
            "no record has {} as its {}; {}",
            listed(absent.into_iter().map(quoted), 5),
            listed([condition.key()], 1),
            present()
        )
    }))
}

/// Each text with its count, the commonest first.
pub(super) fn census<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<(&'a str, usize)> {
    let mut counts = FxHashMap::<_, usize>::default();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(text, count)| (std::cmp::Reverse(count), text));
    counts
}

pub(super) fn commonest<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    listed(census(texts).into_iter().map(|(text, count)| format!("{text} ({count})")), OFFERED)
}
