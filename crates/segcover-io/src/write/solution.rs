//! A plan as a stored solution.

use std::io::{self, Write};

use super::{
    cells::{Cell, DIRECTIONS},
    plan::Plan,
};
use crate::stored::{SOLUTION, SolutionFile, Square, Stamp, Syntax};

pub(super) fn write(plan: &Plan<'_>, syntax: Syntax, out: &mut dyn Write) -> io::Result<()> {
    let network = plan.network();
    let square = |index: usize| {
        let mut place = plan.place(index).into_iter();
        let [x, y, xmin, ymin, xmax, ymax] = std::array::from_fn(|_| place.next());
        let (site, segments) = (plan.site(index), plan.assignment().loads()[index]);
        // The first two are the name and the cost.
        let others = plan.site_columns().iter().zip(plan.site_cells(index)).skip(2);
        let attributes = others
            .filter(|(_, cell)| *cell != Cell::Missing)
            .map(|((name, _), cell)| (name.clone(), cell.to_string()));
        let (cost, site) = site.map(|site| (site.cost(), site.name().to_owned())).unzip();
        let neighbours =
            DIRECTIONS.into_iter().zip(plan.neighbours(index)).filter_map(|(name, cell)| {
                if let Cell::Integer(id) = cell {
                    Some((name.to_owned(), id as usize))
                } else {
                    None
                }
            });
        Square {
            neighbours: neighbours.collect(),
            id: index + 1,
            link: plan.spot(index).map(|own| own.0.to_owned()),
            offset: plan.spot(index).map(|own| own.1),
            x,
            y,
            xmin,
            ymin,
            xmax,
            ymax,
            segments,
            orientation: plan.orientation(index).map(str::to_owned),
            load: plan.load(index),
            capacity: plan.capacity(index),
            device: plan.device_type(index).map(|own| own.name().to_owned()),
            size: network.instance().has_sizes().then(|| plan.size(index)),
            site,
            cost,
            attributes: attributes.collect(),
        }
    };
    let mut summary = plan.summary().clone();
    summary.seconds = None;
    let cover = (0..plan.cover().len()).map(square).collect();
    let certificate = plan
        .certificate()
        .weights()
        .iter()
        .map(|&(id, weight)| (network.number(id), weight))
        .collect();
    let Stamp { version, options, assignment } = plan.stamp();
    let version = if plan.certificate().cells().is_empty() { version } else { version.max(3) };
    syntax.write(
        &SolutionFile {
            format: SOLUTION.to_owned(),
            version,
            options,
            summary,
            cover,
            assignment,
            certificate,
            marks: plan.marks(),
            stretches: plan.stretches(),
            cells: plan.priced_cells(),
            certificate_size: plan.certificate().size(),
        },
        out,
    )
}
