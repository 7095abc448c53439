//! The model with a variable for each device. It is written straight from the table, which may be huge.

use std::io::{self, Write};

use segcover_core::{Decimal, Goal};

use super::{Export, write_terms};

impl Export<'_> {
    pub(super) fn write_hitting_set(&self, out: &mut impl Write) -> io::Result<()> {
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

    pub(super) fn write_lp(&self, out: &mut impl Write) -> io::Result<()> {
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

    pub(super) fn write_mps(&self, out: &mut impl Write) -> io::Result<()> {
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

    fn need(&self, row: u32) -> u32 {
        self.model.matrix().needs()[row as usize]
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
}
