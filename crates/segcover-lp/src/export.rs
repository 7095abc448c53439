//! The model as a file for other solvers.

mod capacity;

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

    fn need(&self, row: u32) -> u32 {
        self.model.matrix().needs()[row as usize]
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

    /// The weight of each `z` variable, with its name.
    fn gains(&self) -> impl Iterator<Item = (Decimal, String)> + '_ {
        let fixed = self.instance.total_weight()
            - self.rows().map(|row| self.model.matrix().weights()[row as usize]).sum::<u64>();
        let rows = self.rows().map(|row| {
            (self.model.matrix().weights()[row as usize], format!("z{}", self.ids[row as usize]))
        });
        rows.chain([(fixed, "zfixed".to_owned())])
            .map(|(weight, name)| (self.instance.weight_value(weight), name))
    }

    fn budget(&self) -> Option<Decimal> {
        self.instance.budget().map(|units| self.instance.cost_value(units))
    }

    fn target(&self) -> Option<Decimal> {
        self.instance.target().map(|units| self.instance.weight_value(units))
    }

    fn write_hitting_set(&self, out: &mut impl Write) -> io::Result<()> {
        let matrix = self.model.matrix();
        writeln!(out, "p hs {} {}", matrix.column_count(), matrix.row_count())?;
        for row in matrix.by_row().iter() {
            row.iter().enumerate().try_for_each(|(at, column)| {
                write!(out, "{}{}", if at == 0 { "" } else { " " }, column + 1)
            })?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_lp(&self, out: &mut impl Write) -> io::Result<()> {
        let is_partial = self.instance.goal() != Goal::All;
        let costs =
            || self.columns().map(|column| format!("+ {} x{}", self.cost(column), column + 1));
        let gains = || self.gains().map(|(weight, name)| format!("+ {weight} {name}"));

        if let Some(budget) = self.budget() {
            write_terms(out, "Maximize\n covered:", gains(), "\nSubject To")?;
            write_terms(
                out,
                " budget:",
                costs().chain(["+ 0 zfixed".to_owned()]),
                &format!(" <= {budget}"),
            )?;
        } else {
            write_terms(out, "Minimize\n cost:", costs(), "\nSubject To")?;
        }
        if let Some(target) = self.target() {
            write_terms(out, " target:", gains(), &format!(" >= {target}"))?;
        }
        for row in self.rows() {
            let (id, need) = (&self.ids[row as usize], self.need(row));
            let times = if need > 1 { format!("{need} ") } else { String::new() };
            let terms =
                self.model.matrix().row(row).iter().map(|column| format!("+ x{}", column + 1));
            write_terms(
                out,
                &format!(" s{id}:"),
                terms,
                &if is_partial { format!(" - {times}z{id} >= 0") } else { format!(" >= {need}") },
            )?;
        }
        for own in self.rivals() {
            write_terms(
                out,
                &format!(" one{}:", own[0] + 1),
                own.iter().map(|column| format!("+ x{}", column + 1)),
                " <= 1",
            )?;
        }
        if is_partial {
            writeln!(out, "Bounds\n zfixed = 1")?;
            self.rows().try_for_each(|row| writeln!(out, " z{} <= 1", self.ids[row as usize]))?;
        }
        write_terms(
            out,
            "Binaries\n",
            self.columns().map(|column| format!("x{}", column + 1)).chain(
                self.rows()
                    .filter(|&row| is_partial && self.need(row) > 1)
                    .map(|row| format!("z{}", self.ids[row as usize])),
            ),
            "\nEnd",
        )
    }

    fn write_mps(&self, out: &mut impl Write) -> io::Result<()> {
        let is_partial = self.instance.goal() != Goal::All;

        writeln!(out, "NAME segcover FREE")?;
        match (self.budget(), self.target()) {
            (Some(_), _) => writeln!(
                out,
                "* The objective is minus the weight covered.\nROWS\n N covered\n L cost"
            )?,
            (_, Some(_)) => writeln!(out, "ROWS\n N cost\n G covered")?,
            _ => writeln!(out, "ROWS\n N cost")?,
        }
        self.rows().try_for_each(|row| writeln!(out, " G s{}", self.ids[row as usize]))?;
        let (rivals, mut firsts) = (self.rivals(), vec![None; self.columns().len()]);
        for own in &rivals {
            writeln!(out, " L one{}", own[0] + 1)?;
            own.iter().for_each(|&column| firsts[column as usize] = Some(own[0] + 1));
        }
        writeln!(out, "COLUMNS\n    MARKER 'MARKER' 'INTORG'")?;
        for column in self.columns() {
            writeln!(out, "    x{} cost {}", column + 1, self.cost(column))?;
            firsts[column as usize]
                .map_or(Ok(()), |first| writeln!(out, "    x{} one{first} 1", column + 1))?;
            self.model.matrix().column(column).iter().try_for_each(|&row| {
                writeln!(out, "    x{} s{} 1", column + 1, self.ids[row as usize])
            })?;
        }
        // With needs, half of one must not count for half.
        let end_integers = |out: &mut dyn Write| writeln!(out, "    MARKER 'MARKER' 'INTEND'");
        (!self.instance.has_needs()).then(|| end_integers(out)).transpose()?;
        for ((weight, name), row) in self.gains().zip(0..).filter(|_| is_partial) {
            let sign = if self.budget().is_some() && weight > Decimal::ZERO { "-" } else { "" };
            writeln!(out, "    {name} covered {sign}{weight}")?;
            if self.rows().contains(&row) {
                writeln!(out, "    {name} s{} -{}", self.ids[row as usize], self.need(row))?;
            }
        }
        self.instance.has_needs().then(|| end_integers(out)).transpose()?;
        writeln!(out, "RHS")?;
        rivals.iter().try_for_each(|own| writeln!(out, "    rhs one{} 1", own[0] + 1))?;
        match (self.budget(), self.target()) {
            (Some(budget), _) => writeln!(out, "    rhs cost {budget}")?,
            (_, Some(target)) => writeln!(out, "    rhs covered {target}")?,
            _ => self.rows().try_for_each(|row| {
                writeln!(out, "    rhs s{} {}", self.ids[row as usize], self.need(row))
            })?,
        }
        writeln!(out, "BOUNDS")?;
        self.columns().try_for_each(|column| writeln!(out, " UP bound x{} 1", column + 1))?;
        if is_partial {
            self.rows()
                .try_for_each(|row| writeln!(out, " UP bound z{} 1", self.ids[row as usize]))?;
            writeln!(out, " FX bound zfixed 1")?;
        }
        writeln!(out, "ENDATA")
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
