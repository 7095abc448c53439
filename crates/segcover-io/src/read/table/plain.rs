//! The header of a table that need not have coordinates.

use csv::StringRecord;

use super::header::filled_width;
use crate::{error::Place, read::attributes::words};

/// The words of a heading above a list of ids. Any other first row is an id itself.
const HEADINGS: &[&str] = &[
    "id",
    "ids",
    "name",
    "names",
    "label",
    "site",
    "sites",
    "facility",
    "facilities",
    "existing",
    "demand",
    "node",
];

/// The number of cells that most rows have.
pub(in crate::read) fn usual_width(sample: &[(Place, StringRecord)]) -> usize {
    let mut widths: Vec<_> = sample.iter().map(|row| row.1.len()).collect();
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

/// The position of the first row that is no title.
pub(in crate::read) fn first_full_row(sample: &[(Place, StringRecord)]) -> usize {
    let width = usual_width(sample);
    // R writes no cell above the names of its rows.
    let is_full = |row: &StringRecord| {
        row.len() + 1 >= width
            && filled_width(row) >= width.min(2)
            && row.get(0).is_some_and(|own| !own.starts_with("sep="))
    };
    sample.iter().position(|row| is_full(&row.1)).unwrap_or(0)
}

/// The names of the columns, and the position of the first row of data.
pub(super) fn names(sample: &[(Place, StringRecord)]) -> Option<(Vec<String>, usize)> {
    let first = first_full_row(sample);
    let row = &sample.get(first)?.1;
    let is_heading =
        |name: &str| words(name).last().is_some_and(|word| HEADINGS.contains(&word.as_str()));
    if filled_width(row) == 1 && !is_heading(&row[0]) {
        return Some((vec!["id".to_owned()], first));
    }
    let name = |(column, name): (usize, &str)| {
        if name.is_empty() { format!("column {}", column + 1) } else { name.to_owned() }
    };
    Some((row.iter().take(filled_width(row)).enumerate().map(name).collect(), first + 1))
}
