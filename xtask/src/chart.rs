//! The chart of squares against time in `docs/performance.md`, with a panel for each network.

use std::{fmt::Write, path::Path};

use anyhow::Result;

const PANEL: (f64, f64) = (330.0, 230.0);
const PANELS_ACROSS: usize = 3;
/// Each solver, with a colour that colour-blind readers can tell apart, and a marker.
const SOLVERS: [(&str, &str, &str); 3] = [
    ("segcover", "#0072b2", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
    ("Root", "#d55e00", "m-4-4h8v8h-8z"),
    ("HiGHS", "#009e73", "m0-5l5 9h-10z"),
];

/// The network, the solver, the seconds and the squares.
type Measurement = (String, String, f64, f64);

/// Both axes are logarithmic; the vertical one shows the squares above the least in the panel.
pub(crate) fn draw(table: &Path) -> Result<String> {
    let measurements: Vec<Measurement> =
        csv::Reader::from_path(table)?.deserialize().collect::<Result<_, _>>()?;
    let panels: Vec<_> = measurements.chunk_by(|a, b| a.0 == b.0).collect();
    let (width, height) = (
        PANEL.0 * PANELS_ACROSS as f64,
        PANEL.1 * panels.len().div_ceil(PANELS_ACROSS) as f64 + 30.0,
    );
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="12">"#
    );
    writeln!(svg, "\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>")?;
    for (number, panel) in panels.into_iter().enumerate() {
        writeln!(
            svg,
            r#"<g transform="translate({} {})">"#,
            PANEL.0 * (number % PANELS_ACROSS) as f64,
            PANEL.1 * (number / PANELS_ACROSS) as f64
        )?;
        draw_panel(&mut svg, panel)?;
        writeln!(svg, "</g>")?;
    }
    for ((name, colour, marker), x) in SOLVERS.into_iter().zip((60..).step_by(110)) {
        writeln!(
            svg,
            r#"<path d="M{x} {}{marker}" fill="{colour}"/><text x="{}" y="{}">{name}</text>"#,
            height - 16.0,
            x + 10,
            height - 12.0
        )?;
    }
    Ok(svg + "</svg>\n")
}

fn draw_panel(svg: &mut String, panel: &[Measurement]) -> Result<()> {
    let least = panel.iter().map(|entry| entry.3).fold(f64::INFINITY, f64::min);
    let top = panel.iter().map(|entry| entry.3 - least).fold(10.0, f64::max).ln_1p();
    let x = |seconds: f64| (60.0 + 250.0 * (seconds / 0.7).ln() / (400_f64 / 0.7).ln()).round();
    let y = |squares: f64| (190.0 - 150.0 * (squares - least).ln_1p() / top).round();
    writeln!(svg, r#"<text x="60" y="22" font-weight="bold">{}</text>"#, panel[0].0)?;
    for squares in [0.0, 3.0, 10.0, 30.0, 100.0, 300.0]
        .map(|excess| least + excess)
        .into_iter()
        .filter(|&squares| y(squares) >= 36.0)
    {
        writeln!(
            svg,
            r##"<path d="M60 {}h250" stroke="#ddd"/><text x="54" y="{}" text-anchor="end">{squares}</text>"##,
            y(squares),
            y(squares) + 4.0
        )?;
    }
    for seconds in [1.0, 3.0, 10.0, 30.0, 100.0, 300.0] {
        writeln!(
            svg,
            r#"<text x="{}" y="212" text-anchor="middle">{seconds} s</text>"#,
            x(seconds)
        )?;
    }
    for (solver, colour, marker) in SOLVERS {
        let points: Vec<_> = panel
            .iter()
            .filter(|entry| entry.1 == solver)
            .map(|entry| format!("{} {}", x(entry.2), y(entry.3)))
            .collect();
        let markers: String = points.iter().map(|point| format!("M{point}{marker}")).collect();
        writeln!(
            svg,
            r#"<polyline points="{}" fill="none" stroke="{colour}"/><path d="{markers}" fill="{colour}"/>"#,
            points.join(" ")
        )?;
    }
    Ok(())
}
