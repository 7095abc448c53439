//! A network as a source of tables.
#![allow(missing_docs, missing_debug_implementations, reason = "it is hidden")]

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashMap;
use segcover_core::{Along, Certificate, Graph, Instance, SegmentId, Spot};
use segcover_table::raw::{Choice, Field, Sheet, Want};

use crate::ways::{Spread, Walker};

/// So many walks show how large a table would be.
const TRIALS: usize = 64;
/// Under a quota, every node is tried, and then each place at one reach from it, while that takes at most so many entries.
const SEED_ENTRIES: u64 = 2_000_000;
/// Devices that are to differ lie at least this fraction of their reach apart.
const APART_DIVISOR: u64 = 4;
/// A sweep that completes a cover has a root for so many of its devices, so that it comes from all sides.
const DEVICES_PER_ROOT: usize = 30;

pub struct Tables<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) along: &'a Along,
    /// The segments that a full cover leaves out, in order.
    pub(crate) excused: Vec<SegmentId>,
    /// The greatest reach of a new device.
    pub(crate) farthest: u64,
}

impl<'a> Tables<'a> {
    pub fn new(instance: &'a Instance, along: &'a Along, excused: Vec<SegmentId>) -> Self {
        let mut tables = Self { instance, along, excused, farthest: 0 };
        let free = instance.type_numbers().map(|kind| Choice { kind, ..Choice::default() });
        let all = if along.sites().is_some() { tables.at_sites() } else { free.collect() };
        tables.farthest = all.into_iter().map(|own| tables.reach(own)).max().unwrap_or(0);
        tables
    }

    pub(crate) fn spot(&self, choice: Choice) -> Spot {
        choice.site.zip(self.along.sites()).map_or(choice.spot, |(site, spots)| spots[site.index()])
    }

    pub(crate) fn reach(&self, choice: Choice) -> u64 {
        self.along.reach(self.instance.device_size(choice.site, choice.kind))
    }

    /// Where a device has to reach a sample.
    pub(crate) fn places(&self, row: Want) -> [Spot; 2] {
        match self.instance.counts_parts() {
            true => [Spot { link: row.stretch().link, offset: row.stretch().from, leg: 0 }; 2],
            false => self.along.ends(row.segment),
        }
    }

    /// The types, that which reaches farthest for its cost first; `None` unless a sweep suits the problem.
    fn swept_kinds(&self) -> Option<Vec<u32>> {
        let reach = |kind| self.reach(Choice { kind, ..Choice::default() });
        let mut kinds: Vec<_> =
            self.instance.type_numbers().filter(|&kind| reach(kind) > 0).collect();
        kinds.sort_by_key(|&kind| {
            (self.instance.device_cost(None, kind) as f64 / reach(kind) as f64).to_bits()
        });
        Some(kinds).filter(|own| {
            !own.is_empty() && self.instance.counts_parts() && self.along.sites().is_none()
        })
    }

    /// The entries of a table with so many devices.
    fn entries_of(&self, devices: usize, is_partial: bool) -> u64 {
        let (graph, mut nodes, mut inside, mut fronts) = (self.along.graph(), Vec::new(), 0, 0);
        let (mut walker, edges) = (Walker::new(graph), graph.edges());
        let trials = edges.iter().step_by(edges.len() / TRIALS + 1);
        for edge in trials.clone() {
            walker.walk(
                &[Spot { link: edge.link, offset: edge.start, leg: 0 }],
                self.farthest,
                |node, left| {
                    nodes.push(node);
                    inside += graph.ways(node).len();
                    fronts += graph.ways(node).iter().filter(|way| way.2 > left).count();
                },
            );
            walker.forget(nodes.drain(..));
        }
        let [inside, fronts] = [inside, fronts].map(|sum| sum as f64 / trials.len().max(1) as f64);
        let cuts = fronts * devices as f64 / edges.len().max(1) as f64;
        let rows_per_edge = match (self.instance.counts_parts(), self.along.sites()) {
            (true, _) if is_partial => 1.0 + cuts,
            (false, Some(_)) => {
                (self.instance.segments().len() as f64 / edges.len().max(1) as f64).max(1.0)
            }
            (true | false, _) => 1.0 + cuts / 4.0,
        };
        (devices as f64 * inside.midpoint(fronts) * rows_per_edge) as u64
    }

    /// Those of `items` that lie more than `distance` from the ones taken before.
    fn spaced<T>(
        &self,
        items: impl Iterator<Item = (Spot, T)>,
        distance: u64,
    ) -> impl Iterator<Item = T> {
        let (mut walker, mut taken) =
            (Walker::new(self.along.graph()), FxHashMap::<u32, u64>::default());
        items.filter_map(move |(spot, item)| {
            let spot = Spot { leg: 0, ..spot };
            let is_near = walker.has_reached(spot)
                || taken.get(&spot.link).is_some_and(|last| last.abs_diff(spot.offset) <= distance);
            if distance > 0 && is_near {
                return None;
            }
            walker.walk(&[spot], distance, |_, _| {});
            taken.insert(spot.link, spot.offset);
            Some(item)
        })
    }

    /// Each place at exactly so far from one of these spots.
    fn fronts(&self, sources: &[([Spot; 2], u64)]) -> Vec<Spot> {
        let (graph, mut spans, mut fronts) = (self.along.graph(), Vec::new(), Vec::new());
        let spread = Spread::new(graph, sources);
        for (edge, number) in graph.edges().iter().zip(0..) {
            spread.on(number, 0, &mut spans);
            let inner = spans
                .iter()
                .flat_map(|own| [own.from, own.to])
                .filter(|&own| 0 < own && own < edge.length);
            fronts.extend(inner.map(|offset| Spot {
                link: edge.link,
                offset: edge.start + offset,
                leg: 0,
            }));
        }
        fronts
    }
}

impl Field for Tables<'_> {
    fn instance(&self) -> &Instance {
        self.instance
    }

    fn entries(&self, is_partial: bool) -> Option<u64> {
        let places = self.along.sites().map(<[_]>::len).or((!self.instance.counts_parts())
            .then(|| self.along.graph().node_count().max(self.instance.segments().len())))?;
        Some(self.entries_of(places * self.instance.type_numbers().len(), is_partial))
    }

    fn complete(&self, is_partial: bool) -> Sheet {
        match self.along.sites() {
            Some(_) => self.rows_for(self.at_sites(), is_partial),
            None => self.columns_for(self.rows_for(Vec::new(), is_partial).rows, &[]),
        }
    }

    fn for_rows(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet {
        self.columns_for(rows, kept)
    }

    fn for_choices(&self, choices: Vec<Choice>, is_partial: bool) -> Sheet {
        self.rows_for(choices, is_partial)
    }

    /// A gap is sampled just inside its ends, and at every two reaches and a tick, so that no device has two of those.
    fn samples(&self, missed: &[Want], fineness: u32) -> Vec<Want> {
        let points = missed.iter().flat_map(|&row| {
            let [from, to] = row.place;
            let inner = (from + 1..to)
                .step_by(2 * self.farthest as usize + 1)
                .chain((from + 2 < to).then_some(to - 1));
            inner
                .chain((from == to).then_some(from))
                .map(move |offset| Want { place: [offset; 2], ..row })
        });
        self.spaced(
            points.map(|row| (self.places(row)[0], row)),
            self.farthest.checked_shr(fineness).unwrap_or(0),
        )
        .collect()
    }

    fn sample(&self, row: Want) -> Want {
        Want { place: [row.place[0].midpoint(row.place[1]); 2], ..row }
    }

    fn settled(&self, choice: Choice) -> Choice {
        let spot = Spot { offset: Graph::on_grain(choice.spot.offset), ..choice.spot };
        if choice.site.is_some() {
            Choice { spot: Spot::default(), ..choice }
        } else {
            // The links at a node need not be drawn to the same point.
            let normal =
                Some(self.along.graph().normal(spot)).filter(|&own| self.instance.allows_spot(own));
            Choice { spot: normal.unwrap_or(spot), ..choice }
        }
    }

    fn upon(&self, row: Want) -> Option<Choice> {
        let of_kind = |kind| Choice {
            spot: Spot { leg: 0, ..self.places(row)[0] },
            kind,
            ..Choice::default()
        };
        self.instance
            .type_numbers()
            .filter(|_| self.along.sites().is_none())
            .map(of_kind)
            .max_by_key(|&own| self.reach(own))
    }

    fn completion(&self, kept: &[Choice], seed: u64) -> Option<Vec<Choice>> {
        let (rng, kinds) = (&mut Pcg64Mcg::seed_from_u64(seed), self.swept_kinds()?);
        let kind = kinds[if kept.is_empty() { 0 } else { seed as usize % kinds.len() }];
        Some(
            self.sweep(kept, kind, (kept.len() / DEVICES_PER_ROOT + 1, 0), rng)
                .0
                .into_iter()
                .map(|own| self.settled(own))
                .collect(),
        )
    }

    fn hard_rows(&self, seed: u64) -> Vec<Want> {
        self.swept_kinds()
            .map(|kinds| self.sweep(&[], kinds[0], (1, 1), &mut Pcg64Mcg::seed_from_u64(seed)).1)
            .unwrap_or_default()
    }

    /// Where two reaches just meet. For no choices, where a reach ends at a node, and the nodes.
    fn beside(&self, choices: &[Choice]) -> Vec<Choice> {
        let (graph, mut found) = (self.along.graph(), Vec::new());
        let nodes_if_room = |each: usize| -> Vec<_> {
            let fits = choices.is_empty()
                && self.entries_of(each * graph.node_count(), true) <= SEED_ENTRIES;
            (0..if fits { graph.node_count() as u32 } else { 0 })
                .filter_map(|node| graph.spot_of(node))
                .collect()
        };
        let (nodes, fronted) = (nodes_if_room(1), nodes_if_room(4));
        for kind in self.instance.type_numbers().filter(|_| self.along.sites().is_none()) {
            let own = Choice { kind, ..Choice::default() };
            let from_others =
                choices.iter().map(|&other| ([other.spot; 2], self.reach(other) + self.reach(own)));
            let sources: Vec<_> = fronted
                .iter()
                .map(|&node| ([node; 2], self.reach(own)))
                .chain(from_others)
                .collect();
            found.extend(
                self.fronts(&sources)
                    .into_iter()
                    .chain(nodes.iter().copied())
                    .map(|spot| Choice { spot, ..own }),
            );
        }
        found
    }

    fn apart(&self, choices: &[Choice], count: usize) -> Vec<Choice> {
        self.spaced(choices.iter().map(|&own| (self.spot(own), own)), self.farthest / APART_DIVISOR)
            .take(count)
            .collect()
    }

    fn certificate(&self, weights: Vec<(Want, u64)>, is_partial: bool) -> Certificate {
        if !self.instance.counts_parts() {
            return weights.into_iter().map(|(row, weight)| (row.segment, weight)).collect();
        }
        let stretch = |(row, weight): (Want, u64)| {
            (if is_partial { row } else { self.sample(row) }.stretch(), weight)
        };
        Certificate::default().with_stretches(weights.into_iter().map(stretch))
    }
}
