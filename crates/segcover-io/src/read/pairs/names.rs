//! What people and programs call the columns of a long table. All names are simplified.

use crate::read::attributes::{simplified, words};

const DEMAND: &[&str] = &[
    "demandid",
    "demandname",
    "demandpoint",
    "demandoid",
    "incidentid",
    "incidentoid",
    "clientid",
    "customerid",
    "demand",
    "client",
    "customer",
];
const SITE: &[&str] = &[
    "site",
    "siteid",
    "sitename",
    "facilityid",
    "facilityoid",
    "facilityname",
    "facility",
    "candidateid",
    "candidate",
];

/// The two ends of a trip, of which either may be the site: from QNEAT, ArcGIS, r5py, QGIS, OSRM's clients and pgRouting.
const ENDS: &[[&str; 2]] = &[
    ["originid", "destinationid"],
    ["originoid", "destinationoid"],
    ["originname", "destinationname"],
    ["infid", "nearfid"],
    ["inputfid", "nearfid"],
    ["fromid", "toid"],
    ["inputid", "targetid"],
    ["origin", "destination"],
    ["origins", "destinations"],
    ["source", "destination"],
    ["sources", "destinations"],
    ["sourceid", "destinationid"],
    ["source", "target"],
    ["sourceid", "targetid"],
    ["src", "dst"],
    ["srcid", "dstid"],
    ["from", "to"],
    ["startvid", "endvid"],
];

const DISTANCE_WORDS: &[&str] = &[
    "distance",
    "distances",
    "dist",
    "duration",
    "durations",
    "time",
    "traveltime",
    "minutes",
    "mins",
    "seconds",
    "hours",
    "length",
    "km",
    "kilometers",
    "kilometres",
    "meters",
    "metres",
    "miles",
    "feet",
    "impedance",
];
/// The whole of a router's cost, beside its parts.
const TOTALS: &[&str] = &["totalcost", "aggcost"];
const WEIGHT_WORDS: &[&str] =
    &["weight", "population", "pop", "demand", "people", "households", "customers"];
/// What says nothing about reach.
const OTHER_WORDS: &[&str] = &[
    "id",
    "fid",
    "oid",
    "gid",
    "objectid",
    "index",
    "unnamed",
    "rank",
    "shape",
    "x",
    "y",
    "lon",
    "long",
    "lat",
    "longitude",
    "latitude",
];

/// The columns of the demand and of the site, and whether their names say which is which.
pub(super) fn ids(names: &[String]) -> Option<([usize; 2], bool)> {
    let simple: Vec<_> = names.iter().map(|name| simplified(name)).collect();
    let find = |wanted: &&str| simple.iter().position(|name| name == wanted);
    let direct = DEMAND.iter().find_map(find).zip(SITE.iter().find_map(find));
    let ends = || ENDS.iter().find_map(|[from, to]| find(from).zip(find(to)));
    direct.or_else(ends).map(|both| (both.into(), direct.is_some()))
}

fn has_word(name: &str, among: &[&str]) -> bool {
    words(name).iter().any(|word| among.contains(&word.as_str()))
}

pub(super) fn is_distance(name: &str) -> bool {
    (has_word(name, DISTANCE_WORDS) || TOTALS.contains(&&*simplified(name))) && !is_other(name)
}

pub(super) fn is_weight(name: &str) -> bool {
    has_word(name, WEIGHT_WORDS)
}

pub(super) fn is_cost(name: &str) -> bool {
    ["cost", "costs", "sitecost", "fixedcost", "price"].contains(&&*simplified(name))
}

pub(super) fn is_other(name: &str) -> bool {
    name.is_empty() || has_word(name, OTHER_WORDS)
}
