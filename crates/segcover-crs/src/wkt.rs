//! Systems written as well-known text: version 1 in the forms of OGC and Esri, and version 2.

mod method;
mod tree;

use crate::{
    code,
    datum::{Datum, Ellipsoid, Shift},
    proj_string,
    registry::{self, Entry},
    system::{Kind, System},
};
use method::Units;
use tree::Node;

const GEOGRAPHIC: &[&str] =
    &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const LOCAL: &[&str] = &["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
/// These hold the system that matters as their first child.
const WRAPPERS: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
/// Version 1 leaves open whether a prime meridian is in degrees or in the system's own unit.
const PARIS: f64 = 2.337_229_17;

/// What a text says.
pub(crate) struct Described {
    pub(crate) name: String,
    pub(crate) system: Option<System>,
    /// The registered system that it claims to be by its code.
    pub(crate) cited: Option<Entry>,
    /// Whether it is a drawing's or a site's own, with no place on the globe.
    pub(crate) is_local: bool,
}

pub(crate) fn parse(text: &str) -> Option<Described> {
    let root = Node::parse(text)?;
    let mut node = &root;
    while node.is(WRAPPERS) {
        node = node.children().next()?;
    }
    let bound = root.child(&["ABRIDGEDTRANSFORMATION"]).and_then(bound_shift);
    let system = if node.is(LOCAL) {
        let datum = registry::datum("EPSG:6326")?;
        unit_of(node).map(|unit| System { datum, kind: Kind::Flat, unit })
    } else {
        system(node, bound)
    };
    Some(Described {
        name: node.name().to_owned(),
        system,
        cited: cited(node),
        is_local: node.is(LOCAL),
    })
}

/// `None` for a method that needs a grid or a point to turn about.
fn bound_shift(transformation: &Node<'_>) -> Option<Shift> {
    let method = registry::plain(transformation.child(&["METHOD"])?.name());
    // The two conventions for a rotation differ in its sign.
    let signs =
        [("coordinateframe", -1.0), ("positionvector", 1.0), ("geocentrictranslation", 0.0)];
    let (_, sign) = signs.into_iter().find(|known| method.contains(known.0))?;
    let value = |name: &str| {
        let mut parameters = transformation.children().filter(|child| child.is(&["PARAMETER"]));
        parameters
            .find(|own| registry::plain(own.name()) == name)
            .and_then(|own| own.number(1))
            .unwrap_or(0.0)
    };
    let values = [("translation", 1.0), ("rotation", sign)]
        .map(|(kind, sign)| ["x", "y", "z"].map(|axis| sign * value(&format!("{axis}axis{kind}"))));
    Some(Shift::to_wgs84(values.as_flattened()))
}

fn cited(node: &Node<'_>) -> Option<Entry> {
    let id = node.child(&["AUTHORITY", "ID"])?;
    code::parse(&format!("{}:{}", id.name(), id.value(1)?))
}

fn system(node: &Node<'_>, bound: Option<Shift>) -> Option<System> {
    let extension = node.child(&["EXTENSION"]).filter(|extension| extension.name() == "PROJ4");
    if let Some(system) = extension.and_then(|extension| proj_string::parse(extension.value(1)?)) {
        return Some(system);
    }
    let base = if node.is(PROJECTED) { node.child(GEOGRAPHIC)? } else { node };
    let is_geocentric = base.child(&["CS"]).is_some_and(|axes| axes.name() == "Cartesian");
    if !base.is(GEOGRAPHIC) || is_geocentric || base.child(&["DERIVINGCONVERSION"]).is_some() {
        return None;
    }
    let (datum, degrees) = (datum(base, bound)?, unit_of(base).map_or(1.0, degrees_in));
    if !node.is(PROJECTED) {
        return Some(System { datum, kind: Kind::Geographic, unit: degrees });
    }
    let metres = unit_of(node)?;
    let parameters = method::parameters(node, Units { degrees, metres }, datum.ellipsoid);
    let kind = parameters.map_or(Kind::Flat, |parameters| Kind::of(&parameters, &datum));
    Some(System { datum, kind, unit: metres })
}

/// A shift that the text states wins, as it does in PROJ. Otherwise a datum that the registry knows
/// gets the registry's shifts, so that it means what its code does.
fn datum(base: &Node<'_>, bound: Option<Shift>) -> Option<Datum> {
    let node = base.child(&["DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"])?;
    let sizes = node.child(&["SPHEROID", "ELLIPSOID"])?;
    let (major, flattening) = (sizes.number(1)? * unit_of(sizes).unwrap_or(1.0), sizes.number(2)?);
    let minor = if flattening == 0.0 { major } else { major * (1.0 - 1.0 / flattening) };
    let ellipsoid = Some(Ellipsoid { major, minor }).filter(|_| 0.0 < minor && minor <= major)?;
    let meridian = base.child(&["PRIMEM", "PRIMEMERIDIAN"]).map_or(Some(0.0), |prime| {
        let unit = unit_of(prime).map_or(1.0, degrees_in);
        if prime.name().eq_ignore_ascii_case("Paris") {
            Some(PARIS)
        } else {
            Some(prime.number(1)? * unit)
        }
    })?;

    let by_system = cited(base).into_iter().chain(Entry::named(base.name()));
    let known = (by_system.filter_map(Entry::datum))
        .chain(registry::datums_named(node.name()))
        .find(|known| known.ellipsoid.is_like(ellipsoid));
    let stated = node.child(&["TOWGS84"]).map(|values| {
        Shift::to_wgs84(&(0..7).map_while(|index| values.number(index)).collect::<Vec<_>>())
    });
    Some(match (known, stated.or(bound)) {
        (Some(known), None) => Datum { meridian, ..known },
        (known, stated) => {
            let key = known.and_then(|known| known.key);
            Datum { key, ellipsoid, meridian, shifts: stated.into_iter().collect() }
        }
    })
}

/// The metres or radians in the unit of a node, which version 2 may give on each axis.
fn unit_of(node: &Node<'_>) -> Option<f64> {
    const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
    let unit = node.child(UNITS).or_else(|| node.child(&["AXIS"])?.child(UNITS))?;
    unit.number(1).filter(|&unit| unit > 0.0)
}

/// Rounded, since files cut π/180 short at various places.
fn degrees_in(radians: f64) -> f64 {
    format!("{:.6e}", radians.to_degrees()).parse().unwrap_or(1.0)
}
