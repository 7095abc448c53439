//! The plan as SVG.

use std::fmt::{self, Write};

use segcover_range::Holder;

use crate::{
    canvas::{Canvas, Pixel, Pixels},
    furniture,
    layers::layers,
    marks::{Layer, Marks},
    numbers::numbers,
    pen::Pen,
    scene::Scene,
    style::{PALETTE, escaped},
};

/// Up to this many squares, each has a tooltip with its site and its links.
const TOOLTIP_LIMIT: usize = 3000;
const LINKS_IN_TOOLTIP: usize = 20;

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
        let (Canvas { width, height, em, .. }, layers) = (canvas, layers(self, &canvas));
        *svg += &furniture::opening(width, height, em);
        writeln!(svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        for layer in &layers {
            let id = if layer.name.is_empty() {
                String::new()
            } else {
                format!(" id=\"{}\"", layer.name.replace(' ', "-"))
            };
            writeln!(svg, "<g{id} {}>", layer.pen.attributes(layer.width))?;
            self.write_marks(svg, layer)?;
            writeln!(svg, "</g>")?;
        }

        // Not every renderer knows `paint-order`, so the halos are a group of their own.
        let numbers = numbers(self, &canvas);
        let text = |&([x, y], number): &(Pixel, usize)| {
            format!("<text x=\"{}\" y=\"{}\">{number}</text>\n", Pixels::of(x), Pixels::of(y))
        };
        let (texts, size): (String, _) = (numbers.placed.iter().map(text).collect(), numbers.size);
        let halo = format!(
            r#"aria-hidden="true" fill="white" stroke="white" stroke-width="{}" stroke-linejoin="round""#,
            Pixels(size / 4.0)
        );
        for attributes in [halo, format!(r#"id="numbers" fill="{}""#, PALETTE.numbers)]
            .iter()
            .filter(|_| !texts.is_empty())
        {
            writeln!(
                svg,
                "<g {attributes} font-size=\"{size}\" pointer-events=\"none\">\n{texts}</g>"
            )?;
        }
        furniture::write(svg, self, &canvas, &layers)?;
        writeln!(svg, "</svg>")
    }

    fn write_marks(
        &self,
        svg: &mut String,
        Layer { pen, width, marks, .. }: &Layer,
    ) -> fmt::Result {
        let mut path = String::new();
        match marks {
            Marks::Lines(lines) => {
                let mut last = None;
                for &[from, to] in lines {
                    let [x1, y1, x2, y2] = [from[0], from[1], to[0], to[1]].map(Pixels::of);
                    if last.replace(to) == Some(from) {
                        write!(path, " {x2} {y2}")
                    } else {
                        write!(path, "M{x1} {y1} {x2} {y2}")
                    }?;
                }
            }
            Marks::Dots(dots) => {
                path.extend(dots.iter().map(|dot| pen.dot(dot.map(f64::from), *width)))
            }
            Marks::Areas(areas) => {
                for rings in areas {
                    let vertex = |&[x, y]: &Pixel| format!("{} {}", Pixels::of(x), Pixels::of(y));
                    let ring = |ring: &Vec<_>| {
                        format!("M{}z", ring.iter().map(vertex).collect::<Vec<_>>().join(" "))
                    };
                    writeln!(svg, "<path d=\"{}\"/>", rings.iter().map(ring).collect::<String>())?;
                }
                return Ok(());
            }
            Marks::Boxes(boxes) => {
                let tooltips = if matches!(pen, Pen::Square(_) | Pen::Disc(_)) {
                    self.tooltips()
                } else {
                    Vec::new()
                };
                for &([[left, top], [right, bottom]], index) in boxes {
                    let [x, y, width, height] =
                        [left, top, (right - left).max(0.5), (bottom - top).max(0.5)]
                            .map(Pixels::of);
                    let (tag, place) = if pen.is_round() {
                        let [x, y, radius] = [
                            left.midpoint(right),
                            top.midpoint(bottom),
                            (right - left).max(0.5) / 2.0,
                        ]
                        .map(Pixels::of);
                        ("circle", format!(r#"cx="{x}" cy="{y}" r="{radius}""#))
                    } else {
                        ("rect", format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#))
                    };
                    let ending = tooltips.get(index).map_or("/>".to_owned(), |text| {
                        format!("><title>{}</title></{tag}>", escaped(text))
                    });
                    writeln!(svg, "<{tag} {place}{ending}")?;
                }
                return Ok(());
            }
        }
        writeln!(svg, "<path d=\"{path}\"/>")
    }

    fn tooltips(&self) -> Vec<String> {
        let mut links =
            vec![Vec::new(); if self.cover.len() > TOOLTIP_LIMIT { 0 } else { self.cover.len() }];
        for (id, _) in self.instance.iter() {
            for holder in self.assignment.holders(id) {
                if let Holder::New(square) = holder {
                    links.get_mut(*square as usize).into_iter().for_each(|links| links.push(id));
                }
            }
        }
        let tooltip = |(index, links): (usize, Vec<_>)| {
            let labels: Vec<_> =
                links.iter().take(LINKS_IN_TOOLTIP).map(|&id| (self.label)(id)).collect();
            let more = if links.len() > labels.len() { ", ..." } else { "" };
            let site = self.chosen[index]
                .map(&self.site_name)
                .filter(|name| !name.is_empty())
                .map(|name| format!(" at {name}"));
            let noun = self.noun();
            let load = self
                .load_text(Holder::New(index as u32))
                .map(|own| format!(", with a load of {own}"));
            format!(
                "{noun} {}{}{}: {}{more}",
                index + 1,
                site.unwrap_or_default(),
                load.unwrap_or_default(),
                labels.join(", ")
            )
        };
        links.into_iter().enumerate().map(tooltip).collect()
    }
}
