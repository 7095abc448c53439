//! What the dialects of JSON share: telling them apart, and members as a record's attributes.

use std::{borrow::Cow, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{self, MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use super::{attributes::Kind, features::Features};
use crate::error::{Error, Place, Result};

/// What Python and JavaScript write for a number that JSON cannot hold.
const NON_NUMBERS: [&str; 3] = ["NaN", "-Infinity", "Infinity"];

pub(super) enum Dialect {
    GeoJson,
    ArcGis,
    Overpass,
}

impl Dialect {
    /// The members of the first object decide, as far as they can be read.
    pub(super) fn of(text: &str) -> Self {
        let mut names = Names::default();
        // An error is for the dialect's own reader to find.
        _ = serde_json::Deserializer::from_str(text).deserialize_map(&mut names);
        let has = |name: &str| names.0.iter().any(|own| own == name);
        let marks =
            ["\"attributes\"", "\"spatialReference\"", "\"esriGeometry", "\"paths\"", "\"error\""];
        match () {
            () if has("type") || names.0.is_empty() => Self::GeoJson,
            () if has("elements") || has("osm3s") => Self::Overpass,
            () if marks.iter().any(|mark| text.contains(mark)) => Self::ArcGis,
            () => Self::GeoJson,
        }
    }
}

/// The names of an object's members, up to `type`.
#[derive(Default)]
struct Names(Vec<String>);

impl<'de> Visitor<'de> for &mut Names {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while self.0.last().is_none_or(|name| name != "type")
            && let Some(name) = map.next_key()?
        {
            self.0.push(name);
            map.next_value::<de::IgnoredAny>()?;
        }
        Ok(())
    }
}

/// Why a text is not of a dialect, at its line.
pub(super) fn invalid(dialect: &str, error: &serde_json::Error) -> Error {
    let remedy = match error.is_eof() {
        true => "it is cut short; fetch or export it again",
        false => "mend it there, or export it again",
    };
    Error::new(format!("it is not valid {dialect}: {}", cause_of(error)))
        .at(Place::line(error.line()))
        .with_remedy(remedy)
}

/// An error without its line, which for a member counts from that member's start.
pub(super) fn cause_of(error: &serde_json::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" at line ").map_or(&*text, |parts| parts.0).to_owned()
}

/// The text with `null` for each of the [`NON_NUMBERS`] outside a string.
pub(super) fn without_non_numbers(text: &str) -> Cow<'_, str> {
    if !NON_NUMBERS.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let (mut mended, mut copied) = (String::new(), 0);
    let (mut in_string, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) || at < copied => {}
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'N' | b'I' | b'-' if !in_string => {
                if let Some(word) = NON_NUMBERS.iter().find(|word| text[at..].starts_with(*word)) {
                    mended.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    (mended + &text[copied..]).into()
}

/// In the order of the file, and with numbers as they were written.
#[derive(Default)]
pub(super) struct Members<'a>(Vec<(String, &'a RawValue)>);

impl Members<'_> {
    pub(super) fn add_to(&self, features: &mut Features) -> Result<()> {
        self.0.iter().try_for_each(|(name, value)| set(features, name, value))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|member| member.0 == name && member.1.get() != "null")
    }
}

/// A list or an object is kept as its text.
pub(super) fn set(features: &mut Features, name: &str, value: &RawValue) -> Result<()> {
    let (raw, mut string) = (value.get(), None);
    let kind = match raw.as_bytes() {
        b"null" => return features.set(name, ""),
        b"true" | b"false" => Kind::Boolean,
        [b'"', ..] => {
            string = serde_json::from_str::<String>(raw).ok();
            Kind::Text
        }
        [b'[' | b'{', ..] => Kind::Text,
        _ if raw.contains(['e', 'E']) => Kind::Real,
        _ => Kind::of_number(raw, '.'),
    };
    features.set_as(name, string.as_deref().unwrap_or(raw), Some(kind))
}

impl<'de: 'a, 'a> Deserialize<'de> for Members<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }

    /// PHP writes an empty object as an empty list.
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        match items.next_element::<de::IgnoredAny>()? {
            None => Ok(self),
            Some(_) => Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self, E> {
        Ok(self)
    }
}

/// The warning for a web service's answer that holds only its first page.
pub(super) const CUT_SHORT: &str = "the server that gave this file left features out of it \
    (exceededTransferLimit), so the plan is for a part of the data; download the rest in pages";
