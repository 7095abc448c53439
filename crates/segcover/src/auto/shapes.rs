//! Squares or discs that differ in size, or of which several are needed, as a source of tables.

mod faces;
mod trials;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use segcover_check::Checker;
use segcover_core::{Certificate, Footprint, Instance, Mark, Point, Rect, Run, Segment, SegmentId};
use segcover_geometry::grown;
use segcover_range::{Demand, Fence, Mixed, Reach};
use segcover_table::raw::{Choice, Field, Lists, Sheet, Want};

use super::rounds::everywhere;

/// The checker grows discs by so many ticks to weigh the marks of a figure, so samples do too.
const MARK_DISTANCE: i64 = 2;
/// So many rows show how large a table would be.
const TRIALS: usize = 512;
/// Rows are handed to threads so many at a time.
const BATCH: usize = 1024;
/// A free rectangle on a figure has its centre on a multiple of so many ticks, which survives being written in degrees.
pub(super) const GRAIN: i64 = 5000;

/// At the limit of what the zones allow, patches may never close a gap. So they are tried only so often.
const MOST_PATCHES: u32 = 100;

pub(super) struct Shapes<'a> {
    instance: &'a Instance,
    /// The segments that a full cover leaves out, in order.
    excused: Vec<SegmentId>,
    /// The type that reaches farthest.
    largest: u32,
    /// Points all over the figures.
    marks: OnceLock<Vec<Want>>,
    /// For each type.
    fences: Vec<Option<Arc<Fence>>>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(instance: &'a Instance, excused: Vec<SegmentId>) -> Self {
        let largest = instance.type_numbers().max_by_key(|&kind| instance.device_size(None, kind));
        let fence = |kind| Fence::new(instance, instance.footprint_of(None, kind));
        let fences = instance.type_numbers().map(fence).collect();
        Self { instance, excused, largest: largest.unwrap_or(0), marks: OnceLock::new(), fences }
    }

    fn is_whole(&self) -> bool {
        self.instance.figures().is_some()
    }

    fn is_round(&self) -> bool {
        self.instance.footprint().radius().is_some()
    }

    fn growth(&self) -> i64 {
        if self.is_whole() && self.is_round() { MARK_DISTANCE } else { 0 }
    }

    fn footprint(&self, kind: u32) -> Footprint {
        self.instance.footprint_of(None, kind)
    }

    fn centre(&self, choice: Choice) -> Point {
        choice
            .site
            .zip(self.instance.sites())
            .map_or(choice.centre, |(site, all)| all[site.index()])
    }

    fn reach(&self, choice: Choice) -> Rect {
        let footprint = self.instance.footprint_of(choice.site, choice.kind);
        footprint.reach_of(footprint.square_around(self.centre(choice)))
    }

    /// The reaches of `choices` and then of the existing devices, each grown by what its position gives.
    fn reaches(&self, choices: &[Choice], growth: impl Fn(usize) -> i64 + Sync) -> Mixed {
        let footprint = self.instance.footprint();
        let existing = self.instance.existing().par_iter().map(|&own| footprint.reach_of(own));
        let all = choices.par_iter().map(|&own| self.reach(own)).chain(existing).enumerate();
        Mixed::new(footprint, all.map(|(at, own)| grown(own, growth(at))).collect())
    }

    fn segment(&self, row: Want) -> Segment {
        match self.is_whole() {
            true => Segment::point(Point::new(row.place[0], row.place[1])),
            false => self.instance.segments()[row.segment.index()],
        }
    }

    /// A row for each segment that counts.
    fn ends(&self, is_partial: bool) -> Vec<Want> {
        let ids = self.instance.iter().map(|own| own.0);
        ids.filter(|id| is_partial || self.excused.binary_search(id).is_err())
            .map(|segment| Want { segment, place: [0; 2], need: 1 })
            .collect()
    }

    fn sheet(
        &self,
        rows: &[Want],
        choices: Vec<Choice>,
        growth: impl Fn(usize) -> i64 + Sync,
    ) -> Sheet {
        let reaches = self.reaches(&choices, growth);
        let batch = |rows: &[Want]| {
            let (mut kept, mut lists, mut found) = (Vec::new(), Lists::default(), Vec::new());
            for &row in rows {
                holding(&reaches, self.segment(row), &mut found);
                if let Some((need, new)) =
                    Want::lack(self.instance.need(row.segment), &found, choices.len())
                {
                    kept.push(Want { need, ..row });
                    lists.push(new.iter().copied());
                }
            }
            (kept, lists)
        };
        let (mut kept, mut lists) = (Vec::new(), Lists::default());
        for (rows, own) in rows.par_chunks(BATCH).map(batch).collect::<Vec<_>>() {
            kept.extend(rows);
            lists.append(&own);
        }
        Sheet::new(self.instance, kept, choices, lists, false)
    }

    fn demand(&self, rows: &[Want], kind: u32) -> Demand {
        let shape = (0..self.growth()).fold(Reach::of(self.footprint(kind)), |own, _| own.grown());
        let fence = self.fences[kind as usize].as_ref().map(|own| own.for_shape(shape));
        Demand::of_segments(shape, rows.iter().map(|&row| self.segment(row))).fenced(fence)
    }

    /// A device of each type for each maximal set of rows; and those that hold theirs only from between ticks.
    fn maximal(&self, rows: &[Want]) -> [Vec<Choice>; 2] {
        let mut found = [Vec::new(), Vec::new()];
        for kind in self.instance.type_numbers() {
            let demand = self.demand(rows, kind);
            let mut corners = demand.maximal(&Run::new()).unwrap_or_default();
            // What lies between the samples is more likely to be covered from the middle.
            if self.is_whole() {
                corners.firm.par_iter_mut().for_each(|corner| *corner = demand.centred(*corner));
            }
            let choice = |corner| Choice {
                centre: Rect::at(corner, demand.reach()).centre(),
                kind,
                ..Choice::default()
            };
            for (all, own) in found.iter_mut().zip([corners.firm, corners.loose]) {
                all.extend(own.into_iter().map(choice));
            }
        }
        found
    }

    /// The devices that may hold a gap at this point.
    fn patches(&self, gap: Point, sites: &(Vec<Choice>, Mixed)) -> Vec<Choice> {
        let near = sites.1.holding(gap).filter_map(|own| sites.0.get(own.1 as usize).copied());
        let free = self.upon(Want { segment: SegmentId::new(0), place: [gap.x, gap.y], need: 1 });
        near.chain(free.map(|own| self.settled(own))).collect()
    }
}

impl Field for Shapes<'_> {
    fn instance(&self) -> &Instance {
        self.instance
    }

    fn entries(&self, is_partial: bool) -> Option<u64> {
        let rows = (!self.is_whole()).then(|| self.ends(is_partial))?;
        if self.instance.sites().is_none() {
            return Some(
                self.instance
                    .type_numbers()
                    .map(|kind| self.demand(&rows, kind).estimate_entries())
                    .sum(),
            );
        }
        let stride = rows.len() / TRIALS + 1;
        let sample: Vec<_> = rows.into_iter().step_by(stride).collect();
        Some((self.sheet(&sample, self.at_sites(), |_| 0).table.entries() * stride) as u64)
    }

    fn complete(&self, is_partial: bool) -> Sheet {
        self.for_rows(self.ends(is_partial), &[])
    }

    fn for_rows(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet {
        let [firm, loose] = match self.instance.sites() {
            Some(_) => [self.other_sites(kept), Vec::new()],
            None => self.maximal(&rows),
        };
        let between = kept.len() + firm.len()..kept.len() + firm.len() + loose.len();
        let growth = |at| self.growth() + i64::from(between.contains(&at));
        Sheet {
            is_loose: !loose.is_empty(),
            ..self.sheet(&rows, [kept, &firm, &loose].concat(), growth)
        }
    }

    fn for_choices(&self, choices: Vec<Choice>, is_partial: bool) -> Sheet {
        let Some(figures) = self.instance.figures() else {
            return self.sheet(&self.ends(is_partial), choices, |_| 0);
        };
        let open = figures.iter().filter(|own| self.excused.binary_search(&own.0).is_err());
        let (rows, lists) =
            faces::of(self.instance, open.collect(), &self.reaches(&choices, |_| 0), choices.len());
        Sheet::new(self.instance, rows, choices, lists, false)
    }

    fn samples(&self, missed: &[Want], fineness: u32) -> Vec<Want> {
        let side = self.footprint(self.largest).reach().width();
        self.thinned(missed, side.checked_shr(fineness + 1).unwrap_or(0), 0)
    }

    fn settled(&self, choice: Choice) -> Choice {
        let grain = if self.is_whole() && !self.is_round() { GRAIN } else { 1 };
        let [x, y] = [choice.centre.x, choice.centre.y]
            .map(|own| (own + grain / 2).div_euclid(grain) * grain);
        let settled = Choice { centre: Point::new(x, y), ..choice };
        if self.allows(settled) { settled } else { choice }
    }

    fn upon(&self, row: Want) -> Option<Choice> {
        let of_type = |kind: u32| {
            let centre = match &self.fences[kind as usize] {
                Some(fence) => {
                    Rect::at(fence.place_for(self.segment(row))?, self.footprint(kind).reach())
                        .centre()
                }
                None => self.segment(row).left(),
            };
            Some(Choice { centre, kind, ..Choice::default() })
        };
        self.instance.widest_types().filter(|_| self.instance.sites().is_none()).find_map(of_type)
    }

    fn hard_rows(&self, seed: u64) -> Vec<Want> {
        self.some_marks(seed)
    }

    fn beside(&self, choices: &[Choice]) -> Vec<Choice> {
        self.variants(choices, choices.first().map_or(0, |own| own.centre.x as u64))
    }

    fn pool(&self, pool: Vec<Choice>, chosen: &[Choice], seed: u64) -> Vec<Choice> {
        self.with_variants(pool, chosen, seed)
    }

    fn secured(&self, mut chosen: Vec<Choice>) -> Vec<Choice> {
        let (checker, sites, mut rounds) = (OnceLock::new(), OnceLock::new(), 0);
        let all_sites = || {
            let all: Vec<_> = self
                .at_sites()
                .into_iter()
                .filter(|own| self.instance.widest_types().contains(&own.kind))
                .collect();
            let reaches = self.reaches(&all, |_| 2 * MARK_DISTANCE);
            (all, reaches)
        };
        while self.is_whole()
            && let Ok(coverage) =
                checker.get_or_init(|| Checker::new(self.instance)).coverage(&self.cover(&chosen))
        {
            let gaps = coverage.uncovered().iter().zip(coverage.gaps());
            let gaps: Vec<_> =
                gaps.filter(|own| self.excused.binary_search(own.0).is_err()).collect();
            if gaps.is_empty() {
                break;
            }
            let sites = sites.get_or_init(all_sites);
            rounds += 1;
            let mut added: Vec<_> =
                gaps.into_iter().flat_map(|own| self.patches(*own.1, sites)).collect();
            added.retain(|own| !chosen.contains(own));
            added.sort_unstable();
            added.dedup();
            if added.is_empty() || rounds > MOST_PATCHES && self.instance.zones().is_some() {
                return if self.instance.sites().is_none() && self.instance.zones().is_none() {
                    chosen
                } else {
                    everywhere(self)
                };
            }
            chosen.retain(|own| {
                own.site.is_none()
                    || self.instance.turns()
                    || added.iter().all(|new| new.site != own.site)
            });
            chosen.extend(added);
        }
        chosen
    }

    fn certificate(&self, weights: Vec<(Want, u64)>, _: bool) -> Certificate {
        if !self.is_whole() {
            return weights.into_iter().map(|(row, weight)| (row.segment, weight)).collect();
        }
        let mark =
            |(row, weight): (Want, u64)| Mark::new(row.segment, self.segment(row).left(), weight);
        Certificate::default().with_marks(weights.into_iter().map(mark))
    }
}

/// Sets `found` to the positions of the reaches that hold an end, in order.
fn holding(reaches: &Mixed, segment: Segment, found: &mut Vec<u32>) {
    let ends = &segment.ends()[..if segment.left() == segment.right() { 1 } else { 2 }];
    found.clear();
    found.extend(ends.iter().flat_map(|&end| reaches.holding(end)).map(|own| own.1));
    found.sort_unstable();
    found.dedup();
}
