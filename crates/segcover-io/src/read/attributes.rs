//! The ids and other fields of a file's records, kept as text beside their type.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result, listed, quoted};

/// The most columns. SQLite, and so a GeoPackage, can hold a few more.
pub(crate) const COLUMN_LIMIT: usize = 1900;
/// A column is judged as one of ids on this many of its values.
const ID_SAMPLE: usize = 1000;

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `true` or `false`.
    Boolean,
    Integer,
    Real,
    Date,
    #[cfg_attr(not(feature = "geopackage"), expect(dead_code, reason = "only a GeoPackage has it"))]
    DateTime,
    Text,
}

impl Kind {
    /// The type that holds the values of both.
    fn with(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer | Self::Real, Self::Integer | Self::Real) => Self::Real,
            _ => Self::Text,
        }
    }

    /// The type of a number that is written plainly. Codes such as `007` are text, and so are
    /// whole numbers too long for any type.
    pub(crate) fn of_number(text: &str, mark: char) -> Self {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let is_code =
            unsigned.starts_with('0') && unsigned[1..].starts_with(|c: char| c.is_ascii_digit());
        let is_real =
            || unsigned.contains(mark) && text.replace(mark, ".").parse().is_ok_and(f64::is_finite);
        match unsigned.starts_with(|c: char| c.is_ascii_digit()) && !is_code {
            true if text.parse::<i64>().is_ok() => Self::Integer,
            true if is_real() => Self::Real,
            _ => Self::Text,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    columns: Vec<Column>,
    by_name: FxHashMap<String, usize>,
    /// Whether the numbers in columns of no stated type have a decimal comma.
    pub(crate) has_decimal_comma: bool,
    /// The first so many columns are the format's own, and are preferred as ids.
    pub(crate) own_columns: usize,
}

#[derive(Clone, Debug, Default)]
struct Column {
    name: String,
    /// `None` where the format has no types.
    kind: Option<Kind>,
    text: String,
    /// Each record that has a value, in order, with the end of that value in `text`.
    cells: Vec<(u32, usize)>,
}

impl Column {
    fn cell(&self, at: usize) -> &str {
        &self.text[at.checked_sub(1).map_or(0, |before| self.cells[before].1)..self.cells[at].1]
    }

    fn values(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|at| self.cell(at))
    }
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

    /// A new column. If its name is taken it gets a number, so that no values are lost.
    pub(crate) fn new_column(&mut self, name: &str) -> Result<usize> {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut names = std::iter::once(name.to_owned()).chain(numbered);
        let free = names.find(|name| !self.by_name.contains_key(name)).unwrap_or_default();
        self.column(&free)
    }

    /// Records must come in order. Of two values for one record, the first stays.
    pub(crate) fn set(&mut self, column: usize, record: u32, value: &str) {
        let column = &mut self.columns[column];
        if !value.is_empty() && column.cells.last().is_none_or(|cell| cell.0 < record) {
            column.text.push_str(value);
            column.cells.push((record, column.text.len()));
        }
    }

    /// Says that the column holds values of this type, perhaps among others.
    pub(crate) fn declare(&mut self, column: usize, kind: Kind) {
        let known = &mut self.columns[column].kind;
        *known = Some(known.map_or(kind, |known| known.with(kind)));
    }

    /// The value, which is empty if there is none.
    pub(crate) fn get(&self, column: usize, record: u32) -> &str {
        let column = &self.columns[column];
        if column.cells.get(record as usize).is_some_and(|cell| cell.0 == record) {
            return column.cell(record as usize);
        }
        column.cells.binary_search_by_key(&record, |cell| cell.0).map_or("", |at| column.cell(at))
    }

    /// Whether the format itself says that the column holds numbers.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        matches!(self.columns[column].kind, Some(Kind::Integer | Kind::Real))
    }

    /// The type that the format states, or else the one that all values have. Reads the whole column.
    pub(crate) fn kind(&self, column: usize) -> Kind {
        let (column, mark) =
            (&self.columns[column], if self.has_decimal_comma { ',' } else { '.' });
        let inferred =
            || column.values().map(|text| Kind::of_number(text, mark)).reduce(Kind::with);
        column.kind.or_else(inferred).unwrap_or(Kind::Text)
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.columns.iter().map(|column| column.name.as_str())
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        &self.columns[column].name
    }

    /// The first of the simplified `names` that a column has.
    pub(crate) fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|&wanted| self.names().position(|name| simplified(name) == wanted))
    }

    /// The first of the simplified `names` whose values mostly differ, or else the first with any.
    pub(crate) fn id_column(&self, names: &[&str]) -> Option<usize> {
        let found = names.iter().filter_map(|&name| self.find(&[name]));
        let mut filled = found.filter(|&column| !self.columns[column].cells.is_empty());
        let mostly_differ = |&column: &usize| {
            let column = &self.columns[column];
            let distinct: FxHashSet<_> = column.values().take(ID_SAMPLE).collect();
            let sampled = column.cells.len().min(ID_SAMPLE);
            distinct.len() >= sampled.min(2).max(sampled / 4)
        };
        let own = filled.clone().filter(|&column| column < self.own_columns);
        own.chain(filled.clone()).find(mostly_differ).or(filled.next())
    }
}

pub(crate) fn too_many_columns() -> Error {
    Error::new(format!("it has more than {COLUMN_LIMIT} columns, which is the limit"))
        .with_remedy("remove the columns that you do not need")
}

/// The positions of the names that are nearest to `wanted`: the same, or the same apart from case,
/// or apart from punctuation, or at last apart from what is in brackets.
pub(crate) fn alike<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Vec<usize> {
    let spellings: [fn(&str) -> String; 4] =
        [str::to_owned, str::to_lowercase, |name| words(name).concat(), simplified];
    let matches = |(step, spell): (usize, fn(&str) -> String)| {
        let wanted = Some(spell(wanted)).filter(|wanted| step == 0 || !wanted.is_empty())?;
        let found = names.clone().enumerate().filter(|(_, name)| spell(name) == wanted);
        Some(found.map(|found| found.0).collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    spellings.into_iter().enumerate().find_map(matches).unwrap_or_default()
}

/// The position of the column that a user named.
pub(crate) fn named<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Result<usize> {
    let found = alike(names.clone(), wanted);
    let spelt: Vec<_> = found.iter().filter_map(|&column| names.clone().nth(column)).collect();
    let (cause, remedy) = match (found.first(), listed(names, 40)) {
        (Some(&first), _) if spelt.iter().all(|&name| name == spelt[0]) => return Ok(first),
        (Some(_), _) => {
            ("there is more than one column like", format!("name one of: {}", listed(spelt, 40)))
        }
        (None, all) if all.is_empty() => {
            ("there is no column", "it has no columns besides its coordinates".to_owned())
        }
        (None, all) => ("there is no column", format!("its columns are: {all}")),
    };
    Err(Error::new(format!("{cause} {}", quoted(wanted))).with_remedy(remedy))
}

/// A name in lower case, with only its letters and digits, and without a unit in brackets.
pub(crate) fn simplified(name: &str) -> String {
    let bare = name.split(['(', '[']).next().unwrap_or(name);
    bare.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a name in lower case, parted at punctuation, digits and inner capitals.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (vec![String::new()], ' ');
    for character in name.chars() {
        let is_break = !last.is_alphanumeric()
            || last.is_lowercase() && character.is_uppercase()
            || last.is_numeric() != character.is_numeric();
        words.extend(is_break.then(String::new));
        if let Some(word) = words.last_mut().filter(|_| character.is_alphanumeric()) {
            word.extend(character.to_lowercase());
        }
        last = character;
    }
    words.retain(|word| !word.is_empty());
    words
}
