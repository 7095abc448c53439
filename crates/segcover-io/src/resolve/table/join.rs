//! Matching the ids of a table to the records of the demand and of the sites.

use rustc_hash::FxHashMap;
use segcover_core::{Reaches, SegmentId, Setting, SiteId, message};

use crate::{
    error::{Error, Place, Result, counted, listed, quoted},
    problem::Problem,
    read::{
        attributes::{named, simplified, words},
        features::Features,
        pairs::{Ids, Listing, bare, share_known},
        reading::Role,
    },
};

/// A column holds the table's ids if it has more than this share of them.
const MOST: f64 = 0.5;
/// Row numbers, which are ids only if nothing else is.
const ROW_NAMES: &[&str] = &["fid", "objectid", "gid", "column1", "label"];

/// The demand or the sites.
pub(super) struct Party {
    /// Without a file, it has a record for each id of the table.
    pub(super) features: Features,
    pub(super) has_file: bool,
    /// Of its ids.
    pub(super) column: usize,
    /// For each id of the table, its record and its position among those that meet the user's conditions.
    pub(super) found: Vec<Option<(u32, u32)>>,
}

fn chosen(role: Role, problem: &Problem) -> (Option<&str>, Setting) {
    match role == Role::Sites {
        true => (problem.site_id.as_deref(), Setting::SiteId),
        false => (problem.id.as_deref(), Setting::Id),
    }
}

/// Whether the sites are on the side where the demand was expected.
pub(super) fn is_swapped(
    listing: &Listing,
    files: [Option<&Features>; 2],
    problem: &Problem,
) -> Result<bool> {
    let Some(layout) = listing.layout.as_ref().filter(|layout| !layout.is_sure) else {
        return Ok(false);
    };
    let fit = |is_swapped: bool| {
        let share = |(role, file, side): (Role, Option<&Features>, bool)| {
            let shares = share_known(file?, listing.ids[usize::from(side)].iter().map(|own| own.0));
            let column =
                chosen(role, problem).0.and_then(|name| named(file?.attributes.names(), name).ok());
            Some(column.map_or(shares.iter().copied().fold(0.0, f64::max), |column| shares[column]))
        };
        [(Role::Links, files[0], is_swapped), (Role::Sites, files[1], !is_swapped)]
            .into_iter()
            .filter_map(share)
            .sum::<f64>()
    };
    let (straight, swapped) = (fit(false), fit(true));
    match layout.id_names() {
        // A matrix is turned only if all its ids say so.
        None => Ok(swapped == files.iter().flatten().count() as f64
            && straight <= MOST * swapped
            && swapped > 0.0),
        Some([one, other]) if straight == swapped => Err(Error::new(format!(
            "either of its columns {} and {} may name the demand",
            quoted(one),
            quoted(other)
        ))
        .with_remedy(layout.choice())
        .in_file(&listing.about.path)),
        Some(_) => Ok(swapped > straight),
    }
}

impl Party {
    pub(super) fn new(
        file: Option<Features>,
        listing: &Listing,
        is_swapped: bool,
        role: Role,
        problem: &Problem,
    ) -> Result<Self> {
        let side = usize::from((role == Role::Sites) != is_swapped);
        let (ids, (wanted, setting)) = (&listing.ids[side], chosen(role, problem));
        let Some(mut features) = file else { return Self::of_ids(ids, listing) };
        let path = features.path.clone();
        let heading =
            listing.layout.as_ref().and_then(|layout| layout.id_names()).map(|names| names[side]);
        let column = match wanted {
            Some(name) => Ok(Some(
                named(features.attributes.names(), name).map_err(|error| error.in_file(&path))?,
            )),
            None if ids.are_positions => Ok(features
                .attributes
                .id_column(&["id", "siteid", "site", "name", "label"])
                .filter(|&own| by_id(&features, own).is_ok())),
            None => id_column(&features, ids, heading, setting),
        };
        let column = column.map_err(|error| error.in_file(&path))?;
        let source = column.map_or("numbered in order".to_owned(), |own| {
            format!("ids from {}", listed([features.attributes.name(own)], 1))
        });
        features.origin.details.push(source);
        let column =
            column.map_or_else(|| add_numbers(&mut features, u32::from(!ids.are_positions)), Ok)?;

        let mut kept = vec![None; features.record_count() as usize];
        features
            .records()
            .zip(0..)
            .for_each(|(record, position)| kept[record as usize] = Some((record, position)));
        if ids.are_positions && ids.len() != kept.len() {
            let cause = format!(
                "it has {}, but the matrix has {}",
                counted(kept.len(), "record"),
                counted(ids.len(), if side == 0 { "row" } else { "column" })
            );
            return Err(Error::new(cause)
                .with_remedy(
                    "a matrix has a row for each demand and a column for each site, in their order",
                )
                .in_file(&path));
        }
        let records = by_id(&features, column)?;
        let find = |(id, place)| match records.get(id) {
            Some(&record) => Ok(kept[record as usize]),
            None => {
                Err(unknown(id, &features, column, setting).at(place).in_file(&listing.about.path))
            }
        };
        let found = if ids.are_positions {
            kept.clone()
        } else {
            ids.iter().map(find).collect::<Result<_>>()?
        };
        Ok(Self { features, has_file: true, column, found })
    }

    fn of_ids(ids: &Ids, listing: &Listing) -> Result<Self> {
        let mut features = Features::new("");
        features.path.clone_from(&listing.about.path);
        let column = features.attributes.column("id")?;
        for (id, place) in ids.iter() {
            let record = features.begin(place)?;
            features.attributes.set(column, record, id);
            features.end_record();
        }
        Ok(Self {
            features,
            has_file: false,
            column,
            found: (0..ids.len() as u32).map(|own| Some((own, own))).collect(),
        })
    }
}

fn add_numbers(features: &mut Features, first: u32) -> Result<usize> {
    let column = features.attributes.new_column("number")?;
    (0..features.record_count())
        .for_each(|record| features.attributes.set(column, record, &(first + record).to_string()));
    Ok(column)
}

/// The record of each id. One that meets the user's conditions must have an id of its own.
pub(super) fn by_id(features: &Features, column: usize) -> Result<FxHashMap<&str, u32>> {
    let (id, name) = (
        |record| features.attributes.get(column, record),
        listed([features.attributes.name(column)], 1),
    );
    let mut records = FxHashMap::default();
    for record in features.records() {
        let cause = match records.insert(id(record), record) {
            _ if id(record).is_empty() => format!("its {name} is empty"),
            Some(first) => format!(
                "its {name} {} is also that of {}",
                quoted(id(record)),
                features.place(first)
            ),
            None => continue,
        };
        return Err(features.blame(
            record,
            Error::new(cause)
                .with_remedy("give each record an id of its own, by which the table can name it"),
        ));
    }
    (0..features.record_count()).for_each(|record| _ = records.entry(id(record)).or_insert(record));
    Ok(records)
}

/// The column that has the table's ids, or `None` if the file has no ids at all.
fn id_column(
    features: &Features,
    ids: &Ids,
    heading: Option<&str>,
    setting: Setting,
) -> Result<Option<usize>> {
    let (attributes, shares) =
        (&features.attributes, share_known(features, ids.iter().map(|own| own.0)));
    let rank = |column: usize| match simplified(attributes.name(column)) {
        name if heading.is_some_and(|heading| simplified(heading) == name) => 0,
        name if ["id", "site", "siteid"].contains(&&*name) => 1,
        name if ROW_NAMES.contains(&&*name) => 3,
        _ if words(attributes.name(column))
            .iter()
            .any(|word| ["id", "name", "code", "geoid"].contains(&&**word)) =>
        {
            2
        }
        _ => 4,
    };
    // A column of counts may have some of the numbers 1, 2 and 3 by chance.
    let are_row_numbers = ids.iter().all(|own| {
        own.0.parse().is_ok_and(|number| (1..=features.record_count()).contains(&number))
    });
    let holds_them = |&column: &usize| match rank(column) {
        ..4 => shares[column] > MOST,
        _ => {
            (shares[column] == 1.0 || shares[column] > MOST && !are_row_numbers)
                && by_id(features, column).is_ok()
        }
    };
    let holders: Vec<_> = (0..shares.len()).filter(holds_them).collect();
    let Some(&best) = holders
        .iter()
        .min_by(|&&a, &&b| rank(a).cmp(&rank(b)).then(shares[b].total_cmp(&shares[a])))
    else {
        return Ok((0..shares.len())
            .filter(|&own| rank(own) < 4 || !super::super::amounts::has_numbers(features, own))
            .min_by_key(|&own| rank(own)));
    };
    let differs = |other: usize| {
        (0..features.record_count())
            .any(|record| bare(attributes.get(best, record)) != bare(attributes.get(other, record)))
    };
    match holders.iter().find(|&&other| {
        rank(other) == rank(best) && shares[other] == shares[best] && differs(other)
    }) {
        None => Ok(Some(best)),
        Some(&other) => Err(Error::new(format!(
            "the table's ids could be those of {}",
            listed([best, other].map(|own| attributes.name(own)), 2)
        ))
        .with_remedy(message!("choose with {}", setting.set("COLUMN")))),
    }
}

pub(super) fn unknown(id: &str, features: &Features, column: usize, setting: Setting) -> Error {
    let own = || (0..features.record_count()).map(|record| features.attributes.get(column, record));
    let remedy = match own().find(|other| bare(other) == bare(id)) {
        Some(other) => {
            let is_leading = id.starts_with('0') != other.starts_with('0')
                || !id.contains('.') && !other.contains('.');
            let change =
                if is_leading { "dropped its leading zero" } else { "taken it for a number" };
            format!(
                "there it is {}, so a spreadsheet may have {change}; save the ids as text",
                quoted(other)
            )
            .into()
        }
        None => message!(
            "its ids are {}; add this one there, or name another column with {}",
            listed(own(), 3),
            setting
        ),
    };
    let column = listed([features.attributes.name(column)], 1);
    Error::new(format!(
        "{} is not among the ids of {} (column {column})",
        quoted(id),
        features.path.display()
    ))
    .with_remedy(remedy)
}

/// Takes the pairs out of `listing`, and numbers them as the records are.
pub(super) fn reaches(
    listing: &mut Listing,
    [demand, sites]: &[Party; 2],
    is_swapped: bool,
) -> Result<Reaches> {
    let mut pairs = std::mem::take(&mut listing.pairs);
    pairs.retain_mut(|pair| {
        let (one, other) = if is_swapped {
            (pair.1.index(), pair.0.index())
        } else {
            (pair.0.index(), pair.1.index())
        };
        let both = demand.found[one].zip(sites.found[other]);
        both.inspect(|(one, other)| {
            (pair.0, pair.1) = (SegmentId::new(one.1 as usize), SiteId::new(other.1 as usize))
        })
        .is_some()
    });
    let [demands, sites] = [demand, sites].map(|party| party.features.records().count());
    Reaches::new(demands, sites, pairs)
        .map_err(|error| Error::from(error).at(Place::line(1)).in_file(&listing.about.path))
}
