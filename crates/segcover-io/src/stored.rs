//! segcover's own versioned files: an instance in RON, a solution in RON or JSON, and the stamp
//! that carries a run's options in a GIS file.
//!
//! Numbers that must stay exact are strings. A released version's meaning never changes. A file
//! gets the lowest version that can say what it holds.

mod options;
mod syntax;

use segcover_core::{Decimal, Message, Setting, Summary};
use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Result},
    length::Side,
    position::Position,
    problem::Problem,
};
pub use options::RunSettings;
pub(crate) use {
    options::{Options, StoredRule, budget_and_target, goal},
    syntax::Syntax,
};

pub(crate) const INSTANCE: &str = "segcover-instance";
pub(crate) const SOLUTION: &str = "segcover-solution";
/// Each version differs from the one before in how the plane is chosen. Version 2 adds discs, figures
/// and the least size, and version 3 conditions, tables, reach along a network, devices that differ, needs, capacities, paper, pages that turn, zones,
/// shares of figures, and the cells of a certificate.
pub(crate) const LATEST_VERSION: u64 = 3;

/// What a file stores besides its shapes.
#[derive(Clone, Debug)]
pub(crate) enum Stored {
    Instance(Box<InstanceFile>),
    Plan(Box<StoredPlan>),
}

#[derive(Clone, Debug)]
pub(crate) struct StoredPlan {
    pub(crate) problem: Problem,
    /// The options that are not in `problem`, for the user to be told.
    pub(crate) warnings: Vec<Message>,
    /// The name of the table that it was made on.
    pub(crate) table: Option<String>,
    pub(crate) network: Option<String>,
    pub(crate) zones: Vec<(Setting, Vec<String>)>,
    /// Only a solution has one.
    pub(crate) certificate: Option<StoredCertificate>,
    pub(crate) assignment: StoredAssignment,
}

/// With capacities, for each link of the input: the id of its device, minus that of an existing one, or 0 for none.
pub(crate) type StoredAssignment = Vec<i64>;

#[derive(Clone, Debug)]
pub(crate) struct StoredCertificate {
    pub(crate) weights: Vec<(u64, u64)>,
    pub(crate) marks: Vec<StoredMark>,
    pub(crate) stretches: Vec<StoredMark>,
    pub(crate) cells: Vec<StoredCell>,
    pub(crate) size: Option<Decimal>,
}

/// The position of a figure in the input, from 1, a weight, and a point of the plane; or those of a link, and two offsets.
pub(crate) type StoredMark = (u64, u64, Decimal, Decimal);

/// A price, the lower left corner of a cell of the plane, its width and its height.
pub(crate) type StoredCell = (u64, Decimal, Decimal, Decimal, Decimal);

impl Stored {
    pub(crate) fn plan(
        Stamp { version, options, assignment }: Stamp,
        certificate: Option<StoredCertificate>,
    ) -> Result<Self> {
        let (network, zones) = (options.network.clone(), options.zones());
        let (warnings, table, problem) =
            (options.warnings(), options.table.clone(), options.into_problem(version)?);
        Ok(Self::Plan(Box::new(StoredPlan {
            problem,
            warnings,
            table,
            network,
            zones,
            certificate,
            assignment,
        })))
    }

    pub(crate) fn from_stamp(json: &str) -> Result<Self> {
        check_version(Syntax::Json.parse::<Heading>(json)?.version)?;
        Self::plan(Syntax::Json.parse(json)?, None)
    }
}

pub(crate) fn check_version(version: u64) -> Result<()> {
    if version > LATEST_VERSION {
        let cause = format!(
            "it has format version {version}, and this segcover reads up to version {LATEST_VERSION}"
        );
        return Err(Error::new(cause).with_remedy("install a newer segcover"));
    }
    Ok(())
}

/// What every version starts with.
#[derive(Deserialize)]
pub(crate) struct Heading {
    #[serde(default)]
    pub(crate) format: String,
    pub(crate) version: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Stamp {
    pub(crate) version: u64,
    pub(crate) options: Options,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) assignment: StoredAssignment,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InstanceFile {
    pub(crate) format: String,
    pub(crate) version: u64,
    pub(crate) side: Side,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) margin: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) budget: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) target: Option<Decimal>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) conflict_free: bool,
    pub(crate) segments: Vec<[Decimal; 4]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) rule: Option<StoredRule>,
    /// In well-known text. With a rule, these take the place of the segments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) figures: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) weights: Option<Vec<Decimal>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<Vec<Position>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) costs: Option<Vec<Decimal>>,
    /// Centres.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) existing: Vec<Position>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SolutionFile {
    pub(crate) format: String,
    pub(crate) version: u64,
    pub(crate) options: Options,
    pub(crate) summary: Summary,
    pub(crate) cover: Vec<Square>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) assignment: StoredAssignment,
    /// Each weighted segment's position in the input, from 1, and its weight.
    pub(crate) certificate: Vec<(u64, u64)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) marks: Vec<StoredMark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) stretches: Vec<StoredMark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) cells: Vec<StoredCell>,
    /// The size at which the certificate rules out the budget, if the least was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) certificate_size: Option<Decimal>,
}

/// A device of a table has no bounds, and may have no centre.
#[derive(Serialize, Deserialize)]
pub(crate) struct Square {
    pub(crate) id: usize,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) x: Option<Decimal>,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) y: Option<Decimal>,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) xmin: Option<Decimal>,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) ymin: Option<Decimal>,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) xmax: Option<Decimal>,
    #[serde(default, with = "bare", skip_serializing_if = "Option::is_none")]
    pub(crate) ymax: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) link: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) offset: Option<Decimal>,
    pub(crate) segments: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) load: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) capacity: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) orientation: Option<String>,
    /// The name of its type, and its size if sizes differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) device: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) size: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) site: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) cost: Option<Decimal>,
    /// The next page in each direction that has one.
    #[serde(default, skip_serializing_if = "std::collections::BTreeMap::is_empty")]
    pub(crate) neighbours: std::collections::BTreeMap<String, usize>,
    /// The site's other attributes.
    #[serde(default, skip_serializing_if = "std::collections::BTreeMap::is_empty")]
    pub(crate) attributes: std::collections::BTreeMap<String, String>,
}

/// A field that may be absent, and is otherwise written as in the versions that required it.
mod bare {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<T: Serialize, S: Serializer>(
        value: &Option<T>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        match value {
            Some(value) => value.serialize(out),
            None => out.serialize_none(),
        }
    }

    pub(super) fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<T>, D::Error> {
        T::deserialize(from).map(Some)
    }
}
