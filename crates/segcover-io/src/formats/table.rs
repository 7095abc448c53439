//! Rows of cells, from any source, into features.

mod header;

use csv::StringRecord;

use super::{Reading, Role, geometry, graph::Nodes};
use crate::{
    Crs,
    attributes::simplified,
    error::{Error, Place, Result, quoted},
    features::{Features, Position, Shape},
    numbers::Numbers,
};
pub(super) use header::Header;
use header::Source;

/// The rows that are looked at to find the header and the decimal mark.
pub(super) const SAMPLE_ROWS: usize = 200;

/// Fills a record with the next row that is not empty, and returns its place; `None` at the end.
pub(super) trait Rows: FnMut(&mut StringRecord) -> Result<Option<Place>> {}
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
fn cleaned(cell: &str) -> &str {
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

pub(super) fn read(
    mut next: impl Rows,
    mut numbers: Numbers,
    reading: Reading<'_>,
) -> Result<Features> {
    let sample = sample(&mut next)?;
    let header = Header::find(&sample, reading)?;
    let data = &sample[header.first_row..];
    let numeric = if let Source::Points(columns) | Source::Bounds(columns) = &header.source {
        &columns[..]
    } else {
        &[]
    };
    data.iter()
        .flat_map(|(_, row)| numeric.iter().filter_map(|&column| row.get(column)))
        .for_each(|cell| numbers.observe(cell));

    let mut features = Features::default();
    features.numbers = numbers;
    features.crs = header.is_geographic.then(Crs::wgs84);
    let nodes = match (&header.source, reading.node_file()) {
        (Source::Nodes(_), Some(path)) => Nodes::read(path, reading, &mut features)?,
        _ => Nodes::default(),
    };
    let is_kept = |&(column, name): &(usize, &String)| {
        let is_shape = numeric.contains(&column) || header.source == Source::Wkt(column);
        !(is_shape || name.is_empty())
    };
    let kept = header
        .names
        .iter()
        .enumerate()
        .filter(is_kept)
        .map(|(column, name)| Ok((column, features.attributes.column(name)?)));
    let mut table = Table { kept: kept.collect::<Result<_>>()?, header, nodes, features };

    data.iter()
        .try_for_each(|(place, row)| table.add(*place, row).map_err(|error| error.at(*place)))?;
    let mut row = StringRecord::new();
    while let Some(place) = next(&mut row)? {
        table.add(place, &row).map_err(|error| error.at(place))?;
    }
    if reading.role == Role::Nodes && table.features.attributes.names().len() == 0 {
        return Err(Error::new("the node table has no column of ids"));
    }
    warn_of_totals(&mut table.features);
    Ok(table.features)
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
            "the last row is named {} and was read as a link; delete it if it holds sums",
            quoted(name)
        ));
    }
}

struct Table {
    header: Header,
    /// Each column that is an attribute, with its number among those.
    kept: Vec<(usize, usize)>,
    nodes: Nodes,
    features: Features,
}

impl Table {
    fn add(&mut self, place: Place, row: &StringRecord) -> Result<()> {
        self.header.check_width(row)?;
        let cell = |column: usize| cleaned(row.get(column).unwrap_or_default());
        let features = &mut self.features;
        let record = features.begin(place)?;
        self.kept.iter().for_each(|&(column, attribute)| {
            features.attributes.set(attribute, record, cell(column))
        });

        let names = &self.header.names;
        let mut position = |pair: &[usize]| -> Result<Option<Position>> {
            let [x, y] = [pair[0], pair[1]].map(|column| (cell(column), &names[column]));
            if x.0.is_empty() && y.0.is_empty() {
                return Ok(None);
            }
            Ok(Some([features.numbers.parse(x.0, x.1)?, features.numbers.parse(y.0, y.1)?]))
        };
        match &self.header.source {
            Source::Points(columns) => {
                let (from, to) =
                    (position(columns)?, columns.get(2..4).map(&mut position).transpose()?);
                features.push_link(from, &[], to.flatten());
            }
            Source::Bounds(columns) => {
                let corners = position(columns)?
                    .zip(position(&columns[2..])?)
                    .ok_or_else(|| Error::new("the square's bounds are empty"))?;
                <[Position; 2]>::from(corners)
                    .into_iter()
                    .for_each(|corner| features.push_vertex(corner));
                features.end_part(Shape::Bounds);
            }
            Source::Nodes(columns) => features.push_link(
                self.nodes.get(cell(columns[0]))?,
                &[],
                self.nodes.get(cell(columns[1]))?,
            ),
            Source::Wkt(column) => geometry::add_wkt(features, cell(*column))?,
            Source::Nothing => {}
        }
        features.end_record();
        Ok(())
    }
}
