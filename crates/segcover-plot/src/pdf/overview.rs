//! Where each page of a book lies. If their numbers are too small to read, keys show them part by part.

use std::collections::BTreeSet;

use segcover_core::{Holder, Rect};
use segcover_range::Mixed;

use super::{
    book::{facing, holder_at, title},
    font::Font,
    lists::{MARGIN, caption},
    map::{Ground, View, draw_north, draw_scale},
    sheet::{BLACK, Place, Sheet, Style, ring},
};
use crate::{Scene, style::PALETTE};

/// The least that the shorter side of a page takes if its number is to be read, and what it takes in a key.
const LEGIBLE: f64 = 4.5;
const IN_KEY: f64 = 7.0;

pub(super) struct Overview<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) ground: &'a Ground<'a>,
    pub(super) pages: &'a Mixed,
    pub(super) paper: [f64; 2],
}

impl Overview<'_> {
    /// The overview, and the keys, of which the first will have this position in the document.
    pub(super) fn sheets(&self, first_key: usize, font: &mut Font<'_>) -> (Sheet, Vec<Sheet>) {
        let (scene, extent) = (self.scene, self.scene.extent());
        let mut sheet = Sheet::new(facing(self.paper, extent));
        let frame = frame_under(&mut sheet, font, &scene.caption);
        let view = View::fitting(extent, frame);
        self.draw(&mut sheet, font, view);
        if view.scale * self.side() >= LEGIBLE {
            return (sheet, Vec::new());
        }

        // Each key has the pages whose centres lie in one cell, and a page's width around that.
        let (size, scale) = (sheet.size, IN_KEY / self.side());
        let area =
            View::around(extent.centre(), frame_under(&mut Sheet::new(size), font, "Key"), scale)
                .area;
        let [width, height] =
            [area.width(), area.height()].map(|own| (own - 2 * self.side() as i64).max(own / 2));
        let cell = |page: &Rect| {
            [
                (extent.high().y - page.centre().y) / height,
                (page.centre().x - extent.low().x) / width,
            ]
        };
        let cells: BTreeSet<_> = scene.cover.squares().iter().map(cell).collect();
        let key = |([row, column], at): ([i64; 2], usize)| {
            let corner = extent.low().offset(column * width, extent.height() - row * height);
            let (area, name) =
                (Rect::spanning(corner, corner.offset(width, -height)), format!("Key {}", at + 1));
            let corners @ [[left, bottom], [right, top]] = view.corners(area);
            sheet.lines([ring(corners)], PALETTE.uncovered, 0.2);
            let style = Style {
                anchor: 0.0,
                ..Style::label(((right - left) / 4.0).clamp(1.5, 3.0), PALETTE.uncovered)
            };
            sheet.write(font, &name, [left + 0.5, top - style.size], style);
            sheet.links.push(([left, bottom, right, top], first_key + at));
            let mut own = Sheet::new(size);
            let frame = frame_under(&mut own, font, &name);
            self.draw(&mut own, font, View::around(area.centre(), frame, scale));
            own
        };
        let keys = cells.into_iter().zip(0..).map(key).collect();
        sheet.write(
            font,
            "Keys are at the end.",
            [size[0] - MARGIN - 12.0, MARGIN],
            Style { anchor: 1.0, ..Style::plain(2.8) },
        );
        (sheet, keys)
    }

    /// The shorter side of a page, in ticks.
    fn side(&self) -> f64 {
        let size = self.scene.instance.footprint().size();
        size.width().min(size.height()) as f64
    }

    fn draw(&self, sheet: &mut Sheet, font: &mut Font<'_>, view: View) {
        let side = view.scale * self.side();
        let (line, mut pages) =
            ((side / 60.0).clamp(0.05, 0.25), Vec::from_iter(self.pages.meeting(view.area)));
        pages.sort_by_key(|own| own.1);
        self.ground.draw(sheet, view, line);
        for &(page, at) in &pages {
            let is_existing = matches!(holder_at(self.scene, at), Holder::Existing(_));
            sheet.shape(
                view.corners(page),
                false,
                if is_existing { PALETTE.existing } else { PALETTE.squares },
                line,
                is_existing,
            );
        }
        // Numbers too small for paper can still be read on a screen.
        let style = Style::label((side / 2.3).min(5.0), BLACK);
        for (page, at) in pages.into_iter().filter(|own| view.area.holds(own.0.centre())) {
            let (holder, [x, y]) = (holder_at(self.scene, at), view.place(page.centre()));
            sheet.write(font, &title(holder), [x, y - 0.37 * style.size], style);
            if let (Holder::New(to), [[left, bottom], [right, top]]) = (holder, view.corners(page))
            {
                sheet.links.extend(
                    (side >= LEGIBLE).then_some(([left, bottom, right, top], to as usize + 1)),
                );
            }
        }
        draw_scale(self.scene, sheet, font, [MARGIN; 2], view.scale, "");
        self.scene
            .north
            .into_iter()
            .for_each(|north| draw_north(sheet, font, [sheet.size[0] - MARGIN, MARGIN], north));
    }
}

/// Writes a heading, and returns the room that is left between it and the scale bar.
pub(super) fn frame_under(sheet: &mut Sheet, font: &mut Font<'_>, heading: &str) -> [Place; 2] {
    let top = caption(sheet, font, heading).max(sheet.size[1] / 2.0);
    [[MARGIN, MARGIN + 5.0], [sheet.size[0] - MARGIN, top]]
}
