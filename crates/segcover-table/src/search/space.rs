//! What a search moves in.
#![allow(missing_docs, reason = "only `raw` shows these")]

use rand_pcg::Pcg64Mcg;

use super::{
    attempt::{Attempt, Outcome},
    swap,
    windows::Window,
};
use crate::{Table, covering::Covering};

/// What a search may choose from: the columns of a table, or shapes in the plane.
///
/// This trait is sealed.
pub trait Space: Sync + Moves<Self::Square> {
    /// How a choice is named in this space.
    type Square: Copy + Ord + Send + Sync;
}

/// The inside of a [`Space`] whose choices are named by `S`.
#[doc(hidden)]
pub trait Moves<S: Copy>: Covering<S> {
    /// Cuts `chosen` into groups of about `size` neighbours, and finds a group for any row.
    fn regions(&self, chosen: &[S], size: usize, rng: &mut Pcg64Mcg) -> Regions<'_, S>;

    /// What a window may choose from, its own among them.
    fn menu(&self, window: &Window<S>, rng: &mut Pcg64Mcg) -> Menu<S>;

    /// Searches for a cover of the window's rows that costs no more than its own.
    fn improve(&self, window: &Window<S>, attempt: Attempt<'_>) -> Outcome<S> {
        self.menu(window, attempt.rng).improve(attempt)
    }

    /// Another partial cover of the window, with `more` choices, if the space has a way of its own
    /// to find one. It is given as columns of a menu.
    fn drift(&self, _: &Window<S>, _more: i32, _: Attempt<'_>) -> Option<(Menu<S>, Vec<u32>)> {
        None
    }
}

/// Groups of choices, and the group in whose region a row lies.
pub type Regions<'a, S> = (Vec<Vec<S>>, Box<dyn Fn(u32) -> usize + 'a>);

/// A window's task as a table.
#[derive(Debug)]
pub struct Menu<S> {
    /// Its rows are those of the window, in order.
    pub table: Table,
    /// The choice that each column is.
    pub choices: Vec<S>,
    /// The columns that the window has now.
    pub current: Vec<u32>,
    /// For each column, how unlikely it is to be of use, from 0.
    pub handicaps: Vec<f32>,
    /// What it took to make.
    pub work: u64,
}

impl<S: Copy> Menu<S> {
    pub fn improve(&self, attempt: Attempt<'_>) -> Outcome<S> {
        let outcome = swap::improve(&self.table, &self.current, &self.handicaps, attempt)
            .map(|column| self.choices[column as usize]);
        Outcome { work: self.work + outcome.work, ..outcome }
    }
}
