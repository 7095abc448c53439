//! Excel workbooks. Cells are streamed, so a far-off cell does not make a huge grid.

use std::io::Cursor;

use calamine::{Cell, DataRef, Reader, Xlsx};
use csv::StringRecord;

use super::{
    attributes::{COLUMN_LIMIT, too_many_columns},
    features::Features,
    numbers::Numbers,
    reading::{Reading, Role},
    table::{self, Header, Medium, Rows},
};
use crate::error::{Error, Place, Result};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// How well a sheet suits what the file is read for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fitness {
    Empty,
    /// Such as a "Read me".
    NoCoordinates,
    BareNumbers,
    Named,
}

pub(super) fn read(bytes: &[u8], reading: Reading<'_>) -> Result<Features> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheet_names();
    let fitness: Vec<_> =
        sheets.iter().map(|sheet| fitness(&mut workbook, sheet, reading)).collect();
    let is_list = reading.role.is_placed() && !reading.needs_places();
    let best = fitness.iter().copied().max().filter(|_| reading.layer().is_none() && !is_list);
    let least = best.unwrap_or(Fitness::Empty).max(Fitness::NoCoordinates);
    let candidates = sheets.iter().zip(fitness).filter(|sheet| sheet.1 >= least);
    let names: Vec<_> = candidates.map(|sheet| sheet.0.as_str()).collect();
    let sheet = names[reading.choose_layer(&names)?];
    let numbers = Numbers::new(reading.problem.decimal_mark, false);
    let features = rows(&mut workbook, sheet)
        .and_then(|rows| table::read(Medium::Sheet, rows, numbers, reading));
    let mut features = features.map_err(|error| error.in_member(&format!("sheet {sheet}")))?;
    features.origin.layer = Some(sheet.to_owned());
    features.warnings.extend(reading.doubt_of_layers(&names));
    Ok(features)
}

fn fitness(workbook: &mut Workbook<'_>, sheet: &str, reading: Reading<'_>) -> Fitness {
    // A chart has no cells at all.
    let Ok(mut rows) = rows(workbook, sheet) else { return Fitness::Empty };
    let Ok(sample) = table::sample(&mut rows) else { return Fitness::Named };
    // A sheet of links that lacks its nodes must not let the sheet of nodes pass for the network.
    let is_links = || {
        reading.role == Role::Links && sample.iter().take(5).any(|row| table::names_nodes(&row.1))
    };
    match Header::find(&sample, reading) {
        _ if sample.is_empty() => Fitness::Empty,
        _ if reading.problem.table.is_some() && table::usual_width(&sample) == 1 => {
            Fitness::NoCoordinates
        }
        Ok(header) if header.is_named => Fitness::Named,
        Ok(_) => Fitness::BareNumbers,
        Err(error)
            if is_links() || error.remedy().is_some_and(|remedy| remedy.starts_with("choose")) =>
        {
            Fitness::Named
        }
        Err(_) => Fitness::NoCoordinates,
    }
}

fn rows<'a, 'b>(workbook: &'a mut Workbook<'b>, sheet: &str) -> Result<impl Rows + use<'a, 'b>> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut next_filled = move || -> Result<Option<(u32, usize, String)>> {
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let ((row, column), text) = (cell.get_position(), text_of(&cell));
            if !text.trim().is_empty() {
                let is_allowed = (column as usize) < COLUMN_LIMIT;
                return is_allowed
                    .then_some(Some((row, column as usize, text)))
                    .ok_or_else(too_many_columns);
            }
        }
        Ok(None)
    };
    let (mut pending, mut width) = (None, 0);
    Ok(move |record: &mut StringRecord| {
        if width == 0 {
            pending = next_filled()?;
        }
        let Some(&(row, ..)) = pending.as_ref() else { return Ok(None) };
        record.clear();
        while let Some((_, column, text)) = pending.take_if(|cell| cell.0 == row) {
            (record.len()..column).for_each(|_| record.push_field(""));
            record.push_field(&text);
            pending = next_filled()?;
        }
        // A sheet leaves out empty cells at the end of a row.
        width = record.len().max(width);
        (record.len()..width).for_each(|_| record.push_field(""));
        Ok(Some(Place("row", u64::from(row) + 1)))
    })
}

fn text_of(cell: &Cell<DataRef<'_>>) -> String {
    match cell.get_value() {
        DataRef::Empty => String::new(),
        DataRef::DateTime(moment) if moment.is_datetime() && moment.as_f64() >= 1.0 => {
            match moment.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
                }
            }
        }
        value => calamine::Data::from(value.clone()).to_string(),
    }
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("it is not a readable xlsx workbook: {error}"))
        .with_remedy("save it again, as .xlsx or CSV")
}
