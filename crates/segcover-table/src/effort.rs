use segcover_core::Run;

/// An allowance of counted work, so that results do not depend on the clock or on threads.
///
/// A unit is about a nanosecond on one core. Work stops soon after the allowance is used up or the
/// run is over.
#[derive(Clone, Debug)]
pub struct Effort {
    left: i64,
    run: Run,
}

impl Effort {
    /// An allowance of `units`, within `run`.
    pub fn new(units: u64, run: &Run) -> Self {
        Self { left: units.min(i64::MAX as u64) as i64, run: run.clone() }
    }

    /// An allowance that only the end of `run` exhausts.
    pub fn unlimited(run: &Run) -> Self {
        Self::new(u64::MAX, run)
    }

    /// Counts work that was done.
    pub fn spend(&mut self, units: u64) {
        self.left = self.left.saturating_sub_unsigned(units);
    }

    /// The units that are left.
    pub fn left(&self) -> u64 {
        self.left.max(0) as u64
    }

    /// The same, or less than 0 after an overdraft.
    pub(crate) fn balance(&self) -> i64 {
        self.left
    }

    /// Whether work must stop.
    pub fn is_spent(&self) -> bool {
        self.left <= 0 || self.run.is_over()
    }

    /// Does `work` that only the end of the run can cut short, and counts it afterwards.
    pub fn overdraw<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut unlimited = Self::unlimited(&self.run);
        let result = work(&mut unlimited);
        self.spend(i64::MAX.abs_diff(unlimited.left));
        result
    }

    /// The run that this is part of.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// Adds to the allowance. Work done beyond the last allowance is paid from this one.
    pub fn grant(&mut self, units: u64) {
        self.left = self.left.saturating_add_unsigned(units);
    }
}
