//! A polygon for each square, or a point for each site of a table, by RFC 7946. `x` and `y` are its exact centre in the input's coordinates.

use std::io::{self, Write};

use segcover_crs::Crs;
use serde_json::to_string;

use super::{cells::Cell, plan::Plan};
use crate::{position::floats, resolve::outline::Ring};

pub(super) fn write(plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (frame, wgs84, columns) = (plan.network().frame(), Crs::wgs84(), plan.columns());
    write!(
        out,
        r#"{{"type":"FeatureCollection","name":"squares","segcover":{},"features":["#,
        to_string(&plan.stamp())?
    )?;
    for (index, (&square, links)) in
        plan.cover().squares().iter().zip(plan.labels_by_square()).enumerate()
    {
        let comma = if index == 0 { "" } else { "," };
        write!(out, "{comma}\n{{\"type\":\"Feature\",\"id\":{},\"properties\":{{", index + 1)?;
        for ((name, _), cell) in columns.iter().zip(plan.cells(index)) {
            let value = match cell {
                Cell::Missing => "null".to_owned(),
                Cell::Text(text) => to_string(&text)?,
                number => number.to_string(),
            };
            write!(out, "{}:{value},", to_string(name)?)?;
        }
        let outline = plan.has_shapes().then(|| frame.outline(square, Some(&wgs84)));
        let geometry = match &outline.transpose().map_err(io::Error::other)?.unwrap_or_default()[..]
        {
            [] => {
                let [x, y] = frame
                    .convert(floats(plan.centre(index)), Some(&wgs84))
                    .map_err(io::Error::other)?;
                format!(r#"{{"type":"Point","coordinates":[{x},{y}]}}"#)
            }
            [ring] => format!(r#"{{"type":"Polygon","coordinates":{}}}"#, polygon(ring)),
            rings => format!(
                r#"{{"type":"MultiPolygon","coordinates":[{}]}}"#,
                rings.iter().map(polygon).collect::<Vec<_>>().join(",")
            ),
        };
        write!(out, r#""links":{}}},"geometry":{geometry}}}"#, to_string(&links)?)?;
    }
    writeln!(out, "\n]}}")
}

fn polygon(ring: &Ring) -> String {
    format!("[[{}]]", ring.iter().map(|[x, y]| format!("[{x},{y}]")).collect::<Vec<_>>().join(","))
}
