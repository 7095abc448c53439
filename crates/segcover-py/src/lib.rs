//! `segcover._native`: the command's own code, fed from memory and run beside the interpreter.
#![cfg(feature = "python")]

mod inputs;
mod job;
mod outcome;

use std::{
    io::ErrorKind,
    panic::{AssertUnwindSafe, catch_unwind},
};

use pyo3::{
    exceptions::{PyFileNotFoundError, PyOSError, PyRuntimeError, PyValueError},
    prelude::*,
};
use segcover_cli::embed::Failure;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{inputs::Inputs, job::Job, outcome::Outcome};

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

fn raised(Failure { message, io }: Failure) -> PyErr {
    match io {
        Some(ErrorKind::NotFound) => PyFileNotFoundError::new_err(message),
        Some(_) => PyOSError::new_err(message),
        None => PyValueError::new_err(message),
    }
}
