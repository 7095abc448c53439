//! What a question is asked with, besides its arguments.

use std::time::Duration;

use anyhow::{Context, Result};
use segcover::{Options, Run};
use segcover_core::{Message, message};
use segcover_io::{Network, Sources};

use crate::{progress::Watch, request::SolverOptions};

/// Whoever asks: the terminal, or another program.
pub trait Host: Sync {
    /// Says how a file was read.
    fn note(&self, text: &Message);

    /// Says what may make the answer other than was meant.
    fn warn(&self, text: &Message);

    /// From now on, an interrupt gives an answer.
    fn begins_solving(&self) {}

    /// A file is about to go to standard output.
    fn begins_printing(&self) {}
}

/// One question, from its reading to its report.
pub struct Session<'a> {
    pub(crate) sources: Sources,
    pub(crate) watch: Watch,
    pub(crate) host: &'a dyn Host,
}

impl<'a> Session<'a> {
    /// Paths among the arguments may name `sources`.
    pub fn new(sources: Sources, watch: Watch, host: &'a dyn Host) -> Self {
        Self { sources, watch, host }
    }

    /// Tells the user how the input was read.
    pub(crate) fn announce(&self, network: &Network) {
        let [notes, warnings] = network.messages();
        notes.iter().for_each(|note| self.host.note(note));
        // The plane depends on the size, and one that is searched for is not known yet.
        if network.problem().least.is_none() {
            self.announce_plane(network);
        }
        warnings.iter().for_each(|warning| self.host.warn(warning));
    }

    pub(crate) fn announce_plane(&self, network: &Network) {
        if let Some((plane, text)) = network.projection().zip(network.proj_string()) {
            self.host.note(&message!("using the {plane}\n  for a GIS: {text}"));
        }
    }

    /// Does `work` on the threads that were asked for, in a run whose time limit starts now.
    pub(crate) fn with_threads<T: Send>(
        &self,
        solver: &SolverOptions,
        work: impl FnOnce(&Run) -> Result<T> + Send,
    ) -> Result<T> {
        let run = self.watch.run();
        solver.trace.iter().for_each(|_| run.start_trace());
        let run = solver.time_limit.map_or_else(|| run.clone(), |limit| run.with_time_limit(limit));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(solver.threads.map_or(0, usize::from))
            .stack_size(segcover::STACK_BYTES);
        pool.build().context("cannot start the threads")?.install(|| work(&run))
    }

    /// The solver's options, for a run that leaves so much time for `writing`.
    pub(crate) fn start_solving(
        &self,
        solver: &SolverOptions,
        run: &Run,
        writing: Duration,
    ) -> Options {
        let options = Options::new().with_algorithm(solver.algorithm).with_seed(solver.seed);
        solver
            .epsilon
            .into_iter()
            .fold(options.with_run(run.reserving(writing)), Options::with_epsilon)
    }
}

impl std::fmt::Debug for Session<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("watch", &self.watch).finish_non_exhaustive()
    }
}
