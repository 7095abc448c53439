//! Parsers for the values of options.

use std::{num::NonZeroUsize, time::Duration};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use segcover::{Decimal, Goal};
use segcover_geometry::Kind;

use super::Generated;

/// More threads than this are a slip of the finger.
const THREAD_LIMIT: usize = 1024;

/// A parser that lists its values in the help and in completions.
pub(super) fn one_of<T>(
    names: impl IntoIterator<Item = &'static str>,
) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

pub(super) fn kinds() -> impl TypedValueParser<Value = Generated> {
    let names = Kind::ALL.iter().map(|kind| kind.name()).chain(["formula"]);
    PossibleValuesParser::new(names).map(|name| {
        Kind::ALL
            .iter()
            .find(|kind| kind.name() == name)
            .map_or(Generated::Formula, |&kind| Generated::Segments(kind))
    })
}

pub(super) fn budget(text: &str) -> Result<Goal, &'static str> {
    text.parse()
        .ok()
        .filter(|&budget| budget >= Decimal::ZERO)
        .map(Goal::Budget)
        .ok_or("a budget is a number, 0 or more")
}

pub(super) fn target(text: &str) -> Result<Goal, &'static str> {
    let share: Option<Decimal> = text.trim_end_matches('%').trim().parse().ok();
    match share.filter(|share| (Decimal::ZERO..=100.into()).contains(share)) {
        Some(share) if !text.ends_with('%') && share > Decimal::ZERO && share <= 1.into() => {
            Err("this could be a fraction or a percentage; write it with %, as in 90%")
        }
        Some(share) => Ok(Goal::Target(share)),
        None => Err("a target is a share from 0% to 100%"),
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("a time limit is a number of seconds, 0 or more")
}

pub(super) fn threads(text: &str) -> Result<NonZeroUsize, String> {
    text.parse()
        .ok()
        .filter(|threads: &NonZeroUsize| threads.get() <= THREAD_LIMIT)
        .ok_or_else(|| format!("give a number from 1 to {THREAD_LIMIT}"))
}
