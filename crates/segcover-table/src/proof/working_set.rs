//! The loop that solves a program on a working set of its rows and columns.

use super::{
    dual::Dual,
    first_order::Stepper,
    products::{coverage, loads},
    program::{Accuracy, Iterate, Program},
    simplex,
};
use crate::{Effort, lists::pick};

/// Iterations between two looks at the bound. A look costs about four.
const FIRST_BURST: usize = 64;
/// Bursts grow to this, since each new working set forgets the momentum of the last.
const LONGEST_BURST: usize = 512;
/// Below this many entries a working set saves less than it costs.
const WORKING_SET_FROM: usize = 20_000;
/// A row stays in the working set while it is covered by less than this beyond its need.
pub const ROW_SURPLUS: f32 = 0.1;
/// Unused columns in the working set for each used one. The most loaded are taken.
const SPARE_COLUMNS: f32 = 1.0;
/// A row with no coverage is priced as if it had gained this share of a typical weight. Without that, a set has too few
/// columns for new rows, and the cover swings between too large and too small.
const LOOKAHEAD: f32 = 0.7;

impl Program<'_> {
    /// Improves `iterate`. Returns the best dual seen, and whether the gap was reached.
    pub fn solve(
        &self,
        iterate: &mut Iterate,
        accuracy: Accuracy,
        effort: &mut Effort,
    ) -> (Dual, bool) {
        if iterate.age == 0
            && let Some(optimum) = simplex::solve(self, effort)
        {
            *iterate = optimum;
            return (Dual::new(self, &iterate.y), true);
        }
        let mut whole =
            (self.table.entries() < WORKING_SET_FROM).then(|| Stepper::new(*self, iterate));
        let mut best = Dual::empty(self.table);
        let mut done = 0;
        loop {
            let burst = (done / 2).clamp(FIRST_BURST, LONGEST_BURST);
            match &mut whole {
                Some(stepper) => stepper.run(iterate, FIRST_BURST, effort),
                None if iterate.age < FIRST_BURST => {
                    Stepper::new(*self, iterate).run(iterate, FIRST_BURST, effort)
                }
                None => self.run_on_working_set(
                    iterate,
                    burst.max(iterate.age.min(2 * LONGEST_BURST) / 4),
                    effort,
                ),
            }
            done += if whole.is_some() { FIRST_BURST } else { burst };
            if effort.run().is_over() && best.value() > 0.0 {
                return (best, false);
            }
            let dual = Dual::new(self, &iterate.y);
            effort.spend(4 * self.table.entries() as u64);
            if dual.value() >= best.value() {
                best = dual;
            }
            let converged = self.estimate_primal(&iterate.x) - best.value() <= accuracy.gap;
            if converged
                || best.value() > accuracy.enough
                || done >= accuracy.iterations
                || effort.is_spent()
            {
                return (best, converged);
            }
        }
    }

    /// The cost of `x`, plus a guess at the cost of mending what it lacks.
    fn estimate_primal(&self, x: &[f32]) -> f64 {
        let mending = 0.5 * self.table.mean_cost() as f32;
        let lacking = coverage(self.table, x).into_iter().enumerate().map(|(row, covered)| {
            f64::from(
                (self.table.needs()[row] as f32 - covered).max(0.0)
                    * self.caps.map_or(mending, |caps| caps[row].min(mending)),
            )
        });
        lacking.sum::<f64>()
            + x.iter()
                .zip(self.table.costs())
                .map(|(&x, &cost)| f64::from(x) * cost as f64)
                .sum::<f64>()
    }

    /// Iterates on the rows and columns that matter now. Shorter lists also allow longer steps.
    fn run_on_working_set(&self, iterate: &mut Iterate, iterations: usize, effort: &mut Effort) {
        let table = self.table;
        let covered = coverage(table, &iterate.x);
        let rows: Vec<_> = (0..table.row_count())
            .filter(|&row| {
                iterate.y[row] > 0.0 || covered[row] < self.table.needs()[row] as f32 + ROW_SURPLUS
            })
            .map(|row| row as u32)
            .collect();

        // A row that lacks coverage is about to gain weight, so its columns are about to matter.
        let (count, total) = iterate
            .y
            .iter()
            .filter(|&&y| y > 0.0)
            .fold((1.0, 0.0), |(count, total), y| (count + 1.0, total + y));
        let ahead = |row: usize| {
            let lack = (1.0 - covered[row] / table.needs()[row] as f32).max(0.0);
            (iterate.y[row] + LOOKAHEAD * lack * total / count)
                .min(self.caps.map_or(f32::INFINITY, |caps| caps[row]))
        };
        let mut fullness = loads(table, &Vec::from_iter((0..table.row_count()).map(ahead)));
        fullness
            .iter_mut()
            .zip(table.costs())
            .for_each(|(load, &cost)| *load = (*load + 1e-6) / (cost as f32 + 1e-6));
        let mut chosen: Vec<_> = iterate
            .x
            .iter()
            .zip(&fullness)
            .map(|(&x, &fullness)| x > 0.0 || fullness >= 1.0)
            .collect();
        let mut spare: Vec<_> =
            (0..table.column_count()).filter(|&column| !chosen[column]).collect();
        let wanted = ((table.column_count() - spare.len()) as f32 * SPARE_COLUMNS) as usize;
        if wanted < spare.len() {
            spare.select_nth_unstable_by(wanted, |&a, &b| fullness[b].total_cmp(&fullness[a]));
        }
        spare.iter().take(wanted).for_each(|&column| chosen[column] = true);
        for &row in rows.iter().filter(|&&row| covered[row as usize] == 0.0) {
            let fullest = table
                .row(row)
                .iter()
                .max_by(|&&a, &&b| fullness[a as usize].total_cmp(&fullness[b as usize]));
            fullest.into_iter().for_each(|&column| chosen[column as usize] = true);
        }

        let part = table.restricted(
            rows,
            (0..).zip(chosen).filter(|&(_, chosen)| chosen).map(|(column, _)| column).collect(),
        );
        effort.spend(3 * table.entries() as u64 + 12 * part.table().entries() as u64);
        let caps = self.caps.map(|caps| pick(caps, part.rows()));
        let mut inner = Iterate {
            x: pick(&iterate.x, part.columns()),
            y: pick(&iterate.y, part.rows()),
            ..*iterate
        };
        Stepper::new(Program { table: part.table(), caps: caps.as_deref(), ..*self }, &inner)
            .run(&mut inner, iterations, effort);
        part.columns().iter().zip(inner.x).for_each(|(&column, x)| iterate.x[column as usize] = x);
        part.rows().iter().zip(inner.y).for_each(|(&row, y)| iterate.y[row as usize] = y);
        (iterate.primal_weight, iterate.age) = (inner.primal_weight, inner.age);
    }
}

#[cfg(test)]
mod tests {
    use segcover_core::Run;

    use super::*;
    use crate::testing::random_tables;

    #[test]
    fn simplex_and_first_order_agree() {
        for table in random_tables(200) {
            let program = Program::of(&table);
            let effort = &mut Effort::unlimited(&Run::new());
            let optimum: f32 = simplex::solve(&program, effort).unwrap().y.iter().sum();

            // An iterate that has an age skips the simplex method.
            let mut iterate = Iterate { age: 1, ..Iterate::zero(&table) };
            let accuracy = Accuracy { gap: 1e-3, enough: f64::INFINITY, iterations: 100_000 };
            let (dual, converged) = program.solve(&mut iterate, accuracy, effort);
            assert!(
                converged && (dual.value() - f64::from(optimum)).abs() < 5e-3,
                "{} {optimum}",
                dual.value()
            );
        }
    }
}
