//! An instance as a table, or as a stored instance.

use std::io::{self, Write};

use segcover_core::{Figure, Instance, Point, SiteId, Stroke};

use crate::{
    length::Side,
    stored::{INSTANCE, InstanceFile, StoredRule, Syntax, budget_and_target},
};

/// The formats in which an instance can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstanceFormat {
    /// The segments alone, as `x1,y1,x2,y2`; or the figures, as `wkt`.
    Csv,
    /// The whole instance, with its side.
    Ron,
}

/// Writes an instance.
///
/// # Errors
/// Those of `out`; or if its devices are not equal shapes, or it has zones or excuses what is unreachable.
pub fn write_instance(
    instance: &Instance,
    format: InstanceFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !instance.has_equal_shapes() || instance.excuses_unreachable() || instance.zones().is_some()
    {
        return Err(io::Error::other(
            "a stored instance holds only equal shapes, with no zones and no goal of all that is reachable",
        ));
    }
    let footprint = instance.footprint();
    let position = |point: Point| [footprint.decimal(point.x), footprint.decimal(point.y)];
    let segments = instance.segments().iter().map(|segment| {
        let [[x1, y1], [x2, y2]] = segment.ends().map(position);
        [x1, y1, x2, y2]
    });
    let text =
        |figure| well_known(figure, |point| position(point).map(|at| at.to_string()).join(" "));
    let figures: Option<Vec<_>> =
        instance.figures().map(|all| all.iter().map(|(_, one)| text(one)).collect());
    if let (InstanceFormat::Csv, Some(figures)) = (format, &figures) {
        writeln!(out, "wkt")?;
        return figures.iter().try_for_each(|text| writeln!(out, "\"{text}\""));
    }
    if format == InstanceFormat::Csv {
        writeln!(out, "x1,y1,x2,y2")?;
        return segments
            .into_iter()
            .try_for_each(|[x1, y1, x2, y2]| writeln!(out, "{x1},{y1},{x2},{y2}"));
    }
    let (budget, target) = budget_and_target(instance.goal());
    let sites = instance.sites();
    let costs = (0..sites.map_or(0, <[Point]>::len))
        .map(|site| instance.cost_value(instance.cost(SiteId::new(site))));
    let file = InstanceFile {
        format: INSTANCE.to_owned(),
        version: if instance.counts_shares() {
            3
        } else if footprint.radius().is_some() || figures.is_some() {
            2
        } else {
            1
        },
        side: Side::of(footprint),
        margin: (footprint.margin() > 0).then(|| footprint.decimal(footprint.margin())),
        budget,
        target,
        conflict_free: instance.is_conflict_free(),
        segments: segments.filter(|_| figures.is_none()).collect(),
        rule: StoredRule::of(instance),
        figures: figures.unwrap_or_default(),
        weights: instance.has_weights().then(|| {
            instance.iter().map(|(id, _)| instance.weight_value(instance.weight(id))).collect()
        }),
        sites: sites.map(|sites| sites.iter().copied().map(position).collect()),
        costs: instance.has_costs().then(|| costs.collect()),
        existing: instance.existing().iter().map(|square| position(square.centre())).collect(),
    };
    Syntax::Ron.write(&file, out)
}

/// Holes go with the ring before them. Which ring has them does not change the figure.
fn well_known(figure: Figure<'_>, spell: impl Fn(Point) -> String) -> String {
    let (mut members, mut polygons) = (Vec::new(), Vec::<Vec<_>>::new());
    let mut parts: Vec<_> = figure.parts().collect();
    let first_ring = parts.iter().position(|part| part.0 == Stroke::Ring).unwrap_or(0);
    parts[..=first_ring].sort_by_key(|part| part.0 == Stroke::Hole);
    for (stroke, vertices) in parts {
        let list =
            format!("({})", vertices.iter().copied().map(&spell).collect::<Vec<_>>().join(", "));
        match (stroke, polygons.last_mut()) {
            (Stroke::Line, _) if vertices.len() == 1 => members.push(format!("POINT {list}")),
            (Stroke::Line, _) => members.push(format!("LINESTRING {list}")),
            (Stroke::Hole, Some(rings)) => rings.push(list),
            _ => polygons.push(vec![list]),
        }
    }
    members.extend(polygons.iter().map(|rings| format!("POLYGON ({})", rings.join(", "))));
    match &members[..] {
        [only] => only.clone(),
        _ => format!("GEOMETRYCOLLECTION ({})", members.join(", ")),
    }
}
