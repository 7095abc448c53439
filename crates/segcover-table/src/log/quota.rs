//! The proof of the bound on a budget or a target.
//!
//! It assumes a cover that beats the bound, which has at most some cost and at least some weight. Each branch that takes a
//! column is a subproof within that. Whatever a node bans follows from its weights by propagation.

use std::{collections::BTreeSet, io};

use super::{
    Leaf,
    frame::Frame,
    lines::{Id, Lines, sum},
    model::{write_costs, write_weights},
    reason::{Case, Reason, Source, Weights},
};
use crate::Quota;

/// The constraints on the cost and on the weight, and the weight that the rows of a node have to give.
#[derive(Clone, Copy)]
struct Wanted {
    cost: Id,
    weight: Id,
    lacking: u64,
}

/// Returns the bound on the objective, and its constraint.
pub(super) fn prove(
    lines: &mut Lines<'_>,
    quota: Quota,
    leaves: &[Leaf],
    bound: u64,
) -> io::Result<(i128, Id)> {
    let (given, root) = (lines.table.row_count() as Id + 1, Frame::root(lines.table));
    let least = match quota {
        Quota::Budget(_) => -i128::from(bound + lines.names.other_weight),
        Quota::Target(_) => bound.into(),
    };
    let denial = lines.claim(|lines| {
        match quota {
            Quota::Budget(_) => write_weights(lines.table, lines.names, '-', lines.out)?,
            Quota::Target(_) => write_costs(lines.table, lines.names, '+', lines.out)?,
        }
        write!(lines.out, " >= {least}")
    })?;
    let wanted = match quota {
        Quota::Budget(_) => Wanted { cost: given, weight: denial, lacking: bound + 1 },
        Quota::Target(target) => Wanted { cost: denial, weight: given, lacking: target },
    };
    // Each leaf shows that one of its bans is broken. Rivals exclude each other, so then one of its parent's is.
    let paths: BTreeSet<_> = leaves
        .iter()
        .flat_map(|own| (0..=own.banned.len()).map(|depth| &own.banned[..depth]))
        .collect();
    for path in paths.into_iter().rev() {
        if !path.is_empty() {
            lines.claim(|lines| {
                path.iter().try_for_each(|&own| write!(lines.out, " +1 {}", lines.name(own)))?;
                write!(lines.out, " >= 1")
            })?;
        }
        if let Some(Leaf { part, reason: Some(reason), .. }) =
            leaves.iter().find(|own| own.banned == path)
        {
            refute(lines, &root.part(part), reason, wanted)?;
        }
        if !path.is_empty() {
            lines.close(&[])?;
        }
    }
    Ok((least, lines.close(&[])?))
}

/// Writes constraints on which propagation fails.
fn refute(lines: &mut Lines<'_>, frame: &Frame, reason: &Reason, wanted: Wanted) -> io::Result<()> {
    if let Some(weights) =
        reason.weights.as_ref().filter(|_| reason.cases.is_empty() || !reason.banned.is_empty())
    {
        weigh(lines, frame, weights, wanted)?;
    }
    let mut cases = reason.cases.iter();
    if let Some((column, case)) = reason.column.and_then(|own| Some((own, cases.next()?))) {
        let class = &frame.classes[column as usize];
        let taken = lines.claim(|lines| {
            class.iter().try_for_each(|&own| write!(lines.out, " +1 ~{}", lines.name(own)))?;
            write!(lines.out, " >= {}", class.len())
        })?;
        let table = lines.table;
        let covered = frame.rows.iter().filter(|(row, line)| {
            line.need == 1 && table.column(class[0]).binary_search(row).is_ok()
        });
        let lacking =
            wanted.lacking.saturating_sub(covered.map(|own| table.weights()[own.0 as usize]).sum());
        let cost = lines.derive(sum([(wanted.cost, 1), (taken, table.cost(class[0]))]))?;
        refute_case(lines, frame, case, Some(column), Wanted { cost, lacking, ..wanted })?;
        lines.close(&[])?;
    }
    cases.try_for_each(|case| refute_case(lines, frame, case, None, wanted))
}

fn refute_case(
    lines: &mut Lines<'_>,
    frame: &Frame,
    case: &Case,
    taken: Option<u32>,
    wanted: Wanted,
) -> io::Result<()> {
    for (part, proved) in frame.parts(lines, &case.change, taken)?.iter().zip(&case.parts) {
        proved.reason.iter().try_for_each(|reason| refute(lines, part, reason, wanted))?;
    }
    Ok(())
}

/// The fractional knapsack: the weight that is wanted is priced as the last row is that it takes.
fn weigh(
    lines: &mut Lines<'_>,
    frame: &Frame,
    weights: &Weights,
    wanted: Wanted,
) -> io::Result<()> {
    let mut items: Vec<_> = frame
        .rows
        .iter()
        .map(|own| (0, u128::from(lines.table.weights()[own.0 as usize])))
        .collect();
    for (source, weight) in &weights.terms {
        if let &Source::Row(row) = source {
            items[row as usize].0 =
                u128::from(*weight) * u128::from(frame.rows[row as usize].1.need);
        }
    }
    items.retain(|own| own.1 > 0);
    items.sort_unstable_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let mut reached = 0;
    let last = items.into_iter().filter(|_| wanted.lacking > 0).find(|own| {
        reached += own.1;
        reached >= wanted.lacking.into()
    });
    let mut steps =
        sum(frame.weighed(lines, weights)?.into_iter().chain([(wanted.cost, weights.scale)]));
    steps.extend(
        last.filter(|own| own.0 > 0)
            .map(|(packed, own)| format!(" {own} * {} {packed} * +", wanted.weight)),
    );
    lines.derive(steps).map(drop)
}
