//! The rows of a table in any format. Plain text is never held whole, since it may be many gigabytes.

use std::{
    cell::RefCell,
    io::{self, BufRead, BufReader, Cursor, Read},
    path::Path,
};

use csv::StringRecord;
use encoding_rs::WINDOWS_1252;
use flate2::bufread::MultiGzDecoder;

use crate::{
    error::{Error, Place, Result},
    problem::Problem,
    read::{
        self, delimited,
        detect::{Binary, Text},
        features::Features,
        numbers::Numbers,
        reading::{Reading, Role},
        source::{decode, end_lines_alike, extension},
        sources::{Content, Sources},
        table::Rows,
    },
};

/// Text is decoded in blocks of about this many bytes, which end with a line.
const BLOCK: u64 = 1 << 20;
/// The most bytes of one line: a matrix of three million sites.
const LINE_LIMIT: u64 = 64 << 20;

/// Text as [`decode`] gives it.
struct Lines<'a> {
    source: Box<dyn BufRead + 'a>,
    block: Cursor<Vec<u8>>,
}

impl<'a> Lines<'a> {
    fn open(sources: &'a Sources, path: &Path) -> Option<Self> {
        let mut source = BufReader::new(sources.stream(path)?);
        let is_packed = source.fill_buf().ok()?.starts_with(&[0x1f, 0x8b]);
        let source: Box<dyn BufRead> = if is_packed {
            Box::new(BufReader::new(MultiGzDecoder::new(source)))
        } else {
            Box::new(source)
        };
        Some(Self { source, block: Cursor::default() })
    }

    fn next_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        (&mut self.source).take(BLOCK).read_to_end(&mut bytes)?;
        match (&mut self.source).take(LINE_LIMIT).read_until(b'\n', &mut bytes)? as u64 {
            LINE_LIMIT => Err(io::Error::other("a row is longer than the limit of 64 MiB")),
            _ => Ok(bytes),
        }
    }

    /// Its first block, unless it is no text that can be taken in blocks.
    fn start(&mut self, path: &Path) -> Option<String> {
        let bytes = self.next_bytes().ok()?;
        let is_plain =
            !bytes.contains(&0) && matches!(Binary::of(&bytes, &extension(path)), Ok(None));
        is_plain.then(|| text_of(bytes).trim_start_matches('\u{feff}').to_owned())
    }
}

fn text_of(bytes: Vec<u8>) -> String {
    let mut text = String::from_utf8(bytes)
        .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned());
    end_lines_alike(&mut text);
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
    text
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.block.fill_buf()?.is_empty() {
            self.block = Cursor::new(text_of(self.next_bytes()?).into_bytes());
        }
        self.block.read(buffer)
    }
}

/// The whole text, if it is a file of OR-Library or PACE.
pub(super) fn benchmark(
    sources: &Sources,
    path: &Path,
    problem: &Problem,
) -> Result<Option<String>> {
    let head =
        Lines::open(sources, path).and_then(|mut lines| decode(lines.next_bytes().ok()?).ok());
    let kind = extension(path);
    let may_be = problem.pairs.is_empty() && !["csv", "tsv"].contains(&&*kind);
    if kind != "hgr" && !(may_be && head.is_some_and(|head| super::benchmark::starts(&head))) {
        return Ok(None);
    }
    let Content::Bytes(bytes) = sources.content(path)? else { return Ok(None) };
    decode(bytes).map(Some)
}

/// Hands the rows to `take`, the header too. Returns what is known of the file.
pub(super) fn rows(
    sources: &Sources,
    path: &Path,
    problem: &Problem,
    take: impl FnMut(&mut dyn Rows, Numbers) -> Result<()>,
) -> Result<Features> {
    let take = RefCell::new(take);
    let sink = |rows: &mut dyn Rows, numbers| take.borrow_mut()(rows, numbers);
    let reading = Reading { sink: Some(&sink), ..Reading::new(Role::Pairs, problem) };
    let read = || {
        if let Some(mut lines) = Lines::open(sources, path)
            && let Some(start) = lines.start(path)
            && matches!(Text::of(&start, &extension(path)), Ok(Text::Table))
        {
            reading.refuse_layer("this format")?;
            return delimited::stream(&start, start.as_bytes().chain(lines), reading);
        }
        let mut features = read::file(sources, path, reading)?;
        if features.record_count() > 0 {
            if features.attributes.names().next().is_none() {
                return Err(Error::new("its records have no attributes")
                    .with_remedy("a table of reach needs columns for the demand and the site"));
            }
            sink(&mut attribute_rows(&features), features.numbers)?;
        }
        (features.attributes, features.crs) = Default::default();
        features.forget_shapes();
        Ok(features)
    };
    read().map_err(|error: Error| error.in_file(path))
}

/// The attributes of a layer, as a router writes them to a GIS file.
fn attribute_rows(features: &Features) -> impl Rows {
    let (attributes, mut records) =
        (&features.attributes, [None].into_iter().chain((0..features.record_count()).map(Some)));
    move |row: &mut StringRecord| {
        let Some(record) = records.next() else { return Ok(None) };
        let cell = |(column, name)| record.map_or(name, |record| attributes.get(column, record));
        *row = attributes.names().enumerate().map(cell).collect();
        Ok(Some(record.map_or(Place("record", 1), |record| features.place(record))))
    }
}
