//! Headers of more than one row: groups above the names, and units or tags below them.

use csv::StringRecord;

use crate::read::{attributes::simplified, numbers::is_missing};

/// What a row of units may say under a coordinate, simplified.
const UNITS: &[&str] = &[
    "",
    "m",
    "metre",
    "metres",
    "meter",
    "meters",
    "ft",
    "feet",
    "km",
    "deg",
    "degree",
    "degrees",
    "dd",
    "decimaldegrees",
    "n",
    "e",
    "degreesnorth",
    "degreeseast",
];

fn is_unit(cell: &str) -> bool {
    !is_missing(cell)
        && !cell.contains(|c: char| c.is_ascii_digit())
        && UNITS.contains(&&*simplified(cell))
}

/// The names of `lower`. Where one is absent or does not tell its column from the others, it gets
/// that of `upper`, whose merged cells have their text in the first column.
pub(super) fn joined(upper: Option<&StringRecord>, lower: &StringRecord) -> Vec<String> {
    // A lone cell at the start is a title.
    let upper = upper.filter(|row| row.iter().skip(1).any(|cell| !cell.is_empty()));
    let (mut names, mut group) = (Vec::new(), "");
    for column in 0..lower.len().max(upper.map_or(0, StringRecord::len)) {
        let (own, above) =
            (lower.get(column), upper.and_then(|row| row.get(column)).unwrap_or_default());
        group = if above.is_empty() { group } else { above };
        let is_vague = |own: &str| {
            simplified(own).is_empty() || lower.iter().filter(|&other| other == own).count() > 1
        };
        names.extend(own.map(|own| match own {
            "" => above.to_owned(),
            _ if is_vague(own) && !group.is_empty() => format!("{group} {own}"),
            _ => own.to_owned(),
        }));
    }
    names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    names
}

/// What the row below a header is, if it is no data. `columns` hold the shapes.
pub(super) fn subheading(
    row: &StringRecord,
    names: &[String],
    columns: &[usize],
) -> Option<&'static str> {
    let filled = || row.iter().enumerate().filter(|(_, cell)| !is_missing(cell));
    // Quotes are still there while the wrong ones are being tried.
    let is_tag = |cell: &str| {
        let tag = cell.trim_start_matches(['"', '\'']).strip_prefix('#');
        tag.is_some_and(|tag| tag.starts_with(char::is_alphabetic))
    };
    let own = || columns.iter().map(|&column| row.get(column).unwrap_or_default());
    let is_named = |column: usize| names.get(column).is_some_and(|name| !name.is_empty());
    let has_only_tags = filled().next().is_some() && filled().all(|(_, cell)| is_tag(cell));
    if has_only_tags || !columns.is_empty() && own().all(|cell| cell.starts_with("#geo")) {
        return Some("HXL tags");
    }
    (!columns.is_empty() && own().all(is_unit) && filled().all(|(column, _)| is_named(column)))
        .then_some("units")
}
