//! Parsers for the values of options.

use std::{num::NonZeroUsize, time::Duration};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use segcover::{Algorithm, Decimal};
use segcover_io::{Length, ParseError, Side};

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

pub(super) fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    let purpose = |algorithm| match algorithm {
        Algorithm::Auto => "For planning: search beside a proof of how close it came",
        Algorithm::Exact => "As auto, but goes on until the answer is proven the best",
        Algorithm::StripGreedy => "Horizontal unit segments in one strip: the fewest (Theorem 1)",
        Algorithm::H1Strips => "Horizontal unit segments: ratio 2 (Theorem 3)",
        Algorithm::Hv1Split => "Horizontal and vertical unit segments: ratio 4 (Section 2.3)",
        Algorithm::Hv1Sweep => "Horizontal and vertical unit segments: ratio 3 (Theorem 4)",
        Algorithm::ArbIndependent => "Any segments: ratio 8 (Theorem 6)",
        Algorithm::ArbSweep => "Any segments, in one quick sweep: ratio 6 (Theorem 7)",
        Algorithm::StripSweep => "Horizontal segments in one strip: ratio 3 (Remark 1)",
        Algorithm::Ptas => "Segments of bounded length: ratio 1 + epsilon, slowly (Theorem 5)",
        Algorithm::LpRounding => "Any segments, at given sites: ratio 16 (Theorem 8)",
        _ => "Any segments, by rounding the LP: ratio 4 (beyond the paper)",
    };
    let values =
        Algorithm::ALL.iter().map(|&each| PossibleValue::new(each.name()).help(purpose(each)));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Algorithm>())
}

/// The value of `--side` or `--radius`.
#[derive(Clone, Copy, Debug)]
pub enum Size {
    Given(Side),
    /// With a shape of that kind.
    Least(Side),
}

pub fn side(text: &str) -> Result<Size, ParseError> {
    size(text, str::parse)
}

pub fn radius(text: &str) -> Result<Size, ParseError> {
    size(text, |text| Side::disc(text.parse()?))
}

fn size(text: &str, parse: fn(&str) -> Result<Side, ParseError>) -> Result<Size, ParseError> {
    if text.eq_ignore_ascii_case("least") {
        parse("1").map(Size::Least)
    } else {
        parse(text).map(Size::Given)
    }
}

pub fn aspect(text: &str) -> Result<Side, &'static str> {
    let text = text.replace(':', "x");
    let side = text
        .parse()
        .ok()
        .filter(|side: &Side| side.radius().is_none() && text.contains(['x', 'X', '×']));
    side.ok_or("proportions are a width and a height above 0, as in 297x210")
}

pub fn budget(text: &str) -> Result<Decimal, &'static str> {
    text.parse()
        .ok()
        .filter(|&budget| budget >= Decimal::ZERO)
        .ok_or("a budget is a number, 0 or more")
}

/// The value of `--within`.
#[derive(Clone, Copy, Debug)]
pub enum Within {
    Given(Decimal),
    Least,
}

pub fn within(text: &str) -> Result<Within, &'static str> {
    match text.parse() {
        Ok(distance) if distance >= Decimal::ZERO => Ok(Within::Given(distance)),
        _ if text.eq_ignore_ascii_case("least") => Ok(Within::Least),
        _ => Err("it is a bare number, 0 or more, in the table's own unit; or least"),
    }
}

/// The value of `--along`.
#[derive(Clone, Copy, Debug)]
pub enum Distance {
    Given(Length),
    Least,
}

pub fn along(text: &str) -> Result<Distance, ParseError> {
    if text.eq_ignore_ascii_case("least") {
        Ok(Distance::Least)
    } else {
        text.parse().map(Distance::Given)
    }
}

/// The value of `--scale`.
#[derive(Clone, Copy, Debug)]
pub enum Scale {
    Given(Decimal),
    Least,
}

pub fn scale(text: &str) -> Result<Scale, &'static str> {
    let number = text.strip_prefix("1:").or(text.strip_prefix("1/")).unwrap_or(text).trim();
    // Scales are written with any mark between their thousands, and seldom have a fraction.
    let mut groups = number.split([',', '.', ' ', '\'', '_']);
    let is_grouped = groups.next().is_some_and(|own| (1..=3).contains(&own.len()))
        && groups.all(|own| own.len() == 3);
    let digits =
        if is_grouped { number.replace([',', '.', ' ', '\'', '_'], "") } else { number.to_owned() };
    match digits.parse() {
        Ok(scale) if scale >= Decimal::from(1) && !number.starts_with('0') => {
            Ok(Scale::Given(scale))
        }
        _ if text.eq_ignore_ascii_case("least") => Ok(Scale::Least),
        _ => Err("a scale is written as 1:25000; or least"),
    }
}

/// The value of `--target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Share(Decimal),
    Reachable,
}

pub fn target(text: &str) -> Result<Target, &'static str> {
    let share: Option<Decimal> = text.trim_end_matches('%').trim().parse().ok();
    match share.filter(|share| (Decimal::ZERO..=100.into()).contains(share)) {
        Some(share) if !text.ends_with('%') && share > Decimal::ZERO && share <= 1.into() => {
            Err("this could be a fraction or a percentage; write it with %, as in 90%")
        }
        Some(share) => Ok(Target::Share(share)),
        None if text.eq_ignore_ascii_case("reachable") => Ok(Target::Reachable),
        None => Err("a target is a share from 0% to 100%, or reachable"),
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("a time limit is a number of seconds, 0 or more")
}

pub fn threads(text: &str) -> Result<NonZeroUsize, String> {
    text.parse()
        .ok()
        .filter(|threads: &NonZeroUsize| threads.get() <= THREAD_LIMIT)
        .ok_or_else(|| format!("give a number from 1 to {THREAD_LIMIT}"))
}

pub fn order(text: &str) -> Result<super::Order, &'static str> {
    clap::ValueEnum::from_str(text, false).map_err(|_| "the order is reading or route")
}
