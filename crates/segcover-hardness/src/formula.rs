use rand::{RngExt, SeedableRng, seq::index::sample};
use rand_pcg::Pcg64Mcg;

use crate::{Error, drawing::Comb};

/// A formula in conjunctive normal form with at most three variables to a clause.
///
/// Literals are as in DIMACS: 3 is the third variable, and −3 its negation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    variables: u32,
    clauses: Vec<Vec<i32>>,
}

impl Formula {
    /// A formula with no clauses yet.
    pub fn new(variables: u32) -> Self {
        Self { variables, clauses: Vec::new() }
    }

    /// A seeded random formula that has a drawing. With about as many clauses as variables, or a few
    /// more, both satisfiable and unsatisfiable ones are common.
    ///
    /// Takes O(`clauses`²) time. With no variables, the clauses are empty.
    pub fn random_drawable(variables: u32, clauses: usize, seed: u64) -> Self {
        /// The variables of a clause lie within a window this wide.
        const WINDOW: usize = 6;
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut formula = Self::new(variables.min(i32::MAX as u32));
        let mut sides: [Vec<Comb>; 2] = Default::default();
        while formula.clauses.len() < clauses {
            let window = WINDOW.min(formula.variables as usize);
            let first = rng.random_range(0..=formula.variables - window as u32) as i32 + 1;
            let length = rng.random_range(1..=3_usize).min(window);
            let offsets = sample(&mut rng, window, length);
            let clause: Vec<_> = offsets
                .iter()
                .map(|offset| (first + offset as i32) * if rng.random() { 1 } else { -1 })
                .collect();
            let comb = Comb::new(formula.clauses.len(), &clause);
            let side = &mut sides[usize::from(rng.random::<bool>())];
            if side.iter().all(|other| !comb.crosses(other)) {
                side.push(comb);
                formula.clauses.push(clause);
            }
        }
        formula
    }

    /// Adds a clause. It may repeat a variable, with either sign, and may be empty.
    ///
    /// # Errors
    /// If a literal is out of range, or there are more than three variables.
    pub fn add_clause(&mut self, literals: &[i32]) -> Result<(), Error> {
        if let Some(&literal) =
            literals.iter().find(|literal| !(1..=self.variables).contains(&literal.unsigned_abs()))
        {
            return Err(Error::LiteralOutOfRange(literal, self.variables));
        }
        let mut variables: Vec<_> = literals.iter().map(|literal| literal.unsigned_abs()).collect();
        variables.sort_unstable();
        variables.dedup();
        if variables.len() > 3 {
            return Err(Error::ClauseTooLong(variables.len()));
        }
        self.clauses.push(literals.to_vec());
        Ok(())
    }

    /// The number of variables.
    pub fn variables(&self) -> u32 {
        self.variables
    }

    /// The clauses, as they were added.
    pub fn clauses(&self) -> &[Vec<i32>] {
        &self.clauses
    }

    /// Checks that `assignment`, which has the first variable's value first, satisfies the formula.
    ///
    /// # Errors
    /// If its length is wrong, or a clause is false.
    pub fn check(&self, assignment: &[bool]) -> Result<(), Error> {
        if assignment.len() != self.variables as usize {
            return Err(Error::AssignmentLength(self.variables));
        }
        let is_true =
            |&literal: &i32| assignment[literal.unsigned_abs() as usize - 1] == (literal > 0);
        self.clauses
            .iter()
            .position(|clause| !clause.iter().any(is_true))
            .map_or(Ok(()), |index| Err(Error::Unsatisfied(index + 1)))
    }
}
