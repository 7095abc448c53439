//! The plan as SVG.

use std::fmt::{self, Write};

use segcover_core::{Decimal, Rect, Segment};
use segcover_range::Holder;

use crate::{
    Scene,
    canvas::{Canvas, Pixels},
    pen::Pen,
    style::{PALETTE, escaped},
};

/// Up to this many squares, each has a tooltip with its links.
const TOOLTIP_LIMIT: usize = 3000;
const LINKS_IN_TOOLTIP: usize = 20;

struct Layer {
    name: &'static str,
    pen: Pen,
    width: f64,
    shapes: String,
}

impl Scene<'_> {
    /// The picture, with a caption, a legend and a scale bar.
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        // Writing to a string cannot fail.
        self.write_svg(&mut svg).unwrap_or_default();
        svg
    }

    fn write_svg(&self, svg: &mut String) -> fmt::Result {
        let canvas = Canvas::new(self);
        let Canvas { width, height, em, .. } = canvas;
        write!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" "#
        )?;
        writeln!(svg, r#"font-family="DejaVu Sans, Verdana, sans-serif" font-size="{em}">"#)?;
        writeln!(svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        let text = |x: f64, y: f64, text: &str| {
            format!(r#"<text x="{}" y="{}">{}</text>"#, Pixels(x), Pixels(y), escaped(text))
        };
        for (line, number) in self.caption.lines().zip(0..) {
            writeln!(svg, "{}", text(1.5 * em, em * (2.0 + 1.4 * f64::from(number)), line))?;
        }

        let (mut x, y) = (1.5 * em, height - 3.8 * em);
        for Layer { name, pen, width, shapes } in
            self.layers(&canvas).into_iter().filter(|layer| !layer.shapes.is_empty())
        {
            writeln!(
                svg,
                "<g id=\"{}\" {}>\n{shapes}</g>",
                name.replace(' ', "-"),
                pen.attributes(width)
            )?;
            writeln!(svg, "{}{}", pen.swatch(x, y, em), text(x + 1.4 * em, y + 0.35 * em, name))?;
            x += em * (2.6 + 0.56 * name.len() as f64);
        }

        let (bar, label) = self.scale_bar(width / 5.0, canvas.scale);
        let (x, y, notch) = (1.5 * em, height - 1.4 * em, Pixels(em / 3.0));
        writeln!(
            svg,
            r#"<path d="M{x} {}v{notch}h{}v-{notch}" stroke="black" stroke-width="1.5" fill="none"/>"#,
            Pixels(y - notch.0),
            Pixels(bar)
        )?;
        writeln!(svg, "{}\n</svg>", text(x + bar + em / 2.0, y + 0.2 * em, &label))
    }

    /// From the bottom up. Lines and dots get thinner as squares get smaller.
    fn layers(&self, canvas: &Canvas) -> Vec<Layer> {
        let instance = self.instance;
        let line = (canvas.square / 14.0).clamp(0.25, 1.2);
        // Where squares hold many ends, dots of full size would blot them out.
        let held_ends = self.assignment.loads().iter().max().map_or(1.0, |&most| most as f64);
        let dot = (canvas.square / (1.5 * held_ends.sqrt()).max(8.0)).clamp(0.5, 4.0);
        let path =
            |data: String| if data.is_empty() { data } else { format!("<path d=\"{data}\"/>\n") };
        let with_cover = |is_covered: bool| {
            instance
                .iter()
                .filter(move |&(id, _)| self.assignment.holder(id).is_some() == is_covered)
                .map(|(_, segment)| segment)
        };
        let has_length = |segment: &Segment| segment.left() != segment.right();
        let held = instance
            .iter()
            .filter_map(|(id, segment)| Some(segment.end(self.assignment.holder(id)?.1)));
        let existing =
            instance.existing().iter().map(|&square| canvas.rectangle(square) + "/>\n").collect();
        // A few uncovered links must catch the eye, and many must not hide the rest.
        let missed = with_cover(false).count();
        let marks = with_cover(false)
            .filter(|segment| missed <= 200 || !has_length(segment))
            .flat_map(Segment::ends);
        let alarm = if missed <= 200 { canvas.em / 6.0 } else { 1.3 * line };
        let marks = Some(canvas.dots(marks))
            .filter(|dots| !dots.is_empty())
            .map(|dots| format!("<path d=\"{dots}\" stroke-width=\"{}\"/>\n", Pixels(2.5 * alarm)));
        let layer = |name, pen, width, shapes| Layer { name, pen, width, shapes };
        vec![
            layer("existing squares", Pen::DashedSquare(PALETTE.existing), line, existing),
            layer("squares", Pen::Square(PALETTE.squares), 0.8 * line, self.squares(canvas)),
            layer(
                "links",
                Pen::Line(PALETTE.links),
                line,
                path(canvas.lines(with_cover(true).filter(has_length))),
            ),
            layer(
                "sites",
                Pen::Block(PALETTE.sites),
                1.2 * dot,
                path(canvas.dots(instance.sites().unwrap_or_default().iter().copied())),
            ),
            layer(
                "uncovered links",
                Pen::Line(PALETTE.uncovered),
                alarm,
                path(canvas.lines(with_cover(false))) + &marks.unwrap_or_default(),
            ),
            layer("covered ends", Pen::Dot(PALETTE.ends), dot, path(canvas.dots(held))),
        ]
    }

    fn squares(&self, canvas: &Canvas) -> String {
        let squares = self.cover.squares();
        if squares.len() > TOOLTIP_LIMIT {
            return squares.iter().map(|&square| canvas.rectangle(square) + "/>\n").collect();
        }
        let mut links = vec![Vec::new(); squares.len()];
        for (id, _) in self.instance.iter() {
            if let Some((Holder::New(square), _)) = self.assignment.holder(id) {
                links[square as usize].push(id);
            }
        }
        let with_tooltip = |((&square, links), number): ((&Rect, Vec<_>), usize)| {
            let labels: Vec<_> =
                links.iter().take(LINKS_IN_TOOLTIP).map(|&id| (self.label)(id)).collect();
            let more = if links.len() > labels.len() { ", ..." } else { "" };
            format!(
                "{}><title>square {number}: {}{more}</title></rect>\n",
                canvas.rectangle(square),
                escaped(&labels.join(", "))
            )
        };
        squares.iter().zip(links).zip(1..).map(with_tooltip).collect()
    }

    /// The pixels and the text of a round length that takes at most `room` pixels.
    fn scale_bar(&self, room: f64, pixels_per_tick: f64) -> (f64, String) {
        let per_pixel = self.tick_length() / pixels_per_tick;
        let power = (room * per_pixel).log10().floor() as i32;
        let digit = [5, 2]
            .into_iter()
            .find(|&digit| Decimal::new(digit, power).to_f64() <= room * per_pixel)
            .unwrap_or(1);
        let label = match self.metres_per_unit {
            Some(_) if power >= 3 => format!("{} km", Decimal::new(digit, power - 3)),
            Some(_) => format!("{} m", Decimal::new(digit, power)),
            None => Decimal::new(digit, power).to_string(),
        };
        (Decimal::new(digit, power).to_f64() / per_pixel, label)
    }
}
