//! `segcover._native`: the command's own code, fed from memory and run beside the interpreter.
#![cfg(feature = "python")]

mod inputs;
mod job;
mod outcome;
mod request;
mod wording;

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::{exceptions::PyRuntimeError, prelude::*};

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        inputs::Inputs,
        job::Job,
        outcome::{Outcome, restore},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        crate::detached(py, || Ok(segcover_cli::embed::main(arguments)))
    }
}

/// Does `work` without the interpreter lock. A panic becomes an ordinary exception.
fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(fault())))
}

fn fault() -> PyErr {
    PyRuntimeError::new_err("segcover stopped on a fault of its own, which it has printed")
}
