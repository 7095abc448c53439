use std::io::{self, Write};

use segcover_check::{Checker, ModelFault};
use segcover_core::{Decimal, Instance};
use segcover_table::raw::{Log, Names};

/// The reasoning behind a bound, for the proof checker [VeriPB](https://crates.io/crates/veripb).
///
/// VeriPB confirms that no solution of the model beats the bound, and [`verify_model`] that every plan is such a solution.
#[derive(Clone, Debug)]
pub struct ProofLog {
    log: Log,
    names: Names,
    bound: Decimal,
}

impl ProofLog {
    pub(crate) fn new(log: Log, names: Names, bound: Decimal) -> Self {
        Self { log, names, bound }
    }

    /// The least cost or, under a budget, the most weight.
    pub fn bound(&self) -> Decimal {
        self.bound
    }

    /// Writes the model as OPB.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_model(&self, mut out: impl Write) -> io::Result<()> {
        self.log.write_model(&self.names, &mut out)
    }

    /// Writes the proof. It recurses as deep as the search went, so give its thread [`STACK_BYTES`](crate::STACK_BYTES).
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_steps(&self, mut out: impl Write) -> io::Result<()> {
        self.log.write_steps(&self.names, &mut out)
    }
}

/// Confirms that the text of a [model](ProofLog::write_model) asks no more than `instance` does, and leaves out no
/// placement. Any bound on the model then holds for the instance.
///
/// # Errors
/// With the first thing that is wrong.
pub fn verify_model(instance: &Instance, model: &str) -> Result<(), ModelFault> {
    Checker::new(instance).model(model)
}
