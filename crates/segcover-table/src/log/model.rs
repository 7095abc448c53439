//! The model that a proof is about, as OPB. `docs/proofs.md` has its layout.

use std::io::{self, Write};

use super::{Log, Root};
use crate::{Quota, Table};

/// What the source of a table calls the rows and the columns of a log.
#[derive(Clone, Debug)]
pub struct Names {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// The weight that a cover may have besides that of the rows.
    pub other_weight: u64,
    /// Lines for people.
    pub remarks: Vec<String>,
}

/// Each term has this `sign`.
pub(super) fn write_costs(
    table: &Table,
    names: &Names,
    sign: char,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut terms = table.costs().iter().zip(&names.columns).filter(|own| *own.0 > 0);
    terms.try_for_each(|(cost, name)| write!(out, " {sign}{cost} {name}"))
}

pub(super) fn write_weights(
    table: &Table,
    names: &Names,
    sign: char,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut terms =
        [&names.other_weight].into_iter().chain(table.weights()).zip(0..).filter(|own| *own.0 > 0);
    terms.try_for_each(|(weight, row): (_, usize)| write!(out, " {sign}{weight} z{row}"))
}

impl Log {
    pub fn write_model(&self, names: &Names, out: &mut dyn Write) -> io::Result<()> {
        let (table, quota) =
            (&*self.table, if let Root::Quota(quota, _) = self.root { Some(quota) } else { None });
        names.remarks.iter().try_for_each(|own| writeln!(out, "* {own}"))?;
        write!(out, "min:")?;
        match quota {
            Some(Quota::Budget(_)) => write_weights(table, names, '-', out)?,
            Some(Quota::Target(_)) | None => write_costs(table, names, '+', out)?,
        }
        writeln!(out, " ;")?;
        for (row, (name, need)) in (0..).zip(names.rows.iter().zip(table.needs())) {
            write!(out, "@{name}")?;
            for &column in table.row(row) {
                out.write_all(b" +1 ")?;
                out.write_all(names.columns[column as usize].as_bytes())?;
            }
            quota.iter().try_for_each(|_| write!(out, " +{need} ~z{}", row + 1))?;
            writeln!(out, " >= {need} ;")?;
        }
        match quota {
            Some(Quota::Budget(budget)) => {
                write!(out, "@budget")?;
                write_costs(table, names, '-', out)?;
                writeln!(out, " >= {} ;", -i128::from(budget))?;
            }
            Some(Quota::Target(target)) => {
                write!(out, "@target")?;
                write_weights(table, names, '+', out)?;
                writeln!(
                    out,
                    " >= {} ;",
                    target + if target > 0 { names.other_weight } else { 0 }
                )?;
            }
            None => {}
        }
        let mut pairs = self.rivals.iter().map(|pair| pair.map(|own| &names.columns[own as usize]));
        pairs.try_for_each(|[one, other]| writeln!(out, "@site -1 {one} -1 {other} >= -1 ;"))
    }
}
