//! What the user is told of each file that was read.

use std::path::Path;

use segcover_core::{Message, Setting, message};

use super::{frame::Frame, links::Links, network::NAMED_LINKS};
use crate::{
    error::{Remarks, counted, listed},
    read::features::{Features, Shape},
};

/// What was read of a file, in a line. For the input, what was made of it comes too.
pub(crate) fn describe(features: &Features, input: Option<(&Links, &Frame)>) -> Message {
    let origin = &features.origin;
    let name = if features.path == Path::new("-") {
        "standard input".into()
    } else {
        features.path.to_string_lossy()
    };
    let mut what = Remarks::default();
    what.push(format!("read {name} as {}", origin.format));
    what.extend(origin.layer.iter().map(|layer| format!("layer {}", listed([layer], 1))));
    what.extend(&origin.details.0);
    let ids = input.and_then(|(links, _)| links.id_column);
    what.extend(
        ids.map(|column| format!("ids from {}", listed([features.attributes.name(column)], 1))),
    );

    let total = features.record_count() as usize;
    let mut count = format!(
        "{} of {}",
        input.map_or_else(|| features.records().count(), |(links, _)| links.used_records()),
        counted(total + origin.deleted + origin.left_out, "record")
    );
    count +=
        &if origin.deleted > 0 { format!(" ({} deleted)", origin.deleted) } else { String::new() };
    let system = match (input.map_or(&features.crs, |(_, frame)| &frame.crs), features.unit) {
        (Some(crs), _) if crs.name() != crs.to_string() => {
            format!("in {crs} ({})", listed([crs.name()], 1))
        }
        (Some(crs), _) => format!("in {crs}"),
        (None, _) if input.is_none() => "in the input's coordinates".to_owned(),
        (None, Some(metres)) => format!("in units of {metres} m, with no coordinate system"),
        (None, None) => "with no coordinate system".to_owned(),
    };
    let system = if !features.vertices().is_empty() || input.is_some() {
        format!(", {system}")
    } else {
        String::new()
    };
    message!("{}: {count}{system}", Message::join(what, ", "))
}

pub(super) fn skipped_warning(links: &Links, is_whole: bool) -> Option<Message> {
    let count = Some(links.skipped_positions().len()).filter(|&count| count > 0)?;
    let has_polygons =
        !is_whole && links.features.parts().any(|(_, shape, _)| shape != Shape::Line);
    let why = if has_polygons {
        message!("being polygons, which need {}, or having no coordinates", Setting::Whole)
    } else {
        "having no coordinates".into()
    };
    let names =
        listed(links.skipped_positions().map(|position| links.label(position)), NAMED_LINKS);
    Some(message!(
        "skipped {} for {}: {names}",
        counted(
            count,
            if links.are_points {
                "point"
            } else if is_whole {
                "feature"
            } else {
                "link"
            }
        ),
        why
    ))
}
