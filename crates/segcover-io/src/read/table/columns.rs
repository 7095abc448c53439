//! What a table's columns mean, by their names or by the user's choice.

use csv::StringRecord;

use segcover_core::{Message, Setting, message};

use crate::{
    error::{Error, Place, Result},
    read::{
        angles::{self, is_angle},
        attributes::named,
        coordinates::{Coordinates, Names, preferred},
        geometry::{has_line, is_geometry},
        nodes::NODE_ID_NAMES,
        numbers::{is_missing, is_number},
        reading::{Reading, Role},
    },
};

/// The names that mark a column of geometries even when it has none to show.
const GEOMETRY_NAMES: [&str; 4] = ["wkt", "geometry", "geom", "thegeom"];

/// The columns from which a row's shape comes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// x and y of one point, or of two.
    Points(Vec<usize>),
    /// One or two columns that each hold a whole position, and whether its longitude comes first.
    Pairs(Vec<usize>, bool),
    Bounds(Vec<usize>),
    /// The id of one node, or of two.
    Nodes(Vec<usize>),
    Geometry(usize),
    Nothing,
}

impl Source {
    pub(super) fn columns(&self) -> &[usize] {
        match self {
            Self::Points(columns)
            | Self::Pairs(columns, _)
            | Self::Bounds(columns)
            | Self::Nodes(columns) => columns,
            Self::Geometry(column) => std::slice::from_ref(column),
            Self::Nothing => &[],
        }
    }

    /// Whether it gives the coordinates of two ends.
    pub(super) fn is_link(&self) -> bool {
        matches!(self, Self::Points(columns) if columns.len() == 4)
            || matches!(self, Self::Pairs(columns, _) if columns.len() == 2)
    }

    /// Whether a column is spent on the shape, and is no attribute.
    pub(super) fn is_shape(&self, column: usize) -> bool {
        !matches!(self, Self::Nodes(_)) && self.columns().contains(&column)
    }
}

pub(super) struct Meaning {
    pub(super) source: Source,
    pub(super) is_geographic: bool,
    /// Another reading that the user should hear of.
    pub(super) doubt: Option<Message>,
}

impl From<Source> for Meaning {
    fn from(source: Source) -> Self {
        Self { source, is_geographic: false, doubt: None }
    }
}

/// A row that may be the header, with the rows below it.
pub(super) struct Candidate<'a> {
    names: &'a [String],
    simple: Names,
    below: &'a [(Place, StringRecord)],
    reading: Reading<'a>,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(
        names: &'a [String],
        below: &'a [(Place, StringRecord)],
        reading: Reading<'a>,
    ) -> Self {
        Self { names, simple: Names::new(names.iter().map(String::as_str)), below, reading }
    }

    /// What the columns mean if this is the header, or `None` if it is not.
    pub(super) fn meaning(&self) -> Result<Option<Meaning>> {
        let meaning = match self.reading.role {
            _ if !self.reading.columns().is_empty() => {
                self.chosen().ok().filter(|meaning| self.names_the_chosen(meaning))
            }
            Role::Certificate => {
                self.simple.all(&["segment", "weight"]).map(|_| Source::Nothing.into())
            }
            Role::Assignment => {
                crate::resolve::assigned::is_header(self.names).then(|| Source::Nothing.into())
            }
            Role::Devices => {
                let has_sizes = self
                    .names
                    .iter()
                    .any(|name| crate::catalogue::Measure::of_column(name).is_some());
                (has_sizes && self.names.len() > 1).then(|| Source::Nothing.into())
            }
            Role::Links if self.reading.joins_nodes() => {
                self.simple.node_ids().map(|ids| Source::Nodes(ids).into())
            }
            Role::Links | Role::Background => self.links()?,
            _ => self.places()?,
        };
        // In a list of edges between the nodes A and B, the row `A,B` is one of them.
        let is_edge = |meaning: &Meaning| matches!(&meaning.source, Source::Nodes(ids) if ids.iter().all(|&column| self.is_node(&self.names[column])));
        let meaning = match meaning.filter(|meaning| !is_edge(meaning)) {
            None if self.may_have_pairs() => self.pairs()?,
            meaning => meaning,
        };
        Ok(meaning.map(|meaning| Meaning {
            is_geographic: meaning.is_geographic || self.has_angles(&meaning.source),
            ..meaning
        }))
    }

    fn may_have_pairs(&self) -> bool {
        self.reading.columns().is_empty()
            && !self.reading.joins_nodes()
            && ![Role::Certificate, Role::Devices, Role::Assignment].contains(&self.reading.role)
    }

    fn has_angles(&self, source: &Source) -> bool {
        let is_of_angles = |&column: &usize| self.values(column).take(2).any(is_angle);
        matches!(source, Source::Points(columns) if columns.iter().all(is_of_angles))
    }

    /// Whether most of a column's values meet a test. The others will be errors, each at its row.
    fn mostly(&self, column: usize, is_it: impl Fn(&str) -> bool) -> bool {
        let found = self.values(column).filter(|cell| is_it(cell)).count();
        found > 0 && 2 * found >= self.values(column).count()
    }

    fn holds_pairs(&self, column: usize) -> bool {
        let name = &self.names[column];
        angles::pair(name).is_none()
            && !name.is_empty()
            && self.mostly(column, |cell| angles::pair(cell).is_some())
    }

    /// The column that holds whole positions, or the two that are named as the ends of a link.
    fn pairs(&self) -> Result<Option<Meaning>> {
        let found: Vec<_> =
            (0..self.names.len()).filter(|&column| self.holds_pairs(column)).collect();
        match found[..] {
            [] => Ok(None),
            [_] => Ok(Some(self.of_pairs(found))),
            _ if self.reading.role != Role::Links => Ok(None),
            [a, b] if let Some(ends) = self.simple.ends([a, b]) => {
                Ok(Some(self.of_pairs(ends.into())))
            }
            [a, b, ..] => Err(self.choice(&[a], &[a, b])),
        }
    }

    /// The latitude comes first, as maps on the web give it, unless the name or the values rule that out.
    fn of_pairs(&self, columns: Vec<usize>) -> Meaning {
        let firsts =
            || columns.iter().flat_map(|&column| self.values(column)).filter_map(angles::pair);
        let is_past_the_pole = firsts().any(|[first, _]| first.degrees.to_f64().abs() > 90.0);
        let by_name = self.simple.is_east_first(columns[0]);
        let east_first = by_name.unwrap_or(is_past_the_pole);
        let is_listed = self.values(columns[0]).next().is_some_and(|cell| cell.starts_with('['));
        let doubt = (is_listed && by_name.is_none() && !is_past_the_pole).then(|| {
            format!("the latitude is taken to come first in {}; if it does not, name that column lon_lat", self.spell(&columns))
        }).map(Message::from);
        Meaning { source: Source::Pairs(columns, east_first), is_geographic: true, doubt }
    }

    /// The columns that the user chose, by name or by number from 1.
    pub(super) fn chosen(&self) -> Result<Meaning> {
        let column = |wanted: &String| match wanted.parse::<usize>() {
            Ok(number) if (1..=self.names.len()).contains(&number) => Ok(number - 1),
            _ => named(self.names.iter().map(String::as_str), wanted),
        };
        let columns = self.reading.columns().iter().map(column).collect::<Result<Vec<_>>>()?;
        match (columns.len(), self.reading.joins_nodes()) {
            (2, true) => Ok(Source::Nodes(columns).into()),
            (1 | 2, false) if columns.iter().all(|&column| self.holds_pairs(column)) => {
                Ok(self.of_pairs(columns))
            }
            (1, false) => Ok(Source::Geometry(columns[0]).into()),
            (2 | 4, false) => Ok(Meaning {
                is_geographic: columns.iter().all(|&column| self.simple.is_geographic(column)),
                ..Source::Points(self.simple.east_first(columns)).into()
            }),
            _ => Err(Error::about(message!(
                "{} takes one column of geometries, two for points or for node ids, or four for links",
                Setting::Columns
            ))),
        }
    }

    /// Columns chosen by number leave open which row names them: the last that has no data in them.
    fn names_the_chosen(&self, meaning: &Meaning) -> bool {
        let is_datum = |cell: &str| {
            is_number(cell)
                || is_geometry(cell)
                || self.is_node(cell)
                || is_angle(cell)
                || angles::pair(cell).is_some()
        };
        let columns = || meaning.source.columns().iter().copied();
        let is_above_data = self.below.first().is_none_or(|(_, row)| {
            row.iter().skip(self.names.len()).all(str::is_empty) && row.iter().any(is_datum)
        });
        self.reading.columns().iter().all(|column| !is_number(column))
            || is_above_data
                && columns().all(|column| {
                    !is_datum(&self.names[column]) && !is_missing(&self.names[column])
                })
    }

    fn is_node(&self, cell: &str) -> bool {
        self.reading.nodes.is_some_and(|nodes| nodes.record(cell).is_some())
    }

    fn values(&self, column: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.below
            .iter()
            .filter_map(move |(_, row)| row.get(column))
            .filter(|cell| !is_missing(cell))
    }

    /// Whether a row has no geometry beyond the names, as one below a mere title would.
    fn is_wide_enough(&self, row: &StringRecord) -> bool {
        !row.iter().skip(self.names.len()).any(is_geometry)
    }

    fn geometry_columns(&self) -> Vec<usize> {
        let is_header = !self.names.iter().any(|name| is_geometry(name))
            && self.below.first().is_none_or(|(_, row)| {
                row.get(self.names.len()).is_none_or(str::is_empty) && self.is_wide_enough(row)
            });
        let is_named = |column: usize| {
            self.names[column].contains(char::is_alphabetic) && !is_missing(&self.names[column])
        };
        let holds_some = |&column: &usize| match self.values(column).next() {
            Some(cell) => is_geometry(cell) || self.mostly(column, is_geometry),
            None => {
                self.below.is_empty()
                    && GEOMETRY_NAMES
                        .iter()
                        .any(|name| self.simple.all(&[name]) == Some(vec![column]))
            }
        };
        (0..self.names.len())
            .filter(|&column| is_header && is_named(column))
            .filter(holds_some)
            .collect()
    }

    fn links(&self) -> Result<Option<Meaning>> {
        let (geometries, ends) = (self.geometry_columns(), self.simple.links());
        let lines: Vec<_> =
            geometries.iter().filter(|&&column| self.values(column).any(has_line)).collect();
        match (&lines[..], &geometries[..], ends.first()) {
            (&[&column], ..) | ([], &[column], None) => {
                return Ok(Some(Source::Geometry(column).into()));
            }
            ([a, b, ..], ..) => return Err(self.choice(&[**a], &[**b])),
            (_, [a, ..], Some(ends)) => return Err(self.choice(&ends.columns, &[*a])),
            (_, [a, b, ..], _) => return Err(self.choice(&[*a], &[*b])),
            _ => {}
        }
        let sets = if ends.is_empty() { self.simple.points() } else { ends };
        let is_settled = self.reading.problem.crs.is_some()
            && sets.len() == 2
            && sets[0].is_geographic != sets[1].is_geographic;
        if let ([a, b, ..], false) = (&sets[..], is_settled) {
            return Err(match a.columns.len() + b.columns.len() {
                4 if a.is_geographic == b.is_geographic
                    && self.simple.qualified_points().contains(a) =>
                {
                    self.choice(&[&a.columns[..], &b.columns].concat(), &a.columns)
                }
                _ => self.choice(&a.columns, &b.columns),
            });
        }
        let meaning = self.points(sets)?;
        Ok(meaning
            .map(|meaning| Meaning { doubt: self.other_ends(meaning.source.columns()), ..meaning }))
    }

    /// Rows that are read as points may be links, whose ends are in columns of unusual names.
    fn other_ends(&self, own: &[usize]) -> Option<Message> {
        let others = self.simple.qualified_points().into_iter().find(|set| set.columns != own);
        let start = format!("its rows are read as points at {}", self.spell(own));
        match (own.len(), self.simple.node_ids(), others) {
            (2, _, Some(others)) => Some(message!(
                "{start}; if they are links, give {}",
                Setting::Columns.set(format!(
                    "{},{}",
                    self.spell(own),
                    self.spell(&others.columns)
                ))
            )),
            (2, Some(ids), _) => Some(message!(
                "{start}; if they are links between {}, give {}",
                self.spell(&ids),
                Setting::Nodes.set("FILE")
            )),
            _ => None,
        }
    }

    /// Nodes, sites or squares.
    fn places(&self) -> Result<Option<Meaning>> {
        let role = self.reading.role;
        let geometry = self.geometry_columns().first().map(|&column| Source::Geometry(column));
        let bounds = self.simple.all(&["xmin", "ymin", "xmax", "ymax"]).map(Source::Bounds);
        if let Some(source) = bounds.or(geometry.clone()).filter(|_| role.is_placed()) {
            return Ok(Some(source.into()));
        }
        let sets = self.simple.points();
        if let [a, b, ..] = &sets[..]
            && a.is_geographic == b.is_geographic
            && self.simple.qualified_points().contains(a)
        {
            // Such as the two ends of a table of links.
            return Ok(None);
        }
        Ok(self.points(sets)?.or(geometry.or_else(|| self.node_list()).map(Meaning::from)))
    }

    fn node_list(&self) -> Option<Source> {
        let by_name = NODE_ID_NAMES
            .iter()
            .chain(&["siteid", "site"])
            .filter_map(|name| self.simple.all(&[name]))
            .flatten();
        let is_links = !self.simple.links().is_empty() || self.simple.node_ids().is_some();
        let has_nodes = |&column: &usize| {
            self.below.is_empty() || self.values(column).any(|cell| self.is_node(cell))
        };
        let column = by_name.into_iter().find(has_nodes);
        column
            .filter(|_| self.reading.nodes.is_some() && !is_links)
            .map(|column| Source::Nodes(vec![column]))
    }

    fn points(&self, sets: Vec<Coordinates>) -> Result<Option<Meaning>> {
        let is_projected =
            self.reading.problem.crs.as_ref().is_some_and(|crs| !crs.is_geographic());
        let Some(Coordinates { columns, is_geographic }) = preferred(sets, is_projected) else {
            return Ok(None);
        };
        match columns.iter().find(|&&column| self.simple.is_repeated(column)) {
            Some(&column) => {
                Err(Error::new(format!("two columns are named {}", self.names[column]))
                    .with_remedy(message!("rename one, or give {} by number", Setting::Columns)))
            }
            None => Ok(Some(Meaning { is_geographic, ..Source::Points(columns).into() })),
        }
    }

    fn choice(&self, one: &[usize], other: &[usize]) -> Error {
        Error::new("it has more than one set of coordinate columns").with_remedy(message!(
            "choose with {} or {}",
            Setting::Columns.set(self.spell(one)),
            Setting::Columns.set(self.spell(other))
        ))
    }

    fn spell(&self, columns: &[usize]) -> String {
        spell(self.names, columns)
    }
}

/// The names of some columns, as `--columns` takes them.
pub(super) fn spell(names: &[String], columns: &[usize]) -> String {
    columns
        .iter()
        .map(|&column| crate::error::listed([&names[column]], 1))
        .collect::<Vec<_>>()
        .join(",")
}
