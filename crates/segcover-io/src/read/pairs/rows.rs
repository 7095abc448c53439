//! The pairs in each row of a table.

use std::cell::Cell;

use csv::StringRecord;
use segcover_core::Decimal;

use super::{Form, Layout, needs_within};
use crate::{
    error::{Error, Place, Result, quoted},
    read::{
        numbers::{Numbers, is_missing, is_number},
        table::{Rows, cleaned, filled_width},
    },
};

pub(crate) struct Row<'a> {
    pub(crate) place: Place,
    cells: &'a StringRecord,
    layout: &'a Layout,
    numbers: &'a Cell<Numbers>,
}

impl Layout {
    /// `next` gives the rows after the sample.
    pub(super) fn each_row(
        &self,
        sample: &[(Place, StringRecord)],
        next: &mut dyn Rows,
        mut visit: impl FnMut(&Row<'_>) -> Result<()>,
    ) -> Result<()> {
        let numbers = &Cell::new(self.numbers);
        let mut take = |place, cells: &StringRecord| {
            let row = Row { place, cells, layout: self, numbers };
            row.check().and_then(|()| visit(&row)).map_err(|error| error.at(place))
        };
        sample.iter().skip(self.first_row).try_for_each(|(place, cells)| take(*place, cells))?;
        let mut cells = StringRecord::new();
        while let Some(place) = next(&mut cells)? {
            take(place, &cells)?;
        }
        Ok(())
    }
}

impl Row<'_> {
    fn cell(&self, column: usize) -> &str {
        cleaned(self.cells.get(column).unwrap_or_default())
    }

    fn check(&self) -> Result<()> {
        let (width, found) = (self.layout.names.len(), self.cells.len());
        if found < width || found > width && filled_width(self.cells) > width {
            let remedy = if found < width {
                "give every column a value, or an empty one"
            } else {
                "put quotes around values that hold the separator, such as decimal commas"
            };
            return Err(Error::new(format!(
                "the row has {found} values, but the table has {width} columns"
            ))
            .with_remedy(remedy));
        }
        let ids = if let Form::Long(ids, _) = &self.layout.form { &ids[..] } else { &[0] };
        match ids.iter().find(|&&column| self.cell(column).is_empty()) {
            Some(column) => Err(Error::new(format!("the id in column {} is empty", column + 1))
                .with_remedy("fill it in, or remove the row")),
            None => Ok(()),
        }
    }

    /// The id on the side where the demand is expected.
    pub(crate) fn demand(&self) -> &str {
        self.cell(if let Form::Long([demand, _], _) = self.layout.form { demand } else { 0 })
    }

    /// Visits each site, by its position in a matrix or else by its id, with its distance unless it is out of reach.
    #[inline]
    pub(crate) fn each_pair(
        &self,
        mut visit: impl FnMut(Result<u32, &str>, Option<f64>) -> Result<()>,
    ) -> Result<()> {
        match &self.layout.form {
            &Form::Long([_, site], value) => {
                visit(Err(self.cell(site)), value.map_or(Ok(Some(0.0)), |own| self.value(own))?)
            }
            Form::Wide(columns) => columns
                .iter()
                .zip(0..)
                .try_for_each(|(&column, site)| visit(Ok(site), self.value(column)?)),
        }
    }

    #[inline]
    fn value(&self, column: usize) -> Result<Option<f64>> {
        let text = self.cell(column);
        if is_missing(text) || is_infinite(text) {
            return Ok(None);
        }
        let place = || format!("{} in column {}", quoted(text), quoted(&self.layout.names[column]));
        if !self.layout.has_distances {
            return flag(text)
                .map(|reaches| reaches.then_some(0.0))
                .ok_or_else(|| needs_within(&place()));
        }
        let plain = text.parse::<f64>().ok().filter(|own| {
            own.is_finite() && (!self.numbers.get().has_decimal_comma() || !text.contains('.'))
        });
        let value = plain.map_or_else(|| self.number(column).map(Decimal::to_f64), Ok)?;
        distance(value).map_err(|_| negative(&place()))
    }

    fn number(&self, column: usize) -> Result<Decimal> {
        let mut numbers = self.numbers.get();
        numbers
            .parse(self.cell(column), &self.layout.names[column])
            .inspect(|_| self.numbers.set(numbers))
    }

    /// A weight or a cost, as it is written.
    pub(crate) fn amount(&self, column: usize) -> Option<&str> {
        Some(self.cell(column)).filter(|text| !is_missing(text))
    }
}

fn is_infinite(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_ascii_digit())
        && ["inf", "+inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a cell says that a site reaches a demand, if it says either.
pub(super) fn flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "1.0" | "1,0" | "true" | "yes" => Some(true),
        "0" | "0.0" | "0,0" | "false" | "no" => Some(false),
        _ => None,
    }
}

/// Whether a cell can be a distance, or a flag.
pub(super) fn is_value(text: &str) -> bool {
    is_missing(text) || is_number(text) || is_infinite(text) || flag(text).is_some()
}

pub(super) fn distance(value: f64) -> Result<Option<f64>> {
    if value < 0.0 {
        Err(negative(&value.to_string()))
    } else {
        Ok(value.is_finite().then_some(value))
    }
}

fn negative(what: &str) -> Error {
    Error::new(format!("the distance {what} is negative"))
        .with_remedy("for a pair that is out of reach, leave the cell empty or write inf")
}
