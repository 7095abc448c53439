//! Messages and failures as Python has them: with keywords, and as exceptions.

use std::io::ErrorKind;

use pyo3::{PyErr, exceptions::PyValueError, import_exception};
use segcover_cli::embed::{Failure, FailureKind};
use segcover_io::{Mention, Message, Setting};

import_exception!(segcover._errors, NoCoverError);
import_exception!(segcover._errors, MissingFileError);
import_exception!(segcover._errors, FileError);

const SWITCHES: [Setting; 5] =
    [Setting::AtNodes, Setting::ConflictFree, Setting::Whole, Setting::Unsplit, Setting::Turn];

pub(crate) fn worded(message: &Message) -> String {
    message.worded(keyword)
}

fn keyword(mention: &Mention) -> String {
    let name = mention.setting().name();
    // A word in capitals stands for a value.
    let is_bare =
        |value: &str| value.parse::<f64>().is_ok() || value.chars().all(char::is_uppercase);
    match mention.value() {
        None if SWITCHES.contains(&mention.setting()) => format!("{name}=True"),
        None => format!("{name}="),
        Some(value) if is_bare(value) => format!("{name}={value}"),
        Some(value) => format!("{name}={value:?}"),
    }
}

pub(crate) fn raised(Failure { message, kind }: Failure) -> PyErr {
    let message = worded(&message);
    match kind {
        FailureKind::Io(ErrorKind::NotFound) => MissingFileError::new_err(message),
        FailureKind::Io(_) => FileError::new_err(message),
        FailureKind::Refuted => NoCoverError::new_err(message),
        FailureKind::Invalid | FailureKind::Rejected => PyValueError::new_err(message),
    }
}
