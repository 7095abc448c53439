//! CSV and its relatives. The separator and the quote are those with which the table makes most sense.

use std::io::{self, Read};

use csv::{ReaderBuilder, StringRecord};

use super::{
    features::Features,
    numbers::Numbers,
    reading::{Reading, Role},
    source::line_at,
    table::{self, Header, Medium, Rows},
};
use crate::error::{Error, Place, Result};

const SEPARATORS: [u8; 5] = *b",;\t| ";
const QUOTES: [u8; 2] = *b"\"'";
/// A row may be this long. It leaves room for a WKT line of a million vertices.
const ROW_LIMIT: usize = 64 << 20;
/// The dialect is judged on the whole lines in about this many bytes.
const SAMPLE_BYTES: usize = 1 << 18;

#[derive(Clone, Copy)]
struct Dialect {
    separator: u8,
    quote: u8,
}

pub(super) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    check_row_lengths(text)?;
    stream(text, text.as_bytes(), reading)
}

/// Reads `all` of a table that starts with `text`. Its lines are UTF-8, and end in `\n`.
pub(super) fn stream(text: &str, all: impl Read, reading: Reading<'_>) -> Result<Features> {
    // Excel's `sep=;` line stays in place as a title, so that line numbers are right.
    let declared = text
        .trim_start_matches('"')
        .split_at_checked(4)
        .filter(|(start, _)| start.eq_ignore_ascii_case("sep="));
    let declared = declared.and_then(|(_, rest)| rest.bytes().next()).filter(u8::is_ascii);
    let start = &text[..text.ceil_char_boundary(SAMPLE_BYTES)];
    let start = &text[..start.len() + text[start.len()..].find('\n').map_or(0, |end| end + 1)];

    let separators = SEPARATORS
        .into_iter()
        .filter(|&separator| separator == b',' || start.as_bytes().contains(&separator));
    let separators: Vec<_> =
        declared.map_or_else(|| separators.collect(), |separator| vec![separator]);
    let dialects = separators
        .into_iter()
        .flat_map(|separator| QUOTES.map(|quote| Dialect { separator, quote }));
    let dialect = dialects
        .rev()
        .max_by_key(|dialect| (dialect.evenness(start, reading), dialect.fitness(start, reading)))
        .unwrap_or(Dialect { separator: b',', quote: b'"' });
    table::read(
        Medium::Text,
        dialect.rows(all),
        Numbers::new(reading.problem.decimal_mark, dialect.separator == b';'),
        reading,
    )
}

/// Jumps from line end to line end, as far as the limit allows each time.
fn check_row_lengths(text: &str) -> Result<()> {
    let mut start = 0;
    while let Some(block) = text.as_bytes().get(start..start + ROW_LIMIT) {
        let too_long = || {
            Error::new(format!("the row is longer than the limit of {} MiB", ROW_LIMIT >> 20))
                .at(line_at(text, start))
                .with_remedy("split its geometry, or save the file as GeoJSON or a GeoPackage")
        };
        start += 1 + block.iter().rposition(|&byte| byte == b'\n').ok_or_else(too_long)?;
    }
    Ok(())
}

impl Dialect {
    /// A key that is greater for a likelier dialect, where no names of columns are needed.
    fn evenness(self, text: &str, reading: Reading<'_>) -> Option<impl Ord + use<>> {
        (!reading.needs_places()).then_some(())?;
        let sample = table::sample(&mut self.rows(text.as_bytes())).unwrap_or_default();
        let width = table::usual_width(&sample);
        let has_places = Header::with_shapes(&sample, reading).is_ok_and(|header| header.is_named);
        // An id in a list may have spaces in it.
        let is_split = if self.separator == b' ' {
            width > 1 && reading.role == Role::Pairs
        } else {
            width > 1
        };
        let even = sample.iter().filter(|row| row.1.len() == width).count();
        let is_quoted = |cell: &&str| cell.starts_with(QUOTES.map(char::from));
        let quoted = sample.iter().flat_map(|row| &row.1).filter(is_quoted).count();
        Some((has_places, is_split, self.separator != b' ', even, width, std::cmp::Reverse(quoted)))
    }

    /// A key that is greater for a likelier dialect.
    fn fitness(self, text: &str, reading: Reading<'_>) -> impl Ord + use<> {
        let sample = table::sample(&mut self.rows(text.as_bytes())).unwrap_or_default();
        let header = Header::find(&sample, reading).ok();
        let fitting = header.as_ref().map(|header| {
            sample[header.first_row..]
                .iter()
                .filter(|(_, row)| header.check_width(row).is_ok())
                .count()
        });
        let cells = || sample.iter().flat_map(|(_, row)| row);
        let is_wrapped = |cell: &&str| {
            cell.len() > 1
                && QUOTES.iter().any(|&quote| {
                    cell.starts_with(char::from(quote)) && cell.ends_with(char::from(quote))
                })
        };
        // In `1,5;2,5` commas split too, but they leave the semicolon inside a cell.
        let is_unsplit = |cell: &&str| {
            cell.contains([';', '\t']) && cell.bytes().all(|byte| !byte.is_ascii_alphabetic())
        };
        let has_names = header.as_ref().is_some_and(|header| header.is_named);
        let width = if header.is_some() || self.separator == b' ' { 0 } else { cells().count() };
        (
            has_names,
            has_names || !cells().any(|cell| is_unsplit(&cell)),
            fitting,
            width,
            std::cmp::Reverse(cells().filter(is_wrapped).count()),
        )
    }

    fn rows(self, text: impl Read) -> impl Rows {
        let mut reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.separator)
            .quote(self.quote)
            .from_reader(Watched { text, has_ended: false });
        move |row: &mut StringRecord| {
            while reader.read_record(row).map_err(Error::new)? {
                let mut line = reader.position().line() - 1;
                if row.as_slice().contains('\n') {
                    let is_open = reader.get_ref().has_ended && row.as_slice().ends_with('\n');
                    line -= row.as_slice().matches('\n').count() as u64 - u64::from(is_open);
                    if is_open {
                        return Err(Error::new("a quote is opened and never closed")
                            .at(Place("line", line)));
                    }
                }
                if self.separator == b' ' {
                    *row = row.iter().filter(|cell| !cell.is_empty()).collect();
                }
                if !row.as_slice().trim_start().is_empty() {
                    return Ok(Some(Place("line", line)));
                }
            }
            Ok(None)
        }
    }
}

/// A row that is still open at the end of the text has a quote too few.
struct Watched<R> {
    text: R,
    has_ended: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.text.read(buffer).inspect(|&count| self.has_ended = count == 0)
    }
}
