//! The page that a reader turns to at each edge of a page.

use segcover_core::{Cover, Rect};
use segcover_range::Mixed;

use super::network::Network;

impl Network {
    /// For each shape, the positions in `cover` of the next one to the north, east, south and west.
    ///
    /// That is the one that touches it and lies most squarely in that direction, of those that lie
    /// more in that direction than in another.
    pub fn neighbours(&self, cover: &Cover) -> Vec<[Option<usize>; 4]> {
        let (upright, footprint) = (self.upright(cover), self.instance.footprint());
        let index = Mixed::new(footprint, cover.squares().to_vec());
        let of = |page: &Rect| {
            let own = Rect::spanning(upright(page.low()), upright(page.high()));
            let mut best: [Option<((f64, f64), usize)>; 4] = [None; 4];
            for (next, other) in index.meeting(*page) {
                // Distances count in the mean size of the two.
                let (from, to) = (upright(page.centre()), upright(next.centre()));
                let theirs = Rect::spanning(upright(next.low()), upright(next.high()));
                let right = 2.0 * (to.x - from.x) as f64 / (own.width() + theirs.width()) as f64;
                let up = 2.0 * (to.y - from.y) as f64 / (own.height() + theirs.height()) as f64;
                let is_apart = footprint.radius().is_some() && right.hypot(up) > 1.0;
                let ways = [(up, right), (right, up), (-up, right), (-right, up)];
                for (best, (ahead, aside)) in best.iter_mut().zip(ways) {
                    let found = ((aside.abs(), -ahead), other as usize);
                    let is_there =
                        ahead > 0.0 && ahead >= aside.abs() && aside.abs() < 1.0 && !is_apart;
                    if is_there && best.is_none_or(|best| found < best) {
                        *best = Some(found);
                    }
                }
            }
            best.map(|best| Some(best?.1))
        };
        cover.squares().iter().map(of).collect()
    }
}
