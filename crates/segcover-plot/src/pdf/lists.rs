//! Sheets of text: the index of a book, and the list for a crew.

use segcover_core::Holder;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{
    A4,
    book::title,
    font::Font,
    sheet::{BLACK, Sheet, Style},
};
use crate::style::PALETTE;

pub(super) const MARGIN: f64 = 10.0;
const HEADING: Style = Style::plain(3.4);
const ENTRY: Style = Style::plain(2.6);
/// From one baseline to the next, as a share of the size.
const LEADING: f64 = 1.35;
/// The least width of a column of the index, the most of one of a table, and the gap between two.
const COLUMN: f64 = 58.0;
const GUTTER: f64 = 5.0;

/// The lines of a text that are at most so many ems wide. A word that is wider is broken.
fn wrapped(font: &mut Font<'_>, text: &str, width: f64) -> Vec<String> {
    let (mut lines, mut used) = (vec![String::new()], 0.0);
    for word in text.split_inclusive(char::is_whitespace) {
        let is_long = font.set(word).width > width;
        for piece in word.split_inclusive(|_| is_long) {
            let own = font.set(piece).width;
            if used > 0.0 && used + font.set(piece.trim_end()).width > width {
                lines.push(String::new());
                used = 0.0;
            }
            lines.last_mut().into_iter().for_each(|line| line.push_str(piece));
            used += own;
        }
    }
    lines
}

/// Writes at the top of a sheet, and returns the height at which the rest may begin.
pub(super) fn caption(sheet: &mut Sheet, font: &mut Font<'_>, text: &str) -> f64 {
    let mut y = sheet.size[1] - MARGIN;
    for paragraph in text.lines() {
        for line in wrapped(font, paragraph, (sheet.size[0] - 2.0 * MARGIN) / HEADING.size) {
            y -= LEADING * HEADING.size;
            sheet.write(font, &line, [MARGIN, y + 1.0], HEADING);
        }
    }
    y - 2.0
}

/// Names sort without their case and their accents, and numbers in them by value.
fn order(name: &str) -> Vec<(usize, String)> {
    let letters: Vec<_> =
        name.nfd().filter(|&own| !is_combining_mark(own)).flat_map(char::to_lowercase).collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| {
        (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.iter().collect())
    })
    .collect()
}

/// As in "3, 5–8". The pages are in order.
fn spans(pages: &[Holder]) -> String {
    let runs =
        pages.chunk_by(|a, b| matches!((a, b), (Holder::New(a), Holder::New(b)) if a + 1 == *b));
    let span = |run: &[Holder]| match run {
        [first, _, .., last] => format!("{}–{}", title(*first), title(*last)),
        few => few.iter().copied().map(title).collect::<Vec<_>>().join(", "),
    };
    runs.map(span).collect::<Vec<_>>().join(", ")
}

/// Each name once, with all the pages that its figures are on.
pub(super) fn index(
    mut figures: Vec<(&str, &[Holder])>,
    paper: [f64; 2],
    font: &mut Font<'_>,
) -> Vec<Sheet> {
    figures.iter_mut().for_each(|own| own.0 = own.0.trim());
    figures.retain(|own| !own.0.is_empty() && !own.1.is_empty());
    figures.sort_by_key(|own| own.0);
    let mut names: Vec<_> = figures.chunk_by(|a, b| a.0 == b.0).collect();
    names.sort_by_cached_key(|same| order(same[0].0));
    let count = ((paper[0] - 2.0 * MARGIN + GUTTER) / (COLUMN + GUTTER)).floor().max(1.0);
    let (width, step) = ((paper[0] - 2.0 * MARGIN + GUTTER) / count - GUTTER, LEADING * ENTRY.size);
    let (mut sheets, mut column, mut top, mut y) = (Vec::new(), count, 0.0, 0.0);
    for same in names {
        let mut pages: Vec<_> = same.iter().flat_map(|own| own.1).copied().collect();
        pages.sort_unstable();
        pages.dedup();
        let mut lines: Vec<_> = wrapped(font, same[0].0, width / ENTRY.size)
            .into_iter()
            .map(|own| [own, String::new()])
            .collect();
        let (numbers, last) = (spans(&pages), lines.len() - 1);
        if font.set(&lines[last][0]).width + font.set(&numbers).width + 1.0 <= width / ENTRY.size {
            lines[last][1] = numbers;
        } else {
            lines.extend(
                wrapped(font, &numbers, width / ENTRY.size - 2.0)
                    .into_iter()
                    .map(|own| [String::new(), own]),
            );
        }
        for [name, numbers] in lines {
            if y - step < MARGIN {
                (column, y) = (column + 1.0, top);
            }
            if column >= count {
                let mut sheet = Sheet::new(paper);
                top = caption(&mut sheet, font, "Index");
                (column, y) = (0.0, top);
                sheets.push(sheet);
            }
            y -= step;
            let (left, last) = (MARGIN + column * (width + GUTTER), sheets.len() - 1);
            let [from, to] = [&name, &numbers].map(|own| font.set(own).width * ENTRY.size + 1.0);
            let leader = (from + to < width && !numbers.is_empty())
                .then_some([[left + from, y], [left + width - to, y]]);
            sheets[last].lines(leader, PALETTE.background, 0.1);
            sheets[last].write(font, name.trim_end(), [left, y], ENTRY);
            sheets[last].write(
                font,
                numbers.trim_end(),
                [left + width, y],
                Style { anchor: 1.0, colour: PALETTE.squares, ..ENTRY },
            );
        }
    }
    sheets
}

/// The first row has the headings, which each sheet repeats.
pub(super) fn table(rows: &[Vec<String>], font: &mut Font<'_>) -> Vec<Sheet> {
    let Some((headings, rows)) = rows.split_first() else { return Vec::new() };
    let mut widest = |column: usize| {
        [headings]
            .into_iter()
            .chain(rows)
            .map(|row| font.set(&row[column]).width)
            .fold(0.0, f64::max)
    };
    let widths: Vec<_> =
        (0..headings.len()).map(|column| widest(column).min(COLUMN / ENTRY.size) + 1.5).collect();
    let total: f64 = widths.iter().sum();
    let paper = if total * ENTRY.size > A4[0] - 2.0 * MARGIN { [A4[1], A4[0]] } else { A4 };
    let style = Style::plain(((paper[0] - 2.0 * MARGIN) / total).min(3.0));
    let put = |sheet: &mut Sheet, font: &mut Font<'_>, row: &[Vec<String>], y: f64, rule| {
        let mut x = MARGIN;
        for (cell, width) in row.iter().zip(&widths) {
            cell.iter().zip(1..).for_each(|(line, at)| {
                sheet.write(font, line, [x, y - f64::from(at) * LEADING * style.size], style)
            });
            x += width * style.size;
        }
        let below = y - height(row, style);
        sheet.lines([[[MARGIN, below], [x, below]]], rule, 0.1);
        below
    };
    // No cell may be higher than a sheet.
    let set =
        |font: &mut Font<'_>, row: &[String]| {
            Vec::from_iter(row.iter().zip(&widths).map(|(cell, width)| {
                wrapped(font, cell, width - 1.0).into_iter().take(20).collect()
            }))
        };
    let (headings, mut sheets, mut y) = (set(font, headings), Vec::new(), 0.0);
    for row in rows {
        let row = set(font, row);
        if y - height(&row, style) < MARGIN {
            let mut sheet = Sheet::new(paper);
            y = put(&mut sheet, font, &headings, paper[1] - MARGIN, BLACK);
            sheets.push(sheet);
        }
        let last = sheets.len() - 1;
        y = put(&mut sheets[last], font, &row, y, PALETTE.background);
    }
    sheets
}

fn height(row: &[Vec<String>], style: Style) -> f64 {
    (row.iter().map(Vec::len).max().unwrap_or(1) as f64 * LEADING + 0.5) * style.size
}
