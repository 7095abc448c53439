//! The default run on generated networks of equal density.

use anyhow::Result;

use super::{measure::Bench, print_header, print_row};
use crate::workspace;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The kind of network
    #[arg(long, default_value = "town")]
    kind: String,
    /// The numbers of links
    #[arg(long, value_delimiter = ',', default_value = "1000000,10000000")]
    counts: Vec<u64>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let bench = Bench::new(workspace::binary(&["--release"])?)?;

    print_header(&["links", "squares", "lower_bound", "seconds", "MB", "bytes a link"]);
    for count in &args.counts {
        let input = bench.generate(&args.kind, &count.to_string())?;
        let run = bench.solve(&input, &["--side=1".to_owned()], &[])?;
        let [squares, bound] =
            ["squares", "lower_bound"].map(|field| run.figure(field).to_string());
        print_row(&[
            count.to_string(),
            squares,
            bound,
            format!("{:.1}", run.seconds),
            run.megabytes().to_string(),
            (run.peak_bytes / count).to_string(),
        ]);
    }
    Ok(())
}
