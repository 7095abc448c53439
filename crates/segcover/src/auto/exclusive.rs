//! The engine on a sheet, where a site takes one device at most.
//!
//! That matters only if there are both types and needs, since otherwise the larger of two devices does
//! for both. A table cannot state it, so two runs take turns. One allows several devices at a site, and
//! gives the bound. Each row that it cheats gets a copy without the doubled sites; under a quota, where rows
//! may be left out, it branches on the type of such a site. The other allows one type at each site, and gives the cover.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_core::Instance;
use segcover_model::Error as ModelError;
use segcover_search::Search;
use segcover_table::{
    Bound, Quota, Table,
    raw::{Best, Columns, IsDone, Lists, Log, Reduced, Sheet, pick, positions_in},
};

use super::{Pace, ground::Aim};
use crate::Error;

/// The work of the first turn for each entry, and at least. It grows by a quarter while a table stays open.
const FIRST_WORK: u64 = 200;
const LEAST_WORK: u64 = 4_000_000;

/// The covers that have none of some columns.
struct Branch {
    bound: Bound,
    banned: Vec<u32>,
    /// Of its own table, or of one with fewer bans.
    log: Option<Log>,
}

impl Branch {
    fn without(&self, column: u32) -> Self {
        Self {
            bound: self.bound,
            banned: [&self.banned[..], &[column]].concat(),
            log: self.log.clone(),
        }
    }
}

pub(super) fn applies(instance: &Instance) -> bool {
    instance.has_needs() && instance.types().len() > 1
}

/// Improves `best`, and returns the reduced costs of the columns that are left.
pub(super) fn improve(
    instance: &Instance,
    sheet: &Sheet,
    aim: Aim,
    best: &mut Best<u32>,
    pace: &mut Pace,
    is_done: IsDone<'_>,
) -> Result<Vec<(f32, u32)>, Error> {
    let table = &sheet.table;
    if !applies(instance) {
        return run(table, aim, best, pace, is_done);
    }
    let (rng, mut prices) = (&mut Pcg64Mcg::seed_from_u64(aim.seed), Vec::new());
    let (mut copies, mut work) =
        (Vec::new(), (FIRST_WORK * table.entries() as u64).max(LEAST_WORK));
    best.chosen = mended(instance, sheet, std::mem::take(&mut best.chosen), aim.quota);
    best.tally = tally(table, &best.chosen, aim.quota);
    let rank = |tally| aim.quota.unwrap_or(Quota::Target(0)).rank(tally);
    let merit = |value: u64| {
        i128::from(value) * if matches!(aim.quota, Some(Quota::Budget(_))) { 1 } else { -1 }
    };
    // The most promising comes last.
    let mut branches = vec![Branch { bound: best.bound, banned: Vec::new(), log: None }];
    // For a log: the rows that the copies are of, the pairs that were branched on, and the bans that miss the target.
    let (mut originals, mut pairs, mut dead_ends) =
        (Vec::from_iter(0..table.row_count() as u32), Vec::new(), Vec::new());
    while !is_done(best.bound.measure(best.tally), best.bound.value())
        && !best.is_optimal()
        && !pace.is_over()
    {
        let (aim, mut step) = (Aim { seed: rng.random(), ..aim }, pace.counted_step(work));
        let Some(Branch { bound, banned, log }) = branches.pop() else { break };
        let allowed = (0..table.column_count() as u32).filter(|own| !banned.contains(own));
        let relaxed = with_copies(table, &copies);
        let relaxed =
            relaxed.restricted((0..relaxed.row_count() as u32).collect(), allowed.collect());
        let mut loose = match Best::greedy(relaxed.table(), aim.quota) {
            _ if banned.is_empty() => {
                Best { chosen: best.chosen.clone(), weights: Vec::new(), bound, log: None, ..*best }
            }
            Ok(first) => Best { bound: first.bound.tightened(bound.value()), ..first },
            Err(_) => {
                dead_ends.push((banned, None));
                continue;
            }
        };
        let own =
            run(relaxed.table(), aim, &mut loose, &mut step, &mut |value, bound| value == bound)?;
        pace.pay_for(&step);
        loose.chosen = pick(relaxed.columns(), &loose.chosen);
        // Only the first table has all columns and only plain rows, as that of a certificate must.
        if banned.is_empty() && copies.is_empty() && !loose.weights.is_empty() {
            best.weights = std::mem::take(&mut loose.weights);
        }
        if banned.is_empty() {
            prices = own;
        }
        let logs = [log, loose.log.take().map(|own| own.renumbered(&originals, relaxed.columns()))];
        let log = logs.into_iter().flatten().min_by_key(|own| merit(own.bound()));
        best.log = if banned.is_empty() { log.clone() } else { best.log.take() };
        if aim.quota.is_none() {
            for (row, copy) in cheated(sheet, &loose.chosen) {
                originals.push(row);
                copies.push(copy);
            }
        }
        let doubled = by_site(None, sheet, &loose.chosen).into_values().find(|own| own.len() > 1);
        // By doubling, it may even beat a bound that is known from elsewhere.
        let is_solved = merit(loose.bound.measure(loose.tally)) >= merit(loose.bound.value());
        let branch = Branch { bound: loose.bound, banned, log };
        match doubled.filter(|_| aim.quota.is_some() && is_solved) {
            Some(rivals) => {
                pairs.push([rivals[0], rivals[1]]);
                branches.extend(rivals[..2].iter().map(|&own| branch.without(own)));
            }
            None => branches.push(branch),
        }
        branches.sort_by_key(|own| merit(own.bound.value()));
        best.bound = branches.last().map_or(best.bound, |own| own.bound);
        work = work.saturating_add(if is_solved { 0 } else { work / 4 });

        let chosen = mended(instance, sheet, loose.chosen, aim.quota);
        let part = table.restricted(
            (0..table.row_count() as u32).collect(),
            one_type_each(sheet, &chosen, rng),
        );
        let own = positions_in(part.columns(), &chosen);
        let (mut strict, mut step) = (
            Best { chosen: own, weights: Vec::new(), log: None, ..*best },
            pace.counted_step(work).searching().logged(false),
        );
        run(part.table(), aim, &mut strict, &mut step, &mut |value, bound| value == bound)?;
        pace.pay_for(&step);
        for own in [chosen, pick(part.columns(), &strict.chosen)] {
            let tally = tally(table, &own, aim.quota);
            if rank(tally) >= rank(best.tally) {
                (best.chosen, best.tally) = (own, tally);
            }
        }
    }
    // Where no row needs two devices, doubling gains nothing, and the first table proves as much.
    if let Some(quota) = aim.quota.filter(|_| {
        best.log.is_some() && !pairs.is_empty() && table.needs().iter().any(|&need| need > 1)
    }) {
        let leaves = branches.into_iter().map(|own| (own.banned, own.log)).chain(dead_ends);
        best.log = Some(Log::of_branches(table, quota, pairs, leaves.collect()));
    }
    Ok(prices)
}

fn run(
    table: &Table,
    aim: Aim,
    best: &mut Best<u32>,
    pace: &mut Pace,
    is_done: IsDone<'_>,
) -> Result<Vec<(f32, u32)>, Error> {
    let reduced = Reduced::new(table, aim.quota, pace)
        .map_err(|row| ModelError::Uncoverable(row as usize))?;
    Ok(reduced.improve(best, aim.quota, aim.seed, pace, is_done))
}

fn tally(table: &Table, chosen: &[u32], quota: Option<Quota>) -> segcover_table::Tally {
    let all = table.tally(chosen, table.weights());
    segcover_table::Tally { weight: quota.map_or(0, |_| all.weight), ..all }
}

/// The chosen columns at each site, the largest device last.
fn by_site(
    instance: Option<&Instance>,
    sheet: &Sheet,
    chosen: &[u32],
) -> BTreeMap<Option<segcover_core::SiteId>, Vec<u32>> {
    let (mut sites, mut chosen) = (BTreeMap::<_, Vec<_>>::new(), chosen.to_vec());
    chosen.sort_by_key(|&column| {
        (
            instance.and_then(|own| own.device_size(None, sheet.choices[column as usize].kind)),
            column,
        )
    });
    chosen.into_iter().for_each(|column| {
        sites.entry(sheet.choices[column as usize].site).or_default().push(column)
    });
    sites
}

/// A cover from `chosen` with the largest device of each site. Without a quota, or for a target, it is completed.
pub(super) fn mended(
    instance: &Instance,
    sheet: &Sheet,
    mut chosen: Vec<u32>,
    quota: Option<Quota>,
) -> Vec<u32> {
    let (table, size) = (&sheet.table, |column: u32| {
        instance.device_size(None, sheet.choices[column as usize].kind)
    });
    if !applies(instance) {
        return table.complete(chosen);
    }
    let mut least = BTreeMap::new();
    loop {
        let sites = by_site(Some(instance), sheet, &chosen);
        chosen = sites.values().filter_map(|own| own.last().copied()).collect();
        // A site's device only ever grows, so this ends.
        least.extend(
            chosen
                .iter()
                .map(|&column| (sheet.choices[column as usize].site, (size(column), column))),
        );
        let is_open = |&column: &u32| {
            least
                .get(&sheet.choices[column as usize].site)
                .is_none_or(|&own| (size(column), column) >= own)
        };
        let is_met = quota.is_some_and(|quota| quota.admits(table.tally(&chosen, table.weights())));
        let full = if is_met {
            chosen
        } else {
            let part = table.restricted(
                (0..table.row_count() as u32).collect(),
                (0..table.column_count() as u32).filter(is_open).collect(),
            );
            pick(part.columns(), &part.table().complete(positions_in(part.columns(), &chosen)))
        };
        if by_site(None, sheet, &full).len() == full.len() {
            return quota.map_or(full.clone(), |quota| {
                Search::trim(&Columns { table, reduced_costs: None }, &full, quota).0
            });
        }
        chosen = full;
    }
}

/// Each row that `chosen` covers only by doubling, with its columns at the other sites, and what it needs of those.
fn cheated(sheet: &Sheet, chosen: &[u32]) -> Vec<(u32, (Vec<u32>, u32))> {
    let (table, mut holders) = (&sheet.table, vec![Vec::new(); sheet.rows.len()]);
    for &column in chosen {
        table.column(column).iter().for_each(|&row| holders[row as usize].push(column));
    }
    let copy = |(row, own): (u32, &Vec<u32>)| {
        let (sites, need) = (by_site(None, sheet, own), table.needs()[row as usize]);
        let doubled: Vec<_> =
            sites.iter().filter(|own| own.1.len() > 1).map(|own| *own.0).collect();
        let others = table
            .row(row)
            .iter()
            .copied()
            .filter(|&column| !doubled.contains(&sheet.choices[column as usize].site));
        (sites.len() < need as usize)
            .then(|| (row, (others.collect(), need - doubled.len() as u32)))
    };
    (0..).zip(&holders).filter_map(copy).collect()
}

fn with_copies(table: &Table, copies: &[(Vec<u32>, u32)]) -> Table {
    let rows: Lists = table
        .by_row()
        .iter()
        .chain(copies.iter().map(|own| &own.0[..]))
        .map(|own| own.iter().copied())
        .collect();
    let needs = table.needs().iter().copied().chain(copies.iter().map(|own| own.1)).collect();
    let weights = table.weights().iter().copied().chain(copies.iter().map(|_| 0)).collect();
    Table::from_rows(rows, table.costs().to_vec()).weighing(weights).needing(needs)
}

/// The column of each site: the chosen one, or else any.
fn one_type_each(sheet: &Sheet, chosen: &[u32], rng: &mut Pcg64Mcg) -> Vec<u32> {
    let (taken, all) = (
        by_site(None, sheet, chosen),
        by_site(None, sheet, &(0..sheet.choices.len() as u32).collect::<Vec<_>>()),
    );
    let mut columns: Vec<_> = all
        .iter()
        .map(|(site, own)| {
            taken
                .get(site)
                .map_or_else(|| own[rng.random_range(0..own.len() as u32) as usize], |own| own[0])
        })
        .collect();
    columns.sort_unstable();
    columns
}
