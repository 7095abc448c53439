//! Excel workbooks. Cells are streamed, so a far-off cell does not make a huge grid.

use std::io::{Cursor, Read};

use calamine::{Cell, DataRef, Reader, Xlsx};
use csv::StringRecord;

use super::{Reading, choose_layer, table};
use crate::{
    attributes::{COLUMN_LIMIT, too_many_columns},
    error::{Error, Place, Result},
    features::Features,
    numbers::Numbers,
    source::check_size,
};

pub(super) fn read(bytes: &[u8], reading: Reading<'_>) -> Result<Features> {
    check_expansion(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = workbook.sheet_names();
    sheets.retain(|sheet| {
        let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
        std::iter::from_fn(|| cells.next_cell().transpose())
            .any(|cell| cell.map_or(true, |cell| *cell.get_value() != DataRef::Empty))
    });
    let sheet = &sheets
        [choose_layer(&sheets.iter().map(String::as_str).collect::<Vec<_>>(), reading.layer())?];
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut next_filled = move || -> Result<Option<(u32, usize, String)>> {
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let ((row, column), text) = (cell.get_position(), text_of(&cell));
            if !text.trim().is_empty() {
                return if column as usize >= COLUMN_LIMIT {
                    Err(too_many_columns())
                } else {
                    Ok(Some((row, column as usize, text)))
                };
            }
        }
        Ok(None)
    };

    let (mut pending, mut width) = (next_filled()?, 0);
    let rows = |record: &mut StringRecord| {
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
    };
    table::read(rows, Numbers::new(reading.problem.decimal_mark, false), reading)
}

fn text_of(cell: &Cell<DataRef<'_>>) -> String {
    match cell.get_value() {
        DataRef::Empty => String::new(),
        value => calamine::Data::from(value.clone()).to_string(),
    }
}

/// Unpacks every member once, without keeping it, since the stated sizes may be false.
fn check_expansion(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(unreadable)?;
        while let step @ 1.. = std::io::copy(&mut (&mut member).take(1 << 20), &mut std::io::sink())
            .map_err(unreadable)?
        {
            unpacked += step;
            check_size(bytes.len() as u64, unpacked)?;
        }
    }
    Ok(())
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("it is not a readable xlsx workbook: {error}"))
        .with_remedy("if it is a zip archive, unpack it first")
}
