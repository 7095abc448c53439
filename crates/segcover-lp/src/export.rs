//! The model as a file for other solvers.

mod capacity;
mod covering;

use std::io::{self, Write};

use segcover_core::{Cover, Decimal, Goal, Instance, Point, Run, SegmentId};
use segcover_range::{Demand, Sites, Unreachable};

use crate::{Error, Matrix, Model};

/// Terms on one line of an LP file. Some readers stop at 510 characters.
const TERMS_PER_LINE: usize = 8;
/// The characters of a name in a comment.
const NAME_LIMIT: usize = 100;

/// The kinds of model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExportFormat {
    /// The CPLEX LP format.
    Lp,
    /// The free MPS format.
    Mps,
    /// The hitting-set format of PACE 2025.
    HittingSet,
}

/// The integer program of an instance, unreduced.
///
/// Variable `x7` is the seventh square, and row `s12` is segment 12 with its duplicates. Under a
/// budget or a target, `z12` says whether that row is covered, and `zfixed` is always 1 and carries
/// the weight that existing squares cover. Comments give the centre of each square.
///
/// With capacities, `a12_7` says whether the seventh device serves segment 12, and `a12_e3` whether the third existing one does.
///
/// Solvers disagree on how an MPS file asks for a maximum, so under a budget it minimises minus the weight.
#[derive(Debug)]
pub struct Export<'a> {
    instance: &'a Instance,
    format: ExportFormat,
    /// The name of each row.
    ids: Vec<String>,
    model: Model,
    /// The device of each column, unless all are equal shapes.
    devices: Option<Cover>,
}

impl<'a> Export<'a> {
    /// Builds the model of the paper's problem. `segcover::export` takes the others too.
    ///
    /// # Errors
    /// If it is too large, a full cover does not exist, or the format cannot state the problem.
    pub fn new(instance: &'a Instance, format: ExportFormat) -> Result<Self, Error> {
        if instance.figures().is_some() || !instance.has_equal_shapes() {
            return Err(Error::NotFinite);
        }
        require_format(instance, format)?;
        let demand = Demand::new(instance);
        let model = Model::new(&demand, Sites::new(instance).as_ref(), &Run::new())?;
        if instance.goal() == Goal::All && model.matrix().by_row().iter().any(<[u32]>::is_empty) {
            return Err(Error::Unreachable(Unreachable::new(instance)));
        }
        let ids = demand.rows().map(|row| demand.id(row).to_string()).collect();
        Ok(Self { instance, format, ids, model, devices: None })
    }

    /// The model of a table that was made elsewhere, with the segment of each row and the device of each column.
    #[doc(hidden)]
    pub fn of_table(
        instance: &'a Instance,
        format: ExportFormat,
        table: Matrix,
        segments: &[SegmentId],
        devices: Cover,
    ) -> Result<Self, Error> {
        require_format(instance, format)?;
        let name = |own: &[SegmentId]| {
            (1..=own.len())
                .map(|part| {
                    if instance.counts_parts() {
                        format!("{}_{part}", own[0])
                    } else {
                        own[0].to_string()
                    }
                })
                .collect::<Vec<_>>()
        };
        let corners = devices.squares().iter().map(|own| {
            instance.footprint().reach_of(instance.footprint().square_around(own.centre())).low()
        });
        let (ids, model) = (
            segments.chunk_by(SegmentId::eq).flat_map(name).collect(),
            Model::of_table(table, corners.collect()),
        );
        Ok(Self { instance, format, ids, model, devices: Some(devices) })
    }

    /// The columns of each site that has several, where it matters that it takes only one.
    fn rivals(&self) -> Vec<Vec<u32>> {
        let site =
            |column: &u32| self.devices.as_ref().and_then(|own| own.device(*column as usize).0);
        let columns: Vec<_> = self
            .columns()
            .filter(|column| {
                (self.instance.has_needs() || self.instance.has_capacities())
                    && site(column).is_some()
            })
            .collect();
        columns
            .chunk_by(|a, b| site(a) == site(b))
            .filter(|own| own.len() > 1)
            .map(<[u32]>::to_vec)
            .collect()
    }

    /// The model that is written.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The cover made of the squares with these numbers, from 1; `None` if one does not exist.
    pub fn cover(&self, numbers: impl IntoIterator<Item = usize>) -> Option<Cover> {
        if let Some(devices) = &self.devices {
            let position = |number: usize| number.checked_sub(1).filter(|&own| own < devices.len());
            return Some(devices.picked(
                numbers.into_iter().map(position).collect::<Option<Vec<_>>>()?.into_iter(),
            ));
        }
        let square = |number: usize| {
            Some(
                self.instance
                    .footprint()
                    .square_at(*self.model.corners().get(number.checked_sub(1)?)?),
            )
        };
        numbers.into_iter().map(square).collect()
    }

    /// Writes the file.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let footprint = self.instance.footprint();
        self.write_with(out, |centre| [centre.x, centre.y].map(|ticks| footprint.decimal(ticks)))
    }

    /// Writes the file, with each centre in the coordinates that `position` gives it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_with(
        &self,
        out: impl Write,
        position: impl Fn(Point) -> [Decimal; 2],
    ) -> io::Result<()> {
        let describe = |_, centre| {
            let [x, y] = position(centre);
            let is_shown = self.format != ExportFormat::HittingSet && self.instance.has_shapes();
            is_shown.then(|| format!("centred at {x} {y}"))
        };
        self.write_described(out, describe)
    }

    /// Writes the file, with comments that say what each column is, by its position from 0 and its centre.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_described<D: IntoIterator<Item = String>>(
        &self,
        mut out: impl Write,
        describe: impl Fn(usize, Point) -> D,
    ) -> io::Result<()> {
        let comment = match self.format {
            ExportFormat::Lp => "\\",
            ExportFormat::Mps => "*",
            ExportFormat::HittingSet => "c",
        };
        for (column, &corner) in self.model.corners().iter().enumerate() {
            for text in describe(column, self.instance.footprint().square_at(corner).centre()) {
                // A line break would end the comment, and some readers take only short lines.
                let text: String =
                    text.replace(char::is_control, " ").chars().take(NAME_LIMIT).collect();
                writeln!(out, "{comment} x{} is {text}", column + 1)?;
            }
        }
        match self.format {
            _ if self.instance.has_capacities() => self.write_with_capacities(&mut out),
            ExportFormat::Lp => self.write_lp(&mut out),
            ExportFormat::Mps => self.write_mps(&mut out),
            ExportFormat::HittingSet => self.write_hitting_set(&mut out),
        }
    }

    fn rows(&self) -> std::ops::Range<u32> {
        0..self.ids.len() as u32
    }

    fn columns(&self) -> std::ops::Range<u32> {
        0..self.model.corners().len() as u32
    }

    fn cost(&self, column: u32) -> Decimal {
        self.instance.cost_value(self.model.matrix().cost(column))
    }

    fn budget(&self) -> Option<Decimal> {
        self.instance.budget().map(|units| self.instance.cost_value(units))
    }

    fn target(&self) -> Option<Decimal> {
        self.instance.target().map(|units| self.instance.weight_value(units))
    }
}

fn require_format(instance: &Instance, format: ExportFormat) -> Result<(), Error> {
    let is_plain = !instance.has_costs()
        && !instance.has_needs()
        && !instance.has_capacities()
        && instance.goal() == Goal::All;
    (is_plain || format != ExportFormat::HittingSet).then_some(()).ok_or(Error::NotAHittingSet)
}

fn write_terms(
    out: &mut impl Write,
    head: &str,
    terms: impl Iterator<Item = String>,
    tail: &str,
) -> io::Result<()> {
    write!(out, "{head}")?;
    for (count, term) in terms.enumerate() {
        write!(
            out,
            "{} {term}",
            if count > 0 && count % TERMS_PER_LINE == 0 { "\n " } else { "" }
        )?;
    }
    writeln!(out, "{tail}")
}
