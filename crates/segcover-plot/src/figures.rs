//! The layers that show whole figures, zones and the background.
//!
//! A gap is drawn by painting all of its figure in alarm, and then the shapes' reaches in white.

use std::f32::consts::TAU;

use segcover_core::{Figure, Figures, Point, Rule, Stroke, Zones};

use crate::{
    canvas::{Canvas, Pixel},
    clip::Shown,
    marks::{Layer, Marks},
    pen::Pen,
    scene::Scene,
    style::PALETTE,
};

/// The corners of the polygon that stands for a disc.
const DISC_CORNERS: u8 = 48;

/// The layers under the shapes, and those over them.
pub(crate) fn layers(
    scene: &Scene<'_>,
    figures: &Figures,
    canvas: &Canvas,
    line: f64,
) -> [Vec<Layer>; 2] {
    let (footprint, alarm) = (scene.instance.footprint(), canvas.em / 5.0);
    let all = || figures.iter().map(|(_, figure)| figure);
    let missed = || scene.gaps.iter().filter_map(|gap| figures.get(gap.0));
    let is_unsplit = scene.instance.rule() == Rule::Unsplit;
    let shapes = scene.cover.squares().iter().chain(scene.instance.existing());
    let reaches = shapes
        .filter(|_| !scene.gaps.is_empty() && !is_unsplit && !scene.instance.has_needs())
        .map(|&shape| vec![outline(canvas.corners(footprint.reach_of(shape)), scene.has_discs())]);
    let points = all().flat_map(Figure::parts).filter(|part| part.1.len() == 1);
    let layer = |name, pen, width, marks| Layer { name, pen, width, marks };
    let under = vec![
        layer("", Pen::Area(PALETTE.uncovered, 0.8), 0.0, areas(canvas, missed())),
        layer(
            if is_unsplit { "not in one shape" } else { "not covered" },
            Pen::Line(PALETTE.uncovered),
            alarm,
            edges(canvas, missed()),
        ),
        layer("", Pen::Area("#ffffff", 1.0), 0.0, Marks::Areas(reaches.collect())),
    ];
    let over = vec![
        layer("areas", Pen::Area(PALETTE.links, 0.22), 0.0, areas(canvas, all())),
        layer("lines", Pen::Line(PALETTE.links), line, edges(canvas, all())),
        layer(
            "points",
            Pen::Dot(PALETTE.ends),
            (3.0 * line).max(1.5),
            Marks::dots(points.map(|part| canvas.place(part.1[0]))),
        ),
        layer(
            if is_unsplit { "" } else { "a place in a gap" },
            Pen::Dot(PALETTE.uncovered),
            if scene.gaps.len() > 200 { alarm } else { 3.0 * alarm },
            Marks::dots(scene.gaps.iter().map(|gap| canvas.place(gap.1))),
        ),
    ];
    [under, over]
}

/// The background, as far as the map goes.
pub(crate) fn background(figures: &Figures, canvas: &Canvas, line: f64) -> [Layer; 3] {
    let shown: Vec<_> = figures.iter().map(|own| Shown::new(own.1, canvas.extent)).collect();
    let placed = |own: &Vec<Point>| path(canvas, own.iter().copied());
    let areas =
        shown.iter().flat_map(|own| &own.areas).map(|rings| rings.iter().map(placed).collect());
    let (points, lines): (Vec<_>, Vec<_>) =
        shown.iter().flat_map(|own| &own.lines).map(placed).partition(|own| own.len() == 1);
    let edges = lines.iter().flat_map(|own| own.windows(2)).map(|pair| [pair[0], pair[1]]);
    let layer = |name, pen, width, marks| Layer { name, pen, width, marks };
    [
        layer("", Pen::Area(PALETTE.background, 0.22), 0.0, Marks::Areas(areas.collect())),
        layer(
            "background",
            Pen::Line(PALETTE.background),
            0.7 * line,
            Marks::lines(edges.collect()),
        ),
        layer(
            "",
            Pen::Dot(PALETTE.background),
            3.0 * line,
            Marks::dots(points.into_iter().flatten()),
        ),
    ]
}

/// The zones: those to avoid are shaded, and those to keep inside have a broad border.
pub(crate) fn zones(zones: &Zones, canvas: &Canvas) -> Vec<Layer> {
    let [avoided, inside] = [zones.avoided(), zones.inside()]
        .map(|all| all.into_iter().flat_map(Figures::iter).map(|own| own.1));
    let layer = |name, pen, width, marks| Layer { name, pen, width, marks };
    vec![
        layer(
            "zones to keep inside",
            Pen::Line(PALETTE.inside),
            canvas.em / 7.0,
            edges(canvas, inside),
        ),
        layer(
            "zones to avoid",
            Pen::Area(PALETTE.avoid, 0.22),
            0.0,
            areas(canvas, avoided.clone()),
        ),
        layer("", Pen::Line(PALETTE.avoid), canvas.em / 20.0, edges(canvas, avoided)),
    ]
}

/// Leaves out each vertex but the last that is closer than a pixel to the one before.
fn path(canvas: &Canvas, vertices: impl ExactSizeIterator<Item = Point>) -> Vec<Pixel> {
    let (count, mut path) = (vertices.len(), Vec::<Pixel>::new());
    for (index, to) in vertices.map(|vertex| canvas.place(vertex)).enumerate() {
        let is_apart = |from: &Pixel| (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) >= 1.0;
        if index + 1 == count || path.last().is_none_or(is_apart) {
            path.push(to);
        }
    }
    path
}

fn edges<'a>(canvas: &Canvas, figures: impl Iterator<Item = Figure<'a>>) -> Marks {
    let mut lines = Vec::new();
    for (_, vertices) in figures.flat_map(Figure::parts) {
        lines.extend(
            path(canvas, vertices.iter().copied()).windows(2).map(|pair| [pair[0], pair[1]]),
        );
    }
    Marks::lines(lines)
}

fn areas<'a>(canvas: &Canvas, figures: impl Iterator<Item = Figure<'a>>) -> Marks {
    let mut polygons = Vec::<Vec<_>>::new();
    for (stroke, vertices) in figures.flat_map(Figure::parts).filter(|part| part.0 != Stroke::Line)
    {
        let ring = path(canvas, vertices.iter().copied());
        match polygons.last_mut().filter(|_| stroke == Stroke::Hole) {
            Some(rings) => rings.push(ring),
            None => polygons.push(vec![ring]),
        }
    }
    polygons.retain(|rings| rings[0].len() > 3);
    Marks::Areas(polygons)
}

fn outline([low @ [left, top], high @ [right, bottom]]: [Pixel; 2], is_round: bool) -> Vec<Pixel> {
    if !is_round {
        return vec![low, [right, top], high, [left, bottom], low];
    }
    let radius = (right - left) / 2.0;
    let corner = |number: u8| {
        let (sine, cosine) =
            (TAU * f32::from(number % DISC_CORNERS) / f32::from(DISC_CORNERS)).sin_cos();
        [left + radius * (1.0 + cosine), top + radius * (1.0 + sine)]
    };
    (0..=DISC_CORNERS).map(corner).collect()
}
