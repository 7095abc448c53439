use serde::{Deserialize, Serialize};

use crate::{Algorithm, Decimal, Shape, Stopped};

/// The figures of a checked answer, on the scale of the input's costs and weights.
///
/// Amounts are serialised as numbers, and absent ones are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The segments of the instance.
    pub segments: usize,
    /// The links of the input that had no coordinates, and are not among the segments.
    pub skipped: usize,
    /// The segments that new or existing squares cover.
    pub covered: usize,
    /// The new shapes, of whatever kind.
    pub squares: usize,
    /// Their kind.
    #[serde(default)]
    pub shape: Shape,
    /// The cost of the new squares, if sites have costs.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub cost: Option<Decimal>,
    /// The bill of materials, with a line for each type of device.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub devices: Vec<DeviceCount>,
    /// No cover that meets the goal costs less. Under a budget: none that covers as much as this.
    #[serde(with = "number")]
    pub lower_bound: Decimal,
    /// The part of `lower_bound` that the certificate proves.
    #[serde(with = "number")]
    pub certified_bound: Decimal,
    /// The part of `lower_bound`, or under a budget of `upper_bound`, that a proof for VeriPB shows, if there is one.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub logged_bound: Option<Decimal>,
    /// The weight covered, if there is a budget or a target.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub covered_weight: Option<Decimal>,
    /// No cover within the budget covers more weight.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub upper_bound: Option<Decimal>,
    /// The radius or the width that was found, if the least was asked for.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub size: Option<Decimal>,
    /// The budget cannot meet the goal at any smaller size.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub size_bound: Option<Decimal>,
    /// The part of `size_bound` that the certificate proves.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub certified_size_bound: Option<Decimal>,
    /// If `size` is the denominator of a map's scale, the next one that is round.
    #[serde(default, with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub round_scale: Option<Decimal>,
    /// Whether the cover meets `lower_bound` or, under a budget, `upper_bound`. With a `size`: whether
    /// `size_bound` is at most one step of its last digit below it.
    pub optimal: bool,
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// The algorithm's proven ratio on this input.
    pub guarantee: Option<f64>,
    /// Why the run ended.
    pub stopped: Stopped,
    /// Of the segments that are not covered, those that no site reaches. It is absent if there are none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unreachable: Option<usize>,
    /// The PROJ string of the plane that was fitted to the input, if its own coordinates are not used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plane: Option<String>,
    /// How long it took. Stored solutions leave this out, so that equal runs give equal bytes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
}

/// How many new devices of one type a cover has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DeviceCount {
    /// The name of the type.
    pub name: String,
    /// The number of devices.
    pub count: usize,
    /// What they cost together, without their sites.
    #[serde(with = "number")]
    pub cost: Decimal,
}

/// Amounts have at most 15 digits, so `f64` carries them without loss.
mod number {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    use crate::Decimal;

    pub(super) fn serialize<S: Serializer>(
        value: &Decimal,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        match value.in_units(0).and_then(|whole| i64::try_from(whole).ok()) {
            Some(whole) if Decimal::from(whole) == *value => serializer.serialize_i64(whole),
            _ => serializer.serialize_f64(value.to_f64()),
        }
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Decimal, D::Error> {
        f64::deserialize(deserializer)?.try_into().map_err(D::Error::custom)
    }
}

mod optional_number {
    use serde::{Deserializer, Serializer};

    use crate::Decimal;

    pub(super) fn serialize<S: Serializer>(
        value: &Option<Decimal>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        super::number::serialize(&value.unwrap_or_default(), serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Decimal>, D::Error> {
        super::number::deserialize(deserializer).map(Some)
    }
}
