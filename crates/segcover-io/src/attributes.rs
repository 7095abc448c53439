//! The ids and other fields of a file's records, kept as text.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result, listed, quoted};

/// The most columns. SQLite, and so a GeoPackage, can hold a few more.
pub(crate) const COLUMN_LIMIT: usize = 1900;

/// The usual names of an id column, the likeliest first, as [`simplified`] gives them.
const ID_NAMES: &[&str] = &[
    "id",
    "linkid",
    "lid",
    "edgeid",
    "segmentid",
    "pipeid",
    "lineid",
    "roadid",
    "fid",
    "objectid",
    "gid",
    "link",
    "name",
    "label",
];

#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    columns: Vec<Column>,
    by_name: FxHashMap<String, usize>,
}

#[derive(Clone, Debug, Default)]
struct Column {
    name: String,
    text: String,
    /// Each record that has a value, in order, with the end of that value in `text`.
    cells: Vec<(u32, usize)>,
}

impl Attributes {
    /// The column of that name, which is added if it is new.
    pub(crate) fn column(&mut self, name: &str) -> Result<usize> {
        if let Some(&column) = self.by_name.get(name) {
            return Ok(column);
        }
        if self.columns.len() == COLUMN_LIMIT {
            return Err(too_many_columns());
        }
        self.by_name.insert(name.to_owned(), self.columns.len());
        self.columns.push(Column { name: name.to_owned(), ..Column::default() });
        Ok(self.columns.len() - 1)
    }

    /// Records must come in order. Of two values for one record, the first stays.
    pub(crate) fn set(&mut self, column: usize, record: u32, value: &str) {
        let column = &mut self.columns[column];
        if !value.is_empty() && column.cells.last().is_none_or(|cell| cell.0 < record) {
            column.text.push_str(value);
            column.cells.push((record, column.text.len()));
        }
    }

    /// The value, which is empty if there is none.
    pub(crate) fn get(&self, column: usize, record: u32) -> &str {
        let Column { text, cells, .. } = &self.columns[column];
        let is_dense = cells.get(record as usize).is_some_and(|cell| cell.0 == record);
        match if is_dense {
            Ok(record as usize)
        } else {
            cells.binary_search_by_key(&record, |cell| cell.0)
        } {
            Ok(at) => &text[at.checked_sub(1).map_or(0, |before| cells[before].1)..cells[at].1],
            Err(_) => "",
        }
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The first of the simplified `names` that a column has.
    pub(crate) fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|&wanted| self.names().position(|name| simplified(name) == wanted))
    }

    pub(crate) fn id_column(&self) -> Option<usize> {
        ID_NAMES
            .iter()
            .filter_map(|&name| self.find(&[name]))
            .find(|&column| !self.columns[column].cells.is_empty())
    }
}

pub(crate) fn too_many_columns() -> Error {
    Error::new(format!("it has more than {COLUMN_LIMIT} columns, which is the limit"))
        .with_remedy("remove the columns that you do not need")
}

/// The position of the column that a user named: exactly, or else apart from case and punctuation.
pub(crate) fn named<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Result<usize> {
    let alike = || {
        names
            .clone()
            .position(|name| simplified(name) == simplified(wanted) && !simplified(name).is_empty())
    };
    names.clone().position(|name| name == wanted).or_else(alike).ok_or_else(|| {
        let present = listed(names.clone(), 40);
        let remedy = if present.is_empty() {
            "it has no columns besides its coordinates".to_owned()
        } else {
            format!("its columns are: {present}")
        };
        Error::new(format!("there is no column {}", quoted(wanted))).with_remedy(remedy)
    })
}

/// A name in lower case, with only its letters and digits, and without a unit in brackets.
pub(crate) fn simplified(name: &str) -> String {
    let bare = name.split(['(', '[']).next().unwrap_or(name);
    bare.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
