use std::collections::HashMap;

use anyhow::{Result, anyhow, ensure};
use segcover::SiteId;
use segcover_io::{Network, Site};
use segcover_lp::{Error, Export, ExportFormat};

use super::advice::out_of_reach;
use crate::{
    args,
    destinations::Destinations,
    report::{counted, grouped},
    session::Session,
};

const FORMATS: &[(&str, ExportFormat)] =
    &[("lp", ExportFormat::Lp), ("mps", ExportFormat::Mps), ("hgr", ExportFormat::HittingSet)];

/// Returns what there is to say of the file.
pub(super) fn run(args: &args::Export, session: &Session<'_>) -> Result<Vec<String>> {
    let problem = args.problem.problem(&args.input)?;
    ensure!(
        problem.least.is_none(),
        "a model has one size, so export cannot ask for the least\n  give a size, or use segcover solve"
    );
    let mut destinations = Destinations::new();
    let format = destinations.add(&args.output, &args.problem.files(&args.input), FORMATS)?;
    let network = Network::load(&args.input, &problem)?;
    session.announce(&network);
    let export = Export::new(network.instance(), format).map_err(|error| match error {
        Error::Unreachable(unreachable) => out_of_reach(&network, &unreachable).into(),
        Error::TooLarge(entries) => {
            // An entry takes about seven bytes in the leanest format.
            let gigabytes = entries as f64 * 7e-9;
            let remedy = "use a smaller side, fewer sites, or segcover solve, which needs no model";
            anyhow!("{error}; the file would be over {gigabytes:.1} GB\n  {remedy}")
        }
        Error::NotFinite => anyhow!("{error}\n  use segcover solve, or leave out --whole"),
        Error::NotAHittingSet => anyhow!("{error}\n  export to .lp or .mps"),
        other => other.into(),
    })?;
    // A site's coordinates are given back as they came.
    let centres = network.instance().sites().unwrap_or_default();
    let sites = network.sites(&(0..centres.len()).map(SiteId::new).collect::<Vec<_>>());
    let given: HashMap<_, _> = centres.iter().zip(sites.iter().map(Site::position)).collect();
    let position = |centre| given.get(&centre).copied().unwrap_or_else(|| network.position(centre));
    session.host.begins_printing();
    let written = destinations.write(|_, out| export.write_with(out, position))?;
    let matrix = export.model().matrix();
    let size = format!(
        "{}, {} and {} entries",
        counted(matrix.row_count(), "row"),
        counted(matrix.column_count(), crate::report::shape(network.instance())),
        grouped(matrix.entries())
    );
    Ok(written.iter().map(|name| format!("wrote {name}: {size}")).collect())
}
