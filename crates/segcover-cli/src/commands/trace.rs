//! The trace of a run, as CSV.

use std::io::{self, Write};

use segcover::{Instance, Run};

/// The cover and the bound are costs, weights or sizes, as the summary has them.
pub(crate) fn write(run: &Run, instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let amount = |units: u64| match instance.budget() {
        Some(_) => instance.weight_value(units),
        None => instance.cost_value(units),
    };
    writeln!(out, "seconds,work,cover,bound,step")?;
    run.trace().iter().try_for_each(|point| {
        let (seconds, progress) = (point.time.as_secs_f64(), point.progress);
        let cover = progress.size.unwrap_or_else(|| amount(progress.value));
        let bound = progress.size_bound.unwrap_or_else(|| amount(progress.bound));
        writeln!(out, "{seconds:.4},{},{cover},{bound},{}", point.work, point.step)
    })
}
