//! Making room for a row: it takes the place of another, which takes that of a third, until one finds room.
//!
//! With equal loads these are augmenting paths, and miss no assignment unless they are cut short.

use crate::{problem::NONE, state::State};

/// A row that would have to leave its column, so that the row of an earlier link can enter.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) row: u32,
    pub(crate) parent: u32,
}

/// Whether a link, or one before it, leaves this column.
pub(crate) fn passes(links: &[Link], mut at: u32, column: u32, state: &State<'_>) -> bool {
    while let Some(link) = links.get(at as usize) {
        if state.holder(link.row) == column {
            return true;
        }
        at = link.parent;
    }
    false
}

/// Moves the row of a link to `column`, and each one before it to where the next has left.
pub(crate) fn apply(links: &[Link], at: u32, column: u32, state: &mut State<'_>) {
    let last = links[at as usize];
    // The last one waits outside, since the room that it takes may be left by another of the chain.
    let (mut vacated, mut at) = (state.holder(last.row), last.parent);
    state.assign(last.row, NONE);
    while let Some(link) = links.get(at as usize) {
        let left = state.holder(link.row);
        state.assign(link.row, vacated);
        (vacated, at) = (left, link.parent);
    }
    state.assign(last.row, column);
}

pub(crate) struct Chains {
    links: Vec<Link>,
    /// For each column, the least load for which it was searched since room was last made, if any.
    searched: Vec<u64>,
    marked: Vec<u32>,
}

impl Chains {
    pub(crate) fn new(columns: usize) -> Self {
        Self { links: Vec::new(), searched: vec![u64::MAX; columns], marked: Vec::new() }
    }

    /// Serves those of `rows` that it can, in their order. No chain passes more than `limit` columns.
    pub(crate) fn serve(&mut self, state: &mut State<'_>, rows: &[u32], limit: usize) {
        for &row in rows {
            let before = self.marked.len();
            // A search that failed would fail again, so only one that succeeds takes its marks back.
            if state.holder(row) == NONE && self.place(state, row, limit) {
                self.forget(before);
            }
        }
        self.forget(0);
    }

    /// The rows that the latest search would have moved.
    pub(crate) fn movable(&self) -> impl Iterator<Item = u32> {
        self.links.iter().map(|link| link.row)
    }

    fn forget(&mut self, from: usize) {
        self.marked.drain(from..).for_each(|column| self.searched[column as usize] = u64::MAX);
    }

    fn place(&mut self, state: &mut State<'_>, row: u32, limit: usize) -> bool {
        let (problem, before) = (state.problem, self.marked.len());
        self.links.clear();
        self.links.push(Link { row, parent: NONE });
        let mut end = self.room_for(state, 0).map(|column| (0, column));
        let (mut at, mut work) = (0, 20);
        'search: while end.is_none() && at < self.links.len() && self.marked.len() - before < limit
        {
            let row = self.links[at].row;
            let load = problem.load(row);
            for &column in state.reachers(row) {
                work += 3;
                if self.searched[column as usize] <= load
                    || passes(&self.links, at as u32, column, state)
                {
                    continue;
                }
                self.searched[column as usize] = load;
                self.marked.push(column);
                let lack = load.saturating_sub(state.room(column));
                for &other in state.members(column) {
                    let choices = state.reachers(other).len();
                    work += 4 + 2 * choices as u64;
                    if choices > 1 && problem.load(other) >= lack {
                        self.links.push(Link { row: other, parent: at as u32 });
                        let last = self.links.len() - 1;
                        end = self.room_for(state, last).map(|column| (last, column));
                        if end.is_some() {
                            break 'search;
                        }
                    }
                }
            }
            at += 1;
        }
        state.work += work;
        end.map(|(at, column)| apply(&self.links, at as u32, column, state)).is_some()
    }

    /// The column with most room for the row of a link. That which its parent leaves may take it in exchange.
    #[inline]
    fn room_for(&self, state: &State<'_>, at: usize) -> Option<u32> {
        let (link, load_of) = (self.links[at], |link: &Link| state.problem.load(link.row));
        let (load, mut best) = (load_of(&link), None);
        let exchange = self.links.get(link.parent as usize).filter(|own| own.parent != NONE);
        for &column in state.reachers(link.row) {
            let room = state.room(column);
            if let Some(parent) = exchange.filter(|own| state.holder(own.row) == column) {
                if room + load_of(parent) >= load + load_of(&self.links[parent.parent as usize]) {
                    return Some(column);
                }
            } else if room >= load
                && best.is_none_or(|own| state.room(own) < room)
                && !passes(&self.links, at as u32, column, state)
            {
                best = Some(column);
            }
        }
        best
    }
}
