use std::{
    fmt,
    path::{Path, PathBuf},
    str::FromStr,
};

use segcover_core::{Decimal, Footprint, Goal, ParseError, Rule};
use segcover_crs::Crs;
use serde::{Deserialize, Serialize};

use crate::{
    catalogue::Catalogue,
    condition::Condition,
    length::{Length, Side},
    paper::Paper,
};

/// Everything but the input file that defines a problem. Start from the default and set fields.
///
/// What is not set comes from the input, if that is a stored instance.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The size of a square or, by [`Side::disc`], of a disc.
    pub side: Option<Side>,
    /// An end counts only if it lies at least this far inside a square.
    pub margin: Option<Length>,
    /// The node table, for a table of links that name their nodes.
    pub nodes: Option<PathBuf>,
    /// The layer, the sheet of a workbook, the folder of a KML file, or the file in an archive.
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
    /// The column that names the links.
    pub id: Option<String>,
    /// The column of the sites that holds their cost.
    pub cost: Option<String>,
    /// The layer or sheet of the file of sites.
    pub sites_layer: Option<String>,
    /// The layer or sheet of the file of existing squares.
    pub existing_layer: Option<String>,
    /// What each record of the input must meet to be read. A condition on an attribute that only the
    /// sites have is for them, unless they have conditions of their own.
    pub conditions: Vec<Condition>,
    /// The same for the sites.
    pub sites_conditions: Vec<Condition>,
    /// The same for the existing shapes.
    pub existing_conditions: Vec<Condition>,
    /// The layer or sheet of a cover that is to be checked.
    pub cover_layer: Option<String>,
    /// What it takes to cover a link. Under any rule but [`Rule::Ends`], each record is one figure.
    pub rule: Option<Rule>,
    /// Asks for the least size; see [`ScalableNetwork`](crate::ScalableNetwork). Together with a `side`,
    /// it says that this is the size that was found, which existing shapes take too.
    pub least: Option<Least>,
    /// A file that says which site reaches which demand, in place of a `side`. The input and the sites
    /// are then optional, and are joined to it by id. An empty path stands for no input.
    pub table: Option<PathBuf>,
    /// The layer or sheet of that table.
    pub table_layer: Option<String>,
    /// The greatest distance in the table at which a site reaches a demand.
    pub within: Option<Decimal>,
    /// The columns of a long table, by name or by number from 1: the demand, the site, and perhaps the distance.
    pub pairs: Vec<String>,
    /// The column that names the sites.
    pub site_id: Option<String>,
    /// In place of a `side`: how far a device reaches along the links.
    pub along: Option<Length>,
    /// The column that holds the links' lengths, for that.
    pub length: Option<String>,
    /// An end is also joined to a line that is at most so far.
    pub snap: Option<Length>,
    /// A file of links to travel on. The input then holds the points to serve.
    pub network: Option<PathBuf>,
    /// The layer of that file.
    pub network_layer: Option<String>,
    /// What each of its records must meet.
    pub network_conditions: Vec<Condition>,
    /// In place of a `goal`: cover all that the sites can.
    pub reachable: bool,
    /// The column of the sites, and of the existing devices, that holds each one's own size.
    pub reach: Option<String>,
    /// A table of types of device, in place of a size.
    pub devices: Option<PathBuf>,
    /// How many devices each demand needs: a whole number, or the column that holds it.
    pub times: Option<String>,
    /// The most weight that a device serves: a number, or the column of the sites and of the existing devices that holds it.
    pub capacity: Option<String>,
    /// Polygons inside which no new device may have its centre.
    pub avoid: ZoneFiles,
    /// Polygons in one of which each new device must have its centre.
    pub inside: ZoneFiles,
    /// With `scale`, in place of a `side`: the paper that each page is printed on. It implies [`Rule::Whole`].
    pub paper: Option<Paper>,
    /// The denominator of the scale, which `least` may ask for instead.
    pub scale: Option<Decimal>,
    /// The millimetres of paper on each side of the map. The default is 10.
    pub border: Option<Decimal>,
    /// In place of a `margin`: the millimetres that neighbouring sheets share.
    pub overlap: Option<Decimal>,
    /// Whether each oblong may stand either way.
    pub turn: bool,
    /// Lines and areas that need not be covered, for pictures to show.
    pub background: ZoneFiles,
    /// What `devices` holds, once it is read.
    pub(crate) catalogue: Option<Catalogue>,
    /// How many times the size the farthest-reaching device has.
    pub(crate) widest: Option<f64>,
    /// The format version whose choice of the plane holds, if not the latest. In version 1 every
    /// projected system keeps its grid, every point counts in fitting, and degrees end at the date
    /// line. In version 2 only the vertices of a figure count.
    pub(crate) plane_version: Option<u64>,
}

impl Problem {
    pub(crate) fn sites_file(&self) -> Option<&Path> {
        if let Some(SiteSource::File(path)) = &self.sites { Some(path) } else { None }
    }

    /// The files beside the input that are read again at each size.
    pub(crate) fn other_files(&self) -> impl Iterator<Item = &Path> {
        let zones = self
            .avoid
            .files
            .iter()
            .chain(&self.inside.files)
            .chain(&self.background.files)
            .map(PathBuf::as_path);
        self.sites_file().into_iter().chain(self.existing.as_deref()).chain(zones)
    }

    pub(crate) fn is_along(&self) -> bool {
        self.along.is_some() || self.least.is_some_and(|least| least.is_along)
    }

    /// The distance beyond which a table's pairs are of no use.
    pub(crate) fn farthest_pair(&self) -> f64 {
        let has_own = self.reach.is_some() || self.catalogue.is_some() && self.existing.is_some();
        self.within.filter(|_| !has_own).map_or(f64::INFINITY, Decimal::to_f64)
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.rule.is_some_and(|rule| rule != Rule::Ends)
    }

    /// This problem, with what it leaves open taken from `other`.
    #[must_use]
    pub fn or(self, other: &Self) -> Self {
        fn either<T>(own: Vec<T>, other: Vec<T>) -> Vec<T> {
            if own.is_empty() { other } else { own }
        }
        let other = other.clone();
        Self {
            side: self.side.or(other.side),
            margin: self.margin.or(other.margin),
            nodes: self.nodes.or(other.nodes),
            layer: self.layer.or(other.layer),
            columns: either(self.columns, other.columns),
            conditions: either(self.conditions, other.conditions),
            sites_conditions: either(self.sites_conditions, other.sites_conditions),
            existing_conditions: either(self.existing_conditions, other.existing_conditions),
            crs: self.crs.or(other.crs),
            decimal_mark: self.decimal_mark.or(other.decimal_mark),
            lines: self.lines.or(other.lines),
            sites: self.sites.or(other.sites),
            conflict_free: self.conflict_free || other.conflict_free,
            existing: self.existing.or(other.existing),
            weight: self.weight.or(other.weight),
            goal: self.goal.or(other.goal.filter(|_| !self.reachable)),
            reachable: self.reachable || self.goal.is_none() && other.reachable,
            along: self.along.or(other.along),
            length: self.length.or(other.length),
            snap: self.snap.or(other.snap),
            network: self.network.or(other.network),
            network_layer: self.network_layer.or(other.network_layer),
            network_conditions: either(self.network_conditions, other.network_conditions),
            table: self.table.or(other.table),
            table_layer: self.table_layer.or(other.table_layer),
            within: self.within.or(other.within),
            pairs: either(self.pairs, other.pairs),
            site_id: self.site_id.or(other.site_id),
            id: self.id.or(other.id),
            cost: self.cost.or(other.cost),
            sites_layer: self.sites_layer.or(other.sites_layer),
            existing_layer: self.existing_layer.or(other.existing_layer),
            cover_layer: self.cover_layer.or(other.cover_layer),
            rule: self.rule.or(other.rule),
            least: self.least.or(other.least),
            reach: self.reach.or(other.reach),
            times: self.times.or(other.times),
            capacity: self.capacity.or(other.capacity),
            avoid: self.avoid.or(other.avoid),
            inside: self.inside.or(other.inside),
            paper: self.paper.or(other.paper),
            scale: self.scale.or(other.scale),
            border: self.border.or(other.border),
            overlap: self.overlap.or(other.overlap),
            turn: self.turn || other.turn,
            background: self.background.or(other.background),
            catalogue: self.catalogue.or(other.catalogue.filter(|_| self.devices.is_none())),
            devices: self.devices.or(other.devices),
            widest: self.widest.or(other.widest),
            plane_version: self.plane_version.or(other.plane_version),
        }
    }
}

/// Where some zones, or a background, come from. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ZoneFiles {
    /// All of these count.
    pub files: Vec<PathBuf>,
    /// The layer of each.
    pub layer: Option<String>,
    /// What each record must meet to be read.
    pub conditions: Vec<Condition>,
}

impl ZoneFiles {
    fn or(self, other: Self) -> Self {
        let conditions =
            if self.conditions.is_empty() { other.conditions } else { self.conditions };
        Self {
            files: if self.files.is_empty() { other.files } else { self.files },
            layer: self.layer.or(other.layer),
            conditions,
        }
    }
}

/// The question of the least size at which a budget is enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Least {
    pub(crate) budget: Decimal,
    pub(crate) proportions: Side,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_along: bool,
}

impl Least {
    /// For shapes like `proportions`, whose own size and unit do not matter.
    pub fn new(budget: Decimal, proportions: Side) -> Self {
        Self { budget, proportions, is_along: false }
    }

    /// For a distance along the network.
    pub fn along(budget: Decimal) -> Self {
        Self { budget, proportions: Side::of(Footprint::UNIT), is_along: true }
    }

    /// The most shapes or, with costs, the most cost.
    pub fn budget(self) -> Decimal {
        self.budget
    }
}

/// Where squares may be centred.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SiteSource {
    /// At the points or the nodes that a file lists, perhaps with costs.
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
        named.ok_or_else(|| ParseError::new("lines are read as ends, pieces or vertices"))
    }
}

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

impl DecimalMark {
    /// This mark, and the other one, which may group digits.
    pub(crate) fn chars(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }
}

impl fmt::Display for DecimalMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        })
    }
}

impl FromStr for DecimalMark {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(ParseError::new("the decimal mark is point or comma")),
        }
    }
}
