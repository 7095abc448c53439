//! The first cover and the first bound.

use rayon::prelude::*;
use segcover_core::Run;
use segcover_range::{Demand, Placed, Row, Sites};

use crate::tuning::plane::SITES_TRIED;

/// Sweeps the rows upward by their upper end. Each one that `squares` miss gets the shape with that
/// end on its edge that covers the most new ends, or else the best of some sites.
pub(crate) fn sweep(
    demand: &Demand,
    sites: Option<&Sites>,
    mut squares: Vec<Placed>,
    run: &Run,
) -> Vec<Placed> {
    squares.retain(|square| demand.allows(square.corner));
    let (mut covered, mut tried) = (vec![false; demand.len()], SITES_TRIED);
    squares
        .iter()
        .flat_map(|square| demand.covered_at(square.corner))
        .for_each(|row| covered[row as usize] = true);
    for row in upward(demand) {
        if covered[row as usize] {
            continue;
        }
        if squares.len().is_multiple_of(64) && run.is_over() {
            tried = 1;
        }
        let square = match sites {
            None => best_free(demand, row, &covered, tried),
            Some(sites) => best_site(demand, sites, row, &covered, tried),
        };
        if let Some(square) = square {
            demand.covered_at(square.corner).for_each(|row| covered[row as usize] = true);
            squares.push(square);
        }
    }
    squares
}

fn upward(demand: &Demand) -> impl Iterator<Item = Row> {
    let mut order: Vec<_> =
        demand.rows().map(|row| (demand.segment(row).ends()[1].y, row)).collect();
    order.par_sort_unstable();
    order.into_iter().map(|(_, row)| row)
}

fn best_free(demand: &Demand, row: Row, covered: &[bool], tried: usize) -> Option<Placed> {
    let corner = demand.next_upward(row, |row| !covered[row as usize]);
    let Some(fence) = demand.fence().filter(|fence| !fence.admits(corner)) else {
        return Some(Placed::free(corner));
    };
    let own = || {
        demand.piece(row).map_or_else(
            || fence.place_for(demand.segment(row)),
            |piece| fence.place_around(piece.bounds()),
        )
    };
    let own = || own().filter(|&own| demand.holds_the_rest(own, row));
    best_site(demand, fence.stations(), row, covered, tried).or_else(|| own().map(Placed::free))
}

fn best_site(
    demand: &Demand,
    sites: &Sites,
    row: Row,
    covered: &[bool],
    tried: usize,
) -> Option<Placed> {
    let near = sites.covering(demand.segment(row)).map(Placed::from);
    let mut candidates: Vec<_> =
        near.filter(|site| demand.holds_the_rest(site.corner, row)).collect();
    // The cheapest, the highest, and then an even sample: all that is uncovered lies above.
    let special = [
        candidates.iter().min_by_key(|site| site.cost),
        candidates.iter().max_by_key(|site| site.corner.y),
    ]
    .map(|site| site.copied());
    candidates =
        candidates.iter().copied().step_by(candidates.len().div_ceil(tried).max(1)).collect();
    let rate = |&Placed { corner, cost }: &Placed| {
        let gain = demand.covered_at(corner).filter(|&row| !covered[row as usize]).count();
        ((gain as f32 / (cost as f32 + 1e-3)).to_bits(), corner.y)
    };
    special.into_iter().flatten().chain(candidates).max_by_key(rate)
}

/// Takes the rows with the fewest neighbours first, roughly, and skips those near a taken one.
pub(crate) fn witnesses(demand: &Demand) -> Vec<Row> {
    let (width, height) = (demand.reach().width(), demand.reach().height());
    let mut blocked = vec![false; demand.len()];
    let mut witnesses = Vec::new();
    // A short segment blocks less of the plane than a long one.
    for longest_in_eighths in [2, 8, i128::MAX] {
        for row in demand.rows() {
            let [a, b] = demand.segment(row).ends();
            let is_short = |length: i64, side: i64| {
                8 * i128::from(length) / i128::from(side) < longest_in_eighths
            };
            if blocked[row as usize]
                || !is_short((a.x - b.x).abs(), width)
                || !is_short(b.y - a.y, height)
            {
                continue;
            }
            witnesses.push(row);
            [a, b]
                .into_iter()
                .flat_map(|end| demand.rows_near(end))
                .for_each(|other| blocked[other as usize] = true);
        }
    }
    witnesses
}
