//! Among the assignments that serve the same rows, one with short distances.

use segcover_table::{Effort, Tally};

use crate::{
    chains::{Link, apply, passes},
    problem::{NONE, Plan, Problem},
    state::State,
    tuning::CHAIN_COLUMNS,
};

/// Moves rows in chains and rings that shorten the sum of the distances, until none is found or the effort is spent.
/// All columns are open. `choices` has those of each row with their distances, the nearest first.
pub fn nearest(
    problem: &Problem,
    holders: &mut [Option<u32>],
    choices: &[Vec<(u32, u64)>],
    effort: &mut Effort,
) {
    let mut state = State::new(problem, vec![0; holders.len()]);
    let own = holders.iter().map(|own| own.unwrap_or(NONE)).collect();
    state.adopt(&Plan {
        columns: problem.columns().collect(),
        holders: own,
        tally: Tally::default(),
    });
    let mut shortener = Shortener {
        state,
        choices,
        links: Vec::new(),
        gains: Vec::new(),
        most: vec![0; problem.columns().len()],
    };
    // Short chains come first, since they do most.
    for limit in [0, 2, CHAIN_COLUMNS] {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for row in problem.rows() {
                has_moved |= (limit == 0 || !effort.is_spent()) && shortener.shorten(row, limit);
                effort.spend(std::mem::take(&mut shortener.state.work));
            }
        }
    }
    for (holder, row) in holders.iter_mut().zip(0..) {
        *holder = Some(shortener.state.holder(row)).filter(|&own| own != NONE);
    }
}

struct Shortener<'a> {
    state: State<'a>,
    choices: &'a [Vec<(u32, u64)>],
    links: Vec<Link>,
    /// For each link, the distance saved before it, and its own row's.
    gains: Vec<u64>,
    /// For each column, the most that a chain had saved when it came there.
    most: Vec<u64>,
}

impl Shortener<'_> {
    fn push(&mut self, row: u32, parent: u32, saved: u64) {
        let own = self.choices[row as usize].iter().find(|own| own.0 == self.state.holder(row));
        self.links.push(Link { row, parent });
        self.gains.push(saved + own.map_or(0, |own| own.1));
        self.state.work += 15;
    }

    /// Every ring that saves distance has a first row from which each start of it saves some too.
    fn shorten(&mut self, first: u32, limit: usize) -> bool {
        let (problem, origin) = (self.state.problem, self.state.holder(first));
        let (mut at, mut seen, mut end) = (0, Vec::new(), None);
        self.links.clear();
        self.gains.clear();
        self.push(first, NONE, 0);
        while end.is_none() && at < self.links.len() {
            let (row, gain) = (self.links[at].row, self.gains[at]);
            for &(column, distance) in
                self.choices[row as usize].iter().take_while(|own| own.1 < gain)
            {
                let room = self.state.room(column)
                    + if column == origin { problem.load(first) } else { 0 };
                self.state.work += 10;
                if column != origin && passes(&self.links, at as u32, column, &self.state) {
                    continue;
                } else if room >= problem.load(row) {
                    end = Some((at as u32, column));
                    break;
                } else if column != origin
                    && seen.len() < limit
                    && gain - distance > self.most[column as usize]
                {
                    self.most[column as usize] = gain - distance;
                    seen.push(column);
                    for place in 0..self.state.members(column).len() {
                        let other = self.state.members(column)[place];
                        if problem.load(other) + room >= problem.load(row) {
                            self.push(other, at as u32, gain - distance);
                        }
                    }
                }
            }
            at += 1;
        }
        seen.into_iter().for_each(|column| self.most[column as usize] = 0);
        end.iter().for_each(|&(at, column)| apply(&self.links, at, column, &mut self.state));
        self.state.commit();
        end.is_some()
    }
}
