//! Coverage against budget.

use std::fmt::{self, Write};

use segcover_core::Decimal;

use crate::{
    canvas::Pixels,
    furniture,
    style::{PALETTE, escaped},
};

const EM: f64 = 15.0;
const WIDTH: f64 = 1000.0;
/// The plotting area: its left edge, its width and its height.
const LEFT: f64 = 90.0;
const SPAN: [f64; 2] = [860.0, 480.0];
/// Up to this many budgets, each has a dot.
const DOTTED: usize = 60;

/// A plot of the share that each budget covers, with the band up to its bound.
#[derive(Clone, Debug)]
pub struct Chart {
    /// The budget, and the covered and the greatest share in per cent.
    points: Vec<[f64; 3]>,
    caption: String,
    labels: [String; 2],
    /// A share in per cent, the budget that reaches it, and the text.
    marks: Vec<(f64, f64, String)>,
}

impl Chart {
    /// Each point is a budget, the share that it covers and the bound on that, both in per cent.
    pub fn new(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self {
            points: points
                .into_iter()
                .filter(|point| point.iter().all(|at| at.is_finite()))
                .collect(),
            caption: String::new(),
            labels: ["budget".to_owned(), "covered".to_owned()],
            marks: Vec::new(),
        }
    }

    /// Sets the lines above the plot.
    #[must_use]
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Names the axis of budgets and the axis of shares.
    #[must_use]
    pub fn with_axes(self, budget: impl Into<String>, share: impl Into<String>) -> Self {
        Self { labels: [budget.into(), share.into()], ..self }
    }

    /// Marks the budget at which a share is reached. Add marks by increasing share.
    #[must_use]
    pub fn with_mark(mut self, share: f64, budget: f64, text: impl Into<String>) -> Self {
        self.marks.push((share, budget, text.into()));
        self
    }

    /// The picture.
    pub fn svg(&self) -> String {
        let [width, height] = self.size();
        let mut svg = furniture::opening(width, height, EM);
        // Writing to a string cannot fail.
        _ = writeln!(svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)
            .and_then(|()| self.write_axes(&mut svg))
            .and_then(|()| self.write_curve(&mut svg))
            .and_then(|()| self.write_marks(&mut svg));
        svg + "</svg>\n"
    }

    pub(crate) fn size(&self) -> [f64; 2] {
        let longest = self.caption.lines().map(|line| line.chars().count()).max().unwrap_or(0);
        [
            WIDTH.max((EM * (3.0 + 0.58 * longest.min(200) as f64)).ceil()),
            self.y(0.0).ceil() + 7.0 * EM,
        ]
    }

    fn last_budget(&self) -> f64 {
        Some(self.points.iter().fold(0.0, |most, point| point[0].max(most)))
            .filter(|&most| most > 0.0)
            .unwrap_or(1.0)
    }

    fn x(&self, budget: f64) -> f64 {
        LEFT + SPAN[0] * budget / self.last_budget()
    }

    fn y(&self, share: f64) -> f64 {
        EM * (2.5 + 1.4 * self.caption.lines().count() as f64) + SPAN[1] * (1.0 - share / 100.0)
    }

    fn write_axes(&self, svg: &mut String) -> fmt::Result {
        for (line, number) in self.caption.lines().zip(0..) {
            text(svg, [1.5 * EM, EM * (2.0 + 1.4 * f64::from(number))], "start", line)?;
        }
        let (bottom, mut grid) = (self.y(0.0), String::new());
        for share in (0..=100).step_by(20) {
            let y = self.y(share.into());
            write!(grid, "M{LEFT} {}h{}", Pixels(y), SPAN[0])?;
            text(svg, [LEFT - EM / 2.0, y + 0.35 * EM], "end", &format!("{share}%"))?;
        }
        for budget in self.ticks() {
            let x = self.x(budget.to_f64());
            write!(grid, "M{} {}v-{}", Pixels(x), Pixels(bottom), SPAN[1])?;
            text(svg, [x, bottom + 1.4 * EM], "middle", &budget.to_string())?;
        }
        writeln!(svg, r##"<path d="{grid}" stroke="#dddddd" fill="none"/>"##)?;
        let top = Pixels(self.y(100.0));
        writeln!(
            svg,
            r#"<path d="M{LEFT} {top}v{}h{}" stroke="black" fill="none"/>"#,
            SPAN[1], SPAN[0]
        )?;
        text(svg, [LEFT + SPAN[0] / 2.0, bottom + 3.2 * EM], "middle", &self.labels[0])?;
        writeln!(
            svg,
            r#"<g transform="translate({} {}) rotate(-90)">"#,
            1.7 * EM,
            Pixels(self.y(50.0))
        )?;
        text(svg, [0.0; 2], "middle", &self.labels[1])?;
        writeln!(svg, "</g>")
    }

    /// About eight round budgets, which are whole if all budgets are.
    fn ticks(&self) -> impl Iterator<Item = Decimal> {
        let (last, is_whole) =
            (self.last_budget(), self.points.iter().all(|point| point[0].fract() == 0.0));
        let rough = if is_whole { (last / 9.0).max(1.0) } else { last / 9.0 };
        let power = rough.log10().floor() as i32;
        let digit =
            [1, 2, 5].into_iter().find(|&digit| Decimal::new(digit, power).to_f64() >= rough);
        let ticks = (0..=10).map(move |count| Decimal::new(count * digit.unwrap_or(10), power));
        ticks.take_while(move |tick| tick.to_f64() <= last)
    }

    fn write_curve(&self, svg: &mut String) -> fmt::Result {
        let places = |column: usize| {
            self.points.iter().map(move |point| {
                format!("{} {} ", Pixels(self.x(point[0])), Pixels(self.y(point[column])))
            })
        };
        let (cover, bound): (String, String) = (places(1).collect(), places(2).collect());
        let band = format!(r#"fill="{}" fill-opacity="0.45""#, PALETTE.weights);
        let edge = format!(r#"stroke="{}" fill="none""#, PALETTE.weights);
        let line = format!(
            r#"stroke="{}" stroke-width="2" stroke-linecap="round" fill="none""#,
            PALETTE.squares
        );
        writeln!(
            svg,
            r#"<polygon id="band" points="{bound}{}" {band}/>"#,
            places(1).rev().collect::<String>()
        )?;
        writeln!(svg, r#"<polyline id="bound" points="{bound}" {edge}/>"#)?;
        writeln!(svg, r#"<polyline id="cover" points="{cover}" {line}/>"#)?;
        if self.points.len() <= DOTTED {
            let dots: String = places(1).map(|place| format!("M{place}h.05")).collect();
            writeln!(
                svg,
                r#"<path d="{dots}" stroke="{}" stroke-width="6" stroke-linecap="round"/>"#,
                PALETTE.squares
            )?;
        }
        let y = self.y(0.0) + 5.2 * EM;
        writeln!(svg, r#"<path d="M{LEFT} {}h{EM}" {line}/>"#, Pixels(y))?;
        text(svg, [LEFT + 1.4 * EM, y + 0.35 * EM], "start", "covered")?;
        writeln!(
            svg,
            r#"<path d="M{} {}h{EM}v{EM}h-{EM}z" {band}/>"#,
            LEFT + 8.0 * EM,
            Pixels(y - EM / 2.0)
        )?;
        text(svg, [LEFT + 9.4 * EM, y + 0.35 * EM], "start", "the gap to the upper bound")
    }

    /// The curve leaves room below itself. Each text hangs from its mark, lower than those to its right.
    fn write_marks(&self, svg: &mut String) -> fmt::Result {
        let mut level = 0.0_f64;
        for (share, budget, label) in self.marks.iter().rev() {
            let (x, y) = (self.x(*budget), self.y(*share));
            level = (level + 1.5 * EM).max(y + 2.0 * EM);
            let fits = x + EM * (0.5 + 0.6 * label.chars().count() as f64) < self.size()[0];
            let (ink, centre) = (PALETTE.links, [x, y].map(Pixels));
            writeln!(
                svg,
                r#"<g class="mark"><path d="M{} {}V{}" stroke="{ink}"/>"#,
                centre[0],
                centre[1],
                Pixels(level - EM)
            )?;
            writeln!(
                svg,
                r#"<circle cx="{}" cy="{}" r="4" fill="white" stroke="black" stroke-width="1.5"/>"#,
                centre[0], centre[1]
            )?;
            text(
                svg,
                [if fits { x - EM / 3.0 } else { x + EM }, level],
                if fits { "start" } else { "end" },
                label,
            )?;
            writeln!(svg, "</g>")?;
        }
        Ok(())
    }
}

fn text(svg: &mut String, place: [f64; 2], anchor: &str, text: &str) -> fmt::Result {
    let [x, y] = place.map(Pixels);
    writeln!(svg, r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}
