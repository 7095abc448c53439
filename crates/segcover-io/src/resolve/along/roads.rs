//! The links of a file, joined into a graph.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use segcover_core::{Decimal, Graph, Message, Setting, message};
use segcover_network::{Joined, Line};

use super::{draft::Draft, measure::Ruler};
use crate::{
    error::{Error, Remarks, Result, counted, listed},
    length::Length,
    position::Position,
    read::nodes::Nodes,
    resolve::network::Network,
};

/// A loose end nearly touches another part if it is within this share of a link's mean length.
const NEAR_SHARE: f64 = 0.05;
const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The links to travel on.
#[derive(Debug)]
pub(crate) struct Roads {
    pub(super) joined: Joined,
    pub(super) labels: Vec<String>,
    pub(super) ruler: Ruler,
    pub(super) has_places: bool,
    pub(super) nodes: Nodes,
    /// For each of those, a link that has it and the end at which it does.
    pub(super) node_ends: Vec<Option<(u32, usize)>>,
    /// For each link, its length for a unit of the ruler's.
    pub(super) paces: Vec<f64>,
    /// The column of the lengths, and the metres to their unit if a model states that.
    stated: Option<(String, Option<f64>)>,
}

impl Roads {
    /// Also returns what the user is told of it.
    pub(super) fn new(
        network: &Network,
        draft: Draft,
        warnings: &mut Remarks,
    ) -> Result<(Self, Vec<Message>)> {
        let (links, frame, problem, ruler) =
            (&network.links, &network.frame, &network.problem, Ruler::new(&network.frame));
        let ids = || network.instance.iter().map(|own| own.0);
        let vertices = |id| links.vertices(links.position(id)).unwrap_or_default();
        let record = |id| links.record(links.position(id)).unwrap_or(0) as usize;
        let steps = ids().map(|id| ruler.steps(frame, vertices(id))).collect::<Result<Vec<_>>>()?;
        // The parts of one record share its stated length.
        let mut drawn = vec![(0.0, 0); draft.ends.len()];
        ids().zip(&steps).for_each(|(id, own)| {
            drawn[record(id)] =
                (drawn[record(id)].0 + own.iter().sum::<f64>(), drawn[record(id)].1 + 1)
        });
        let (mut numbers, mut node_ends) =
            (FxHashMap::<Position, u32>::default(), vec![None; draft.nodes.positions().len()]);
        let (mut lines, mut paces, mut totals) = (Vec::new(), Vec::new(), [0.0; 2]);
        for (id, steps) in ids().zip(&steps) {
            let (own, (all, parts)) = (steps.iter().sum::<f64>(), drawn[record(id)]);
            let length = match draft.stated.as_ref().map(|stated| stated.1[record(id)]) {
                Some(length) if parts == 1 => length,
                Some(length) => (length.to_f64()
                    * if all > 0.0 { own / all } else { 1.0 / f64::from(parts) })
                .try_into()?,
                None => own.try_into()?,
            };
            (totals[0], totals[1]) = (totals[0] + length.to_f64(), totals[1] + own);
            paces.push(length.to_f64() / own);
            let (line, vertices) =
                (Line::new(network.course(id), length).with_steps(steps), vertices(id));
            let line = if links.features.length_unit.is_some() { line.distinct() } else { line };
            lines.push(match draft.ends[record(id)] {
                Some(ends) => {
                    ends.iter().enumerate().for_each(|(end, &node)| {
                        _ = node_ends[node as usize].get_or_insert((id.index() as u32, end))
                    });
                    line.between(ends)
                }
                None => line.with_numbers(|at| {
                    let next = numbers.len() as u32;
                    *numbers.entry(vertices[at.min(vertices.len() - 1)]).or_insert(next)
                }),
            });
        }
        let stated = draft
            .stated
            .map(|own| (own.0, links.features.length_unit.filter(|_| problem.length.is_none())));
        let exact = stated.as_ref().and_then(|own| Some(ruler.metres? / own.1?));
        let usual = Some(totals[0] / totals[1]).filter(|own| own.is_finite()).unwrap_or(0.0);
        paces
            .iter_mut()
            .for_each(|own| *own = exact.unwrap_or(if own.is_normal() { *own } else { usual }));
        let tick = frame.footprint.decimal(1).to_f64()
            * if frame.turn().is_some() && frame.plane().is_none() {
                super::super::scalable::METRES_PER_DEGREE
            } else {
                1.0
            };
        let snap = problem
            .snap
            .map(|own| ruler.convert(Setting::Snap, own))
            .transpose()?
            .map_or(0.0, |own| own.to_f64() / tick);
        let joined = Joined::new(lines, if draft.has_places { snap * (1.0 + 1e-9) } else { 0.0 })?;
        let has_ids = !node_ends.iter().all(Option::is_none);
        let roads = Self {
            joined,
            labels: ids().map(|id| network.label(id)).collect(),
            ruler,
            has_places: draft.has_places,
            nodes: draft.nodes,
            node_ends,
            paces,
            stated,
        };
        let near = roads
            .joined
            .near_misses(NEAR_SHARE * totals[1] / roads.labels.len().max(1) as f64 / tick);
        if let Some(widest) =
            near.iter().map(|own| own.2 * tick).reduce(f64::max).filter(|_| roads.has_places)
        {
            let pairs = listed(
                near.iter().map(|own| {
                    format!(
                        "{} near {}",
                        roads.labels[own.0 as usize], roads.labels[own.1 as usize]
                    )
                }),
                3,
            );
            let enough: Decimal = format!("{:.1e}", (1.1 * widest).max(1e3 * tick)).parse()?;
            let flag = Setting::Snap
                .set(format!("{enough}{}", if roads.ruler.is_curved() { "m" } else { "" }));
            warnings.push(message!(
                "another part of the network is nearly touched by {}: {pairs}; {} would join them",
                counted(near.len(), "loose end"),
                flag
            ));
        }
        let notes = vec![roads.describe(has_ids).into()];
        Ok((roads, notes))
    }

    fn describe(&self, has_ids: bool) -> String {
        let graph = self.graph();
        let unit = |metres: Option<f64>| match metres {
            Some(1.0) => "metres".to_owned(),
            Some(0.3048) => "feet".to_owned(),
            Some(other) if (other - US_SURVEY_FOOT).abs() < 1e-12 => "US survey feet".to_owned(),
            Some(other) => format!("units of {other} m"),
            None => "the unit of the coordinates".to_owned(),
        };
        let lengths = match &self.stated {
            Some((_, metres @ Some(_))) => {
                format!("as the model states them, in {}", unit(*metres))
            }
            Some((column, None)) => format!("from column {}", listed([column], 1)),
            None => format!("as they are drawn, in {}", unit(self.ruler.metres)),
        };
        let twins =
            (0..graph.link_count() as u32).filter(|&link| graph.original(link) != link).count();
        let more = [
            (twins, "link", "listed twice, and counted once"),
            (self.joined.snapped(), "end", "snapped"),
        ];
        let more: String = more
            .iter()
            .filter(|own| own.0 > 0)
            .map(|own| format!("; {} {}", counted(own.0, own.1), own.2))
            .collect();
        let (how, total) = (
            if has_ids { "the ids of their nodes" } else { "common vertices" },
            graph.decimal(graph.total_length()).to_f64(),
        );
        format!(
            "links join at {how}, in {}; lengths are {lengths}, {total:.1} in all{more}",
            counted(self.joined.part_count(), "separate part")
        )
    }

    pub(super) fn graph(&self) -> &Arc<Graph> {
        self.joined.graph()
    }

    /// A distance in the unit of the lengths. One that `is_found` by a search is in that already.
    pub(in crate::resolve) fn distance(&self, length: Length, is_found: bool) -> Result<Decimal> {
        match &self.stated {
            _ if is_found && !length.is_metric() => Ok(length.value),
            None => self.ruler.convert(Setting::Along, length),
            Some((_, Some(metres))) => Ok(length.in_units_of(*metres)),
            Some((column, None)) if length.is_metric() => Err(Error::about(message!(
                "the unit of its column {} is unknown, so {} cannot be converted",
                listed([column], 1),
                Setting::Along.set(length)
            ))
            .with_remedy("give a bare number in that column's unit")),
            Some(_) => Ok(length.value),
        }
    }

    /// What to write after a distance, so that it can be given back.
    pub(in crate::resolve) fn unit(&self) -> &'static str {
        if self.stated.is_none() && self.ruler.is_curved() { "m" } else { "" }
    }
}
