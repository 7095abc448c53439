//! From a file to a plan, by the paper's sweep: `cargo run --example from_file fixtures/town.csv 500`.
//!
//! It needs only the crates `segcover` and `segcover-io`.

use std::{
    env,
    error::Error,
    io::{Write, stdout},
};

use segcover::{Algorithm, Options, solve};
use segcover_io::{Network, Problem};

fn main() -> Result<(), Box<dyn Error>> {
    let (Some(path), Some(side)) = (env::args().nth(1), env::args().nth(2)) else {
        return Err("give a file of links, and the side of a square".into());
    };
    let mut problem = Problem::default();
    problem.side = Some(side.parse()?);
    let network = Network::load(path.as_ref(), &problem)?;

    let answer = solve(network.instance(), &Options::new().with_algorithm(Algorithm::ArbSweep))?;
    for square in answer.cover().squares() {
        let [x, y] = network.position(square.centre());
        writeln!(stdout(), "{x},{y}")?;
    }
    Ok(())
}
