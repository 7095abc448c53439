//! The searcher of one part of a table.

use super::{
    Source,
    blend::Blend,
    epochs::{Incumbent, Searcher},
    pace::Pace,
};
use crate::{Effort, Part, Quota, Search, Tally, search::columns::Columns, trim};

pub(super) struct OnTable<'a, S> {
    part: &'a Part,
    source: S,
    quota: Option<Quota>,
    cover: Vec<u32>,
    /// Absent unless the source also slides.
    blend: Option<Blend>,
    swaps: (Search, Effort),
    slides: (Search, Effort),
}

impl<'a, S: Source> OnTable<'a, S> {
    pub(super) fn new(
        part: &'a Part,
        source: S,
        quota: Option<Quota>,
        cover: Vec<u32>,
        seeds: [u64; 2],
        pace: &Pace,
    ) -> Self {
        let blend = (quota.is_none() && source.slides(part.table())).then(Blend::new);
        let [swaps, slides] = seeds.map(|seed| (Search::new(seed), pace.account()));
        let mut searcher = Self { part, source, quota, cover, blend, swaps, slides };
        if let Some(Quota::Budget(budget)) = quota {
            part.table().starts_within(budget).for_each(|own| searcher.offer(own));
        }
        searcher
    }

    fn tally(&self, cover: &[u32]) -> Tally {
        let table = self.part.table();
        let full = Tally { cost: table.cost_of(cover), weight: 0 };
        self.quota.map_or(full, |_| table.tally(cover, table.weights()))
    }

    /// The cover, in the columns of the whole table.
    pub(super) fn finish(self) -> (Vec<u32>, Tally) {
        let (cover, tally) = match self.quota {
            Some(quota) => trim::to_quota(self.part.table(), &self.cover, quota, drop),
            None => (self.cover.clone(), self.tally(&self.cover)),
        };
        (crate::lists::pick(self.part.columns(), &cover), tally)
    }
}

impl<S: Source> Searcher<Vec<f32>> for OnTable<'_, S> {
    fn incumbent(&self) -> Incumbent {
        let columns = self.cover.clone();
        Incumbent { columns, ..Incumbent::new(self.tally(&self.cover), self.cover.len()) }
    }

    fn improve(&mut self, work: u64, prices: Option<Vec<f32>>) -> &'static str {
        let table = self.part.table();
        let before = table.cost_of(&self.cover);
        let slide_work = (work as f64 * self.blend.as_ref().map_or(0.0, Blend::slide_share)) as u64;
        self.slides.1.grant(slide_work);
        self.swaps.1.grant(work - slide_work);
        if !self.slides.1.is_spent() {
            self.source.slide(table, &mut self.cover, &mut self.slides.0, &mut self.slides.1);
        }
        let slid = table.cost_of(&self.cover);
        let space = self.source.space(Columns { table, reduced_costs: prices.as_deref() });
        let (search, effort) = &mut self.swaps;
        if let Some(quota) = self.quota {
            search.improve_partial(&space, quota, &mut self.cover, effort);
            return "anneal";
        }
        search.improve(&space, &mut self.cover, effort);
        self.cover = table.complete(std::mem::take(&mut self.cover));
        let saved = [before.saturating_sub(slid), slid.saturating_sub(table.cost_of(&self.cover))];
        // Swaps show their worth only once the LP guides them.
        if let Some(blend) = self.blend.as_mut().filter(|_| prices.is_some()) {
            blend.learn(saved[0], saved[1]);
        }
        if saved[0] > saved[1] { "slide" } else { "swap" }
    }

    fn offer(&mut self, columns: Vec<u32>) {
        let quota = self.quota.unwrap_or(Quota::Target(0));
        if quota.rank(self.tally(&columns)) > quota.rank(self.tally(&self.cover)) {
            self.cover = columns;
        }
    }
}
