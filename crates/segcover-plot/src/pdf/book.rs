//! A map book: the overview, each page at its true scale, the index, and the keys to a crowded overview.

use segcover_core::{Holder, Rect};
use segcover_range::Mixed;

use super::{
    A4, Book,
    font::Font,
    lists,
    map::{Ground, View, draw_north, draw_scale},
    names::{self, Room},
    overview::Overview,
    sheet::{BLACK, Place, Sheet, Style, ring},
};
use crate::{Scene, style::PALETTE};

/// The number, the scale and north stand in a border of at least this width, and otherwise on the map.
const ROOMY_BORDER: f64 = 7.0;
const LINE_WIDTH: f64 = 0.35;
const NEIGHBOUR: Style = Style::label(3.0, PALETTE.squares);

struct Printer<'a> {
    scene: &'a Scene<'a>,
    book: &'a Book<'a>,
    ground: Ground<'a>,
    /// The new pages, and then the existing ones.
    pages: Mixed,
}

pub(super) fn sheets(scene: &Scene<'_>, book: &Book<'_>, font: &mut Font<'_>) -> Vec<Sheet> {
    let pages = Mixed::new(
        scene.instance.footprint(),
        [scene.cover.squares(), scene.instance.existing()].concat(),
    );
    let (printer, paper) =
        (Printer { scene, book, ground: Ground::new(scene), pages }, book.paper.unwrap_or(A4));
    let mut sheets: Vec<_> = (0..scene.cover.len()).map(|at| printer.page(at, font)).collect();
    let pages_of = |(id, _), name| (name, scene.assignment.holders(id));
    sheets.extend(lists::index(
        scene.instance.iter().zip(&book.names).map(|(own, &name)| pages_of(own, name)).collect(),
        paper,
        font,
    ));
    let overview = Overview { scene, ground: &printer.ground, pages: &printer.pages, paper };
    let (first, keys) = overview.sheets(sheets.len() + 1, font);
    [first].into_iter().chain(sheets).chain(keys).collect()
}

/// What a book calls a page. An existing one has no sheet.
pub(super) fn title(holder: Holder) -> String {
    match holder {
        Holder::New(at) => (at + 1).to_string(),
        Holder::Existing(at) => format!("E{}", at + 1),
    }
}

/// The page at this position, where the new ones come first.
pub(super) fn holder_at(scene: &Scene<'_>, at: u32) -> Holder {
    at.checked_sub(scene.cover.len() as u32).map_or(Holder::New(at), Holder::Existing)
}

/// The paper, turned if need be so that it is longer where `area` is.
pub(super) fn facing([width, height]: [f64; 2], area: Rect) -> [f64; 2] {
    if (area.width() > area.height()) == (width > height) {
        [width, height]
    } else {
        [height, width]
    }
}

impl Printer<'_> {
    fn page(&self, at: usize, font: &mut Font<'_>) -> Sheet {
        let (scene, page, border) = (self.scene, self.scene.cover.squares()[at], self.book.border);
        let (stretch, north) = self.book.grounds.get(at).copied().unwrap_or((1.0, None));
        let mut sheet = Sheet::new(facing(self.book.paper.unwrap_or(A4), page));
        let mut frame = [[border; 2], sheet.size.map(|side| side - border)];
        // The millimetres to a tick at 1:1. A scale that is not given gets three digits.
        let (full_size, fitting) = (1000.0 * scene.tick_length(), View::fitting(page, frame).scale);
        let digit = 10_f64.powf((full_size / fitting).log10().floor() - 2.0);
        let scale = self.book.scale.unwrap_or((full_size / fitting / digit - 1e-6).ceil() * digit);
        if self.book.scale.is_none() {
            frame = View::around(page.centre(), frame, full_size / scale).corners(page);
        }
        let view = View::around(page.centre(), frame, full_size / scale / stretch);

        let shown = self.ground.draw(&mut sheet, view, LINE_WIDTH);
        sheet.lines([ring(frame)], BLACK, 0.15);
        let ([[left, bottom], [right, top]], mut room) = (frame, Room::new(frame));
        let (inset, above, below) = if border < ROOMY_BORDER {
            (2.0, top - 6.0, bottom + 2.5)
        } else {
            (0.0, top + 1.5, bottom - 4.0)
        };
        let heading =
            (font.set(&format!("Page {}", at + 1)), Style { has_halo: true, ..Style::plain(4.5) });
        room.claim(
            &heading.0,
            [left + inset + heading.0.width * heading.1.size / 2.0, above],
            heading.1,
        );
        sheet.show(&heading.0, [left + inset, above], heading.1);
        sheet.links.push(([left, above, left + 20.0, above + 4.0], 0));
        let ratio = scene.metres_per_unit.map(|_| format!("1:{}", (scale * 100.0).round() / 100.0));
        draw_scale(
            scene,
            &mut sheet,
            font,
            [left + inset, below],
            view.scale * stretch,
            &ratio.unwrap_or_default(),
        );
        // Plain coordinates have north where y grows, as in any GIS.
        draw_north(&mut sheet, font, [right - inset, below], north.unwrap_or([0.0, 1.0]));
        self.neighbours(page, view, &mut sheet, font, &mut room);
        names::draw(&mut sheet, font, &mut room, view, &shown, &self.book.names);
        sheet
    }

    /// At each edge, every page that goes on beyond it, in the middle of the stretch where it does.
    fn neighbours(
        &self,
        page: Rect,
        view: View,
        sheet: &mut Sheet,
        font: &mut Font<'_>,
        room: &mut Room,
    ) {
        let (outer, corners) = (page.grown(1), [page.low(), page.high()]);
        for (axis, end, sign) in [(1, 1, 1.0), (0, 1, 1.0), (1, 0, -1.0), (0, 0, -1.0)] {
            let level = [outer.low(), outer.high()][end];
            let [from, to] = corners.map(|own| {
                if axis == 0 {
                    own.offset(level.x - own.x, 0)
                } else {
                    own.offset(0, level.y - own.y)
                }
            });
            let beyond = Rect::spanning(from, to);
            let mut shared: Vec<_> = self
                .pages
                .meeting(beyond)
                .filter_map(|(other, at)| Some((other.overlap(beyond)?, at)))
                .collect();
            shared.sort_by_key(|own| (-own.0.width() - own.0.height(), own.1));
            for (stretch, at) in shared {
                let (holder, middle) =
                    (holder_at(self.scene, at), view.place(stretch.centre())[1 - axis]);
                let text = font.set(&title(holder));
                let half = [text.width * NEIGHBOUR.size / 2.0, 0.37 * NEIGHBOUR.size];
                let place = |along: f64, depth: f64| -> Place {
                    let across = view.frame[end][axis] - sign * depth;
                    if axis == 0 { [across, along] } else { [along, across] }
                };
                let baseline = |along| {
                    let [x, y] = place(along, 3.0 + half[axis]);
                    [x, y - half[1]]
                };
                let mut tries = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0]
                    .into_iter()
                    .map(|own| middle + own * (2.0 * half[1 - axis] + 2.0));
                let Some(along) = tries.find(|&own| room.claim(&text, baseline(own), NEIGHBOUR))
                else {
                    continue;
                };
                sheet.area(
                    &[[place(along, 0.3), place(along - 1.4, 2.2), place(along + 1.4, 2.2)]],
                    NEIGHBOUR.colour,
                    1.0,
                );
                sheet.show(&text, baseline(along), NEIGHBOUR);
                if let (Holder::New(to), [x, y]) = (holder, place(along, 4.0)) {
                    sheet.links.push(([x - 4.0, y - 4.0, x + 4.0, y + 4.0], to as usize + 1));
                }
            }
        }
    }
}
