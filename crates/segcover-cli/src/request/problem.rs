//! The options that define a problem, which several commands share.

use std::path::PathBuf;

use clap::Args;
use segcover::Decimal;
use segcover_io::{Condition, Crs, DecimalMark, Length, Lines, Side};

use super::BookOptions;
use super::help::{BOOKS, GOAL, HOW_WELL, REACH, READING, WATCHED, WHERE};
use super::values::{
    Distance, Size, Target, Within, along, aspect, budget, one_of, radius, side, target, within,
};

const CONDITION: &str = "KEY[=VALUE,...]";

#[derive(Clone, Debug, Args)]
pub struct ProblemOptions {
    /// The size: S or WxH, in the input's unit or with m, km, cm, ft, yd, mi, nmi or deg; or least, with --budget
    #[arg(long, value_name = "S", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = side)]
    pub side: Option<Size>,
    /// Place discs with this radius, in the same units; or least, with --budget
    #[arg(long, value_name = "R", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = radius)]
    pub radius: Option<Size>,
    /// With --side least: the proportions of a rectangle or a page
    #[arg(long, value_name = "WxH", value_parser = aspect, help_heading = REACH)]
    pub aspect: Option<Side>,
    /// Count an end only if it lies at least this far inside the edge
    #[arg(long, value_name = "M", allow_hyphen_values = true, help_heading = REACH)]
    pub margin: Option<Length>,
    /// In place of a size, how far a device reaches along the links; or least, with --budget
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = along)]
    pub along: Option<Distance>,
    /// The column of the links' lengths, such as minutes [default: a model's, or as they are drawn]
    #[arg(long, value_name = "COLUMN", help_heading = REACH)]
    pub length: Option<String>,
    /// Also join an end to a line within this distance
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    pub snap: Option<Length>,
    /// The links to travel on; the input then holds the points to serve
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub network: Option<PathBuf>,
    /// In place of a size, which site reaches which demand: pairs, a matrix, or a file of OR-Library or PACE
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub table: Option<PathBuf>,
    /// The greatest distance in the table at which a site reaches a demand; or least, with --budget
    #[arg(long, value_name = "D", allow_hyphen_values = true, help_heading = REACH)]
    #[arg(value_parser = within)]
    pub within: Option<Within>,
    /// The columns of a table of pairs, by name or number
    #[arg(
        long,
        value_name = "DEMAND,SITE[,DISTANCE]",
        value_delimiter = ',',
        help_heading = REACH
    )]
    pub pairs: Vec<String>,
    /// The column of the sites, and of the existing devices, with each one's own size, in the unit of the size
    #[arg(long, value_name = "COLUMN", help_heading = REACH)]
    pub reach: Option<String>,
    /// In place of a size, types of device: a table name,cost with radius, side, along or within, and perhaps capacity
    #[arg(long, value_name = "FILE", help_heading = REACH)]
    pub devices: Option<PathBuf>,

    /// Cover all of each line and polygon, and not just an end of each link
    #[arg(long, help_heading = WATCHED)]
    pub whole: bool,
    /// With --whole: keep each feature on one page
    #[arg(long, help_heading = WATCHED)]
    pub unsplit: bool,
    /// Weigh links by this column, for a budget, a target or a capacity [default: 1 each; with --whole, length or area]
    #[arg(long, value_name = "COLUMN", help_heading = WATCHED)]
    pub weight: Option<String>,
    /// What a polyline stands for [default: ends]
    #[arg(long, value_name = "KIND", help_heading = WATCHED)]
    #[arg(value_parser = one_of::<Lines>(["ends", "pieces", "vertices"]))]
    pub lines: Option<Lines>,

    /// Each demand needs so many devices, at different sites; or as many as this column says
    #[arg(
        long,
        value_name = "K|COLUMN",
        allow_hyphen_values = true,
        help_heading = HOW_WELL
    )]
    pub times: Option<String>,
    /// Each demand goes to one device, which serves at most so much --weight; or as much as this column of the sites says
    #[arg(
        long,
        value_name = "N|COLUMN",
        allow_hyphen_values = true,
        help_heading = HOW_WELL
    )]
    pub capacity: Option<String>,

    /// Centre shapes only on the ends of links
    #[arg(long, help_heading = WHERE)]
    pub at_nodes: bool,
    /// Choose only among these centres: points or node ids, perhaps with a cost
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub sites: Option<PathBuf>,
    /// The column of the sites that holds their cost, or none [default: the one with "cost" in its name]
    #[arg(long, value_name = "COLUMN", help_heading = WHERE)]
    pub cost: Option<String>,
    /// Shapes that are already in place, as centres, node ids or a cover
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub existing: Option<PathBuf>,
    /// Drop the sites that hold both ends of a link
    #[arg(long, help_heading = WHERE)]
    pub conflict_free: bool,
    /// Polygons inside which no centre may lie; a border is allowed. Repeatable
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub avoid: Vec<PathBuf>,
    /// Polygons in one of which each centre must lie. Repeatable
    #[arg(long, value_name = "FILE", help_heading = WHERE)]
    pub inside: Vec<PathBuf>,

    /// Cover the most with at most N shapes, or at most that cost; with least, cover all with so many
    #[arg(long, value_name = "N", help_heading = GOAL)]
    #[arg(allow_hyphen_values = true, value_parser = budget)]
    pub budget: Option<Decimal>,
    /// Cover this share with the fewest shapes; or reachable, for all that the sites can cover
    #[arg(long, value_name = "P%", help_heading = GOAL)]
    #[arg(allow_hyphen_values = true, value_parser = target)]
    pub target: Option<Target>,

    #[command(flatten)]
    pub book: BookOptions,
    /// Lines and areas to draw in grey beneath the plan; they need not be covered. Repeatable
    #[arg(long, value_name = "FILE", help_heading = BOOKS)]
    pub background: Vec<PathBuf>,

    /// The node table, for a table of links that name their nodes
    #[arg(long, value_name = "FILE", help_heading = READING)]
    pub nodes: Option<PathBuf>,
    /// The coordinate system: EPSG:CODE, ESRI:CODE, a PROJ string, WKT, or m, ft or none for plain numbers
    #[arg(long, value_name = "CODE", help_heading = READING)]
    pub crs: Option<Crs>,
    /// The coordinate columns, by name or number: X1,Y1,X2,Y2 or X,Y or WKT; with --nodes, FROM,TO or FROM,TO,X,Y
    #[arg(long, value_name = "A,B,C,D", value_delimiter = ',', help_heading = READING)]
    pub columns: Vec<String>,
    /// The decimal mark of tables, where it is ambiguous
    #[arg(long, value_name = "MARK", help_heading = READING)]
    #[arg(value_parser = one_of::<DecimalMark>(["point", "comma"]))]
    pub decimal: Option<DecimalMark>,
    /// The column that names the links
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub id: Option<String>,
    /// The column that names the sites
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    pub site_id: Option<String>,
    /// The layer, the sheet, the KML folder, or the file in a zip archive
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub layer: Option<String>,
    /// Read only the records that have this attribute, or one of these values of it. Repeatable; all must hold
    #[arg(long = "where", value_name = CONDITION, help_heading = READING)]
    pub conditions: Vec<Condition>,
    /// The layer of the sites, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub sites_layer: Option<String>,
    /// The same for the sites, in their file or else in the input
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub sites_where: Vec<Condition>,
    /// The layer of the existing shapes, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub existing_layer: Option<String>,
    /// The same for the existing shapes, in their file or else in the input
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub existing_where: Vec<Condition>,
    /// The layer of the links to travel on, in their file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub network_layer: Option<String>,
    /// Travel only on the links that have this attribute, in their file or else in the input. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub network_where: Vec<Condition>,
    /// The sheet or the layer of the table, in its file or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub table_layer: Option<String>,
    /// The layer of the polygons to avoid, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub avoid_layer: Option<String>,
    /// Avoid only the polygons that have this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub avoid_where: Vec<Condition>,
    /// The layer of the polygons to keep inside, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub inside_layer: Option<String>,
    /// Keep inside only the polygons that have this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub inside_where: Vec<Condition>,
    /// The layer of the background, in their files or else in the input
    #[arg(long, value_name = "NAME", help_heading = READING)]
    pub background_layer: Option<String>,
    /// Draw only the background that has this attribute. Repeatable
    #[arg(long, value_name = CONDITION, help_heading = READING)]
    pub background_where: Vec<Condition>,
}
