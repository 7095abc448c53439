//! A question on a thread of its own, so that Python can watch it and handle Ctrl-C.

use std::{
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread::JoinHandle,
    time::Duration,
};

use pyo3::{prelude::*, types::PyDict};
use segcover_cli::embed::{self, Failure, Host, Report, Session, Watch};
use segcover_io::Message;

use crate::{
    detached, fault,
    inputs::Inputs,
    outcome::Outcome,
    request::Keywords,
    wording::{raised, worded},
};

/// As much as a process has for its main thread.
const STACK_BYTES: usize = 8 << 20;

/// Keeps what is said until Python asks for it, each with whether it is a warning.
#[derive(Default)]
pub(crate) struct Remarks(Mutex<Vec<(bool, String)>>);

impl Remarks {
    pub(crate) fn take(&self) -> Vec<(bool, String)> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn push(&self, is_warning: bool, text: &Message) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((is_warning, worded(text)));
    }
}

impl Host for Remarks {
    fn note(&self, text: &Message) {
        self.push(false, text);
    }

    fn warn(&self, text: &Message) {
        self.push(true, text);
    }
}

/// `solve`, `verify` or `curve`, under way.
#[pyclass(frozen, module = "segcover._native")]
pub(crate) struct Job {
    watch: Watch,
    remarks: Arc<Remarks>,
    /// Nothing is sent; the thread hangs up when it ends.
    done: Mutex<Receiver<()>>,
    thread: Mutex<Option<JoinHandle<Result<Report, Failure>>>>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(question: &str, keywords: &Bound<'_, PyDict>, inputs: &Inputs) -> PyResult<Self> {
        let request = Keywords(keywords).request(question)?;
        let ((sender, done), watch, remarks) =
            (mpsc::channel(), Watch::new(), Arc::<Remarks>::default());
        let (sources, watched, host) =
            (inputs.sources.clone(), watch.clone(), Arc::clone(&remarks));
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _hangs_up_on_drop = sender;
            embed::ask(&request, &Session::new(sources, watched, &*host))
        })?;
        Ok(Self { watch, remarks, done: Mutex::new(done), thread: Mutex::new(Some(thread)) })
    }

    /// Whether it is done within so many milliseconds. Ctrl-C may discard this answer, so the outcome
    /// is fetched apart.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<bool> {
        detached(py, || {
            let done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
            Ok(done.recv_timeout(Duration::from_millis(milliseconds))
                != Err(RecvTimeoutError::Timeout))
        })
    }

    /// What came of it, once it is done.
    fn outcome(&self, py: Python<'_>) -> PyResult<Outcome> {
        let thread =
            self.thread.lock().unwrap_or_else(PoisonError::into_inner).take().ok_or_else(fault)?;
        detached(py, || thread.join().map_err(|_| fault())?.map(Outcome).map_err(raised))
    }

    /// Asks for the best answer so far.
    fn interrupt(&self) {
        self.watch.run().interrupt();
    }

    /// What it is doing, in a line.
    fn status(&self) -> String {
        self.watch.status()
    }

    /// The notes and warnings since the last call.
    fn take_remarks(&self) -> Vec<(bool, String)> {
        self.remarks.take()
    }
}
