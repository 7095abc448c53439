//! Ctrl-C and SIGTERM. Neither leaves a half-written file behind.

use std::{
    sync::OnceLock,
    time::{Duration, Instant},
};

use segcover::Run;
use segcover_io::abandon_outputs;

/// The status of a process that SIGINT ended.
const INTERRUPTED: i32 = 130;
/// `timeout` sends its one signal twice in quick succession, which is no second press.
const SAME_PRESS: Duration = Duration::from_millis(100);

static SEARCH: OnceLock<Run> = OnceLock::new();

/// Without these handlers the signals still end the process, so a failure to set one is not fatal.
pub(crate) fn watch() {
    let mut first_press = None;
    _ = ctrlc::set_handler(move || {
        SEARCH.get().into_iter().for_each(Run::interrupt);
        if SEARCH.get().is_none()
            || first_press.get_or_insert_with(Instant::now).elapsed() > SAME_PRESS
        {
            #[expect(clippy::exit, reason = "the solver's threads cannot be unwound from here")]
            abandon_outputs(|| std::process::exit(INTERRUPTED));
        }
    });
    #[cfg(unix)]
    watch_termination();
}

/// From now on, the first Ctrl-C ends this search, and only a second one the process.
pub(crate) fn spare(search: &Run) {
    _ = SEARCH.set(search.clone());
}

#[cfg(unix)]
fn watch_termination() {
    use signal_hook::{consts::SIGTERM, iterator::Signals, low_level::emulate_default_handler};

    let Ok(mut signals) = Signals::new([SIGTERM]) else { return };
    std::thread::spawn(move || {
        signals
            .forever()
            .for_each(|signal| abandon_outputs(|| _ = emulate_default_handler(signal)));
    });
}
