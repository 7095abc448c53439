//! The nodes and the lengths that a file gives its links.

use rustc_hash::FxHashMap;
use segcover_core::{Decimal, Setting, message};

use crate::{
    error::{Error, Result, listed},
    problem::Problem,
    read::{
        attributes::named,
        coordinates::Names,
        features::{Features, Shape},
        nodes::Nodes,
        numbers::is_missing,
    },
    resolve::{amounts, network::NAMED_LINKS},
};

/// What the records say of their links, before there is a plane.
pub(super) struct Draft {
    pub(super) nodes: Nodes,
    /// By record: its two nodes, if the file names them.
    pub(super) ends: Vec<Option<[u32; 2]>>,
    /// By record, with the name of their column.
    pub(super) stated: Option<(String, Vec<Decimal>)>,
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
