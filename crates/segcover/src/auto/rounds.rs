//! Full covers where the whole table is too large, or has no end. Two smaller tables take turns.
//!
//! One has a sample of the rows, and every column. Its bound holds for the whole problem, and it shows
//! which columns are promising. The other has those columns, and every row. Its covers are real ones, and
//! it shows which rows are hard.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover_check::{Checker, Device};
use segcover_core::Certificate;
use segcover_search::Search;
use segcover_table::{
    Bound, Table, Tally,
    raw::{Best, Choice, Columns, Field, Sheet, Want, greedy, pick, positions_in},
};

use super::{Pace, exclusive, ground::Aim};
use crate::Error;

/// The work of a turn for each entry of its table, at first and at least. Each round has a third more.
const FIRST_WORK: u64 = 150;
const LEAST_WORK: u64 = 10_000_000;
/// For each device of the cover, so many promising columns of each table go into the next.
const PROMISING: usize = 4;
/// With more entries than this, the sample loses the rows that have no weight.
const SAMPLE_ENTRIES: usize = 6_000_000;
/// Where a field completes covers in its own way, the pool gains what it adds to these shares of the best one.
const KEPT_SHARES: [f64; 4] = [0.0, 0.3, 0.5, 0.7];
/// After so many passes, a gap gets a device of its own.
const PATIENT_PASSES: u32 = 12;

/// The best of a run.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) chosen: Vec<Choice>,
    /// Its cost or, under a budget, its weight with that of the existing devices.
    pub(super) value: u64,
    pub(super) bound: u64,
    pub(super) certificate: Certificate,
}

pub(super) fn cover_all(
    field: &dyn Field,
    starts: Vec<Vec<Choice>>,
    seed: u64,
    pace: &mut Pace,
    mut is_enough: impl FnMut(u64, u64) -> bool,
) -> Result<Outcome, Error> {
    let cost = |chosen: &[Choice]| field.cost_of(chosen);
    let mut rows = field.hard_rows(seed);
    let starts: Vec<_> = starts.into_iter().map(|own| mend(field, own, &mut rows)).collect();
    let cheapest = starts.iter().min_by_key(|own| cost(own)).cloned();
    let chosen = cheapest.unwrap_or_else(|| mend(field, Vec::new(), &mut rows));
    let (mut trial, mut pool, mut rate) = (chosen.clone(), starts.concat(), FIRST_WORK);
    let mut best = Outcome { value: cost(&chosen), chosen, ..Outcome::default() };
    let (mut aim, mut setting_up) = (Aim::full(seed), 0);
    while !is_enough(best.value, best.bound) && best.value > best.bound && !pace.is_over() {
        if pace.work_left() > 3 * setting_up {
            rows.sort_unstable();
            rows.dedup();
            let mut sheet = field.for_rows(std::mem::take(&mut rows), &trial);
            sheet.take_short();
            setting_up = sheet.table.entries() as u64 * Table::WORK_PER_ENTRY;
            let (found, promising) =
                turn(field, &sheet, (0..trial.len() as u32).collect(), aim, rate, pace)?;
            let weighted = weighted(&sheet, &found);
            rows = if sheet.table.entries() > SAMPLE_ENTRIES {
                weighted.iter().map(|own| own.0).collect()
            } else {
                sheet.rows
            };
            if found.bound.value() >= best.bound {
                (best.bound, best.certificate) =
                    (found.bound.value(), field.certificate(weighted, false));
            }
            pace.name_step("sample");
            if is_enough(best.value, best.bound) || pace.run().is_over() {
                break;
            }
            trial = pick(&sheet.choices, &found.chosen);
            let settled: Vec<_> = trial.iter().map(|&own| field.settled(own)).collect();
            if settled != trial {
                rows.extend(field.samples(&field.for_choices(trial.clone(), false).missed(), 2));
            }
            let mended = mend(field, settled, &mut rows);
            pool.extend(
                promising.into_iter().map(|own| field.settled(own)).chain(mended.iter().copied()),
            );
            if cost(&mended) < best.value {
                pool.extend(std::mem::replace(&mut best.chosen, mended));
            }
        }
        let variant = |seed: u64| {
            let rng = &mut Pcg64Mcg::seed_from_u64(seed);
            let share = KEPT_SHARES[seed as usize % KEPT_SHARES.len()];
            field.completion(
                &best.chosen.iter().copied().filter(|_| rng.random_bool(share)).collect::<Vec<_>>(),
                seed,
            )
        };
        let seeds = (0..KEPT_SHARES.len() as u64)
            .into_par_iter()
            .map(|own| aim.seed.wrapping_mul(64).wrapping_add(own));
        pool.par_extend(seeds.filter_map(variant).flatten_iter());
        rows.extend(field.hard_rows(aim.seed.wrapping_add(1)));
        pool = field.pool(pool, &best.chosen, aim.seed);
        pool.retain(|&own| field.allows(own));
        pool.extend(&best.chosen);
        pool.sort_unstable();
        pool.dedup();
        let start = positions_in(&pool, &best.chosen);
        let mut sheet = field.for_choices(pool, false);
        sheet.take_short();
        let (found, promising) = turn(field, &sheet, start, aim, rate, pace)?;
        rows.extend(weighted(&sheet, &found).into_iter().map(|own| field.sample(own.0)));
        let chosen = field.secured(pick(&sheet.choices, &found.chosen));
        if cost(&chosen) <= best.value {
            (best.value, best.chosen) = (cost(&chosen), chosen);
        }
        pool = promising;
        (aim.seed, rate) = (aim.seed.wrapping_add(1), rate + rate / 3);
        pace.name_step("pool");
    }
    Ok(best)
}

fn weighted(sheet: &Sheet, found: &Best<u32>) -> Vec<(Want, u64)> {
    found
        .weights
        .iter()
        .filter(|own| own.weight > 0)
        .map(|own| (sheet.rows[own.row as usize], own.weight))
        .collect()
}

/// Runs the engine on a sheet, and returns its promising columns too.
fn turn(
    field: &dyn Field,
    sheet: &Sheet,
    start: Vec<u32>,
    aim: Aim,
    rate: u64,
    pace: &mut Pace,
) -> Result<(Best<u32>, Vec<Choice>), Error> {
    let (instance, entries) = (field.instance(), sheet.table.entries() as u64);
    let chosen = exclusive::mended(instance, sheet, start, None);
    let mut best = Best {
        log: None,
        tally: Tally { cost: sheet.table.cost_of(&chosen), weight: 0 },
        chosen,
        bound: Bound::LeastCost(0),
        weights: Vec::new(),
    };
    pace.set_up(entries * Table::WORK_PER_ENTRY);
    let mut step =
        pace.counted_step(rate * entries.max(LEAST_WORK / FIRST_WORK)).for_rows(sheet.rows.len());
    let mut prices =
        exclusive::improve(instance, sheet, aim, &mut best, &mut step, &mut |value, bound| {
            value == bound
        })?;
    pace.pay_for(&step);
    let promising = promising(sheet, &mut prices, PROMISING * best.chosen.len());
    Ok((best, promising))
}

/// So many of the columns with the least reduced costs.
pub(super) fn promising(sheet: &Sheet, prices: &mut [(f32, u32)], count: usize) -> Vec<Choice> {
    // Ties must not all go to one end of the network.
    prices.sort_unstable_by_key(|own| (own.0.to_bits(), own.1.reverse_bits()));
    prices.iter().take(count).map(|own| sheet.choices[own.1 as usize]).collect()
}

/// Choices that together reach all that any can.
pub(super) fn everywhere(field: &dyn Field) -> Vec<Choice> {
    Checker::new(field.instance()).everywhere().iter().flatten().map(choice_of).collect()
}

pub(super) fn choice_of(device: &Device) -> Choice {
    let centre = if device.site.is_some() { Default::default() } else { device.centre };
    Choice { site: device.site, kind: device.kind, spot: device.spot, centre }
}

/// Adds to `chosen` until nothing is missed, and drops what is then needless. The `rows` gain the samples that it used.
pub(super) fn mend(
    field: &dyn Field,
    mut chosen: Vec<Choice>,
    rows: &mut Vec<Want>,
) -> Vec<Choice> {
    let instance = field.instance();
    chosen.extend(field.completion(&chosen, chosen.len() as u64).unwrap_or_default());
    for pass in 0.. {
        chosen.retain(|&own| field.allows(own));
        // Of two types at a site, the larger stays. Of two ways to stand, neither is.
        chosen.sort_unstable_by_key(|own| {
            (
                own.site,
                own.spot,
                own.centre,
                std::cmp::Reverse(instance.device_size(None, own.kind)),
            )
        });
        if instance.turns() {
            chosen.sort_unstable();
        }
        chosen.dedup_by_key(|own| {
            (own.site, own.spot, own.centre, instance.turns().then_some(own.kind))
        });
        let all = field.for_choices(chosen, false);
        let missed = all.missed();
        if missed.is_empty() {
            let needed = Search::prune(
                &Columns { table: &all.table, reduced_costs: None },
                (0..all.choices.len() as u32).collect(),
            );
            return field.secured(pick(&all.choices, &needed));
        }
        let (samples, count) =
            (field.samples(&missed, pass + u32::from(!all.choices.is_empty())), all.choices.len());
        chosen = all.choices;
        rows.extend(samples.iter().filter(|_| pass < PATIENT_PASSES));
        if pass == PATIENT_PASSES && instance.sites().is_none() && instance.zones().is_some() {
            chosen.extend(everywhere(field));
            continue;
        } else if pass >= PATIENT_PASSES && instance.sites().is_none() && instance.zones().is_none()
        {
            chosen.extend(
                samples.into_iter().filter_map(|row| field.upon(row)).map(|own| field.settled(own)),
            );
            continue;
        }
        let mut sheet = field.for_rows(samples, &chosen);
        sheet.take_short();
        let is_open = |&column: &u32| {
            let own = sheet.choices[column as usize];
            let size = |choice: Choice| instance.device_size(None, choice.kind);
            own.site.is_none()
                || instance.turns()
                || chosen
                    .binary_search_by_key(&own.site, |other| other.site)
                    .map_or(true, |at| size(chosen[at]) < size(own))
        };
        let open: Vec<_> = (count as u32..sheet.choices.len() as u32).filter(is_open).collect();
        let score = |at: usize, gain: u64| gain as f32 / (sheet.table.cost(open[at]) as f32 + 1e-3);
        let grown = greedy(
            &sheet.table,
            (0..count as u32).collect(),
            &open,
            None,
            &Default::default(),
            score,
        );
        if grown.len() == count && pass >= PATIENT_PASSES {
            return field.secured(chosen);
        }
        chosen =
            grown.into_iter().map(|column| field.settled(sheet.choices[column as usize])).collect();
    }
    chosen
}
