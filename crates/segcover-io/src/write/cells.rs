//! Typed values, and the columns that describe each square's site in every format.

use std::{borrow::Cow, fmt};

use segcover_core::Decimal;

use crate::{
    read::attributes::{Attributes, Kind, simplified},
    resolve::{naming::Site, network::Network, reaches::RADIUS_NAMES},
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell<'a> {
    Missing,
    Boolean(bool),
    Integer(i64),
    Real(Decimal),
    Text(Cow<'a, str>),
}

impl<'a> Cell<'a> {
    /// A value in a column of that type. One that is not of the type stays text.
    pub(super) fn of(
        attributes: &'a Attributes,
        column: usize,
        kind: Kind,
        record: Option<u32>,
    ) -> Self {
        let text = record.map_or("", |record| attributes.get(column, record));
        let typed = match kind {
            _ if text.is_empty() => Some(Self::Missing),
            Kind::Boolean => text.parse().ok().map(Self::Boolean),
            Kind::Integer => text.parse().ok().map(Self::Integer),
            Kind::Real => text.replace(',', ".").parse().ok().map(Self::Real),
            Kind::Date | Kind::DateTime | Kind::Text => None,
        };
        typed.unwrap_or(Self::Text(text.into()))
    }

    pub(super) fn count(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => Ok(()),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

pub(super) type Column = (String, Kind);

pub(super) fn columns(named: &[(&str, Kind)]) -> Vec<Column> {
    named.iter().map(|&(name, kind)| (name.to_owned(), kind)).collect()
}

/// Adds a column of the user's, with `prefix` before its name for as long as that is taken.
pub(super) fn add_column(
    columns: &mut Vec<Column>,
    reserved: &[&str],
    prefix: &str,
    (mut name, kind): Column,
) {
    name = name.replace('\0', " ");
    while name.is_empty()
        || reserved.iter().any(|taken| taken.eq_ignore_ascii_case(&name))
        || columns.iter().any(|column| column.0.eq_ignore_ascii_case(&name))
    {
        name = format!("{prefix}{name}");
    }
    columns.push((name, kind));
}

/// The same columns, where each that has a name which a format keeps for itself gets a free one.
pub(super) fn avoiding(columns: &[Column], kept: &[&str]) -> Vec<Column> {
    let mut all = columns.to_vec();
    for (index, column) in columns.iter().enumerate() {
        if kept.iter().any(|name| name.eq_ignore_ascii_case(&column.0)) {
            add_column(&mut all, kept, "site_", column.clone());
            all.swap_remove(index);
        }
    }
    all
}

/// The columns that name a page's neighbours.
pub(super) const DIRECTIONS: [&str; 4] = ["north", "east", "south", "west"];

/// The columns of a device that has a type.
pub(super) const TYPE_COLUMNS: [(&str, Kind); 2] =
    [("device", Kind::Text), ("device_cost", Kind::Real)];

/// Those of a device that fills up.
pub(super) const LOAD_COLUMNS: [(&str, Kind); 2] = [("load", Kind::Real), ("capacity", Kind::Real)];

/// A disc's bounds do not show that it is one, and those on a fitted plane do not show their size.
pub(super) fn size_column(network: &Network) -> Option<&'static str> {
    let instance = network.instance();
    let own = instance.has_sizes().then_some(if instance.has_shapes() { "side" } else { "reach" });
    network.side().radius().map(|_| "radius").or(own).or(network.problem().least.map(|_| "size"))
}

/// The names that some format gives to a column of its own.
const RESERVED: &[&str] = &[
    "id", "x", "y", "xmin", "ymin", "xmax", "ymax", "segments", "links", "centre", "radius", "fid",
    "geom", "segment", "square", "end",
];

/// `site`, `cost`, and the sites' other attributes. There are none if squares are placed freely.
#[derive(Debug, Default)]
pub(super) struct SiteColumns<'a> {
    pub(super) columns: Vec<Column>,
    others: Vec<(&'a Attributes, usize, Kind)>,
    has_foreign: bool,
}

impl<'a> SiteColumns<'a> {
    pub(super) fn new(network: &'a Network, has_foreign: bool) -> Self {
        if network.instance().sites().is_none() {
            return Self::default();
        }
        let mut columns = columns(&[("site", Kind::Text), ("cost", Kind::Real)]);
        columns.extend(
            ["site_x", "site_y"]
                .into_iter()
                .filter(|_| has_foreign)
                .map(|name| (name.to_owned(), Kind::Real)),
        );
        let others: Vec<_> = network
            .site_table()
            .others()
            .map(|(all, column)| (all, column, all.kind(column)))
            .collect();
        let is_whole = network.instance().figures().is_some();
        let has_types = !network.instance().types().is_empty();
        let mut size = Vec::from_iter(
            size_column(network).into_iter().chain(network.problem().least.map(|_| "size")),
        );
        size.extend(TYPE_COLUMNS.iter().filter(|_| has_types).map(|own| own.0));
        size.extend(
            LOAD_COLUMNS.iter().filter(|_| network.instance().has_capacities()).map(|own| own.0),
        );
        size.extend(
            ["orientation", "map_crs", "map_scale"]
                .into_iter()
                .filter(|_| network.instance().turns() || network.problem().paper.is_some()),
        );
        let reserved = [
            RESERVED,
            &size,
            if network.instance().along().is_some() { &["link", "offset"] } else { &[] },
            if is_whole { &DIRECTIONS } else { &[] },
        ]
        .concat();
        others.iter().for_each(|&(all, column, kind)| {
            // A cover with a column such as `Radius (m)` would be read back as one of discs.
            let name = all.name(column);
            let prefix = if RADIUS_NAMES.contains(&&*simplified(name))
                && !name.eq_ignore_ascii_case("radius")
            {
                "site_"
            } else {
                ""
            };
            add_column(&mut columns, &reserved, "site_", (format!("{prefix}{name}"), kind))
        });
        Self { columns, others, has_foreign }
    }

    pub(super) fn cells<'b>(&'b self, site: Option<&'b Site<'_>>) -> Vec<Cell<'b>> {
        let Some(site) = site else { return vec![Cell::Missing; self.columns.len()] };
        let foreign =
            site.foreign.into_iter().flatten().filter(|_| self.has_foreign).map(Cell::Real);
        let others =
            self.others.iter().map(|&(all, column, kind)| Cell::of(all, column, kind, site.record));
        [Cell::Text(site.name().into()), Cell::Real(site.cost())]
            .into_iter()
            .chain(foreign)
            .chain(others)
            .collect()
    }
}
