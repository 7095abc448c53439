use std::{num::NonZeroUsize, time::Duration};

use segcover_core::{Algorithm, Run};

use crate::Error;

/// The stack to give each thread of a rayon pool of your own in which [`solve`](crate::solve()) runs.
///
/// Waiting threads take on other work meanwhile, which nests. Untouched stack is free. The threads
/// that segcover starts have this much.
pub const STACK_BYTES: usize = segcover_table::raw::STACK_BYTES;

/// How to solve. What to solve is all in the instance.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) epsilon: f64,
    pub(crate) seed: u64,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) run: Run,
    pub(crate) is_logged: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            epsilon: 0.5,
            seed: 0,
            threads: None,
            time_limit: None,
            run: Run::new(),
            is_logged: false,
        }
    }
}

impl Options {
    /// [`Algorithm::Auto`] with seed 0, on all cores, for a fixed amount of work.
    ///
    /// Without a time limit, the answer depends only on the instance and the seed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the ε of [`Algorithm::Ptas`]. The default is 0.5.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets the seed of the search.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads, in place of the current rayon pool.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Improves for this long, or until the cover is optimal. A first cover is always completed.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Lets the holder of `run` watch and interrupt the solver. Its time limit applies too.
    #[must_use]
    pub fn with_run(self, run: Run) -> Self {
        Self { run, ..self }
    }

    /// Has [`solve`](crate::solve()) keep its reasoning as [`Answer::proof_log`](crate::Answer::proof_log), or refuse at once
    /// if it cannot. [`least_size`](crate::least_size) refuses it, and a curve does without.
    #[must_use]
    pub fn with_proof_log(self) -> Self {
        Self { is_logged: true, ..self }
    }

    /// Does `work` on these threads, in a run whose time limit starts now.
    pub(crate) fn install<T: Send>(
        &self,
        work: impl FnOnce(&Run) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let limit = self.time_limit.into_iter().chain(self.run.time_left()).min();
        let run = limit.map_or_else(|| self.run.clone(), |limit| self.run.with_time_limit(limit));
        segcover_table::raw::on_threads(self.threads, || work(&run)).map_err(Error::Threads)?
    }
}
