//! Rows of cells, from any source, into features.

mod bare;
mod columns;
mod header;
mod plain;
mod tiers;

use csv::StringRecord;
use segcover_core::{Setting, message};
use segcover_crs::Crs;

use super::{
    angles::{self, Angle},
    attributes::simplified,
    features::{Features, Shape},
    geometry,
    nodes::Nodes,
    numbers::{Numbers, ambiguous_point, is_missing, is_number},
    reading::{Reading, Role},
};
use crate::{
    error::{Error, Place, Result, listed, quoted},
    position::Position,
};
use columns::Source;
#[cfg(feature = "xlsx")]
pub(super) use header::names_nodes;
pub(super) use header::{Header, filled_width};
pub(super) use plain::{first_full_row, usual_width};

/// The rows that are looked at to find the header and the decimal mark.
const SAMPLE_ROWS: usize = 200;

/// Fills a record with the next row that is not empty, and returns its place; `None` at the end.
pub(crate) trait Rows: FnMut(&mut StringRecord) -> Result<Option<Place>> {}
impl<F: FnMut(&mut StringRecord) -> Result<Option<Place>>> Rows for F {}

pub(super) fn sample(next: &mut impl Rows) -> Result<Vec<(Place, StringRecord)>> {
    let (mut rows, mut row) = (Vec::new(), StringRecord::new());
    while rows.len() < SAMPLE_ROWS
        && let Some(place) = next(&mut row)?
    {
        rows.push((place, row.iter().map(cleaned).collect()));
    }
    Ok(rows)
}

/// A cell without the spaces around it, and without quotes that spaces hid from the parser.
#[inline]
pub(super) fn cleaned(cell: &str) -> &str {
    let trimmed = cell.trim();
    let unquoted = |quote: char| {
        trimmed.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
    };
    if trimmed.len() == cell.len() {
        cell
    } else {
        unquoted('"').or_else(|| unquoted('\'')).map_or(trimmed, str::trim)
    }
}

/// Where rows come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Text,
    /// Its cells keep their columns, whatever they hold.
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code, reason = "only a workbook is one"))]
    Sheet,
}

pub(super) fn read(
    medium: Medium,
    mut next: impl Rows,
    numbers: Numbers,
    reading: Reading<'_>,
) -> Result<Features> {
    let mut features = Features::new(if medium == Medium::Text { "CSV" } else { "a workbook" });
    if let Some(sink) = reading.sink {
        return sink(&mut next, numbers).map(|()| features);
    }
    let sample = sample(&mut next)?;
    let header = Header::find(&sample, reading)?;
    let data = &sample[header.first_row..];
    features.numbers = numbers;
    features.crs = header.meaning.is_geographic.then(Crs::wgs84);
    features.origin.details.extend(header.describe());
    features.origin.joins_nodes = matches!(header.meaning.source, Source::Nodes(_));
    features.is_links = header.meaning.source.is_link();
    features.warnings.extend(header.meaning.doubt.clone());
    settle_mark(&mut features, &header, data)?;

    let is_kept = |&(column, name): &(usize, &String)| {
        !name.is_empty() && !header.meaning.source.is_shape(column)
    };
    let kept = (header.names.iter().enumerate().filter(is_kept))
        .map(|(column, name)| Ok((column, features.attributes.new_column(name)?)));
    let none = Nodes::default();
    let mut table = Table {
        kept: kept.collect::<Result<_>>()?,
        header,
        nodes: reading.nodes.unwrap_or(&none),
        features,
        medium,
        remarks: Vec::new(),
    };
    data.iter()
        .try_for_each(|(place, row)| table.add(*place, row).map_err(|error| error.at(*place)))?;
    let mut row = StringRecord::new();
    while let Some(place) = next(&mut row)? {
        table.add(place, &row).map_err(|error| error.at(place))?;
    }

    let mut features = table.features;
    if reading.role == Role::Nodes && features.attributes.names().len() == 0 {
        return Err(Error::new("the node table has no column of ids"));
    }
    if !table.remarks.is_empty() {
        let places = listed(table.remarks.iter().map(Place::to_string), 3);
        features.origin.details.push(format!("without what stands beside the table at {places}"));
    }
    features.attributes.has_decimal_comma = features.numbers.has_decimal_comma();
    warn_of_totals(&mut features);
    Ok(features)
}

/// Learns the decimal mark from the first rows' coordinates or, failing that, their other cells.
fn settle_mark(
    features: &mut Features,
    header: &Header,
    data: &[(Place, StringRecord)],
) -> Result<()> {
    let (Source::Points(columns) | Source::Bounds(columns)) = &header.meaning.source else {
        return Ok(());
    };
    let cells =
        data.iter().flat_map(|(_, row)| columns.iter().filter_map(|&column| row.get(column)));
    cells.clone().for_each(|cell| features.numbers.observe(cell));
    match features.numbers.doubtful_point(cells.clone()).filter(|_| !header.meaning.is_geographic) {
        Some((cell, true)) => {
            let row = data.iter().find(|(_, row)| row.iter().any(|other| other == cell));
            Err(row.into_iter().fold(ambiguous_point(cell), |error, row| error.at(row.0)))
        }
        Some((cell, false)) => {
            let warning = message!(
                "the point in {} is taken to mark decimals; if it marks thousands, give {}",
                quoted(cell),
                Setting::Decimal.set("comma")
            );
            features.warnings.push(warning);
            Ok(())
        }
        None => Ok(()),
    }
}

/// A spreadsheet's row of sums has numbers in the coordinate columns too. It may as well be a link
/// of that name, so it is kept.
fn warn_of_totals(features: &mut Features) {
    let Some(last) = features.record_count().checked_sub(1) else { return };
    let mut cells =
        (0..features.attributes.names().len()).map(|column| features.attributes.get(column, last));
    if let Some(name) = cells
        .find(|cell| ["total", "totals", "grandtotal", "sum"].contains(&simplified(cell).as_str()))
    {
        features.warnings.push(format!(
            "the last row is named {} and was read like the others; delete it if it holds sums",
            quoted(name)
        ));
    }
}

struct Table<'a> {
    header: Header,
    /// Each column that is an attribute, with its number among those.
    kept: Vec<(usize, usize)>,
    nodes: &'a Nodes,
    features: Features,
    medium: Medium,
    /// The rows that have something beside the table.
    remarks: Vec<Place>,
}

impl Table<'_> {
    fn add(&mut self, place: Place, row: &StringRecord) -> Result<()> {
        if self.header.has_remark(row, self.medium != Medium::Text) {
            self.remarks.push(place);
            if row.iter().take(self.header.names.len()).all(|cell| cell.trim().is_empty()) {
                return Ok(());
            }
        } else {
            self.header.check_width(row)?;
        }
        let cell = |column: usize| cleaned(row.get(column).unwrap_or_default());
        let features = &mut self.features;
        let record = features.begin(place)?;
        self.kept.iter().for_each(|&(column, attribute)| {
            features.attributes.set(attribute, record, cell(column))
        });

        let (names, is_geographic) = (&self.header.names, self.header.meaning.is_geographic);
        let mut position = |pair: &[usize]| -> Result<Option<Position>> {
            let (texts, numbers) = ([cell(pair[0]), cell(pair[1])], &mut features.numbers);
            let angle = |axis: usize, number: Result<_>| {
                let angle = || {
                    Angle::parse(texts[axis]).filter(|_| is_geographic && !is_number(texts[axis]))
                };
                number.map(Angle::from).or_else(|error| angle().ok_or(error))
            };
            match [0, 1].map(|axis| numbers.parse(texts[axis], &names[pair[axis]])) {
                [Ok(x), Ok(y)] => Ok(Some([x, y])),
                _ if texts.into_iter().all(is_missing) => Ok(None),
                [x, y] => angles::position([angle(0, x)?, angle(1, y)?]).map(Some),
            }
        };
        match &self.header.meaning.source {
            Source::Points(columns) => {
                let (from, to) =
                    (position(columns)?, columns.get(2..4).map(&mut position).transpose()?);
                features.push_link(from, &[], to.flatten());
            }
            Source::Pairs(columns, east_first) => {
                let end = |&column: &usize| {
                    let text = Some(cell(column)).filter(|text| !is_missing(text));
                    text.map(|text| angles::pair_position(text, *east_first)).transpose()
                };
                features.push_link(
                    end(&columns[0])?,
                    &[],
                    columns.get(1).map(end).transpose()?.flatten(),
                );
            }
            Source::Bounds(columns) => {
                let corners = position(columns)?.zip(position(&columns[2..])?);
                let (low, high) =
                    corners.ok_or_else(|| Error::new("the shape's bounds are empty"))?;
                features.push_part(Shape::Bounds, &[low, high]);
            }
            Source::Nodes(columns) => {
                let node = |&column: &usize| self.nodes.get(cell(column));
                features.push_link(
                    node(&columns[0])?,
                    &[],
                    columns.get(1).map(node).transpose()?.flatten(),
                );
            }
            Source::Geometry(column) if !is_missing(cell(*column)) => {
                geometry::add_cell(features, cell(*column))?
            }
            Source::Geometry(_) | Source::Nothing => {}
        }
        features.end_record();
        Ok(())
    }
}
