use std::{fmt, path::PathBuf, str::FromStr};

use segcover_core::Goal;

use crate::{Crs, DecimalMark, Length, Side, error::ParseError};

/// Everything but the input file that defines a problem. Start from the default and set fields.
///
/// What is not set comes from the input, if that is a stored instance.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The size of a square.
    pub side: Option<Side>,
    /// An end counts only if it lies at least this far inside a square.
    pub margin: Option<Length>,
    /// The node table, for a table of links that name their nodes.
    pub nodes: Option<PathBuf>,
    /// The layer of a GeoPackage, or the sheet of a workbook.
    pub layer: Option<String>,
    /// The coordinate columns, by name or by number from 1. With `nodes`, the two columns of node
    /// ids, and then perhaps the node table's x and y.
    pub columns: Vec<String>,
    /// The input's coordinate system, in place of what it declares.
    pub crs: Option<Crs>,
    /// The decimal mark of tables, where it is ambiguous.
    pub decimal_mark: Option<DecimalMark>,
    /// What a polyline stands for. The default is [`Lines::Ends`].
    pub lines: Option<Lines>,
    /// Where squares may be centred.
    pub sites: Option<SiteSource>,
    /// Whether sites that hold both ends of a segment are forbidden.
    pub conflict_free: bool,
    /// A file of squares that are already in place.
    pub existing: Option<PathBuf>,
    /// The column that weighs the links.
    pub weight: Option<String>,
    /// What a cover has to achieve.
    pub goal: Option<Goal>,
}

impl Problem {
    /// This problem, with what it leaves open taken from `other`.
    #[must_use]
    pub fn or(self, other: &Self) -> Self {
        let other = other.clone();
        Self {
            side: self.side.or(other.side),
            margin: self.margin.or(other.margin),
            nodes: self.nodes.or(other.nodes),
            layer: self.layer.or(other.layer),
            columns: if self.columns.is_empty() { other.columns } else { self.columns },
            crs: self.crs.or(other.crs),
            decimal_mark: self.decimal_mark.or(other.decimal_mark),
            lines: self.lines.or(other.lines),
            sites: self.sites.or(other.sites),
            conflict_free: self.conflict_free || other.conflict_free,
            existing: self.existing.or(other.existing),
            weight: self.weight.or(other.weight),
            goal: self.goal.or(other.goal),
        }
    }
}

/// Where squares may be centred.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SiteSource {
    /// At the points of a file, which may have a column `cost`.
    File(PathBuf),
    /// At the ends of the links.
    Nodes,
}

/// What a polyline stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lines {
    /// One link, from its first vertex to its last.
    Ends,
    /// A link for each straight piece.
    Pieces,
    /// A point to cover at each vertex.
    Vertices,
}

impl fmt::Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ends => "ends",
            Self::Pieces => "pieces",
            Self::Vertices => "vertices",
        })
    }
}

impl FromStr for Lines {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let named = [Self::Ends, Self::Pieces, Self::Vertices]
            .into_iter()
            .find(|lines| lines.to_string() == text);
        named.ok_or_else(|| ParseError("lines are read as ends, pieces or vertices".to_owned()))
    }
}
