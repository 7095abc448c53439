//! The lines of a VeriPB proof, in version 3 of its format. Each constraint gets the next number.

use std::{
    fmt::Write as _,
    io::{self, Write},
};

use rustc_hash::FxHashMap;

use super::Names;
use crate::Table;

pub(super) type Id = u64;
/// Constraints, each with a factor.
pub(super) type Terms = Vec<(Id, u64)>;

pub(super) struct Lines<'a> {
    pub(super) table: &'a Table,
    pub(super) names: &'a Names,
    pub(super) out: &'a mut dyn Write,
    last: Id,
    /// The subproofs that are open. What they derive ends with them.
    depth: usize,
    known: FxHashMap<String, Id>,
}

/// A sum of multiples of constraints, in reverse Polish notation.
pub(super) fn sum(terms: impl IntoIterator<Item = (Id, u64)>) -> String {
    let mut text = String::new();
    for (at, (id, factor)) in terms.into_iter().filter(|own| own.1 > 0).enumerate() {
        _ = if factor == 1 { write!(text, " {id}") } else { write!(text, " {id} {factor} *") };
        text += if at > 0 { " +" } else { "" };
    }
    text
}

impl<'a> Lines<'a> {
    pub(super) fn new(
        table: &'a Table,
        names: &'a Names,
        constraints: usize,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        writeln!(out, "pseudo-Boolean proof version 3.0\nf {constraints};")?;
        Ok(Self {
            table,
            names,
            out,
            last: constraints as Id,
            depth: 0,
            known: FxHashMap::default(),
        })
    }

    fn next(&mut self) -> Id {
        self.last += 1;
        self.last
    }

    pub(super) fn name(&self, column: u32) -> &'a str {
        &self.names.columns[column as usize]
    }

    /// Derives a constraint by arithmetic, unless that was done before.
    pub(super) fn derive(&mut self, steps: String) -> io::Result<Id> {
        if let Some(&id) = self.known.get(&steps) {
            return Ok(id);
        }
        writeln!(self.out, "pol{steps};")?;
        let id = self.next();
        self.known.extend((self.depth == 0).then_some((steps, id)));
        Ok(id)
    }

    /// Claims what `state` writes, and assumes its opposite. Returns that.
    pub(super) fn claim(
        &mut self,
        state: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<Id> {
        write!(self.out, "pbc")?;
        state(self)?;
        writeln!(self.out, " : subproof")?;
        self.depth += 1;
        Ok(self.next())
    }

    /// Ends the latest claim, whose opposite fails by propagation on `hints`, or else on all constraints. Returns the claim.
    pub(super) fn close(&mut self, hints: &[Id]) -> io::Result<Id> {
        write!(self.out, "rup >= 1{}", if hints.is_empty() { "" } else { " :" })?;
        hints.iter().try_for_each(|id| write!(self.out, " {id}"))?;
        writeln!(self.out, ";\nqed : -1;")?;
        (self.depth, self.last) = (self.depth - 1, self.last + 1);
        Ok(self.next())
    }

    pub(super) fn conclude(self, bound: i128, id: Id) -> io::Result<()> {
        writeln!(
            self.out,
            "output NONE;\nconclusion BOUNDS {bound} : {id} INF;\nend pseudo-Boolean proof;"
        )
    }
}
