//! How far a run has come, in words.

use std::sync::{Arc, Mutex, PoisonError};

use segcover::{Decimal, Progress, Run, Stopped};
use segcover_io::Network;

use crate::report::{self, grouped};

/// A window on a run, for another thread.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    run: Run,
    phase: Arc<Mutex<Phase>>,
}

/// What a run is doing. Those that solve have what they need to put its figures into words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Phase {
    #[default]
    Reading,
    Counting {
        noun: &'static str,
    },
    Costing {
        unit: Decimal,
    },
    Weighing {
        unit: Decimal,
    },
    Sizing {
        name: &'static str,
        unit: &'static str,
    },
    Tracing,
    Checking,
    Writing,
}

impl Phase {
    pub(crate) fn solving(network: &Network) -> Self {
        let instance = network.instance();
        match instance.budget() {
            _ if network.problem().least.is_some() => {
                Self::Sizing { name: report::size_name(network), unit: network.size_unit() }
            }
            Some(_) => Self::Weighing { unit: instance.weight_value(1) },
            None if instance.has_costs() => Self::Costing { unit: instance.cost_value(1) },
            None => Self::Counting { noun: report::placed(network) },
        }
    }

    fn describe(self, progress: Progress) -> String {
        let amounts = |unit: Decimal| {
            [progress.value, progress.bound]
                .map(|units| grouped(Decimal::new(units.into(), unit.last_place())))
        };
        match self {
            Self::Counting { noun } => {
                let [count, least] = amounts(1.into());
                format!("{count} {noun}s, at least {least} are needed")
            }
            Self::Costing { unit } => {
                let [cost, least] = amounts(unit);
                format!("cost {cost}, at least {least} is needed")
            }
            Self::Weighing { unit } => {
                let [weight, most] = amounts(unit);
                format!("{weight} covered, at most {most} can be")
            }
            Self::Sizing { name, unit } => {
                let [size, least] =
                    [progress.size, progress.size_bound].map(Option::unwrap_or_default);
                format!("{name} {size}{unit}, at least {least}{unit} is needed")
            }
            _ => {
                let gap = 1.0 - progress.value as f64 / progress.bound.max(1) as f64;
                format!("the curve is {:.2}% below its bound on average", 100.0 * gap)
            }
        }
    }
}

impl Watch {
    /// One for a run that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// The run, by which it can be interrupted.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// What it is doing, or its best cover and bound, in a line.
    pub fn status(&self) -> String {
        let phase = *self.phase.lock().unwrap_or_else(PoisonError::into_inner);
        match (phase, self.run.progress()) {
            (Phase::Reading, _) => "reading".to_owned(),
            (Phase::Checking, _) => "checking".to_owned(),
            (Phase::Writing, _) => "writing".to_owned(),
            _ if self.run.stopped() == Some(Stopped::Interrupt) => {
                "interrupted; checking the best cover".to_owned()
            }
            (_, None) => "finding a first cover".to_owned(),
            (_, Some(progress)) => phase.describe(progress),
        }
    }

    pub(crate) fn enter(&self, phase: Phase) {
        *self.phase.lock().unwrap_or_else(PoisonError::into_inner) = phase;
    }
}
