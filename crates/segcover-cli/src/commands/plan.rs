//! A checked plan, which can be written at once or later.

use std::path::PathBuf;

use segcover::{Certificate, Cover, ProofLog, Run, Summary};
use segcover_io::{Network, Plan, RunSettings};

use crate::{
    destinations::{Destinations, PlanFiles, scene},
    failure::Failure,
    session::Host,
};

/// A network with its answer.
#[derive(Debug)]
pub struct CheckedPlan {
    /// What was asked and what was reached, for its pictures.
    pub(crate) caption: String,
    pub(super) network: Network,
    pub(super) cover: Cover,
    pub(super) certificate: Certificate,
    pub(super) summary: Summary,
    pub(super) settings: RunSettings,
    pub(crate) run: Run,
    pub(crate) proof_log: Option<ProofLog>,
    /// The files that were read, which are never replaced.
    pub(super) inputs: Vec<PathBuf>,
}

impl CheckedPlan {
    /// What the writers take.
    pub fn plan(&self) -> Plan<'_> {
        Plan::new(&self.network, &self.cover, &self.certificate, &self.summary)
            .with_settings(self.settings.clone())
    }

    /// Its picture as PNG, which stays small for any network. Without coordinates it has none.
    ///
    /// # Errors
    /// If it is too large to be drawn.
    pub fn png(&self) -> std::io::Result<Option<Vec<u8>>> {
        self.network
            .has_coordinates()
            .then(|| scene::of(&self.plan(), &self.caption, false).png())
            .transpose()
    }

    /// Writes all of `files`, or none.
    ///
    /// # Errors
    /// If one cannot be written, or its format does not suit the coordinates.
    pub fn write(&self, files: &PlanFiles, host: &dyn Host) -> Result<(), Failure> {
        let destinations = Destinations::for_plan(files, &self.inputs)?;
        destinations.check(&self.network, host)?;
        Ok(destinations.write_plan(self, host).map(drop)?)
    }
}
