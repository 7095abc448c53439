//! The picture of a plan on the smallest sheet on which its numbers can be read.

use super::{
    A4,
    book::facing,
    font::Font,
    lists::MARGIN,
    map::{View, draw_north, draw_scale},
    overview::frame_under,
    sheet::{BLACK, Place, Sheet, Style, ring},
};
use crate::{
    Scene,
    canvas::{Canvas, Pixel},
    layers::layers,
    marks::{Layer, Marks},
    numbers::numbers,
    pen::Pen,
    style::PALETTE,
};

/// The least size of a pixel on paper.
const PIXEL: f64 = 0.15;
const LEGEND: Style = Style::plain(2.6);
/// The height that is kept for three lines of it.
const LEGEND_HEIGHT: f64 = 13.0;

pub(super) fn sheet(scene: &Scene<'_>, font: &mut Font<'_>) -> Sheet {
    let (canvas, mut paper) = (Canvas::new(scene), A4);
    let (mut sheet, view) = loop {
        let mut sheet = Sheet::new(facing(paper, canvas.extent));
        let [[left, bottom], high] = frame_under(&mut sheet, font, &scene.caption);
        let view = View::fitting(canvas.extent, [[left, bottom + LEGEND_HEIGHT], high]);
        if view.scale / canvas.scale >= PIXEL || paper[0] > 3.0 * A4[0] {
            break (sheet, view);
        }
        paper = [paper[1], 2.0 * paper[0]];
    };
    let (pixel, origin, corner) = (
        view.scale / canvas.scale,
        canvas.place(canvas.extent.low()),
        view.place(canvas.extent.low()),
    );
    let place = |[x, y]: Pixel| {
        [corner[0] + f64::from(x - origin[0]) * pixel, corner[1] - f64::from(y - origin[1]) * pixel]
    };
    let (layers, numbers) = (layers(scene, &canvas), numbers(scene, &canvas));
    layers.iter().for_each(|own| draw(&mut sheet, own.pen, own.width * pixel, &own.marks, place));
    let style = Style { anchor: 0.0, ..Style::label(numbers.size * pixel, PALETTE.numbers) };
    numbers
        .placed
        .iter()
        .for_each(|&(at, number)| sheet.write(font, &number.to_string(), place(at), style));

    let [mut x, mut y] = [MARGIN, MARGIN + LEGEND_HEIGHT];
    for &Layer { name, pen, .. } in layers.iter().filter(|own| !own.name.is_empty()) {
        let text = font.set(name);
        let room = 9.0 + text.width * LEGEND.size;
        if x + room > sheet.size[0] - MARGIN {
            [x, y] = [MARGIN, y - 4.0];
        }
        let (width, marks) = match pen {
            Pen::Line(_) => (0.4, Marks::Lines(vec![[[0.0, 1.0], [3.0, 1.0]]])),
            Pen::Dot(_) | Pen::Block(_) | Pen::Diamond(_) => (1.5, Marks::Dots(vec![[1.5, 1.0]])),
            _ => (0.15, Marks::Boxes(vec![([[0.0, -0.5], [3.0, 2.5]], 0)])),
        };
        draw(&mut sheet, pen, width, &marks, |own| [x + f64::from(own[0]), y + f64::from(own[1])]);
        sheet.show(&text, [x + 4.5, y], LEGEND);
        x += room;
    }
    draw_scale(scene, &mut sheet, font, [MARGIN; 2], view.scale, "");
    let end = [sheet.size[0] - MARGIN, MARGIN];
    scene.north.into_iter().for_each(|north| draw_north(&mut sheet, font, end, north));
    sheet
}

fn draw(sheet: &mut Sheet, pen: Pen, width: f64, marks: &Marks, place: impl Fn(Pixel) -> Place) {
    let (colour, half) = (pen.colour(), width / 2.0);
    match (marks, pen) {
        (Marks::Lines(lines), _) => {
            sheet.lines(lines.iter().map(|own| own.map(&place)), colour, width)
        }
        (Marks::Dots(dots), Pen::Block(_)) => {
            dots.iter().map(|&own| place(own)).for_each(|[x, y]| {
                sheet.area(&[ring([[x - half, y - half], [x + half, y + half]])], colour, 1.0)
            });
        }
        (Marks::Dots(dots), Pen::Diamond(_)) => {
            for [x, y] in dots.iter().map(|&own| place(own)) {
                let rim = [[0.0, 0.6], [0.6, 0.0], [0.0, -0.6], [-0.6, 0.0], [0.0, 0.6]]
                    .map(|[a, b]: Place| [x + a * width, y + b * width]);
                sheet.area(&[rim], colour, 1.0);
                sheet.lines([rim], BLACK, width / 8.0);
            }
        }
        (Marks::Dots(dots), _) => sheet.lines(dots.iter().map(|&own| [place(own)]), colour, width),
        (Marks::Boxes(boxes), _) => {
            let is_dashed = matches!(pen, Pen::DashedSquare(_) | Pen::DashedDisc(_));
            boxes.iter().for_each(|own| {
                sheet.shape(own.0.map(&place), pen.is_round(), colour, width, is_dashed)
            });
        }
        (Marks::Areas(areas), _) => {
            for rings in areas {
                let rings: Vec<Vec<_>> =
                    rings.iter().map(|ring| ring.iter().map(|&own| place(own)).collect()).collect();
                sheet.area(
                    &rings,
                    colour,
                    if let Pen::Area(_, opacity) = pen { opacity } else { 1.0 },
                );
            }
        }
    }
}
