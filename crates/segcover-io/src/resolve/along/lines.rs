//! The links of a file, with their nodes and lengths, joined into a graph.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use segcover_core::{Decimal, Graph, Message, Setting, message};
use segcover_network::{Joined, Line};

use super::measure::Ruler;
use crate::{
    error::{Error, Remarks, Result, counted, listed},
    length::Length,
    position::Position,
    problem::Problem,
    read::{
        attributes::named,
        coordinates::Names,
        features::{Features, Shape},
        nodes::Nodes,
        numbers::is_missing,
    },
    resolve::{
        amounts,
        network::{NAMED_LINKS, Network},
    },
};

/// A loose end nearly touches another part if it is within this share of a link's mean length.
const NEAR_SHARE: f64 = 0.05;
const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// What the records say of their links, before there is a plane.
pub(super) struct Draft {
    nodes: Nodes,
    /// By record: its two nodes, if the file names them.
    ends: Vec<Option<[u32; 2]>>,
    /// By record, with the name of their column.
    stated: Option<(String, Vec<Decimal>)>,
    pub(super) has_places: bool,
}

impl Draft {
    /// A link that has a length and no coordinates gets those of a neighbour.
    pub(super) fn new(
        features: &mut Features,
        ends: Option<Vec<String>>,
        problem: &Problem,
    ) -> Result<Self> {
        let (attributes, has_places) = (&features.attributes, !features.vertices().is_empty());
        let column = |name: &String| {
            name.parse().ok().filter(|_| !has_places).map_or_else(
                || named(attributes.names(), name),
                |number: usize| Ok(number.clamp(1, attributes.names().len().max(1)) - 1),
            )
        };
        let chosen =
            ends.map(|names| names.iter().map(column).collect::<Result<Vec<_>>>()).transpose();
        let columns = if has_places { chosen.ok().flatten() } else { chosen? }
            .or_else(|| Names::new(attributes.names()).node_ids());
        let mut draft = Self {
            nodes: features.nodes.clone().unwrap_or_default(),
            ends: vec![None; features.record_count() as usize],
            stated: stated(features, problem)?,
            has_places,
        };
        if let Some(columns) = columns {
            draft.name_ends(features, &columns)?;
        }
        if features.parts().all(|part| part.2.len() < 2) && draft.ends.iter().all(Option::is_none) {
            let remedy = message!(
                "name the two columns of a list of edges with {}; to serve points, give the links with {}",
                Setting::Columns.set("FROM,TO"),
                Setting::Network.set("FILE")
            );
            return Err(Error::new("it has no lines to reach along").with_remedy(remedy));
        }
        draft.orient(features);
        draft.fill_in(features)?;
        Ok(draft)
    }

    fn name_ends(&mut self, features: &mut Features, columns: &[usize]) -> Result<()> {
        let id = |record, end: usize| features.attributes.get(columns[end], record);
        // Some exports keep the columns, and fill them with nothing or with one value.
        let is_in_use = features.records().any(|record| id(record, 0) != id(record, 1));
        let has_parts = features.part_count() > features.records().count();
        if !is_in_use && self.has_places || has_parts {
            return Ok(());
        }
        for record in features.records() {
            let mut node = |end: usize| {
                let own = id(record, end);
                if is_missing(own) {
                    let column = listed([features.attributes.name(columns[end])], 1);
                    let remedy = "fill it in, or remove the columns of nodes, so that links join by their coordinates";
                    return Err(Error::new(format!("its node in column {column} is missing"))
                        .with_remedy(remedy));
                }
                self.nodes.insert(own, None, []).map(|()| self.nodes.record(own).unwrap_or(0))
            };
            let blame = |error| features.blame(record, error);
            self.ends[record as usize] = Some([node(0).map_err(blame)?, node(1).map_err(blame)?]);
        }
        Ok(())
    }

    /// A line may be drawn from its second node to its first. The other lines at those nodes show that.
    fn orient(&mut self, features: &Features) {
        let drawn = || {
            features.parts().filter_map(|(record, _, own)| {
                Some((record as usize, [*own.first()?, *own.get(1..)?.last()?]))
            })
        };
        let mut votes = FxHashMap::<_, u32>::default();
        for (record, places) in drawn() {
            self.ends[record].iter().flatten().for_each(|&node| {
                places.iter().for_each(|&place| *votes.entry((node, place)).or_default() += 1)
            });
        }
        for (record, places) in drawn() {
            let support =
                |[from, to]: [u32; 2]| votes[&(from, places[0])] + votes[&(to, places[1])];
            self.ends[record] = self.ends[record].map(|[from, to]| {
                std::cmp::max_by_key([to, from], [from, to], |&own| support(own))
            });
        }
    }

    fn fill_in(&mut self, features: &mut Features) -> Result<()> {
        let lacking: Vec<_> = features
            .parts()
            .filter(|part| part.2.len() < 2 && self.ends[part.0 as usize].is_some())
            .map(|part| part.0)
            .collect();
        let Some(&first) = lacking.first() else { return Ok(()) };
        if self.stated.is_none() {
            let remedy = message!(
                "give the lengths with {}, or leave such links out with {}",
                Setting::Length.set("COLUMN"),
                Setting::Where
            );
            return Err(features.blame(
                first,
                Error::new(format!(
                    "the length of {} is not known, since an end has no coordinates",
                    link_name(features, first)
                ))
                .with_remedy(remedy),
            ));
        }
        let mut places = self.nodes.positions().to_vec();
        for (record, _, own) in features.parts().filter(|part| part.2.len() > 1) {
            self.ends[record as usize]
                .iter()
                .flatten()
                .zip([own[0], own[own.len() - 1]])
                .for_each(|(&node, at)| places[node as usize] = Some(at));
        }
        for _ in 0..NAMED_LINKS {
            for [from, to] in lacking
                .iter()
                .filter_map(|&record| self.ends[record as usize])
                .map(|ends| ends.map(|own| own as usize))
            {
                (places[from], places[to]) =
                    (places[from].or(places[to]), places[to].or(places[from]));
            }
        }
        let names = listed(lacking.iter().map(|&record| link_name(features, record)), NAMED_LINKS);
        features.warnings.extend(self.has_places.then(|| format!("an end of {names} has no coordinates; it counts, and is drawn and written at a neighbour")));
        let anywhere = features.vertices().first().copied().unwrap_or_default();
        features.rewrite_shapes(|record, parts| {
            if let Some(ends) = self.ends[record as usize].filter(|_| parts[0].1.len() < 2) {
                *parts = vec![(
                    Shape::Line,
                    ends.map(|node| places[node as usize].unwrap_or(anywhere)).into(),
                )];
            }
        });
        Ok(())
    }
}

fn link_name(features: &Features, record: u32) -> String {
    let id = features
        .attributes
        .find(&["id", "linkid", "name"])
        .map(|column| features.attributes.get(column, record));
    id.filter(|id| !id.is_empty()).map_or_else(
        || format!("the link at {}", features.place(record)),
        |id| format!("link {}", listed([id], 1)),
    )
}

/// The lengths in the user's column, or those of a model, whose pumps and valves have none.
fn stated(features: &Features, problem: &Problem) -> Result<Option<(String, Vec<Decimal>)>> {
    let attributes = &features.attributes;
    let Some(name) = problem.length.as_deref().or(features.length_unit.map(|_| "length")) else {
        return Ok(None);
    };
    if problem.length.is_none() && attributes.find(&["length"]).is_none() {
        return Ok(Some((name.to_owned(), vec![Decimal::ZERO; features.record_count() as usize])));
    }
    let (column, kinds) = (
        named(attributes.names(), name)?,
        attributes.find(&["kind"]).filter(|_| features.length_unit.is_some()),
    );
    let lengths = amounts::read_signed(features, column)?;
    for record in features.records() {
        let is_short = kinds
            .is_some_and(|kinds| !["pipe", "conduit"].contains(&attributes.get(kinds, record)));
        let fault = match lengths[record as usize] {
            None if !is_short => "missing",
            Some(length) if length < Decimal::ZERO => "negative",
            _ => continue,
        };
        let cause = format!(
            "the length of {} in column {} is {fault}",
            link_name(features, record),
            listed([name], 1)
        );
        return Err(features
            .blame(record, Error::new(cause).with_remedy("give each link a length, 0 or more")));
    }
    Ok(Some((name.to_owned(), lengths.into_iter().map(Option::unwrap_or_default).collect())))
}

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
