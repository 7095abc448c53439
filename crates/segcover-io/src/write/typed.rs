//! The cover and the assignment as typed columns, for a program that wants no file.

use segcover_range::Holder;

use super::{
    cells::{Cell, Column, columns},
    plan::{Plan, end_number},
};
use crate::{error::Result, read::attributes::Kind};

/// The values of one column. Text is exactly as the input has it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// True or false.
    Booleans(Vec<Option<bool>>),
    /// Whole numbers.
    Integers(Vec<Option<i64>>),
    /// Numbers.
    Reals(Vec<Option<f64>>),
    /// Text, dates and times.
    Texts(Vec<Option<String>>),
}

/// Named columns of equal length.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    columns: Vec<(String, Values)>,
}

impl Table {
    fn new(columns: Vec<Column>) -> Self {
        let empty = |kind| match kind {
            Kind::Boolean => Values::Booleans(Vec::new()),
            Kind::Integer => Values::Integers(Vec::new()),
            Kind::Real => Values::Reals(Vec::new()),
            Kind::Date | Kind::DateTime | Kind::Text => Values::Texts(Vec::new()),
        };
        Self { columns: columns.into_iter().map(|(name, kind)| (name, empty(kind))).collect() }
    }

    fn push<'a>(&mut self, row: impl IntoIterator<Item = Cell<'a>>) {
        self.columns.iter_mut().zip(row).for_each(|((_, values), cell)| values.push(cell));
    }

    /// Each column with its name.
    pub fn into_columns(self) -> Vec<(String, Values)> {
        self.columns
    }
}

impl Values {
    /// A cell of another type turns the whole column into text.
    fn push(&mut self, cell: Cell<'_>) {
        fn texts<T: ToString>(values: &[Option<T>]) -> Values {
            Values::Texts(values.iter().map(|value| value.as_ref().map(T::to_string)).collect())
        }
        match (&mut *self, &cell) {
            (Self::Booleans(all), &Cell::Boolean(truth)) => return all.push(Some(truth)),
            (Self::Integers(all), &Cell::Integer(number)) => return all.push(Some(number)),
            (Self::Reals(all), Cell::Real(number)) => return all.push(Some(number.to_f64())),
            (Self::Booleans(all), Cell::Missing) => return all.push(None),
            (Self::Integers(all), Cell::Missing) => return all.push(None),
            (Self::Reals(all), Cell::Missing) => return all.push(None),
            (Self::Texts(all), _) => {
                return all.push((cell != Cell::Missing).then(|| cell.to_string()));
            }
            (Self::Booleans(all), _) => *self = texts(all),
            (Self::Integers(all), _) => *self = texts(all),
            (Self::Reals(all), _) => *self = texts(all),
        }
        self.push(cell);
    }
}

impl Plan<'_> {
    /// The columns of the cover as CSV, and last `centre`, which has every digit of `x` and `y`.
    pub fn cover_table(&self) -> Table {
        let mut names = columns(&[("id", Kind::Integer)]);
        names.extend(self.place_names().iter().map(|&name| (name.to_owned(), Kind::Real)));
        names.extend(self.spot_columns());
        names.push(("segments".to_owned(), Kind::Integer));
        names.extend(self.further_columns());
        names.extend(self.network().has_placed_sites().then(|| ("centre".to_owned(), Kind::Text)));
        let mut table = Table::new(names);
        for index in 0..self.cover().len() {
            let (mut row, [x, y]) = (vec![Cell::count(index + 1)], self.centre(index));
            row.extend(self.place(index).into_iter().map(Cell::Real));
            row.extend(self.spot_cells(index));
            row.push(Cell::count(self.assignment().loads()[index]));
            row.extend(self.further_cells(index));
            table.push(row.into_iter().chain([Cell::Text(format!("{x} {y}").into())]));
        }
        table
    }

    /// The closed outline of each shape in the input's coordinates. One across the date line has two.
    /// The devices of a table have none.
    ///
    /// # Errors
    /// If a shape cannot be taken back to those coordinates.
    pub fn outlines(&self) -> Result<Vec<Vec<Vec<[f64; 2]>>>> {
        let frame = self.network().frame();
        self.cover()
            .squares()
            .iter()
            .filter(|_| self.has_shapes())
            .map(|&square| frame.outline(square, None))
            .collect()
    }

    /// The rows of [`Self::write_assignment`], as `record,segment,id,square,existing,end,status,site`.
    ///
    /// `record` is the position in the input, from 0, of the row or feature that gave the link. An
    /// existing shape has its number in `existing`, and none in `square`. A table's `distance` comes last.
    pub fn assignment_table(&self) -> Table {
        let (links, assignment) = (self.network().links(), self.assignment());
        let is_text = |name| ["id", "status", "site"].contains(&name);
        let names = ["record", "segment", "id", "square", "existing", "end", "status", "site"];
        let mut names = columns(
            &names.map(|name| (name, if is_text(name) { Kind::Text } else { Kind::Integer })),
        );
        names.extend(self.network().has_distances().then(|| ("distance".to_owned(), Kind::Real)));
        let mut table = Table::new(names);
        for position in 0..links.len() {
            let segment = links.segment(position);
            let holders = segment.map_or(&[][..], |segment| assignment.holders(segment));
            for (at, holder) in holders
                .iter()
                .copied()
                .map(Some)
                .chain(holders.is_empty().then_some(None))
                .enumerate()
            {
                let end = segment
                    .and_then(|segment| assignment.end(segment, at))
                    .filter(|_| !self.is_whole());
                let (square, existing) = match holder {
                    Some(Holder::New(index)) => (Cell::count(index as usize + 1), Cell::Missing),
                    Some(Holder::Existing(index)) => {
                        (Cell::Missing, Cell::count(index as usize + 1))
                    }
                    None => (Cell::Missing, Cell::Missing),
                };
                table.push([
                    Cell::Integer(links.record(position).unwrap_or_default().into()),
                    Cell::count(position + 1),
                    Cell::Text(links.label(position).into()),
                    square,
                    existing,
                    end.map_or(Cell::Missing, |end| Cell::Integer(end_number(end).into())),
                    Cell::Text(self.status(segment, holder).into()),
                    holder
                        .and_then(|holder| self.site_name(holder))
                        .map_or(Cell::Missing, |name| Cell::Text(name.into())),
                    segment
                        .zip(holder)
                        .map_or(Cell::Missing, |(segment, holder)| self.distance(segment, holder)),
                ]);
            }
        }
        table
    }
}
