//! The layers of a picture, which SVG and PNG share.

use segcover_core::{Point, Rect, Segment, SegmentId};
use segcover_range::{Holder, Reached};

use crate::{
    canvas::Canvas,
    figures, loads,
    marks::{Layer, Marks},
    pen::Pen,
    scene::Scene,
    style::PALETTE,
};

/// Up to this many uncovered links are drawn so that each catches the eye.
const FEW: usize = 200;

/// From the bottom up. Lines and dots get thinner as squares get smaller.
pub(crate) fn layers(scene: &Scene<'_>, canvas: &Canvas) -> Vec<Layer> {
    let (instance, assignment) = (scene.instance, &scene.assignment);
    let line = (canvas.square / 14.0).clamp(0.25, 1.2);
    // Where squares hold many ends, dots of full size would blot them out.
    let held_ends = assignment
        .loads()
        .iter()
        .max()
        .filter(|_| !scene.is_marks())
        .map_or(1.0, |&most| most as f64);
    let dot = (canvas.square / (1.5 * held_ends.sqrt()).max(8.0)).clamp(0.5, 4.0);
    let device = canvas.device();

    let links = || instance.iter().filter(|_| instance.figures().is_none());
    let with_cover =
        |is_covered: bool| links().filter(move |&(id, _)| scene.holder(id).is_some() == is_covered);
    let held = links().filter_map(|(id, segment)| Some(segment.end(scene.holder(id)?.1)));
    let is_few = with_cover(false).nth(FEW).is_none();
    let alarm = if is_few { canvas.em / 6.0 } else { 1.3 * line };
    let missed =
        with_cover(false).filter(|(_, segment)| is_few || segment.left() == segment.right());
    let missed = missed.flat_map(|(_, segment)| segment.ends());
    let sites = instance.sites().unwrap_or_default();
    // A dot on each node would hide the network.
    let shows_sites =
        instance.along().is_none_or(|along| 2 * sites.len() < along.graph().node_count());
    let chosen = scene.chosen.iter().flatten().map(|site| sites[site.index()]);
    let boxes =
        |squares: &[Rect]| Marks::boxes(squares.iter().map(|&square| canvas.corners(square)));
    let dots = |points: &mut dyn Iterator<Item = Point>| {
        Marks::dots(points.filter(|&point| canvas.shows(point)).map(|point| canvas.place(point)))
    };

    let is_points = scene.is_points();
    let [uncovered_lines, uncovered_dots] =
        if is_points { ["", "uncovered points"] } else { ["uncovered links", ""] };
    let (existing, new) = match scene.noun() {
        "disc" => ("existing discs", "discs"),
        "page" => ("existing pages", "pages"),
        "rectangle" => ("existing rectangles", "rectangles"),
        _ => ("existing squares", "squares"),
    };
    let (dashed, solid) = match scene.has_discs() {
        true => (Pen::DashedDisc(PALETTE.existing), Pen::Disc(PALETTE.squares)),
        false => (Pen::DashedSquare(PALETTE.existing), Pen::Square(PALETTE.squares)),
    };
    let layer = |name, pen, width, marks| Layer { name, pen, width, marks };
    let mut layers = vec![
        layer(existing, dashed, line, boxes(instance.existing())),
        layer(new, solid, 0.8 * line, boxes(scene.cover.squares())),
        layer("links", Pen::Line(PALETTE.links), line, lines(scene, canvas, with_cover(true))),
        layer(
            "unused sites",
            Pen::Block(PALETTE.sites),
            1.2 * dot,
            dots(&mut sites.iter().copied().filter(|_| shows_sites)),
        ),
        layer(
            uncovered_lines,
            Pen::Line(PALETTE.uncovered),
            alarm,
            lines(scene, canvas, with_cover(false)),
        ),
        layer(
            uncovered_dots,
            Pen::Dot(PALETTE.uncovered),
            if is_few { 2.5 * alarm } else { dot.max(1.5) },
            dots(&mut { missed }),
        ),
        layer(
            if is_points { "covered points" } else { "covered ends" },
            Pen::Dot(PALETTE.ends),
            dot,
            dots(&mut { held }),
        ),
        layer(
            "existing devices",
            Pen::Block(PALETTE.existing),
            0.8 * device,
            dots(&mut instance.existing().iter().map(|square| square.centre())),
        ),
        layer("chosen sites", Pen::Diamond(PALETTE.chosen), device, dots(&mut { chosen })),
    ];
    let service = |is_existing| {
        Marks::lines(
            scene.service(is_existing).map(|ends| ends.map(|end| canvas.place(end))).collect(),
        )
    };
    let service = [
        layer(
            "served by an existing device",
            Pen::Line(PALETTE.existing),
            0.8 * line,
            service(true),
        ),
        layer("served by", Pen::Line(PALETTE.squares), 0.8 * line, service(false)),
    ];
    if instance.along().is_some() {
        layers.drain(..3);
        // The stretches show what is covered, and with parts what is not.
        layers.retain(|own| {
            is_points
                || own.name != "covered ends"
                    && !(instance.counts_parts() && [uncovered_lines, ""].contains(&own.name))
        });
        layers.splice(..0, stretches(scene, canvas, line));
        let free =
            scene.cover.squares().iter().filter(|_| sites.is_empty()).map(|square| square.centre());
        layers.push(layer("devices", Pen::Diamond(PALETTE.chosen), device, dots(&mut { free })));
    } else if scene.is_marks() {
        layers.drain(..2);
    }
    let first_dots = layers.iter().position(|own| own.name == "unused sites").unwrap_or(0);
    let place = if instance.has_capacities() { first_dots } else { 0 };
    layers.splice(place..place, service);
    layers.extend(
        instance.has_capacities().then(|| loads::gauges(scene, canvas)).into_iter().flatten(),
    );
    let mut background = scene.background.map(|own| figures::background(own, canvas, line));
    let mut zones = instance.zones().map(|zones| figures::zones(zones, canvas));
    if zones.is_some() && instance.has_shapes() && sites.is_empty() {
        let centres = scene.cover.squares().iter().map(|square| square.centre());
        layers.push(layer(
            "centres",
            Pen::Diamond(PALETTE.chosen),
            0.7 * device,
            dots(&mut { centres }),
        ));
    }
    if let Some(figures) = instance.figures() {
        let [under, over] = figures::layers(scene, figures, canvas, line);
        layers.splice(2..2, over);
        layers.splice(..0, zones.take().into_iter().flatten());
        layers.splice(..0, background.take().into_iter().flatten());
        layers.splice(..0, under);
    }
    layers.splice(..0, background.into_iter().flatten().chain(zones.into_iter().flatten()));
    layers.retain(|layer| !layer.marks.is_empty());
    layers
}

/// A layer for each colour of a network, those that no device reaches first.
fn stretches(scene: &Scene<'_>, canvas: &Canvas, line: f64) -> Vec<Layer> {
    let mut reached = Reached::all(scene.instance, scene.cover);
    let kind = |own: &Reached| own.holder.map(|holder| matches!(holder, Holder::New(_)));
    reached.sort_by_key(|own| (kind(&own.0), own.0.colour));
    let mut last = None;
    let layer = |same: &[(Reached, Vec<Point>)]| {
        let (name, width) = match kind(&same[0].0) {
            None if scene.instance.has_capacities() => ("network", line),
            None => ("out of reach", line),
            Some(false) => ("reached by an existing device", 2.0 * line),
            Some(true) => ("reached, in a colour for each device", 2.0 * line),
        };
        let pieces = same
            .iter()
            .flat_map(|own| own.1.windows(2))
            .map(|pair| [pair[0], pair[1]].map(|end| canvas.place(end)));
        Layer {
            name: if last.replace(name) == Some(name) { "" } else { name },
            pen: Pen::Line(same[0].0.colour),
            width,
            marks: Marks::lines(pieces.collect()),
        }
    };
    reached.chunk_by(|a, b| a.0.colour == b.0.colour).map(layer).collect()
}

/// Bends that are closer than a pixel to the vertex before are left out.
fn lines(
    scene: &Scene<'_>,
    canvas: &Canvas,
    segments: impl Iterator<Item = (SegmentId, Segment)>,
) -> Marks {
    let mut lines = Vec::new();
    for (id, segment) in segments {
        let ([first, last], bends) = (segment.ends(), scene.bends(id));
        let mut from = canvas.place(first);
        for to in bends.iter().map(|&bend| canvas.place(bend)) {
            if (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) >= 1.0 {
                lines.push([std::mem::replace(&mut from, to), to]);
            }
        }
        lines.extend((first != last || !bends.is_empty()).then(|| [from, canvas.place(last)]));
    }
    Marks::lines(lines)
}
