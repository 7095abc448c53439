//! The constants of each search on a table.

/// How large windows are, and how long each is searched.
pub(crate) mod windows {
    /// The first size and steps for a full cover. A window drops its weakest choice, which is weaker in a large one.
    pub(crate) const FULL: [f64; 2] = [250.0, 15.0];
    /// Those under a quota, where small, short windows take the easy gains at little cost.
    pub(crate) const PARTIAL: [f64; 2] = [50.0, 5.0];
    /// Windows do not grow beyond these, since more rounds gain more.
    pub(crate) const LARGEST_SIZE: f64 = 150.0;
    pub(crate) const MOST_STEPS: f64 = 250.0;
    /// A round stalls if it saves less than this share of the cost.
    pub(crate) const STALL: f64 = 0.002;
    /// If windows share more than this share of their rows, they are too small to have any freedom.
    pub(crate) const ENTANGLED: f64 = 0.4;
    /// Even then windows stop growing here, since a step takes time in proportion to their size.
    pub(crate) const ENTANGLED_SIZE: f64 = 2000.0;
    /// Sizes vary by these factors, so that borders fall elsewhere in each round.
    pub(crate) const SIZE_SPREAD: std::ops::Range<f64> = 0.7..1.4;
    /// After a stall, steps and sizes grow by these factors.
    pub(crate) const STEPS_GROWTH: f64 = 1.5;
    pub(crate) const SIZE_GROWTH: f64 = 1.1;
    pub(crate) const ENTANGLED_GROWTH: f64 = 2.0;
    /// A window that has all of the cover is searched this many times at once, so that it is parallel too.
    pub(crate) const LONE_WINDOW_ATTEMPTS: usize = 2;
}

/// The weighting search for full covers.
pub(crate) mod swap {
    /// Rows with at most this many columns on average get shortlists of this length, which are faster.
    pub(crate) const SHORT: usize = 4;
    /// The length of other shortlists. Twice as many columns measure no better.
    pub(crate) const LONG: usize = 16;
    /// After so many steps for each column of the cover, shortlists have shown what they can. From then
    /// on, one in `RENEWAL_ODDS` is drawn anew when it is used.
    pub(crate) const STEPS_BEFORE_RENEWAL: u64 = 250;
    pub(crate) const RENEWAL_ODDS: u32 = 10;
    /// A column that was added stays for so many steps, and one that was dropped stays out for `BAN_STEPS`.
    pub(crate) const REST_STEPS: std::ops::Range<u64> = 1..3;
    pub(crate) const BAN_STEPS: u64 = 2;
    /// Weights rise by 1. Starting above 1 keeps the first rises from upsetting a good cover.
    pub(crate) const FIRST_WEIGHT: i32 = 4;
    /// A row starts a round with this share of what it had gained by the end of the last.
    pub(crate) const REMEMBERED_SHARE: f32 = 0.9;
    /// With unequal costs, the first weight is for the cheapest row, or for one that costs this share of the mean.
    pub(crate) const LEAST_COST_SHARE: f32 = 0.25;
    /// With unequal costs a swap is seldom one for one, so an attempt heeds the loss by one of these shares.
    pub(crate) const CAUTIONS: [f32; 3] = [1.0, 0.5, 0.01];
    /// A window keeps the columns up to one of these reduced costs. Low limits are fast, and high ones
    /// keep every cover within reach.
    pub(crate) const REDUCED_COST_LIMITS: [f32; 6] = [0.1, 0.2, 0.4, 0.8, 1.0, 1.0];
    /// Turns a reduced cost into a handicap, so that a fifth of a column's cost outweighs chance.
    pub(crate) const HANDICAP: f32 = 5.0;
}

/// How a part's work is divided between swaps and a source's slides.
pub(crate) mod blend {
    pub(crate) const FIRST_SLIDE_SHARE: f64 = 0.4;
    /// Each kind of move keeps this share, so that it can still show its worth.
    pub(crate) const LEAST_SHARE: f64 = 0.1;
    /// An epoch moves the share this far towards what it earned. Gains are few, and so noisy.
    pub(crate) const LEARNING_RATE: f64 = 0.3;
}

/// Annealing for partial covers, move by move.
pub(crate) mod anneal {
    /// Steps between two adjustments of the temperature and the price.
    pub(crate) const STRETCH: u64 = 64;
    /// The temperature falls from a random share of a column's price in this range, to `COLDEST` of it.
    pub(crate) const HEAT: std::ops::Range<f64> = 0.02..0.12;
    pub(crate) const COLDEST: f64 = 0.008;
    /// The cost that is aimed at differs from the start's by so many typical columns.
    pub(crate) const AIM: std::ops::Range<f64> = -1.5..1.5;
    /// The price can change by e to this power in one run, and by a share between these in one stretch.
    pub(crate) const STEERING: f64 = 3.0;
    pub(crate) const GENTLEST_STEERING: f64 = 0.0005;
    pub(crate) const SHARPEST_STEERING: f64 = 0.03;
    /// A column that is worth dropping goes in one step of so many, which leaves the others for swaps.
    pub(crate) const DROP_ODDS: u32 = 4;
    /// Rows in order mostly depend on the same few columns, so only the latest are looked through.
    pub(crate) const RECENT_OVERLAPS: usize = 8;
    /// In recombination, the partial choices that are kept on each side of the current cost.
    pub(crate) const BEAM: usize = 24;
    /// Proposing single moves takes this many of its cheap steps for each step of the other searches.
    pub(crate) const PROPOSALS: u64 = 40;
}

/// Gibbs sampling for partial covers by equally dear columns.
pub(crate) mod relocate {
    /// The most pairs of a slot and a column.
    pub(crate) const MOST_SHARES: usize = 2_000_000;
    /// The most columns that a row may have on average.
    pub(crate) const LONGEST_ROW: usize = 400;
    /// The temperature falls from a random share of the least loss in this range, to `COLDEST` of it.
    pub(crate) const HEAT: std::ops::Range<f32> = 0.03..0.11;
    pub(crate) const COLDEST: f32 = 0.009;
    /// A move that loses more than this many temperatures is never drawn.
    pub(crate) const HOPELESS: f32 = 8.0;
}
