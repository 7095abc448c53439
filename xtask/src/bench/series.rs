//! The runs of one build on one row, a seed each, and their totals over the rows.

use std::fmt;

use super::measure::Measured;

pub(super) const HEADER: [&str; 7] =
    ["result", "bound", "certified", "gap", "seconds", "MB", "to target"];

/// A mean with its standard deviation.
#[derive(Clone, Copy, Default)]
struct Spread {
    mean: f64,
    variance: f64,
}

impl Spread {
    fn of(values: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let count = values.len() as f64;
        let mean = values.clone().sum::<f64>() / count;
        let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
        Self { mean, variance: squares / (count - 1.0).max(1.0) }
    }
}

/// The precision is that of both numbers.
impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = f.precision().unwrap_or(1);
        match self.variance {
            _ if self.mean.is_nan() => Ok(()),
            0.0 if self.mean.fract() == 0.0 => write!(f, "{}", self.mean),
            0.0 => write!(f, "{:.places$}", self.mean),
            variance => write!(f, "{:.places$} ± {:.places$}", self.mean, variance.sqrt()),
        }
    }
}

/// The result, the bound, the certified bound, the seconds and the megabytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Series([Spread; 5]);

impl Series {
    pub(super) fn of(runs: &[Measured]) -> Self {
        let figures = |run: &Measured| {
            let [result, bound, certified] = run.fields().map(|field| run.figure(field));
            [result, bound, certified, run.seconds, run.megabytes() as f64]
        };
        Self(std::array::from_fn(|at| Spread::of(runs.iter().map(move |run| figures(run)[at]))))
    }

    /// Rows are independent, so their variances add.
    pub(super) fn add(&mut self, other: Self) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own = Spread { mean: own.mean + other.mean, variance: own.variance + other.variance };
        }
    }

    /// All of [`HEADER`] but the last.
    pub(super) fn cells(self) -> [String; 6] {
        let [result, bound, certified, seconds, megabytes] = self.0;
        let gap = 100.0 * (result.mean - bound.mean).abs() / bound.mean.max(1.0);
        [
            result.to_string(),
            bound.to_string(),
            certified.to_string(),
            format!("{gap:.2}%"),
            format!("{seconds:.2}"),
            format!("{megabytes:.0}"),
        ]
    }
}

/// The seconds until the runs that came to `target` did so, and how many those are.
pub(super) fn time_to(target: Option<f64>, runs: &[Measured]) -> String {
    let Some(target) = target.filter(|_| runs.iter().all(|run| !run.trace.is_empty())) else {
        return String::new();
    };
    let times: Vec<_> = runs.iter().filter_map(|run| run.time_to(target)).collect();
    format!("{:.2} ({} of {})", Spread::of(times.iter().copied()), times.len(), runs.len())
}
