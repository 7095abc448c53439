//! Stored instances and solutions.

use super::{
    features::{Features, Shape},
    geometry::add_wkt,
};
use crate::{
    error::{Error, Place, Result, quoted},
    stored::{
        Heading, INSTANCE, InstanceFile, SOLUTION, SolutionFile, Stamp, Stored, StoredCertificate,
        Syntax, check_version,
    },
};

pub(super) fn is_json(text: &str) -> bool {
    text.contains("\"segcover-")
        && serde_json::from_str::<Heading>(text).is_ok_and(|heading| !heading.format.is_empty())
}

pub(super) fn read(text: &str, syntax: Syntax) -> Result<Features> {
    let Heading { format, version } = syntax.parse(text)?;
    match format.as_str() {
        INSTANCE if version > 0 => {
            check_version(version).and_then(|()| instance(syntax.parse(text)?))
        }
        SOLUTION if version > 0 => {
            check_version(version).and_then(|()| solution(syntax.parse(text)?))
        }
        _ => Err(Error::new(format!(
            "segcover has no format {} of version {version}",
            quoted(&format)
        ))),
    }
}

fn instance(mut file: InstanceFile) -> Result<Features> {
    let mut features = Features::new("a stored instance");
    for ([x1, y1, x2, y2], number) in std::mem::take(&mut file.segments).into_iter().zip(1..) {
        features.begin(Place("segment", number))?;
        features.push_link(Some([x1, y1]), &[], Some([x2, y2]));
    }
    for (text, number) in std::mem::take(&mut file.figures).iter().zip(1..) {
        let record = features.begin(Place("figure", number))?;
        add_wkt(&mut features, text).map_err(|error| error.at(features.place(record)))?;
        features.end_record();
    }
    features.stored = Some(Stored::Instance(Box::new(file)));
    Ok(features)
}

fn solution(
    SolutionFile {
        version,
        options,
        cover,
        assignment,
        certificate: weights,
        marks,
        stretches,
        cells,
        certificate_size: size,
        ..
    }: SolutionFile,
) -> Result<Features> {
    let mut features = Features::new("a stored solution");
    for (square, number) in cover.into_iter().zip(1..) {
        features.begin(Place("square", number))?;
        square.site.map_or(Ok(()), |site| features.set("site", &site))?;
        square.device.map_or(Ok(()), |name| features.set("device", &name))?;
        square.capacity.map_or(Ok(()), |own| features.set("capacity", &own.to_string()))?;
        square.orientation.map_or(Ok(()), |own| features.set("orientation", &own))?;
        if let Some(size) = square.size {
            features.set("size", &size.to_string())?;
            features.set("segments", &square.segments.to_string())?;
        }
        if let Some((link, offset)) = square.link.zip(square.offset) {
            features.set("link", &link)?;
            features.set("offset", &offset.to_string())?;
        }
        if let Some((x, y)) = square.x.zip(square.y) {
            features.set("centre", &format!("{x} {y}"))?;
            match [square.xmin, square.ymin, square.xmax, square.ymax] {
                [Some(xmin), Some(ymin), Some(xmax), Some(ymax)] => {
                    features.push_part(Shape::Bounds, &[[xmin, ymin], [xmax, ymax]])
                }
                _ => features.push_part(Shape::Line, &[[x, y]]),
            }
        }
        features.end_record();
    }
    features.stored = Some(Stored::plan(
        Stamp { version, options, assignment },
        Some(StoredCertificate { weights, marks, stretches, cells, size }),
    )?);
    Ok(features)
}
