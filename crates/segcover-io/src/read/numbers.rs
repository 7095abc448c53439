//! Numbers as people write them: with a decimal point or comma, and perhaps with grouped digits.

use segcover_core::{Decimal, Message, Setting, message};

use crate::{
    error::{Error, Result, quoted},
    problem::DecimalMark,
};

/// What R, spreadsheets, databases and data frames write where there is no value.
const MISSING: &[&str] =
    &["NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "<Null>", "None", "\\N", "-"];
fn remedy() -> Message {
    message!(
        "say which mark is the decimal one: {} or {}",
        Setting::Decimal.set("point"),
        Setting::Decimal.set("comma")
    )
}

/// Reads the numbers of one file, which must all use the same mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Numbers {
    mark: Option<DecimalMark>,
    /// Whether the other mark is known to group digits.
    groups: bool,
    /// Whether a doubtful comma is a decimal one, as it is in files with semicolons.
    favours_comma: bool,
}

impl Numbers {
    pub(crate) fn new(mark: Option<DecimalMark>, favours_comma: bool) -> Self {
        Self { mark, groups: mark.is_some(), favours_comma }
    }

    /// Learns what it can from a cell. Showing it some cells in advance settles doubtful early ones.
    pub(crate) fn observe(&mut self, text: &str) {
        for mark in [DecimalMark::Point, DecimalMark::Comma] {
            let (own, other) = mark.chars();
            let only_this_reading = read(text, mark, true).is_some()
                && read(
                    text,
                    if mark == DecimalMark::Point {
                        DecimalMark::Comma
                    } else {
                        DecimalMark::Point
                    },
                    true,
                )
                .is_none();
            if only_this_reading
                && text.contains([own, other])
                && *self.mark.get_or_insert(mark) == mark
            {
                self.groups |= text.contains(other);
            }
        }
    }

    pub(crate) fn has_decimal_comma(self) -> bool {
        self.mark.map_or(self.favours_comma, |mark| mark == DecimalMark::Comma)
    }

    /// Among the observed `cells` of some columns, one such as `1.200` whose point may group digits.
    /// With it comes whether that is likely: whether other cells have no mark at all.
    ///
    /// It takes semicolons to raise that doubt, or a last 0 that no program would have written.
    pub(crate) fn doubtful_point<'a>(
        self,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) -> Option<(&'a str, bool)> {
        let is_whole = |cell: &str| cell != "0" && cell.parse::<i64>().is_ok();
        let is_mixed = cells.clone().any(is_whole);
        let is_doubtful = |cell: &&str| {
            cell.contains('.')
                && is_number(cell)
                && (self.favours_comma || is_mixed && cell.ends_with('0'))
        };
        Some((cells.clone().find(is_doubtful).filter(|_| self.mark.is_none())?, is_mixed))
    }

    /// Reads the cell `text` of `column`.
    #[inline]
    pub(crate) fn parse(&mut self, text: &str, column: &str) -> Result<Decimal> {
        match text.parse() {
            Ok(number) if self.mark == Some(DecimalMark::Point) || !text.contains('.') => {
                Ok(number)
            }
            _ => self.parse_marked(text, column),
        }
    }

    fn parse_marked(&mut self, text: &str, column: &str) -> Result<Decimal> {
        if self.mark.is_none() || !self.groups && text.contains('.') && text.contains(',') {
            self.observe(text);
        }
        let refuse = |why: &str| Error::new(format!("{} in column {column} {why}", quoted(text)));
        if !is_number(text) {
            return Err(if text.is_empty() {
                Error::new(format!("column {column} is empty"))
            } else {
                refuse("is not a number")
            });
        }
        let mark = match self.mark {
            Some(mark) => mark,
            None if !text.contains([',', '.']) => DecimalMark::Point,
            None if !text.contains(',') => *self.mark.insert(DecimalMark::Point),
            None if self.favours_comma => *self.mark.insert(DecimalMark::Comma),
            None => {
                return Err(refuse("is ambiguous: its comma may mark decimals or thousands")
                    .with_remedy(remedy()));
            }
        };
        read(text, mark, self.groups).ok_or_else(|| {
            refuse("does not use the decimal mark of the other numbers").with_remedy(remedy())
        })
    }
}

pub(crate) fn ambiguous_point(cell: &str) -> Error {
    Error::new(format!("{} is ambiguous: its point may mark decimals or thousands", quoted(cell)))
        .with_remedy(remedy())
}

#[inline]
pub(crate) fn is_missing(cell: &str) -> bool {
    cell.is_empty() || cell.len() <= 6 && MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether the text is a number with either mark.
pub(crate) fn is_number(text: &str) -> bool {
    read(text, DecimalMark::Point, true).or_else(|| read(text, DecimalMark::Comma, true)).is_some()
}

/// Reads a number that has no marks but the point.
pub(crate) fn plain(text: &str, what: &str) -> Result<Decimal> {
    text.parse().map_err(|_| Error::new(format!("the {what} {} is not a number", quoted(text))))
}

fn read(text: &str, mark: DecimalMark, groups: bool) -> Option<Decimal> {
    let (own, other) = mark.chars();
    let (sign, unsigned) = text
        .strip_prefix(['-', '\u{2212}'])
        .map_or(("", text.strip_prefix('+').unwrap_or(text)), |rest| ("-", rest));
    let (whole, fraction) = unsigned.split_once(own).unwrap_or((unsigned, ""));
    let is_separator = |c: char| {
        matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '\u{2019}')
            || (groups && c == other)
    };
    let pieces: Vec<_> = whole.split(is_separator).collect();
    let is_grouped = (1..=3).contains(&pieces[0].len())
        && !pieces[0].starts_with('0')
        && pieces[1..].iter().all(|piece| piece.len() == 3);
    if (pieces.len() > 1 && !is_grouped)
        || pieces.iter().chain([&fraction]).any(|piece| piece.contains(other))
        || unsigned.starts_with(['+', '-'])
    {
        return None;
    }
    format!("{sign}{}{}{fraction}", pieces.concat(), if fraction.is_empty() { "" } else { "." })
        .parse()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_all(cells: &[&str], favours_comma: bool) -> Result<Vec<String>> {
        let mut numbers = Numbers::new(None, favours_comma);
        cells.iter().for_each(|cell| numbers.observe(cell));
        cells.iter().map(|cell| Ok(numbers.parse(cell, "x")?.to_string())).collect()
    }

    #[test]
    fn one_clear_cell_settles_the_doubtful_ones() {
        assert_eq!(read_all(&["1,234", "0,5"], false).unwrap(), ["1.234", "0.5"]);
        assert_eq!(read_all(&["1,234", "2,345.5"], false).unwrap(), ["1234", "2345.5"]);
        assert_eq!(
            read_all(&["1.234", "\u{2212}2.345,5", "1 000"], false).unwrap(),
            ["1234", "-2345.5", "1000"]
        );
    }

    #[test]
    fn doubtful_comma_is_decimal_only_between_semicolons() {
        assert_eq!(read_all(&["1,234"], true).unwrap(), ["1.234"]);
        assert!(read_all(&["1,234"], false).unwrap_err().to_string().contains("--decimal"));
    }

    #[test]
    fn mixed_marks_and_broken_groups_are_refused() {
        for cells in [
            &["0.5", "0,5"][..],
            &["0,5", "1.234"],
            &["12 34"],
            &["1,23,4"],
            &["--1"],
            &["12,5 km"],
        ] {
            assert!(read_all(cells, true).is_err(), "{cells:?}");
        }
    }
}
