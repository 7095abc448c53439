//! Covering on a [`Table`](segcover_table::Table) whose columns fill up.
//!
//! Each row goes to one column that reaches it, and a column serves rows of at most so much weight.
//! [`solve`] runs a local search beside a Lagrangian bound, and branches if the table is small.
//!
//! ```
//! use segcover_capacity::{Outcome, Problem, solve};
//! use segcover_core::Run;
//! use segcover_table::Table;
//!
//! // The first clinic reaches all four villages, but has room for only 600 people.
//! let table = Table::new(4, [vec![0, 1, 2, 3], vec![0, 1], vec![2, 3]])?.with_weights(vec![500, 80, 120, 40])?;
//! let answer = solve(&Problem::new(&table, vec![600, 300, 300])?, None, 0, &Run::new());
//!
//! let Outcome::Found(plan) = answer.outcome() else { panic!("two clinics will do") };
//! assert_eq!((plan.columns(), answer.bound().value()), (&[0, 2][..], 2));
//! assert_eq!(plan.holder(0), Some(0));
//! # Ok::<(), segcover_table::Error>(())
//! ```

mod chains;
mod dual;
mod flow;
mod knapsack;
mod nearest;
mod packing;
mod problem;
mod search;
mod solve;
mod start;
mod state;
mod tree;
mod tuning;

pub use problem::{Plan, Problem};
pub use solve::{Answer, Outcome, solve};
#[doc(hidden)]
pub use {
    nearest::nearest,
    solve::{Known, solve_from},
};
