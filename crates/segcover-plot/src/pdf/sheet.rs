//! One sheet of paper, in millimetres from its lower left corner.

use pdf_writer::{
    Content, Name, Str, TextStr,
    types::{LineCapStyle, LineJoinStyle, TextRenderingMode},
};

use super::font::{self, Font, Line};

pub(super) const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The opacities with which areas can be filled.
pub(super) const OPACITIES: [(Name<'_>, f32); 3] =
    [(Name(b"Faint"), 0.2), (Name(b"Strong"), 0.8), (Name(b"Full"), 1.0)];
pub(super) const BLACK: &str = "#000000";
/// The control points of a quarter circle lie this share of the radius from its ends.
const BULGE: f64 = 0.5523;

pub(super) type Place = [f64; 2];

pub(super) struct Sheet {
    pub(super) content: Content,
    pub(super) size: [f64; 2],
    /// Boxes that lead to other sheets, by their positions in the document.
    pub(super) links: Vec<([f64; 4], usize)>,
}

/// How a line of text is put on a sheet.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) size: f64,
    pub(super) colour: &'static str,
    /// The share of its width that lies before its place.
    pub(super) anchor: f64,
    pub(super) direction: [f64; 2],
    pub(super) has_halo: bool,
}

impl Style {
    pub(super) const fn plain(size: f64) -> Self {
        Self { size, colour: BLACK, anchor: 0.0, direction: [1.0, 0.0], has_halo: false }
    }

    /// Centred, and legible over a map.
    pub(super) const fn label(size: f64, colour: &'static str) -> Self {
        Self { colour, anchor: 0.5, has_halo: true, ..Self::plain(size) }
    }
}

/// A hundredth of a millimetre is finer than a printer draws, and short to write.
fn rounded(value: f64) -> f32 {
    ((100.0 * value).round() / 100.0) as f32
}

fn channels(colour: &str) -> [f32; 3] {
    let [_, channels @ ..] =
        u32::from_str_radix(colour.trim_start_matches('#'), 16).unwrap_or(0).to_be_bytes();
    channels.map(|own| rounded(f64::from(own) / 255.0))
}

impl Sheet {
    pub(super) fn new(size: [f64; 2]) -> Self {
        let mut content = Content::new();
        content.transform([POINTS_PER_MM as f32, 0.0, 0.0, POINTS_PER_MM as f32, 0.0, 0.0]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        Self { content, size, links: Vec::new() }
    }

    fn trace(&mut self, line: &[Place]) {
        let mut last = None;
        for [x, y] in
            line.iter().chain(line.first().filter(|_| line.len() == 1)).map(|own| own.map(rounded))
        {
            match last.replace([x, y]) {
                None => _ = self.content.move_to(x, y),
                Some(last) if last != [x, y] || line.len() <= 2 => _ = self.content.line_to(x, y),
                Some(_) => {}
            }
        }
    }

    fn pen(&mut self, colour: &str, width: f64) {
        let [red, green, blue] = channels(colour);
        self.content.set_stroke_rgb(red, green, blue).set_line_width(rounded(width).max(0.01));
    }

    fn brush(&mut self, colour: &str, opacity: f32) {
        let ([red, green, blue], nearest) =
            (channels(colour), OPACITIES.iter().find(|own| own.1 + 0.1 > opacity));
        self.content
            .set_fill_rgb(red, green, blue)
            .set_parameters(nearest.unwrap_or(&OPACITIES[0]).0);
    }

    /// A line of one place is a dot.
    pub(super) fn lines(
        &mut self,
        lines: impl IntoIterator<Item = impl AsRef<[Place]>>,
        colour: &str,
        width: f64,
    ) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            self.pen(colour, width);
            lines.for_each(|own| self.trace(own.as_ref()));
            self.content.stroke();
        }
    }

    pub(super) fn area(&mut self, rings: &[impl AsRef<[Place]>], colour: &str, opacity: f32) {
        self.brush(colour, opacity);
        rings.iter().for_each(|own| self.trace(own.as_ref()));
        self.content.fill_even_odd();
    }

    /// A box between two corners, or the disc in it, that is filled faintly.
    pub(super) fn shape(
        &mut self,
        corners: [Place; 2],
        is_round: bool,
        colour: &str,
        width: f64,
        is_dashed: bool,
    ) {
        self.content.save_state();
        self.brush(colour, OPACITIES[0].1);
        self.pen(colour, width);
        if is_dashed {
            self.content.set_dash_pattern([rounded(4.0 * width).max(0.01)], 0.0);
        }
        let [[left, bottom], [right, top]] = corners;
        if is_round {
            let ([x, y], radius) =
                ([left.midpoint(right), bottom.midpoint(top)], (right - left) / 2.0);
            self.content.move_to(rounded(x + radius), rounded(y));
            for [a, b] in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]] {
                let at = |along: f64, aside: f64| {
                    [x + radius * (a * along - b * aside), y + radius * (b * along + a * aside)]
                        .map(rounded)
                };
                let ([x1, y1], [x2, y2], [x3, y3]) = (at(1.0, BULGE), at(BULGE, 1.0), at(0.0, 1.0));
                self.content.cubic_to(x1, y1, x2, y2, x3, y3);
            }
        } else {
            self.trace(&ring(corners));
        }
        self.content.close_fill_nonzero_and_stroke().restore_state();
    }

    pub(super) fn write(&mut self, font: &mut Font<'_>, text: &str, place: Place, style: Style) {
        self.show(&font.set(text), place, style);
    }

    /// `place` is on the baseline.
    pub(super) fn show(&mut self, line: &Line, place: Place, style: Style) {
        let ([dx, dy], before) = (style.direction, style.anchor * line.width * style.size);
        let matrix =
            [dx, dy, -dy, dx, place[0] - before * dx, place[1] - before * dy].map(|own| own as f32);
        // Readers would find text with a halo twice, and text on a slant in pieces.
        let span = line.text.as_ref().filter(|_| style.has_halo);
        span.into_iter().for_each(|text| {
            _ = self
                .content
                .begin_marked_content_with_properties(Name(b"Span"))
                .properties()
                .actual_text(TextStr(text))
        });
        self.pen("#ffffff", style.size / 4.0);
        self.brush(style.colour, 1.0);
        self.content.begin_text().set_font(font::NAME, style.size as f32);
        for mode in [TextRenderingMode::Stroke, TextRenderingMode::Fill]
            .into_iter()
            .skip((!style.has_halo).into())
        {
            self.content.set_text_rendering_mode(mode).set_text_matrix(matrix);
            let is_plain = |own: &font::Glyph| own.offset == [0.0; 2] && own.advance == own.width;
            for run in line.glyphs.chunk_by(|a, b| is_plain(a) && is_plain(b)) {
                let (codes, own) =
                    (Vec::from_iter(run.iter().flat_map(|own| own.code.to_be_bytes())), run[0]);
                if is_plain(&own) {
                    self.content.show(Str(&codes));
                } else {
                    let [before, after] = [-own.offset[0], own.offset[0] + own.width - own.advance]
                        .map(|own| (1000.0 * own) as f32);
                    self.content
                        .set_rise((own.offset[1] * style.size) as f32)
                        .show_positioned()
                        .items()
                        .adjust(before)
                        .show(Str(&codes))
                        .adjust(after);
                    self.content.set_rise(0.0);
                }
            }
        }
        self.content.end_text();
        span.into_iter().for_each(|_| _ = self.content.end_marked_content());
    }
}

/// The closed rim of the box between two corners.
pub(super) fn ring([[left, bottom], [right, top]]: [Place; 2]) -> [Place; 5] {
    [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
}
