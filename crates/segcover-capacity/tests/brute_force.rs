//! Small problems against every assignment there is.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_capacity::{Outcome, Problem, solve};
use segcover_core::Run;
use segcover_table::{Quota, Table, Tally};

struct Case {
    table: Table,
    capacities: Vec<u64>,
    /// Columns at a site.
    types: usize,
}

impl Case {
    fn new(seed: u64) -> Self {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let (rows, columns) = (rng.random_range(1..8), rng.random_range(1..7));
        let lists: Vec<Vec<_>> =
            (0..columns).map(|_| (0..rows).filter(|_| rng.random_bool(0.65)).collect()).collect();
        let mut draw = |count, is_plain, to| {
            (0..count).map(|_| if is_plain { 1 } else { rng.random_range(0..to) }).collect()
        };
        let table = Table::new(rows as usize, lists).unwrap();
        let table = table.with_weights(draw(rows, seed.is_multiple_of(4), 8)).unwrap();
        let table = table.with_costs(draw(columns, seed.is_multiple_of(3), 6)).unwrap();
        Self {
            table,
            capacities: draw(columns, false, if seed.is_multiple_of(4) { 6 } else { 16 }),
            types: 1 + usize::from(seed.is_multiple_of(5)),
        }
    }

    fn judge(&self, holders: &[Option<u32>]) -> Option<Tally> {
        let mut used: Vec<_> = holders.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let load = |column| -> u64 {
            holders
                .iter()
                .zip(self.table.weights())
                .filter(|own| *own.0 == Some(column))
                .map(|own| own.1)
                .sum()
        };
        let is_valid = used.iter().all(|&own| load(own) <= self.capacities[own as usize])
            && used
                .windows(2)
                .all(|pair| pair[0] as usize / self.types != pair[1] as usize / self.types)
            && holders
                .iter()
                .zip(0..)
                .all(|(own, row)| own.is_none_or(|own| self.table.row(row).contains(&own)));
        is_valid.then(|| Tally {
            cost: self.table.cost_of(&used),
            weight: used.iter().map(|&own| load(own)).sum(),
        })
    }

    /// The tally of each valid assignment that starts so, and whether it serves all.
    fn all(&self, holders: &mut Vec<Option<u32>>, found: &mut Vec<(Tally, bool)>) {
        let Some(tally) = self.judge(holders) else { return };
        if holders.len() == self.table.row_count() {
            return found.push((tally, holders.iter().all(Option::is_some)));
        }
        for holder in self.table.row(holders.len() as u32).iter().copied().map(Some).chain([None]) {
            holders.push(holder);
            self.all(holders, found);
            holders.pop();
        }
    }
}

#[test]
fn plans_bounds_and_refusals_agree_with_brute_force() {
    let mut outcomes = [0; 3];
    for seed in 0..400 {
        let (case, mut all) = (Case::new(seed), Vec::new());
        case.all(&mut Vec::new(), &mut all);
        let problem = Problem::new(&case.table, case.capacities.clone())
            .unwrap()
            .with_sites(|own| own % case.types > 0);
        let total: u64 = case.table.weights().iter().sum();
        for quota in [None, Some(Quota::Budget(seed % 7)), Some(Quota::Target(total * 3 / 4))] {
            let admitted =
                all.iter().filter(|own| quota.map_or(own.1, |quota| quota.admits(own.0)));
            let best = match quota {
                Some(Quota::Budget(_)) => admitted.map(|own| own.0.weight).max(),
                _ => admitted.map(|own| own.0.cost).min(),
            };
            let answer = solve(&problem, quota, seed, &Run::new());
            match answer.outcome() {
                Outcome::Found(plan) => {
                    let holders: Vec<_> =
                        (0..case.table.row_count() as u32).map(|row| plan.holder(row)).collect();
                    assert_eq!(case.judge(&holders), Some(plan.tally()), "{seed} {quota:?}");
                    assert!(
                        quota.map_or(!holders.contains(&None), |quota| quota.admits(plan.tally())),
                        "{seed} {quota:?}"
                    );
                    let values = [answer.bound().measure(plan.tally()), answer.bound().value()];
                    assert_eq!(values.map(Some), [best; 2], "{seed} {quota:?}");
                    outcomes[0] += 1;
                }
                Outcome::Short(rows) => {
                    let mut rooms = vec![0; case.capacities.len()];
                    for &column in rows.iter().flat_map(|&row| problem.table().row(row)) {
                        let room = &mut rooms[column as usize / case.types];
                        *room = problem.capacity(column).max(*room);
                    }
                    let load: u64 =
                        rows.iter().map(|&row| case.table.weights()[row as usize]).sum();
                    let spare = quota.map_or(0, |quota| total - quota.limit());
                    let is_stranded = quota.is_none() && problem.table().row(rows[0]).is_empty();
                    assert!(
                        best.is_none() && (is_stranded || load > rooms.iter().sum::<u64>() + spare),
                        "{seed} {quota:?}"
                    );
                    outcomes[1] += 1;
                }
                outcome => {
                    assert_eq!((outcome, best), (&Outcome::Unpackable, None), "{seed} {quota:?}");
                    outcomes[2] += 1;
                }
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 5), "{outcomes:?}");
}
