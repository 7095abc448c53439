//! What surrounds the map, as SVG: the caption, the legend, the scale bar and the north arrow.

use std::fmt::{self, Write};

use segcover_core::Decimal;

use crate::{
    canvas::{Canvas, Pixels},
    marks::Layer,
    scene::Scene,
    style::escaped,
};

/// The start of an SVG document of this size.
pub(crate) fn opening(width: f64, height: f64, em: f64) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"{em}\">\n"
    )
}

fn text(x: f64, y: f64, text: &str) -> String {
    format!(r#"<text x="{}" y="{}">{}</text>"#, Pixels(x), Pixels(y), escaped(text))
}

pub(crate) fn write(
    svg: &mut String,
    scene: &Scene<'_>,
    canvas: &Canvas,
    layers: &[Layer],
) -> fmt::Result {
    let Canvas { width, height, em, .. } = *canvas;
    for (line, number) in scene.caption.lines().zip(0..) {
        writeln!(svg, "{}", text(1.5 * em, em * (2.0 + 1.4 * f64::from(number)), line))?;
    }

    let (mut x, mut y) = (1.5 * em, height - 5.4 * em);
    for Layer { name, pen, .. } in layers.iter().filter(|layer| !layer.name.is_empty()) {
        let room = em * (2.6 + 0.56 * name.len() as f64);
        if x + room > width {
            (x, y) = (1.5 * em, y + 1.6 * em);
        }
        writeln!(svg, "{}{}", pen.swatch(x, y, em), text(x + 1.4 * em, y + 0.35 * em, name))?;
        x += room;
    }

    let (bar, label) = scale_bar(scene, width / 5.0, canvas.scale);
    let (x, y, notch) = (1.5 * em, height - 1.4 * em, Pixels(em / 3.0));
    let (top, length) = (Pixels(y - notch.0), Pixels(bar));
    writeln!(
        svg,
        r#"<path d="M{x} {top}v{notch}h{length}v-{notch}" stroke="black" stroke-width="1.5" fill="none"/>"#
    )?;
    writeln!(svg, "{}", text(x + bar + em / 2.0, y + 0.2 * em, &label))?;

    let Some([east, north]) = scene.north else { return Ok(()) };
    let (x, y, turn) =
        (width - 2.2 * em, height - 1.9 * em, Pixels(east.atan2(north).to_degrees()));
    let place = format!(
        "translate({} {}) rotate({turn}) scale({})",
        Pixels(x),
        Pixels(y),
        Pixels(em / 10.0)
    );
    writeln!(
        svg,
        r#"<g id="north"><path d="M0 -11L6 9 0 4 -6 9z" transform="{place}"/>{}</g>"#,
        text(x - 2.2 * em, y + 0.4 * em, "N")
    )
}

/// The pixels and the text of a round length that takes at most `room` pixels.
pub(crate) fn scale_bar(scene: &Scene<'_>, room: f64, pixels_per_tick: f64) -> (f64, String) {
    let per_pixel = scene.tick_length() / pixels_per_tick;
    let power = (room * per_pixel).log10().floor() as i32;
    let digit = [5, 2]
        .into_iter()
        .find(|&digit| Decimal::new(digit, power).to_f64() <= room * per_pixel)
        .unwrap_or(1);
    let label = match scene.metres_per_unit {
        Some(_) if power >= 3 => format!("{} km", Decimal::new(digit, power - 3)),
        Some(_) => format!("{} m", Decimal::new(digit, power)),
        None => Decimal::new(digit, power).to_string(),
    };
    (Decimal::new(digit, power).to_f64() / per_pixel, label)
}
