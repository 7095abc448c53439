//! The proof of a full cover's bound.
//!
//! Each node gives a lemma: its columns cost at least its bound, unless a column that was banned above it is chosen after
//! all. A lemma assumes nothing, so it is written once, however often its node recurs.

use std::{io, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    frame::Frame,
    lines::{Id, Lines, Terms, sum},
    reason::{Case, Proved, Reason},
};

struct Lemmas<'a, 'b> {
    lines: &'a mut Lines<'b>,
    /// Those whose reasons serve in several places.
    shared: FxHashMap<(*const Reason, Frame, Vec<u32>), Id>,
}

pub(super) fn prove(lines: &mut Lines<'_>, root: &Case, bound: u64) -> io::Result<Id> {
    let (frame, reason) =
        (Frame::root(lines.table), Reason { cases: vec![root.clone()], ..Reason::default() });
    Lemmas { lines, shared: FxHashMap::default() }.write(&frame, &[], &reason, bound)
}

impl Lemmas<'_, '_> {
    /// Of the columns that are `banned`, the lemma names those that reach its rows.
    fn of_part(
        &mut self,
        frame: Frame,
        banned: &FxHashSet<u32>,
        proved: &Proved,
    ) -> io::Result<Option<Id>> {
        let Some(reason) = &proved.reason else { return Ok(None) };
        let reaching = frame
            .rows
            .iter()
            .filter(|_| !banned.is_empty())
            .flat_map(|own| self.lines.table.row(own.0));
        let mut outside = Vec::from_iter(FxHashSet::from_iter(
            reaching.copied().filter(|own| banned.contains(own)),
        ));
        outside.sort_unstable();
        let key = (Arc::as_ptr(reason), frame, outside);
        if let Some(&id) = self.shared.get(&key) {
            return Ok(Some(id));
        }
        let id = self.write(&key.1, &key.2, reason, proved.bound)?;
        self.shared.extend((Arc::strong_count(reason) > 1).then_some((key, id)));
        Ok(Some(id))
    }

    /// What a case costs, as terms to add up; and the rows that settle something by propagation.
    fn of_case(
        &mut self,
        frame: &Frame,
        case: &Case,
        taken: Option<u32>,
        banned: &FxHashSet<u32>,
    ) -> io::Result<(Terms, Vec<Id>)> {
        let line = |row: u32| frame.rows[row as usize].1;
        let (mut terms, mut rows) =
            (Vec::new(), Vec::from_iter(case.change.short_row.map(|row| line(row).id)));
        for &(column, row) in &case.change.forced {
            match line(row).need {
                1 => terms
                    .push((line(row).id, self.lines.table.cost(frame.classes[column as usize][0]))),
                _ => rows.push(line(row).id),
            }
        }
        for (part, proved) in
            frame.parts(self.lines, &case.change, taken)?.into_iter().zip(&case.parts)
        {
            terms.extend(self.of_part(part, banned, proved)?.map(|id| (id, 1)));
        }
        Ok((terms, rows))
    }

    fn write(
        &mut self,
        frame: &Frame,
        outside: &[u32],
        reason: &Reason,
        bound: u64,
    ) -> io::Result<Id> {
        let class = |&column: &u32| frame.classes[column as usize].iter().copied();
        let mut banned: FxHashSet<_> =
            outside.iter().copied().chain(reason.banned.iter().flat_map(class)).collect();
        let (mut cases, mut taken) = (Vec::new(), reason.column);
        for case in &reason.cases {
            cases.push(self.of_case(frame, case, taken, &banned)?);
            banned.extend(taken.take().iter().flat_map(class));
        }
        let weights = reason
            .weights
            .as_ref()
            .filter(|_| reason.cases.is_empty() || !reason.banned.is_empty());
        let weighed = weights
            .map(|own| frame.weighed(self.lines, own).map(|terms| (terms, own.scale)))
            .transpose()?;

        let table = self.lines.table;
        let costs = || frame.classes.iter().map(|own| (table.cost(own[0]), &own[..]));
        let denial = self.lines.claim(|lines| {
            for (cost, columns) in costs().chain([(bound, outside)]).filter(|own| own.0 > 0) {
                columns
                    .iter()
                    .try_for_each(|&own| write!(lines.out, " +{cost} {}", lines.name(own)))?;
            }
            write!(lines.out, " >= {bound}")
        })?;
        // What is cheaper than the bound is so by a whole step.
        let cheaper = match costs().map(|own| own.0).fold(bound, num_integer::gcd) {
            0 | 1 => denial,
            step => self.lines.derive(format!(" {denial} {step} d {step} *"))?,
        };
        let mut hints = vec![cheaper];
        if let Some((terms, scale)) = weighed {
            hints.push(self.lines.derive(sum(terms.into_iter().chain([(cheaper, scale)])))?);
        }
        for (terms, rows) in cases {
            hints.extend(rows);
            hints.push(self.lines.derive(sum(terms.into_iter().chain([(cheaper, 1)])))?);
        }
        self.lines.close(&hints)
    }
}
