//! Names on a map: each along its line or on its area, once, where no other is.

use rustc_hash::FxHashSet;

use super::{
    font::{Font, Line},
    map::View,
    sheet::{Place, Sheet, Style},
};
use crate::{clip::Shown, style::PALETTE};

const SIZE: f64 = 2.3;
/// A name keeps so far from its line.
const GAP: f64 = 0.9;
/// So many characters of a name are shown. The index has all.
const LONGEST: usize = 60;
/// The places that are tried along a line, as shares of its length.
const SHARES: [f64; 7] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92];
/// The lines of one name that are tried, the longest first.
const TRIED: usize = 6;
/// The side of the blocks in which room is taken.
const BLOCK: f64 = 0.8;

/// The room on a sheet that text has taken.
pub(super) struct Room {
    frame: [Place; 2],
    taken: FxHashSet<[i32; 2]>,
}

impl Room {
    pub(super) fn new(frame: [Place; 2]) -> Self {
        Self { frame, taken: FxHashSet::default() }
    }

    /// Takes the room for a centred line of text, if that is free and within the frame.
    pub(super) fn claim(&mut self, line: &Line, [x, y]: Place, style: Style) -> bool {
        let ([dx, dy], half) = (style.direction, line.width * style.size / 2.0 + BLOCK / 2.0);
        let steps = |from: f64, to: f64| {
            (0..=(2.0 * (to - from) / BLOCK) as u32)
                .map(move |own| from + f64::from(own) * BLOCK / 2.0)
        };
        let places = steps(-half, half).flat_map(|along| {
            steps(-0.2 * style.size, 0.9 * style.size)
                .map(move |up| [x + along * dx - up * dy, y + along * dy + up * dx])
        });
        let block = |own: Place| own.map(|own| (own / BLOCK) as i32);
        let is_inside = |own: Place| {
            (0..2).all(|axis| (self.frame[0][axis]..self.frame[1][axis]).contains(&own[axis]))
        };
        let is_free = places.clone().all(|own| is_inside(own) && !self.taken.contains(&block(own)));
        if is_free {
            self.taken.extend(places.map(block));
        }
        is_free
    }
}

fn length(line: &[Place]) -> f64 {
    line.windows(2).map(|pair| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1])).sum()
}

/// The place so far along a line, or its nearer end.
fn along(line: &[Place], mut distance: f64) -> Place {
    for pair in line.windows(2) {
        let own = length(pair);
        if distance < own {
            return [0, 1].map(|axis| {
                pair[0][axis] + (pair[1][axis] - pair[0][axis]) * distance.max(0.0) / own
            });
        }
        distance -= own;
    }
    line[line.len() - 1]
}

/// Places and directions for a name so wide: above and below stretches of a line, or around a point.
fn beside(line: &[Place], width: f64, may_slant: bool) -> impl Iterator<Item = (Place, [f64; 2])> {
    let all = length(line);
    SHARES.into_iter().take(if all > SIZE { usize::MAX } else { 1 }).flat_map(move |share| {
        let [from, middle, to] = [-0.5, 0.0, 0.5].map(|own| along(line, share * all + own * width));
        let chord = length(&[from, to]);
        let [dx, dy] = match may_slant && chord > SIZE {
            true => [0, 1].map(|axis| (to[axis] - from[axis]) / chord.copysign(to[0] - from[0])),
            false => [1.0, 0.0],
        };
        let aside = if all > SIZE { &[0.0][..] } else { &[0.0, 0.5, -0.5] };
        aside.iter().flat_map(move |own| {
            [GAP, -GAP - 0.75 * SIZE].map(|up| {
                (
                    [
                        middle[0] + own * width * dx - up * dy,
                        middle[1] + own * width * dy + up * dx,
                    ],
                    [dx, dy],
                )
            })
        })
    })
}

/// The middle of the widest stretch of an area on the level line halfway up it.
fn within(rings: &[Vec<Place>]) -> Option<(Place, f64)> {
    let heights = || rings[0].iter().map(|own| own[1]);
    let y = heights().reduce(f64::min)?.midpoint(heights().reduce(f64::max)?);
    let crossed = rings
        .iter()
        .flat_map(|ring| ring.windows(2))
        .filter(|pair| (pair[0][1] < y) != (pair[1][1] < y));
    let mut xs: Vec<_> = crossed
        .map(|own| own[0][0] + (own[1][0] - own[0][0]) * (y - own[0][1]) / (own[1][1] - own[0][1]))
        .collect();
    xs.sort_unstable_by(f64::total_cmp);
    xs.chunks_exact(2)
        .map(|own| ([own[0].midpoint(own[1]), y], own[1] - own[0]))
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

/// `shown` has positions among the `names`.
pub(super) fn draw(
    sheet: &mut Sheet,
    font: &mut Font<'_>,
    room: &mut Room,
    view: View,
    shown: &[(usize, Shown)],
    names: &[&str],
) {
    let mut named: Vec<_> = shown
        .iter()
        .map(|own| (names.get(own.0).map_or("", |own| own.trim()), &own.1))
        .filter(|own| !own.0.is_empty())
        .collect();
    named.sort_by_key(|own| own.0);
    let mut labels = Vec::new();
    for same in named.chunk_by(|a, b| a.0 == b.0) {
        let mut lines: Vec<_> =
            same.iter().flat_map(|own| &own.1.lines).map(|own| view.path(own)).collect();
        lines.sort_by_cached_key(|own| std::cmp::Reverse(length(own).to_bits()));
        let areas = same
            .iter()
            .flat_map(|own| &own.1.areas)
            .filter_map(|rings| within(&Vec::from_iter(rings.iter().map(|own| view.path(own)))));
        let area = areas.max_by(|a, b| a.1.total_cmp(&b.1));
        // What is large has the first choice, after points, which have little.
        let size = lines
            .iter()
            .map(|own| if own.len() == 1 { f64::MAX } else { length(own) })
            .fold(area.map_or(0.0, |own| own.1), f64::max);
        labels.push((size, same[0].0, lines, area));
    }
    labels.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, name, lines, area) in labels {
        let cut = name.char_indices().nth(LONGEST).map(|own| format!("{}…", &name[..own.0]));
        let text = font.set(cut.as_deref().unwrap_or(name));
        let by_lines = lines
            .iter()
            .take(TRIED)
            .flat_map(|own| beside(own, text.width * SIZE, text.text.is_some()));
        let places = area.map(|own| (own.0, [1.0, 0.0])).into_iter().chain(by_lines);
        let mut places = places.map(|(place, direction)| {
            (place, Style { direction, ..Style::label(SIZE, PALETTE.numbers) })
        });
        if let Some((place, style)) = places.find(|own| room.claim(&text, own.0, own.1)) {
            sheet.show(&text, place, style);
        }
    }
}
