//! Open columns and an assignment that overfills none, with a journal to take moves back.

use segcover_table::Tally;

use crate::problem::{NONE, Plan, Problem};

#[derive(Clone, Copy)]
enum Step {
    /// A row, and the column that it left.
    Moved(u32, u32),
    Opened(u32),
    Closed(u32),
}

pub(crate) struct State<'a> {
    pub(crate) problem: &'a Problem,
    holders: Vec<u32>,
    members: Vec<Vec<u32>>,
    unserved: Vec<u32>,
    /// The position of each row in its list of those two.
    places: Vec<u32>,
    rooms: Vec<u64>,
    /// Without the existing ones.
    open: Vec<u32>,
    at_sites: Vec<u32>,
    /// For each row, the open columns that reach it.
    reachers: Vec<Vec<u32>>,
    /// What it hurts to leave each row unserved, and the sum over those that are.
    penalties: Vec<u64>,
    missed: u64,
    tally: Tally,
    journal: Vec<Step>,
    /// What was done since this was last taken, in the units of an `Effort`.
    pub(crate) work: u64,
}

impl<'a> State<'a> {
    /// Only the existing columns are open, and no row is served.
    pub(crate) fn new(problem: &'a Problem, penalties: Vec<u64>) -> Self {
        let (rows, columns) = (problem.rows().len(), problem.columns().len());
        let mut state = Self {
            problem,
            holders: vec![NONE; rows],
            members: vec![Vec::new(); columns],
            unserved: problem.rows().collect(),
            places: problem.rows().collect(),
            rooms: problem.columns().map(|own| problem.capacity(own)).collect(),
            open: Vec::new(),
            at_sites: vec![NONE; columns],
            reachers: vec![Vec::new(); rows],
            missed: penalties.iter().sum(),
            penalties,
            tally: Tally::default(),
            journal: Vec::new(),
            work: 20 * (rows + columns) as u64,
        };
        (0..problem.existing).for_each(|column| state.switch_on(column));
        state.open.clear();
        state
    }

    /// Takes up `plan`, and keeps the penalties.
    pub(crate) fn adopt(&mut self, plan: &Plan) {
        *self = Self::new(self.problem, std::mem::take(&mut self.penalties));
        plan.columns.iter().for_each(|&column| _ = self.try_open(column));
        self.problem.rows().for_each(|row| self.shift(row, plan.holders[row as usize]));
        self.commit();
    }

    /// Columns that serve nothing are left out.
    pub(crate) fn plan(&self) -> Plan {
        let used = self.open.iter().copied().filter(|&own| !self.members(own).is_empty());
        let mut columns: Vec<_> = (0..self.problem.existing).chain(used).collect();
        columns.sort_unstable();
        let tally = Tally { cost: self.problem.table.cost_of(&columns), ..self.tally };
        Plan { columns, holders: self.holders.clone(), tally }
    }

    #[inline]
    pub(crate) fn holder(&self, row: u32) -> u32 {
        self.holders[row as usize]
    }

    #[inline]
    pub(crate) fn members(&self, column: u32) -> &[u32] {
        &self.members[column as usize]
    }

    #[inline]
    pub(crate) fn reachers(&self, row: u32) -> &[u32] {
        &self.reachers[row as usize]
    }

    #[inline]
    pub(crate) fn room(&self, column: u32) -> u64 {
        self.rooms[column as usize]
    }

    #[inline]
    pub(crate) fn penalty(&self, row: u32) -> u64 {
        self.penalties[row as usize]
    }

    /// The open column at the site of this one, or `NONE`.
    #[inline]
    pub(crate) fn occupant(&self, column: u32) -> u32 {
        self.at_sites[self.problem.site(column)]
    }

    pub(crate) fn unserved(&self) -> &[u32] {
        &self.unserved
    }

    pub(crate) fn open_columns(&self) -> &[u32] {
        &self.open
    }

    pub(crate) fn missed(&self) -> u64 {
        self.missed
    }

    pub(crate) fn tally(&self) -> Tally {
        self.tally
    }

    /// Raises the penalty of each unserved row.
    pub(crate) fn penalise(&mut self, amounts: &[u64]) {
        for &row in &self.unserved {
            self.penalties[row as usize] += amounts[row as usize];
            self.missed += amounts[row as usize];
        }
        self.work += 2 * self.unserved.len() as u64;
    }

    /// Gives a row to a column that has room for it, or to `NONE`.
    pub(crate) fn assign(&mut self, row: u32, column: u32) {
        self.journal.push(Step::Moved(row, self.holder(row)));
        self.shift(row, column);
    }

    /// Opens a column, unless its site is taken.
    pub(crate) fn try_open(&mut self, column: u32) -> bool {
        let is_free = self.occupant(column) == NONE;
        if is_free {
            self.journal.push(Step::Opened(column));
            self.switch_on(column);
        }
        is_free
    }

    /// Closes a column, and adds the rows that it served to `dropped`.
    pub(crate) fn close(&mut self, column: u32, dropped: &mut Vec<u32>) {
        while let Some(&row) = self.members(column).last() {
            self.assign(row, NONE);
            dropped.push(row);
        }
        self.journal.push(Step::Closed(column));
        self.switch_off(column);
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
    }

    /// Takes back all since the last commit.
    pub(crate) fn undo(&mut self) {
        while let Some(step) = self.journal.pop() {
            match step {
                Step::Moved(row, column) => self.shift(row, column),
                Step::Opened(column) => self.switch_off(column),
                Step::Closed(column) => self.switch_on(column),
            }
        }
    }

    fn shift(&mut self, row: u32, to: u32) {
        let (at, load) = (row as usize, self.problem.load(row));
        let (from, place) = (std::mem::replace(&mut self.holders[at], to), self.places[at]);
        let list = self.members.get_mut(from as usize).unwrap_or(&mut self.unserved);
        list.swap_remove(place as usize);
        if let Some(&other) = list.get(place as usize) {
            self.places[other as usize] = place;
        }
        let list = self.members.get_mut(to as usize).unwrap_or(&mut self.unserved);
        self.places[at] = list.len() as u32;
        list.push(row);
        if from == NONE {
            self.missed -= self.penalties[at];
            self.tally.weight += load;
        } else {
            self.rooms[from as usize] += load;
        }
        if to == NONE {
            self.missed += self.penalties[at];
            self.tally.weight -= load;
        } else {
            self.rooms[to as usize] -= load;
        }
        self.work += 20;
    }

    fn switch_on(&mut self, column: u32) {
        let rows = self.problem.table.column(column);
        rows.iter().for_each(|&row| self.reachers[row as usize].push(column));
        self.at_sites[self.problem.site(column)] = column;
        self.open.push(column);
        self.tally.cost += self.problem.table.cost(column);
        self.work += 4 * rows.len() as u64;
    }

    fn switch_off(&mut self, column: u32) {
        let remove = |list: &mut Vec<u32>| {
            list.iter().rposition(|&own| own == column).map(|at| list.swap_remove(at));
        };
        let rows = self.problem.table.column(column);
        rows.iter().for_each(|&row| remove(&mut self.reachers[row as usize]));
        self.at_sites[self.problem.site(column)] = NONE;
        remove(&mut self.open);
        self.tally.cost -= self.problem.table.cost(column);
        self.work += 8 * rows.len() as u64 + self.open.len() as u64 / 4;
    }
}
