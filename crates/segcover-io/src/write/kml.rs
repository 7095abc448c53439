//! A plan for Google Earth, by KML 2.2: the folders `squares`, `centres`, `existing`, `links`, `reached` and `service`.
//!
//! There are no descriptions, since Google Earth takes those for HTML.

use std::io::{self, Write};

use segcover_core::Rect;
use segcover_crs::Crs;
use segcover_range::Holder;

use super::{
    cells::{Cell, DIRECTIONS, avoiding},
    plan::{Plan, holder_id},
    xml::{self, DECLARATION, escaped},
};
use crate::{position::Member, read::attributes::Kind};

/// Google Earth crawls with more links than this, so then they are left out.
const LINK_LIMIT: usize = 50_000;

/// The colours are those of the pictures, written as alpha, blue, green, red.
const STYLES: &str = r#"<Style id="square"><LineStyle><color>ffb27200</color><width>2</width></LineStyle><PolyStyle><color>40b27200</color></PolyStyle></Style>
<Style id="existing"><LineStyle><color>ff739e00</color><width>2</width></LineStyle><PolyStyle><color>40739e00</color></PolyStyle></Style>
<Style id="centre"><IconStyle><scale>0.8</scale></IconStyle><LabelStyle><scale>0.9</scale></LabelStyle></Style>
<Style id="covered"><LineStyle><color>ffffffff</color><width>1.5</width></LineStyle><PolyStyle><color>30ffffff</color></PolyStyle><IconStyle><scale>0.4</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle></Style>
<Style id="uncovered"><LineStyle><color>ff005ed5</color><width>3</width></LineStyle><PolyStyle><color>40005ed5</color></PolyStyle><IconStyle><color>ff005ed5</color><scale>0.6</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle></Style>"#;

pub(super) fn write(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (network, stamp) = (plan.network(), xml::stamp(plan)?);
    writeln!(
        out,
        "{DECLARATION}\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>segcover plan</name>\n{STYLES}"
    )?;
    writeln!(
        out,
        r#"<ExtendedData><Data name="segcover"><value>{stamp}</value></Data></ExtendedData>"#
    )?;
    // A GIS shows a placemark's own name and description as columns too.
    let columns = avoiding(&plan.columns(), &["name", "description"]);
    let columns: Vec<_> = columns.into_iter().map(|(name, kind)| (escaped(name), kind)).collect();
    let field = |(name, kind): &(String, Kind)| {
        format!(r#"<SimpleField name="{name}" type="{}"/>"#, type_of(name, *kind))
    };
    writeln!(
        out,
        r#"<Schema name="plan" id="plan">{}</Schema>"#,
        columns.iter().map(field).collect::<String>()
    )?;
    let data = |index| {
        let cells =
            columns.iter().zip(plan.cells(index)).filter(|(_, cell)| *cell != Cell::Missing);
        let values: String = cells
            .map(|((name, _), cell)| {
                format!(r#"<SimpleData name="{name}">{}</SimpleData>"#, escaped(cell))
            })
            .collect();
        format!(
            r##"<ExtendedData><SchemaData schemaUrl="#plan">{values}</SchemaData></ExtendedData>"##
        )
    };

    let locate =
        |point| network.frame().locate_in(point, Some(&Crs::wgs84())).map_err(io::Error::other);
    let (squares, existing) = (plan.cover().squares(), network.instance().existing());
    write_folder(out, "squares", if plan.has_shapes() { squares.len() } else { 0 }, |index| {
        Ok((plan.title(index), "square", data(index) + &polygon(plan, squares[index])?))
    })?;
    write_folder(out, "centres", squares.len(), |index| {
        Ok((plan.title(index), "centre", data(index) + &line(&[xml::centre(plan, index)?])))
    })?;
    write_folder(out, "existing", existing.len(), |index| {
        let name = network
            .existing_name(index)
            .map_or_else(|| format!("existing-{}", index + 1), str::to_owned);
        let point = || locate(existing[index].centre()).map(|centre| line(&[centre]));
        Ok((
            name,
            "existing",
            if plan.has_shapes() { polygon(plan, existing[index]) } else { point() }?,
        ))
    })?;
    let links = Some(network.instance().segments().len())
        .filter(|&count| count <= LINK_LIMIT && network.has_coordinates());
    // A network's own links would hide its stretches.
    let is_travelled = network.instance().along().is_some_and(|along| along.points().is_none());
    write_folder(out, "links", links.filter(|_| !is_travelled).unwrap_or(0), |index| {
        link(plan, index)
    })?;
    let reached = if links.is_some() { plan.reached() } else { Vec::new() };
    write_folder(out, "reached", reached.len(), |index| {
        let (own, path) = &reached[index];
        let device = own
            .holder
            .map_or("no device".to_owned(), |holder| format!("device {}", holder_id(holder)));
        let [red, green, blue] = [1, 3, 5].map(|at| &own.colour[at..at + 2]);
        let style = format!(
            "<Style><LineStyle><color>ff{blue}{green}{red}</color><width>3</width></LineStyle></Style>"
        );
        let path = path.iter().map(|&point| locate(point)).collect::<io::Result<Vec<_>>>()?;
        Ok((
            format!("{}: {device}", network.link_label(own.stretch.link)),
            "covered",
            style + &line(&path),
        ))
    })?;
    let service =
        if links.is_some() && plan.shows_service() { plan.service().collect() } else { Vec::new() };
    write_folder(out, "service", service.len(), |index| {
        let (id, holder, [from, to]) = service[index];
        let name =
            format!("{} by {}", network.label(id), plan.site_name(holder).unwrap_or_default());
        Ok((name, "square", line(&[locate(from)?, locate(to)?])))
    })?;
    writeln!(out, "</Document></kml>")
}

/// KML's integers have 32 bits, which may be too few for the user's.
fn type_of(name: &str, kind: Kind) -> &'static str {
    match kind {
        Kind::Integer if ["id", "segments"].contains(&name) || DIRECTIONS.contains(&name) => "int",
        Kind::Real => "double",
        _ => "string",
    }
}

/// A placemark's name, its style, and the rest of it.
type Placemark = (String, &'static str, String);

fn write_folder(
    out: &mut dyn Write,
    name: &str,
    count: usize,
    placemark: impl Fn(usize) -> io::Result<Placemark>,
) -> io::Result<()> {
    if count == 0 {
        return Ok(());
    }
    writeln!(out, "<Folder><name>{name}</name>")?;
    for index in 0..count {
        let (name, style, rest) = placemark(index)?;
        writeln!(
            out,
            "<Placemark><name>{}</name><styleUrl>#{style}</styleUrl>{rest}</Placemark>",
            escaped(name)
        )?;
    }
    writeln!(out, "</Folder>")
}

fn link(plan: &Plan<'_>, index: usize) -> io::Result<Placemark> {
    let (network, wgs84, id) = (plan.network(), Crs::wgs84(), segcover_core::SegmentId::new(index));
    let convert = |path: &Vec<[f64; 2]>| {
        path.iter().map(|&vertex| network.frame().convert(vertex, Some(&wgs84))).collect()
    };
    let member = |member: Member| {
        let paths: Result<Vec<Vec<_>>, _> = member.paths().iter().map(convert).collect();
        let paths = paths.map_err(io::Error::other)?;
        Ok(if let Member::Line(_) = member { line(&paths[0]) } else { rings(&paths) })
    };
    let members = network.given(id).into_iter().map(member).collect::<io::Result<_>>()?;
    let title = |&holder: &Holder| match holder {
        Holder::New(square) => plan.title(square as usize),
        Holder::Existing(_) => holder_id(holder),
    };
    let titles: Vec<_> = plan.assignment().holders(id).iter().map(title).collect();
    let square = if titles.is_empty() { "none".to_owned() } else { titles.join(", ") };
    let style = if plan.is_covered(id) { "covered" } else { "uncovered" };
    let data = format!(
        r#"<ExtendedData><Data name="square"><value>{}</value></Data></ExtendedData>"#,
        escaped(square)
    );
    Ok((network.label(id), style, data + &together(members)))
}

fn coordinates(vertices: &[[f64; 2]]) -> String {
    format!(
        "<coordinates>{}</coordinates>",
        vertices.iter().map(|[x, y]| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    )
}

fn line(vertices: &[[f64; 2]]) -> String {
    match vertices {
        [_] => format!("<Point>{}</Point>", coordinates(vertices)),
        _ => {
            format!("<LineString><tessellate>1</tessellate>{}</LineString>", coordinates(vertices))
        }
    }
}

fn polygon(plan: &Plan<'_>, square: Rect) -> io::Result<String> {
    let outlines =
        plan.network().frame().outline(square, Some(&Crs::wgs84())).map_err(io::Error::other)?;
    Ok(together(outlines.chunks(1).map(rings).collect()))
}

/// A polygon, whose outer ring comes first.
fn rings(rings: &[Vec<[f64; 2]>]) -> String {
    let boundary = |(index, ring): (usize, &Vec<_>)| {
        let tag = if index == 0 { "outerBoundaryIs" } else { "innerBoundaryIs" };
        format!("<{tag}><LinearRing>{}</LinearRing></{tag}>", coordinates(ring))
    };
    let boundaries: String = rings.iter().enumerate().map(boundary).collect();
    format!("<Polygon><tessellate>1</tessellate>{boundaries}</Polygon>")
}

fn together(members: Vec<String>) -> String {
    match &members[..] {
        [only] => only.clone(),
        _ => format!("<MultiGeometry>{}</MultiGeometry>", members.concat()),
    }
}
