//! Covering on a [`Table`] of which column reaches which row, with no geometry beneath it.
//!
//! [`solve`] reduces the table, and runs a local search beside an LP with cuts and branching. The
//! answer names columns, and comes with a bound that no cover can beat.
//!
//! ```
//! use segcover_table::{Options, Quota, Table, solve};
//!
//! // Five masts, and the villages that each reaches. Village 0 needs two.
//! let masts = [vec![0, 1], vec![1, 2], vec![2, 3], vec![0, 3], vec![0, 1, 2, 3]];
//! let table = Table::new(4, masts)?
//!     .with_costs(vec![3, 3, 3, 4, 8])?
//!     .with_needs(vec![2, 1, 1, 1])?
//!     .with_weights(vec![500, 80, 120, 40])?;
//!
//! let all = solve(&table, &Options::new())?;
//! assert_eq!((all.tally().cost, all.bound().value()), (10, 10));
//!
//! let most = solve(&table, &Options::new().with_quota(Quota::Budget(7)))?;
//! assert_eq!((most.columns(), most.tally().weight), (&[0, 3][..], 620));
//! assert!(most.is_optimal());
//! # Ok::<(), segcover_table::Error>(())
//! ```

mod covering;
mod effort;
mod engine;
mod error;
mod field;
mod greedy;
mod kernel;
mod lists;
mod log;
mod proof;
mod quota;
mod reduce;
mod search;
mod solve;
mod table;
#[cfg(test)]
mod testing;
mod trim;
mod wide;

pub use effort::Effort;
pub use error::Error;
pub use proof::{partial::PartialProver, prover::Prover};
pub use quota::{Bound, Quota, RowWeight, Tally};
pub use search::{Search, space::Space};
pub use solve::{Answer, Options, solve};
pub use table::{Part, Table};

/// The engine from inside, for the crates that make tables or work without one. It may change.
#[doc(hidden)]
pub mod raw {
    pub use crate::{
        covering::Covering,
        engine::{
            Best, Reduced, Source,
            epochs::{Incumbent, IsDone, Job, Prover as Proving, Searcher, run as run_epochs},
            pace::{Pace, STACK_BYTES, on_threads},
            provers::{EAGER, PATIENT},
        },
        field::{Choice, Field, Sheet, Sieve, Want, is_subset},
        greedy::greedy,
        kernel::Kernel,
        lists::{Lists, pick, positions_in},
        log::{Log, Names},
        proof::{
            dual::Dual,
            first_order::{Coupling, Stepper, Sums, Terms},
            knapsack::Knapsack,
            products::coverage,
            program::{Accuracy, Iterate, Program},
            working_set::ROW_SURPLUS,
        },
        search::{
            attempt::{Attempt, Outcome},
            columns::Columns,
            coverage::Coverage,
            relocate::boltzmann,
            space::{Menu, Moves, Regions},
            windows::Window,
        },
        wide::widely,
    };
}
