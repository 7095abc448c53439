//! Picking records by an attribute.

use std::{fmt, str::FromStr};

use segcover_core::{Decimal, ParseError};
use serde::{Deserialize, Serialize};

use crate::read::numbers::is_missing;

/// `KEY`, which any value meets, or `KEY=VALUE,…`, which each of those does.
///
/// Text matches whatever its case, and a number with a fraction by its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Condition {
    key: String,
    /// As it was written, since one value may have commas of its own.
    values: Option<String>,
}

impl Condition {
    pub(crate) fn has(key: &str) -> Self {
        Self { key: key.to_owned(), values: None }
    }

    pub(crate) fn key(&self) -> &str {
        &self.key
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &str> {
        self.values.iter().flat_map(|values| values.split(',')).map(str::trim)
    }

    pub(crate) fn is_met_by(&self, cell: &str) -> bool {
        match &self.values {
            None => !is_missing(cell),
            Some(all) => is_same(all, cell) || self.values().any(|value| is_same(value, cell)),
        }
    }
}

/// `150` is `150.0`, but the code `007` is not `7`.
pub(crate) fn is_same(wanted: &str, cell: &str) -> bool {
    let number = |text: &str| text.parse::<Decimal>().ok();
    let has_fraction = wanted.contains('.') || cell.contains('.');
    wanted.chars().flat_map(char::to_lowercase).eq(cell.chars().flat_map(char::to_lowercase))
        || has_fraction && number(wanted).is_some_and(|wanted| number(cell) == Some(wanted))
}

impl FromStr for Condition {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (key, values) =
            text.split_once('=').map_or((text, None), |(key, values)| (key, Some(values.trim())));
        // Names match apart from punctuation, so `status!=old` would otherwise pick just those.
        let is_comparison = key.contains(['!', '<', '>', '~'])
            || values.is_some_and(|values| values.starts_with('='));
        if key.trim().is_empty() || is_comparison {
            return Err(ParseError::new(
                "give KEY or KEY=VALUE,VALUE; there are no other comparisons",
            ));
        }
        Ok(Self {
            key: key.trim().to_owned(),
            values: values.filter(|&values| values != "*").map(str::to_owned),
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.key)?;
        self.values.iter().try_for_each(|values| write!(f, "={values}"))
    }
}

impl From<Condition> for String {
    fn from(condition: Condition) -> Self {
        condition.to_string()
    }
}

impl TryFrom<String> for Condition {
    type Error = ParseError;

    fn try_from(text: String) -> Result<Self, ParseError> {
        text.parse()
    }
}

/// Several, for a message.
pub(crate) fn spelt(conditions: &[Condition]) -> String {
    let each = conditions.iter().map(|condition| crate::error::listed([condition.to_string()], 1));
    each.collect::<Vec<_>>().join(" and ")
}
