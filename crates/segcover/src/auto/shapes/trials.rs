//! Which rows and which places are tried, where there is no end of either.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_pcg::Pcg64Mcg;
use segcover_core::Certificate;
use segcover_table::raw::{Choice, Want};
use segcover_whole::Samples;

use super::{GRAIN, Shapes};

/// Each round samples a figure so many times to a side of the largest shape, and at most so many times in all.
const MARKS_PER_SIDE: i64 = 3;
const MOST_MARKS: usize = 100_000;
/// A device is tried up to half its size away, or up to a half of that, so many times over.
const FINEST_SHIFT: u32 = 5;
/// The table of a figure grows with the square of its depth, so only so many columns around one place join in a round.
const MOST_JOINING: usize = 5000;

impl Shapes<'_> {
    /// The first of the rows in each cell of a grid, which is moved by `shift`.
    pub(super) fn thinned(&self, rows: &[Want], cell: i64, shift: i64) -> Vec<Want> {
        let mut taken = HashSet::new();
        let is_first = |&row: &Want| {
            let place = self.segment(row).left();
            cell == 0 || taken.insert([place.x, place.y].map(|own| (own + shift).div_euclid(cell)))
        };
        rows.iter().copied().filter(is_first).collect()
    }

    pub(super) fn some_marks(&self, seed: u64) -> Vec<Want> {
        let all = || {
            let size = self.instance.device_size(None, self.largest);
            let samples =
                self.is_whole().then(|| Samples::new(&self.instance.of_one_size(size)).ok())??;
            let marked = samples
                .marked(&Certificate::from_witnesses(samples.instance().iter().map(|own| own.0)));
            let marks = marked
                .marks()
                .iter()
                .filter(|own| self.excused.binary_search(&own.figure()).is_err());
            Some(
                marks
                    .map(|own| Want {
                        segment: own.figure(),
                        place: [own.point().x, own.point().y],
                        need: 1,
                    })
                    .collect(),
            )
        };
        let (rng, mut marks) = (
            &mut Pcg64Mcg::seed_from_u64(seed),
            self.marks.get_or_init(|| all().unwrap_or_default()).clone(),
        );
        marks.shuffle(rng);
        let cell = self.footprint(self.largest).reach().width() / MARKS_PER_SIDE;
        let mut marks = self.thinned(&marks, cell, rng.random_range(0..=cell));
        marks.truncate(MOST_MARKS);
        marks
    }

    /// For each free device and each type: one in its place, and one nearby. A rectangle may also share a corner with it.
    pub(super) fn variants(&self, chosen: &[Choice], seed: u64) -> Vec<Choice> {
        let (rng, mut found) = (&mut Pcg64Mcg::seed_from_u64(seed), Vec::new());
        for &own in chosen.iter().filter(|own| own.site.is_none()) {
            for kind in self.instance.type_numbers() {
                let (from, to) = (self.footprint(own.kind).reach(), self.footprint(kind).reach());
                let sides = [[from.width(), to.width()], [from.height(), to.height()]];
                let (fineness, is_flush) = (
                    rng.random_range(1..=FINEST_SHIFT),
                    !self.is_round() && from != to && rng.random(),
                );
                let [x, y] = sides.map(|[from, to]| {
                    let steps = (from.max(to) >> fineness) / (2 * GRAIN);
                    match is_flush {
                        true => (from - to) / 2 * if rng.random() { 1 } else { -1 },
                        false => 2 * GRAIN * rng.random_range(-steps..=steps),
                    }
                });
                found.extend([own.centre, own.centre.offset(x, y)].map(|centre| Choice {
                    centre,
                    kind,
                    ..own
                }));
            }
        }
        found
    }

    pub(super) fn with_variants(
        &self,
        mut pool: Vec<Choice>,
        chosen: &[Choice],
        seed: u64,
    ) -> Vec<Choice> {
        pool.extend(self.variants(chosen, seed));
        if self.is_whole() && pool.len() > MOST_JOINING {
            let middle = self.centre(
                pool[Pcg64Mcg::seed_from_u64(seed).random_range(0..pool.len() as u32) as usize],
            );
            pool.sort_by_cached_key(|&own| {
                self.centre(own).x.abs_diff(middle.x).max(self.centre(own).y.abs_diff(middle.y))
            });
            pool.truncate(MOST_JOINING);
        }
        pool
    }
}
