//! The terminal as a host: the progress bar, and remarks on standard error.

use std::{fmt::Write, time::Duration};

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use segcover_core::Message;

use crate::{console, progress::Watch, session::Host, signals};

const TICK: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 24;

/// Its bar shows only on a terminal, and clears itself when dropped.
pub(crate) struct Terminal {
    bar: ProgressBar,
    watch: Watch,
}

impl Terminal {
    pub(crate) fn new(watch: &Watch, time_limit: Option<Duration>) -> Self {
        let template = match time_limit {
            Some(_) => "{spinner} {elapsed_precise} [{used}] {status}",
            None => "{spinner} {elapsed_precise} {status}",
        };
        let used = move |state: &ProgressState, out: &mut dyn Write| {
            let share = time_limit.map_or(0.0, |limit| state.elapsed().div_duration_f64(limit));
            let filled = "=".repeat((share.min(1.0) * BAR_WIDTH as f64) as usize);
            _ = write!(out, "{filled:BAR_WIDTH$}");
        };
        let watched = watch.clone();
        let status =
            move |_: &ProgressState, out: &mut dyn Write| _ = out.write_str(&watched.status());
        let style = ProgressStyle::with_template(template)
            .unwrap_or_else(|_| ProgressStyle::default_spinner())
            .with_key("used", used)
            .with_key("status", status);
        let bar =
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(TICK);
        }
        Self { bar, watch: watch.clone() }
    }
}

impl Host for Terminal {
    fn note(&self, text: &Message) {
        self.bar.suspend(|| console::aside(format_args!("note: {text}")));
    }

    fn warn(&self, text: &Message) {
        self.bar.suspend(|| console::aside(format_args!("warning: {text}")));
    }

    fn begins_solving(&self) {
        signals::spare(self.watch.run());
    }

    fn begins_printing(&self) {
        self.bar.finish_and_clear();
    }
}
