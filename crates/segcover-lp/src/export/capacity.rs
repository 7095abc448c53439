//! The model with a variable for each pair of a segment and a device that could serve it.

use std::io::{self, Write};

use segcover_core::{Decimal, Goal, Holder};

use super::{Export, ExportFormat, write_terms};

/// A row of the model. The objective comes first, and has no limit.
struct Row {
    name: String,
    /// `L`, `E` or `G` as in an MPS file, and the right side.
    limit: Option<(char, Decimal)>,
    terms: Vec<(Decimal, usize)>,
}

impl Export<'_> {
    pub(super) fn write_with_capacities(&self, out: &mut impl Write) -> io::Result<()> {
        let (variables, mut rows) = self.assignment_model();
        // No reader takes a row without terms.
        rows.iter_mut()
            .filter(|row| row.terms.is_empty())
            .for_each(|row| row.terms.push((Decimal::ZERO, 0)));
        match self.format {
            ExportFormat::Mps => write_mps(out, &variables, &rows, self.budget().is_some()),
            _ => write_lp(out, &variables, &rows, self.budget().is_some()),
        }
    }

    /// The names of the variables, which are all binary, and the rows.
    fn assignment_model(&self) -> (Vec<String>, Vec<Row>) {
        let (instance, table, one) = (self.instance, self.model.matrix(), Decimal::from(1));
        let mut variables: Vec<_> =
            self.columns().map(|column| format!("x{}", column + 1)).collect();
        let row = |name, sense, limit, terms| Row { name, limit: Some((sense, limit)), terms };
        let once = if instance.goal() == Goal::All { 'E' } else { 'L' };
        let mut served: Vec<_> =
            self.ids.iter().map(|id| row(format!("s{id}"), once, one, Vec::new())).collect();
        let (mut others, mut gains, devices) =
            (Vec::new(), Vec::new(), self.devices.clone().unwrap_or_default());
        for column in 0..table.column_count() as u32 {
            let existing = column.checked_sub(self.columns().end);
            let name = existing.map_or((column + 1).to_string(), |own| format!("e{}", own + 1));
            let mut loads = Vec::new();
            for &own in table.column(column) {
                let (id, pair) = (&self.ids[own as usize], variables.len());
                variables.push(format!("a{id}_{name}"));
                served[own as usize].terms.push((one, pair));
                loads.push((instance.weight_value(table.weights()[own as usize]), pair));
                let link = vec![(one, pair), (negative(one), column as usize)];
                others.extend(
                    existing
                        .is_none()
                        .then(|| row(format!("l{id}_{name}"), 'L', Decimal::ZERO, link)),
                );
            }
            gains.extend_from_slice(&loads);
            if let Some(capacity) = instance
                .capacity_of(&devices, existing.map_or(Holder::New(column), Holder::Existing))
            {
                loads.extend(existing.is_none().then_some((negative(capacity), column as usize)));
                others.push(row(
                    format!("c{name}"),
                    'L',
                    existing.map_or(Decimal::ZERO, |_| capacity),
                    loads,
                ));
            }
        }
        for own in self.rivals() {
            others.push(row(
                format!("one{}", own[0] + 1),
                'L',
                one,
                own.iter().map(|&own| (one, own as usize)).collect(),
            ));
        }
        variables.extend(variables.is_empty().then(|| "unused".to_owned()));
        let costs = self.columns().map(|column| (self.cost(column), column as usize)).collect();
        let objective = |name: &str, terms| Row { name: name.to_owned(), limit: None, terms };
        let first = match (self.budget(), self.target()) {
            (Some(budget), _) => {
                vec![objective("covered", gains), row("budget".to_owned(), 'L', budget, costs)]
            }
            (_, Some(target)) => {
                vec![objective("cost", costs), row("target".to_owned(), 'G', target, gains)]
            }
            _ => vec![objective("cost", costs)],
        };
        (variables, first.into_iter().chain(served).chain(others).collect())
    }
}

fn negative(value: Decimal) -> Decimal {
    Decimal::new(-value.in_units(value.last_place()).unwrap_or(0), value.last_place())
}

fn write_lp(
    out: &mut impl Write,
    variables: &[String],
    rows: &[Row],
    is_maximum: bool,
) -> io::Result<()> {
    writeln!(out, "{}", if is_maximum { "Maximize" } else { "Minimize" })?;
    for Row { name, limit, terms } in rows {
        let term = |&(factor, variable): &(Decimal, usize)| match factor < Decimal::ZERO {
            true => format!("- {} {}", negative(factor), variables[variable]),
            false => format!("+ {factor} {}", variables[variable]),
        };
        let tail = match limit {
            None => "\nSubject To".to_owned(),
            Some(('L', limit)) => format!(" <= {limit}"),
            Some(('G', limit)) => format!(" >= {limit}"),
            Some((_, limit)) => format!(" = {limit}"),
        };
        write_terms(out, &format!(" {name}:"), terms.iter().map(term), &tail)?;
    }
    write_terms(out, "Binaries\n", variables.iter().cloned(), "\nEnd")
}

fn write_mps(
    out: &mut impl Write,
    variables: &[String],
    rows: &[Row],
    is_maximum: bool,
) -> io::Result<()> {
    let remark = if is_maximum { "* The objective is minus the weight covered.\n" } else { "" };
    writeln!(out, "NAME segcover FREE\n{remark}ROWS")?;
    let mut entries = vec![Vec::new(); variables.len()];
    for Row { name, limit, terms } in rows {
        writeln!(out, " {} {name}", limit.map_or('N', |own| own.0))?;
        for &(factor, variable) in terms {
            entries[variable].push((
                name,
                if is_maximum && limit.is_none() { negative(factor) } else { factor },
            ));
        }
    }
    writeln!(out, "COLUMNS\n    MARKER 'MARKER' 'INTORG'")?;
    for (variable, own) in variables.iter().zip(entries) {
        own.iter().try_for_each(|(row, factor)| writeln!(out, "    {variable} {row} {factor}"))?;
    }
    writeln!(out, "    MARKER 'MARKER' 'INTEND'\nRHS")?;
    for Row { name, limit, .. } in rows {
        limit
            .filter(|own| own.1 != Decimal::ZERO)
            .map_or(Ok(()), |own| writeln!(out, "    rhs {name} {}", own.1))?;
    }
    writeln!(out, "BOUNDS")?;
    variables.iter().try_for_each(|variable| writeln!(out, " UP bound {variable} 1"))?;
    writeln!(out, "ENDATA")
}
