//! The constant-factor algorithms of *Covering Segments with Unit Squares* (Acharyya, Nandy,
//! Pandit and Roy, arXiv:1607.07256), as published.
//!
//! | Function | Input | Ratio |
//! | --- | --- | --- |
//! | [`strip_greedy`] | horizontal unit segments in one strip | 1 |
//! | [`h1_strips`] | horizontal unit segments | 2 |
//! | [`hv1_sweep`] | horizontal and vertical unit segments | 3 |
//! | [`hv1_split`] | horizontal and vertical unit segments | 4 |
//! | [`strip_sweep`] | horizontal segments in one strip | 3 |
//! | [`arb_sweep`] | any | 6 |
//! | [`arb_independent`] | any | 8 |
//!
//! Each takes O(n log n) time and O(n) space. Its certificate is a set of *witnesses*: segments of
//! which no square covers two. It places at most its ratio in squares for each witness.
//!
//! A unit is the width or height of a square's reach, so oblong squares and margins are honoured.
//! Segments that existing squares cover are left out. Sites, budgets and targets are refused.
//!
//! ```
//! use segcover_continuous::hv1_sweep;
//! use segcover_geometry::{Kind, generate};
//!
//! let solution = hv1_sweep(&generate(Kind::Hv1, 1000, 1)?)?;
//! assert!(solution.cover().len() <= 3 * solution.certificate().weights().len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arbitrary;
mod open;
mod strips;
mod sweep;
mod unit;

use segcover_core::{Algorithm, Instance, Solution, Unsupported};

pub use arbitrary::{arb_independent, arb_sweep, strip_sweep};
pub use strips::{h1_strips, hv1_split, strip_greedy};
pub use unit::hv1_sweep;

/// The shape of every algorithm in this crate.
pub type Solver = fn(&Instance) -> Result<Solution, Unsupported>;

/// The function for `algorithm`, if it is one of this crate's.
pub fn solver(algorithm: Algorithm) -> Option<Solver> {
    Some(match algorithm {
        Algorithm::StripGreedy => strip_greedy,
        Algorithm::H1Strips => h1_strips,
        Algorithm::Hv1Split => hv1_split,
        Algorithm::Hv1Sweep => hv1_sweep,
        Algorithm::ArbIndependent => arb_independent,
        Algorithm::ArbSweep => arb_sweep,
        Algorithm::StripSweep => strip_sweep,
        _ => return None,
    })
}
