//! The most load that sites can take if rows may be split, by Dinic's method. What it leaves over shows a group of
//! rows whose sites lack the room.

use crate::problem::{NONE, Problem};

pub(crate) struct Flow {
    /// For each row, the sites that reach it, with what it sends there.
    sent: Vec<Vec<(u32, u64)>>,
    /// For each site, the rows that it reaches, with its position among their sites.
    senders: Vec<Vec<(u32, u32)>>,
    rooms: Vec<u64>,
    left: Vec<u64>,
    /// Steps from a row that has load left, for each row and each site, and the next way to try from there.
    rows: Vec<(u32, usize)>,
    sites: Vec<(u32, usize)>,
}

impl Flow {
    /// A site has the rows of all its allowed columns, and the capacity of the largest.
    pub(crate) fn new(problem: &Problem, is_allowed: impl Fn(u32) -> bool) -> Self {
        let (rows, sites) = (problem.rows().len(), problem.columns().len());
        let mut flow = Self {
            sent: vec![Vec::new(); rows],
            senders: vec![Vec::new(); sites],
            rooms: vec![0; sites],
            left: problem.table.weights().to_vec(),
            rows: vec![(NONE, 0); rows],
            sites: vec![(NONE, 0); sites],
        };
        for column in problem.columns().filter(|&own| is_allowed(own)) {
            let site = problem.site(column);
            flow.rooms[site] = flow.rooms[site].max(problem.capacity(column));
            for &row in problem.table.column(column) {
                let own = &mut flow.sent[row as usize];
                if own.last().is_none_or(|last| last.0 as usize != site) {
                    flow.senders[site].push((row, own.len() as u32));
                    own.push((site as u32, 0));
                }
            }
        }
        while flow.level(problem.rows().filter(|&row| flow.left[row as usize] > 0).collect()) {
            (0..rows).for_each(|row| while flow.left[row] > 0 && flow.augment(row) {});
        }
        flow
    }

    /// The load that no assignment can serve.
    pub(crate) fn lost(&self) -> u64 {
        self.left.iter().sum()
    }

    /// Rows that together have more load than all the sites that reach them have room. With `is_all`, these
    /// account for all that is lost; without, for some of it.
    pub(crate) fn crowd(mut self, is_all: bool) -> Vec<u32> {
        let short = (0..self.left.len() as u32).filter(|&row| self.left[row as usize] > 0);
        let short: Vec<_> = short.collect();
        if !is_all {
            self.level(short[..short.len().min(1)].to_vec());
            // The other rows that only those sites reach are part of the trouble.
            let is_inside = |row: &u32| {
                let sites = &self.sent[*row as usize];
                Some(row) == short.first()
                    || !sites.is_empty()
                        && sites.iter().all(|own| self.sites[own.0 as usize].0 != NONE)
            };
            return (0..self.left.len() as u32).filter(is_inside).collect();
        }
        (0..self.left.len() as u32).filter(|&row| self.rows[row as usize].0 != NONE).collect()
    }

    /// Numbers all that can be reached from these rows. Returns whether a site with room is among it.
    fn level(&mut self, mut queue: Vec<u32>) -> bool {
        self.rows.fill((NONE, 0));
        self.sites.fill((NONE, 0));
        queue.iter().for_each(|&row| self.rows[row as usize].0 = 0);
        let (mut at, mut has_room) = (0, false);
        while let Some(&row) = queue.get(at) {
            let level = self.rows[row as usize].0;
            for site in self.sent[row as usize].iter().map(|own| own.0 as usize) {
                if self.sites[site].0 == NONE {
                    self.sites[site].0 = level;
                    has_room |= self.rooms[site] > 0;
                    for &(other, place) in &self.senders[site] {
                        if self.rows[other as usize].0 == NONE
                            && self.sent[other as usize][place as usize].1 > 0
                        {
                            self.rows[other as usize].0 = level + 1;
                            queue.push(other);
                        }
                    }
                }
            }
            at += 1;
        }
        has_room
    }

    /// Sends some load of a row along the levels, if there is a way.
    fn augment(&mut self, first: usize) -> bool {
        // Each row of the way, with the position of the site that it takes load away from.
        let mut way = vec![(first, 0)];
        while let Some(&(row, _)) = way.last() {
            let (level, next) = self.rows[row];
            let Some(site) = self.sent[row].get(next).map(|own| own.0 as usize) else {
                self.rows[row].0 = NONE;
                way.pop();
                continue;
            };
            let sender = self.senders[site]
                .get(self.sites[site].1)
                .map(|own| (own.0 as usize, own.1 as usize));
            if self.rooms[site] > 0 {
                let taken = way[1..].iter().map(|&(row, place)| self.sent[row][place].1);
                let amount = taken.fold(self.left[first].min(self.rooms[site]), u64::min);
                way.iter().for_each(|&(row, _)| self.sent[row][self.rows[row].1].1 += amount);
                way[1..].iter().for_each(|&(row, place)| self.sent[row][place].1 -= amount);
                self.left[first] -= amount;
                self.rooms[site] -= amount;
                return true;
            }
            match sender.filter(|_| self.sites[site].0 == level) {
                None => self.rows[row].1 += 1,
                Some((other, place))
                    if self.rows[other].0 == level + 1 && self.sent[other][place].1 > 0 =>
                {
                    way.push((other, place))
                }
                Some(_) => self.sites[site].1 += 1,
            }
        }
        false
    }
}
