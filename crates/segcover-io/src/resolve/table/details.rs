//! A second pass over a table, for what the first kept no memory of: pairs that come twice or are out
//! of reach, and the amounts in its rows.

use segcover_core::{Reaches, SegmentId, SiteId};

use super::join::Party;
use crate::{
    error::{Error, Place, Result, listed, quoted},
    problem::Problem,
    read::{
        attributes::{alike, named},
        pairs::{Listing, Row},
        sources::Sources,
    },
};

/// A column of the table that has one value for each demand or site.
struct Amounts<'a> {
    column: usize,
    name: &'a str,
    /// By record, with the place of the first row that gave it.
    values: Vec<Option<(String, Place)>>,
}

impl<'a> Amounts<'a> {
    /// `None` unless the column is wanted, and the party's own file lacks it.
    fn new(wanted: Option<&'a str>, listing: &Listing, party: &Party) -> Result<Option<Self>> {
        let is_in_file = |name: &&str| !alike(party.features.attributes.names(), name).is_empty();
        let (Some(name), Some(layout)) = (wanted.filter(|name| !is_in_file(name)), &listing.layout)
        else {
            return Ok(None);
        };
        match named(layout.names.iter().map(String::as_str), name) {
            Ok(column) => Ok(Some(Self {
                column,
                name,
                values: vec![None; party.features.record_count() as usize],
            })),
            Err(_) if party.has_file || name == "none" => Ok(None),
            Err(error) => Err(error.in_file(&listing.about.path)),
        }
    }

    fn take(&mut self, row: &Row<'_>, record: u32, party: &Party) -> Result<()> {
        let Some(text) = row.amount(self.column) else { return Ok(()) };
        let (first, place) =
            self.values[record as usize].get_or_insert_with(|| (text.to_owned(), row.place));
        if first == text || first.parse::<f64>().is_ok_and(|first| text.parse() == Ok(first)) {
            return Ok(());
        }
        let id = quoted(party.features.attributes.get(party.column, record));
        Err(Error::new(format!(
            "the {} of {id} is {}, but {} at {place}",
            listed([self.name], 1),
            quoted(text),
            quoted(first)
        ))
        .with_remedy("a weight or a need has one value for each demand, and a cost, a reach or a capacity one for each site"))
    }
}

/// Gives the parties their amounts. Returns the distance of each demand's nearest site.
pub(super) fn read(
    sources: &Sources,
    listing: &Listing,
    parties: &mut [Party; 2],
    is_swapped: bool,
    reaches: &Reaches,
    problem: &Problem,
) -> Result<Vec<f64>> {
    let nearest_kept = |demand| {
        reaches.of(SegmentId::new(demand)).fold(f64::INFINITY, |least, own| least.min(own.1))
    };
    let mut nearest: Vec<_> = (0..reaches.demand_count()).map(nearest_kept).collect();
    let times = problem.times.as_deref().filter(|own| own.parse::<f64>().is_err());
    let wanted = [
        (0, problem.weight.as_deref()),
        (0, times),
        (1, problem.cost.as_deref()),
        (1, problem.reach.as_deref()),
        (1, problem.capacity.as_deref().filter(|own| own.parse::<f64>().is_err())),
    ];
    let mut amounts = Vec::new();
    for (side, name) in wanted {
        amounts.extend(Amounts::new(name, listing, &parties[side])?.map(|own| (side, own)));
    }
    let has_amounts = !amounts.is_empty();
    let mut visit = |row: &Row<'_>| {
        let changed = || Error::new("it changed while it was read");
        let first = listing.ids[0].position(row.demand()).ok_or_else(changed)?;
        row.each_pair(|second, distance| {
            let mut positions =
                [first, second.or_else(|id| listing.ids[1].position(id).ok_or_else(changed))?];
            positions.rotate_left(is_swapped.into());
            let found = [0, 1].map(|side| parties[side].found[positions[side] as usize]);
            for (side, own) in &mut amounts {
                found[*side]
                    .map_or(Ok(()), |(record, _)| own.take(row, record, &parties[*side]))?;
            }
            let [Some(demand), Some(site)] = found else { return Ok(()) };
            let least = &mut nearest[demand.1 as usize];
            *least = distance.map_or(*least, |own| own.min(*least));
            match reaches.distance(SegmentId::new(demand.1 as usize), SiteId::new(site.1 as usize))
            {
                Some(kept) if Some(kept) != distance => {
                    let ids = [(0, demand), (1, site)].map(|(side, own)| {
                        quoted(parties[side].features.attributes.get(parties[side].column, own.0))
                    });
                    Err(given_twice(&ids, kept, distance, listing.has_distances))
                }
                _ => Ok(()),
            }
        })
    };
    if listing.has_gaps || listing.count != reaches.distances().len() || has_amounts {
        listing.revisit(sources, problem, &mut visit)?;
    }
    for (side, Amounts { name, values, .. }) in amounts {
        let party = &mut parties[side];
        if !party.has_file {
            party.features.numbers =
                listing.layout.as_ref().map(|layout| layout.numbers).unwrap_or_default();
        }
        add(
            party,
            name,
            values.into_iter().map(|value| value.unwrap_or((String::new(), Place::line(0))).0),
        )?;
    }
    if let Some(costs) =
        listing.costs.as_ref().filter(|_| parties[1].features.attributes.find(&["cost"]).is_none())
    {
        let mut by_record = vec![String::new(); parties[1].features.record_count() as usize];
        for (found, cost) in parties[1].found.iter().zip(costs) {
            found.iter().for_each(|own| by_record[own.0 as usize] = cost.to_string());
        }
        add(&mut parties[1], "cost", by_record.into_iter())?;
    }
    Ok(nearest)
}

fn add(party: &mut Party, name: &str, values: impl Iterator<Item = String>) -> Result<()> {
    let column = party.features.attributes.new_column(name)?;
    values
        .zip(0..)
        .for_each(|(value, record)| party.features.attributes.set(column, record, &value));
    Ok(())
}

fn given_twice(
    [demand, site]: &[String; 2],
    kept: f64,
    here: Option<f64>,
    has_distances: bool,
) -> Error {
    let here = here.map_or("out of reach".to_owned(), |own| format!("at {own}"));
    let there = if has_distances { format!("at {kept}") } else { "within reach".to_owned() };
    Error::new(format!(
        "the pair of {demand} and {site} is given twice: {here} here, and {there} in another row"
    ))
    .with_remedy("keep one row for each pair")
}
