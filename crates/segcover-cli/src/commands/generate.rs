use anyhow::{Result, ensure};
use segcover_hardness::{Formula, SatReduction};
use segcover_io::{dimacs::write_formula, write_instance};

use super::INSTANCE_FORMATS;
use crate::{
    args::{Generate, Generated},
    console,
    destinations::Destinations,
    report::counted,
};

pub(super) fn run(args: &Generate) -> Result<()> {
    let count = args.count as usize;
    let (written, what) = match args.kind {
        Generated::Segments(kind) => {
            ensure!(args.variables.is_none(), "--variables goes with the kind formula");
            let mut destinations = Destinations::new();
            destinations.add(&args.output, &[], INSTANCE_FORMATS)?;
            let instance = segcover_geometry::generate(kind, count, args.seed)?;
            (
                destinations.write(|format, out| write_instance(&instance, format, out))?,
                format!("{}, for side 1", counted(count, "segment")),
            )
        }
        Generated::Formula => {
            let limit = SatReduction::CLAUSE_LIMIT;
            ensure!(count <= limit, "a formula may have {limit} clauses at most");
            let mut destinations = Destinations::new();
            destinations.add(&args.output, &[], &[("cnf", ())])?;
            let formula = Formula::random_drawable(
                args.variables.unwrap_or((args.count * 4 / 5).max(1)),
                count,
                args.seed,
            );
            (destinations.write(|(), out| write_formula(&formula, out))?, counted(count, "clause"))
        }
    };
    written.iter().try_for_each(|name| console::result(format_args!("wrote {name}: {what}")))
}
