//! A waypoint for each centre, by GPX 1.1.

use std::io::{self, Write};

use super::{
    cells::Cell,
    plan::Plan,
    xml::{self, DECLARATION, escaped},
};

pub(super) fn write(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let stamp = xml::stamp(plan)?;
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        r#"<gpx version="1.1" creator="segcover" xmlns="http://www.topografix.com/GPX/1/1" xmlns:plan="urn:segcover:plan">"#
    )?;
    writeln!(
        out,
        "<metadata><name>segcover plan</name><extensions><plan:segcover>{stamp}</plan:segcover></extensions></metadata>"
    )?;
    let columns = plan.columns();
    for index in 0..plan.cover().len() {
        let [lon, lat] = xml::centre(plan, index)?;
        let cells = columns.iter().map(|column| column.0.as_str()).zip(plan.cells(index));
        let cells: Vec<_> = cells.filter(|(_, cell)| *cell != Cell::Missing).collect();
        // A receiver shows the description. The names of the user's columns need not be valid as tags.
        let shown = cells.iter().filter(|(name, _)| !["id", "x", "y"].contains(name));
        let description =
            shown.map(|(name, cell)| format!("{name}: {cell}")).collect::<Vec<_>>().join("; ");
        let own = cells.iter().filter(|(name, _)| {
            [
                "id", "x", "y", "segments", "site", "cost", "radius", "side", "reach", "device",
                "link", "offset",
            ]
            .contains(name)
        });
        let extensions: String = own
            .map(|(name, cell)| format!("<plan:{name}>{}</plan:{name}>", escaped(cell)))
            .collect();
        let (lon, name, description) = (
            if lon < 180.0 { lon } else { -180.0 },
            escaped(plan.title(index)),
            escaped(description),
        );
        writeln!(
            out,
            r#"<wpt lat="{lat}" lon="{lon}"><name>{name}</name><desc>{description}</desc><extensions>{extensions}</extensions></wpt>"#
        )?;
    }
    writeln!(out, "</gpx>")
}
