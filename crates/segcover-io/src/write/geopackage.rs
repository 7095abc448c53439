//! A plan as the layers `squares`, `centres` and `links`, in the input's coordinate system. One on a
//! table or along a network has `service` in place of `squares`, and one with capacities has it too.

mod existing;
mod geometry;
mod package;

use std::io::{self, Write};

use rusqlite::{Connection, MAIN_DB};
use segcover_range::Holder;

use super::{
    cells::{Cell, add_column, columns},
    output::{Output, Staged},
    plan::{Plan, end_number, holder_id},
};
use crate::{
    error::Error,
    position::{Member, floats},
    read::attributes::Kind,
};
use existing::Copy;
use geometry::Layout;
use package::{Package, Result};

pub(super) fn write(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut database = Connection::open_in_memory().map_err(io::Error::other)?;
    package::make_empty(&database)
        .and_then(|()| add_plan(&database, plan))
        .map_err(io::Error::other)?;
    out.write_all(&database.serialize(MAIN_DB).map_err(io::Error::other)?)
}

/// `None` unless a GeoPackage is there that holds more than segcover wrote.
///
/// The layers are replaced in a copy, which then takes the file's place in one step.
pub(super) fn stage_into_existing(
    plan: &Plan<'_>,
    output: &Output,
) -> Result<Option<Staged>, Error> {
    let stage = || {
        let Some(copy) = Copy::without_our_layers(output)? else { return Ok(None) };
        let mut file = copy.finish(|database| add_plan(database, plan))?;
        output.stage(|out| io::copy(&mut file, out).map(drop)).map(Some)
    };
    stage().map_err(|error: Error| error.in_file(output.path()))
}

fn add_plan(database: &Connection, plan: &Plan<'_>) -> Result<()> {
    let transaction = database.unchecked_transaction()?;
    let package =
        Package::new(database, plan.network().crs(), &serde_json::to_string(&plan.stamp())?)?;
    add_squares(&package, plan)?;
    if plan.network().has_coordinates() {
        add_links(&package, plan)?;
    }
    if plan.shows_service() {
        add_service(&package, plan)?;
    } else if plan.network().instance().along().is_some() {
        add_reached(&package, plan)?;
    }
    Ok(transaction.commit()?)
}

fn add_squares(package: &Package<'_>, plan: &Plan<'_>) -> Result<()> {
    let (frame, squares) = (plan.network().frame(), plan.cover().squares());
    // `centre` has every digit, which a REAL may not.
    let mut columns = plan.columns();
    columns.insert(4, ("centre".to_owned(), Kind::Text));
    columns.extend(plan.map_columns());
    let cells = |index: usize| {
        let ([x, y], mut cells) = (plan.centre(index), plan.cells(index));
        cells.insert(4, Cell::Text(format!("{x} {y}").into()));
        cells.extend(plan.map_cells(index));
        cells
    };
    let outlines =
        squares.iter().map(|&square| frame.outline(square, None)).collect::<Result<Vec<_>, _>>()?;
    let polygons = outlines
        .into_iter()
        .map(|rings| rings.into_iter().map(|ring| Member::Polygon(vec![ring])).collect());
    let polygons: Vec<Vec<_>> = polygons.collect();
    let layout =
        polygons.iter().map(|members| Layout::of(members)).fold(Layout::POLYGONS, Layout::with);
    if plan.has_shapes() {
        package.add_layer(
            "squares",
            layout,
            &columns,
            polygons.into_iter().zip((0..squares.len()).map(cells)),
        )?;
    }
    let centres = (0..squares.len())
        .map(|index| (vec![Member::Line(vec![floats(plan.centre(index))])], cells(index)));
    package.add_layer("centres", Layout::POINTS, &columns, centres)
}

/// A line from each demand to the site that serves it.
fn add_service(package: &Package<'_>, plan: &Plan<'_>) -> Result<()> {
    let network = plan.network();
    let columns = columns(&[
        ("id", Kind::Text),
        ("device", Kind::Text),
        ("site", Kind::Text),
        ("distance", Kind::Real),
    ]);
    let rows = plan.service().filter(|_| network.has_coordinates()).map(|(id, holder, ends)| {
        let texts = [
            network.label(id),
            holder_id(holder),
            plan.site_name(holder).unwrap_or_default().to_owned(),
        ];
        let cells = texts
            .map(|text| Cell::Text(text.into()))
            .into_iter()
            .chain([plan.distance(id, holder)]);
        (vec![Member::Line(ends.map(|end| network.frame().locate(end)).into())], cells.collect())
    });
    package.add_layer("service", Layout::LINES, &columns, rows)
}

/// Each stretch of a network, in the colour of the device that reaches it.
fn add_reached(package: &Package<'_>, plan: &Plan<'_>) -> Result<()> {
    let (network, text) = (plan.network(), |own: &str| Cell::Text(own.to_owned().into()));
    let columns = columns(&[
        ("link", Kind::Text),
        ("from", Kind::Real),
        ("to", Kind::Real),
        ("device", Kind::Text),
        ("site", Kind::Text),
        ("colour", Kind::Text),
    ]);
    let rows = plan.reached().into_iter().map(|(own, path)| {
        let offset = |ticks| {
            network
                .instance()
                .along()
                .map_or(Cell::Missing, |along| Cell::Real(along.graph().decimal(ticks)))
        };
        let [device, site] = [
            own.holder.map(holder_id).as_deref(),
            own.holder.and_then(|holder| plan.site_name(holder)),
        ]
        .map(|own| own.map_or(Cell::Missing, text));
        let cells = vec![
            text(network.link_label(own.stretch.link)),
            offset(own.stretch.from),
            offset(own.stretch.to),
            device,
            site,
            text(own.colour),
        ];
        (
            vec![Member::Line(
                path.into_iter().map(|point| network.frame().locate(point)).collect(),
            )],
            cells,
        )
    });
    package.add_coloured_layer("service", &columns, rows)
}

fn add_links(package: &Package<'_>, plan: &Plan<'_>) -> Result<()> {
    let (network, links) = (plan.network(), plan.network().links());
    let attributes = &links.features.attributes;
    let kinds: Vec<_> =
        (0..attributes.names().len()).map(|column| attributes.kind(column)).collect();
    let whole_ids = links
        .id_column
        .filter(|&column| kinds[column] == Kind::Integer && links.are_labelled_by_id());
    let mut columns = columns(&[
        ("segment", Kind::Integer),
        ("id", whole_ids.map_or(Kind::Text, |_| Kind::Integer)),
        ("square", Kind::Integer),
        ("existing", Kind::Integer),
        if plan.is_whole() { ("pages", Kind::Text) } else { ("end", Kind::Integer) },
    ]);
    attributes.names().zip(&kinds).for_each(|(name, &kind)| {
        add_column(&mut columns, &["fid", "geom"], "input_", (name.to_owned(), kind))
    });
    let has_sites = network.instance().sites().is_some();
    if has_sites {
        add_column(&mut columns, &[], "covering_", ("site".to_owned(), Kind::Text));
    }

    let rows = network.instance().iter().map(|(id, _)| {
        let (held, record) = (plan.assignment().holder(id), links.record(links.position(id)));
        let (square, existing) = match held.filter(|_| plan.is_covered(id)) {
            Some((Holder::New(square), _)) => (Cell::count(square as usize + 1), Cell::Missing),
            Some((Holder::Existing(square), _)) => {
                (Cell::Missing, Cell::count(square as usize + 1))
            }
            None => (Cell::Missing, Cell::Missing),
        };
        let label = whole_ids.map_or_else(
            || Cell::Text(network.label(id).into()),
            |column| Cell::of(attributes, column, Kind::Integer, record),
        );
        let end = held.map_or(Cell::Missing, |(_, end)| {
            let pages = plan.assignment().holders(id).iter().copied().map(holder_id);
            match plan.is_whole() {
                true => Cell::Text(pages.collect::<Vec<_>>().join(", ").into()),
                false => Cell::Integer(end_number(end).into()),
            }
        });
        let kept = kinds
            .iter()
            .enumerate()
            .map(|(column, &kind)| Cell::of(attributes, column, kind, record));
        let site = held
            .and_then(|(holder, _)| plan.site_name(holder))
            .map_or(Cell::Missing, |name| Cell::Text(name.into()));
        let own = [Cell::Integer(network.number(id) as i64), label, square, existing, end];
        (network.given(id), own.into_iter().chain(kept).chain(has_sites.then_some(site)).collect())
    });
    let figures = network.instance().iter().map(|(id, _)| Layout::of(&network.given(id)));
    let layout = match (links.are_points, links.has_points) {
        _ if plan.is_whole() => figures.reduce(Layout::with).unwrap_or(Layout::LINES),
        (true, _) => Layout::POINTS,
        (false, true) => Layout::MIXED,
        (false, false) => Layout::LINES,
    };
    package.add_layer("links", layout, &columns, rows)
}
