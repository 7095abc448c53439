use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use crate::Decimal;

/// Why a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stopped {
    /// It did all of its work.
    #[default]
    Finished,
    /// Its time ran out.
    TimeLimit,
    /// It was interrupted.
    Interrupt,
}

/// How far a solver has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The best cover's units of cost or, under a budget, its units of covered weight. For a curve,
    /// that weight summed over the budgets.
    pub value: u64,
    /// The best bound on that value.
    pub bound: u64,
    /// In a search for the least size, the best so far. Then `value` and `bound` are 0.
    pub size: Option<Decimal>,
    /// The best bound on that size.
    pub size_bound: Option<Decimal>,
}

/// A moment at which the progress changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TracePoint {
    /// The time since [`Run::start_trace`].
    pub time: Duration,
    /// The work that was counted until then. A unit is about a nanosecond on one core.
    pub work: u64,
    /// The step that brought the change.
    pub step: &'static str,
    /// What it led to.
    pub progress: Progress,
}

/// The limits of one run, and a window on its progress.
///
/// Clones share the interrupt flag and the progress, so another thread can watch or stop a run.
#[derive(Clone, Debug, Default)]
pub struct Run {
    deadline: Option<Instant>,
    shared: Arc<Shared>,
    is_unwatched: bool,
}

#[derive(Debug, Default)]
struct Shared {
    interrupted: AtomicBool,
    log: Mutex<Log>,
}

#[derive(Debug, Default)]
struct Log {
    progress: Option<Progress>,
    /// The latest step's name, and the work until its end.
    step: Option<(&'static str, u64)>,
    trace: Option<(Instant, Vec<TracePoint>)>,
}

impl Run {
    /// A run with no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same run, ending `limit` from now.
    #[must_use]
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        // A century stands in for limits that the clock cannot hold.
        let century = Duration::from_secs(100 * 365 * 24 * 3600);
        Self { deadline: Some(Instant::now() + limit.min(century)), ..self.clone() }
    }

    /// The same run, ending earlier by `reserve` if it has a time limit.
    #[must_use]
    pub fn reserving(&self, reserve: Duration) -> Self {
        match self.time_left() {
            Some(left) => self.with_time_limit(left.saturating_sub(reserve)),
            None => self.clone(),
        }
    }

    /// The time until the limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }

    /// Asks the solver to return its best cover so far.
    pub fn interrupt(&self) {
        self.shared.interrupted.store(true, Ordering::Relaxed);
    }

    /// Why work must stop now, if it must.
    pub fn stopped(&self) -> Option<Stopped> {
        if self.shared.interrupted.load(Ordering::Relaxed) {
            return Some(Stopped::Interrupt);
        }
        (self.time_left() == Some(Duration::ZERO)).then_some(Stopped::TimeLimit)
    }

    /// Whether work must stop now.
    pub fn is_over(&self) -> bool {
        self.stopped().is_some()
    }

    /// Publishes the solver's best value and bound.
    pub fn report(&self, value: u64, bound: u64) {
        self.publish(Progress { value, bound, size: None, size_bound: None });
    }

    /// Publishes the solver's best size and the bound on it.
    pub fn report_size(&self, size: Decimal, bound: Decimal) {
        self.publish(Progress { value: 0, bound: 0, size: Some(size), size_bound: Some(bound) });
    }

    /// The same run, for work whose progress is not that of the problem.
    #[doc(hidden)]
    #[must_use]
    pub fn unwatched(&self) -> Self {
        Self { is_unwatched: true, ..self.clone() }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.shared.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn publish(&self, progress: Progress) {
        if self.is_unwatched {
            return;
        }
        let mut log = self.log();
        let (step, work) = log.step.unwrap_or(("start", 0));
        if log.progress.replace(progress) != Some(progress)
            && let Some((started, points)) = &mut log.trace
        {
            points.push(TracePoint { time: started.elapsed(), work, step, progress });
        }
    }

    /// The latest report, once there is a cover.
    pub fn progress(&self) -> Option<Progress> {
        self.log().progress
    }

    /// Says what the next reports come from, and how much work has been done.
    #[doc(hidden)]
    pub fn name_step(&self, step: &'static str, work: u64) {
        self.log().step = Some((step, work));
    }

    /// Keeps each change of the progress from now on.
    pub fn start_trace(&self) {
        self.log().trace = Some((Instant::now(), Vec::new()));
    }

    /// The changes that were kept.
    pub fn trace(&self) -> Vec<TracePoint> {
        self.log().trace.as_ref().map_or(Vec::new(), |trace| trace.1.clone())
    }
}
