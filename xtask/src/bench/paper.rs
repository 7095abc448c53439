//! The paper's algorithms, in memory.

use std::time::Instant;

use anyhow::{Context, Result};
use segcover::{Algorithm, Run};
use segcover_geometry::{Kind, generate};

use super::{print_header, print_row};

/// The least of this many runs is taken, since noise only ever adds.
const REPEATS: usize = 7;

pub(crate) fn run() -> Result<()> {
    let inputs = [
        (Algorithm::StripGreedy, Kind::H1Strip),
        (Algorithm::H1Strips, Kind::H1),
        (Algorithm::Hv1Split, Kind::Hv1),
        (Algorithm::Hv1Sweep, Kind::Hv1),
        (Algorithm::ArbIndependent, Kind::Uniform),
        (Algorithm::ArbSweep, Kind::Uniform),
        (Algorithm::StripSweep, Kind::Strip),
    ];
    print_header(&["algorithm", "ms for 100,000", "ms for 1,000,000", "ratio"]);
    for (algorithm, kind) in inputs {
        let solve = segcover_continuous::solver(algorithm)
            .context("it is one of the constant-factor algorithms")?;
        let instances = [generate(kind, 100_000, 1)?, generate(kind, 1_000_000, 1)?];
        let mut least = [f64::INFINITY; 2];
        for size in (0..REPEATS).flat_map(|_| [0, 1]) {
            let started = Instant::now();
            std::hint::black_box(solve(&instances[size])?);
            least[size] = least[size].min(1000.0 * started.elapsed().as_secs_f64());
        }
        print_row(&[
            algorithm.to_string(),
            format!("{:.1}", least[0]),
            format!("{:.1}", least[1]),
            format!("{:.1}", least[1] / least[0]),
        ]);
    }

    let (instance, started) = (generate(Kind::Hv1, 10_000, 1)?, Instant::now());
    let squares = segcover_ptas::ptas(&instance, 0.5, &Run::new())?.cover().len();
    println!(
        "\nptas with epsilon 0.5 covers 10,000 unit segments with {squares} squares in {:.1} s",
        started.elapsed().as_secs_f64()
    );
    Ok(())
}
