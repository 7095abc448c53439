//! Figures that may not be split, as a source of tables: each is a row.

use std::collections::HashSet;

use rayon::prelude::*;
use segcover_check::Checker;
use segcover_core::{Instance, Point, Rect, Rule, SegmentId};
use segcover_range::{Piece, PointIndex, Reach};
use segcover_table::raw::{Choice, Field, Sheet, Want};

use super::Pace;
use crate::Error;

/// So many rows or sites show how large a table would be.
const TRIALS: usize = 64;
const SMALL_TABLE: u64 = 3_000_000;
/// A loose disc holds its rows if it is so many ticks larger.
const LOOSENESS: i64 = 3;

pub(crate) struct Uncut<'a> {
    instance: &'a Instance,
    /// What a cover has to hold, in order.
    open: Vec<(SegmentId, Piece)>,
}

impl<'a> Uncut<'a> {
    /// Whether `instance` has such a table. Free shapes behind zones have places that it does not list.
    pub(crate) fn takes(instance: &Instance) -> bool {
        instance.rule() == Rule::Unsplit
            && (instance.sites().is_some() || instance.zones().is_none())
    }

    pub(crate) fn new(instance: &'a Instance) -> Result<Self, Error> {
        let mut open = segcover_whole::require_fitting(instance)?;
        if let Some(utmost) =
            instance.excuses_unreachable().then(|| Checker::new(instance).utmost()).flatten()
        {
            open.retain(|own| utmost.uncovered().binary_search(&own.0).is_err());
        }
        Ok(Self { instance, open })
    }

    /// If not, the figures are small beside a shape, and an atlas with points on them does as well.
    pub(super) fn is_small(&self, pace: &Pace) -> bool {
        self.entries(false).is_some_and(|own| own <= SMALL_TABLE && pace.could_afford_table(own))
    }

    fn rows(&self) -> Vec<Want> {
        self.open.iter().map(|own| Want { segment: own.0, place: [0; 2], need: 1 }).collect()
    }

    fn pieces(&self, rows: &[Want]) -> Vec<&Piece> {
        rows.iter()
            .filter_map(|row| {
                Some(&self.open[self.open.binary_search_by_key(&row.segment, |own| own.0).ok()?].1)
            })
            .collect()
    }

    fn reach(&self, kind: u32) -> Reach {
        Reach::of(self.instance.footprint_of(None, kind))
    }

    fn choice(&self, corner: Point, kind: u32) -> Choice {
        Choice {
            centre: Rect::at(corner, self.reach(kind).size()).centre(),
            kind,
            ..Choice::default()
        }
    }

    /// The choices that are firm, and those that are loose, as they are found from some of the rows or the sites.
    fn candidates(&self, rows: &[Want], kept: &[Choice], stride: usize) -> [Vec<Choice>; 2] {
        let mut found = [self.other_sites(kept).into_iter().step_by(stride).collect(), Vec::new()];
        for kind in self.instance.type_numbers().filter(|_| self.instance.sites().is_none()) {
            let corners = self.reach(kind).maximal_around(&self.pieces(rows), stride);
            for (all, own) in found.iter_mut().zip([corners.firm, corners.loose]) {
                all.extend(own.into_iter().map(|corner| self.choice(corner, kind)));
            }
        }
        found
    }

    fn sheet(&self, rows: Vec<Want>, firm: &[Choice], loose: &[Choice]) -> Sheet {
        let pieces = self.pieces(&rows);
        let anchors =
            PointIndex::numbered(self.instance.envelope(), pieces.iter().map(|own| own.anchor()));
        let column = |(own, growth): (&Choice, i64)| {
            let footprint = self.instance.footprint_of(None, own.kind);
            let centre = own
                .site
                .zip(self.instance.sites())
                .map_or(own.centre, |(site, all)| all[site.index()]);
            let (area, reach) = (
                footprint.reach_of(footprint.square_around(centre)).grown(growth),
                (0..growth).fold(Reach::of(footprint), |own, _| own.grown()),
            );
            let mut rows: Vec<_> = anchors
                .inside(area)
                .map(|own| own.1)
                .filter(|&row| reach.holds_piece(area.low(), pieces[row as usize]))
                .collect();
            rows.sort_unstable();
            rows
        };
        let lists: Vec<_> = firm
            .par_iter()
            .map(|own| (own, 0))
            .chain(loose.par_iter().map(|own| (own, LOOSENESS)))
            .map(column)
            .collect();
        Sheet {
            is_loose: !loose.is_empty(),
            ..Sheet::new(
                self.instance,
                rows,
                [firm, loose].concat(),
                lists.into_iter().collect(),
                true,
            )
        }
    }
}

impl Field for Uncut<'_> {
    fn instance(&self) -> &Instance {
        self.instance
    }

    fn entries(&self, _: bool) -> Option<u64> {
        let stride = self.instance.sites().map_or(self.open.len(), <[_]>::len) / TRIALS + 1;
        let [firm, _] = self.candidates(&self.rows(), &[], stride);
        // Neighbouring columns are alike, so a few tell how long the others are.
        let thinning = firm.len() / TRIALS + 1;
        let some: Vec<_> = firm.into_iter().step_by(thinning).collect();
        Some((self.sheet(self.rows(), &some, &[]).table.entries() * stride * thinning) as u64)
    }

    fn complete(&self, _: bool) -> Sheet {
        self.for_rows(self.rows(), &[])
    }

    fn for_rows(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet {
        let [firm, loose] = self.candidates(&rows, kept, 1);
        self.sheet(rows, &[kept, &firm].concat(), &loose)
    }

    fn for_choices(&self, choices: Vec<Choice>, _: bool) -> Sheet {
        self.sheet(self.rows(), &choices, &[])
    }

    fn samples(&self, missed: &[Want], fineness: u32) -> Vec<Want> {
        let (cell, mut taken) = (
            self.instance.envelope().width().checked_shr(fineness + 1).unwrap_or(0),
            HashSet::new(),
        );
        let is_first = |own: &(&Want, &Piece)| {
            cell == 0
                || taken
                    .insert([own.1.anchor().x, own.1.anchor().y].map(|own| own.div_euclid(cell)))
        };
        missed.iter().zip(self.pieces(missed)).filter(is_first).map(|own| *own.0).collect()
    }

    fn upon(&self, row: Want) -> Option<Choice> {
        let around = |kind| {
            Some(
                self.choice(self.reach(kind).around_pieces(self.pieces(&[row]).into_iter())?, kind),
            )
        };
        self.instance.type_numbers().filter(|_| self.instance.sites().is_none()).find_map(around)
    }
}
