//! The most that some priced rows can be worth in so much room. Floats only order them: each result holds in integers.

use crate::tuning::{FEW_ROWS, KNAPSACK_NODES};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) row: u32,
    pub(crate) worth: u64,
    pub(crate) size: u64,
    density: f32,
}

impl Item {
    /// As a margin, it lets everything in.
    pub(crate) const NOTHING: Self = Self { row: 0, worth: 0, size: 1, density: 0.0 };

    #[inline]
    pub(crate) fn new(row: u32, worth: u64, size: u64) -> Self {
        Self { row, worth, size, density: worth as f32 / size as f32 }
    }
}

/// What no choice among `items` of a worth and a size is worth more than. Room is rented at the density of
/// `margin`, which is best that of the first item that does not fit.
#[inline]
pub(crate) fn ceiling(items: impl Iterator<Item = (u64, u64)>, room: u64, margin: Item) -> u64 {
    let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let surplus = items
        .map(|(worth, size)| times(worth, margin.size).saturating_sub(times(size, margin.worth)));
    let all = surplus.sum::<u128>() + times(room, margin.worth);
    (all / u128::from(margin.size)).try_into().unwrap_or(u64::MAX)
}

/// Puts the densest items first. Returns how many fit, the next one, and the share of it that does.
pub(crate) fn split(items: &mut [Item], mut room: u64) -> (usize, Item, f32) {
    let (mut from, mut to) = (0, items.len());
    while from < to {
        let middle = (to - from) / 2;
        let (denser, &mut item, _) = items[from..to].select_nth_unstable_by(middle, by_density);
        let size: u64 = denser.iter().map(|own| own.size).sum();
        if size > room {
            to = from + middle;
        } else if size + item.size > room {
            return (from + middle, item, (room - size) as f32 / item.size as f32);
        } else {
            (from, room) = (from + middle + 1, room - size - item.size);
        }
    }
    (from, Item::NOTHING, 0.0)
}

fn by_density(a: &Item, b: &Item) -> std::cmp::Ordering {
    b.density.to_bits().cmp(&a.density.to_bits()).then(a.row.cmp(&b.row))
}

/// The best choice of whole items, if few fit and it is soon found: its worth, and its rows. If none is worth
/// more than `floor`, that and no rows.
pub(crate) fn exact(
    items: &mut [Item],
    fitting: usize,
    room: u64,
    floor: u64,
    work: &mut u64,
) -> Option<(u64, Vec<u32>)> {
    if fitting as u64 > FEW_ROWS {
        return None;
    }
    // Pruning relies on this order, so it is not left to floats.
    items.sort_unstable_by(|a, b| {
        (u128::from(b.worth) * u128::from(a.size))
            .cmp(&(u128::from(a.worth) * u128::from(b.size)))
            .then(a.row.cmp(&b.row))
    });
    let mut descent =
        Descent { items, taken: Vec::new(), best: (floor, Vec::new()), nodes: KNAPSACK_NODES };
    let found = descent.visit(0, room, 0);
    *work += 30 * items.len() as u64 + 20 * u64::from(KNAPSACK_NODES - descent.nodes);
    found.map(|()| descent.best)
}

struct Descent<'a> {
    items: &'a [Item],
    taken: Vec<u32>,
    best: (u64, Vec<u32>),
    nodes: u32,
}

impl Descent<'_> {
    fn visit(&mut self, from: usize, room: u64, worth: u64) -> Option<()> {
        self.nodes = self.nodes.checked_sub(1)?;
        if worth > self.best.0 {
            self.best = (worth, self.taken.clone());
        }
        for (at, item) in self.items.iter().enumerate().skip(from).filter(|own| own.1.size <= room)
        {
            let lack = u128::from(self.best.0 - worth + 1);
            if u128::from(room) * u128::from(item.worth) < lack * u128::from(item.size) {
                break;
            }
            self.taken.push(item.row);
            self.visit(at + 1, room - item.size, worth + item.worth)?;
            self.taken.pop();
        }
        Some(())
    }
}
