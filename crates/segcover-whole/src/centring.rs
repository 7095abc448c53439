//! Giving each shape the most room around what it alone holds.

use segcover_range::{Demand, Placed, Reach};

/// Moves one shape after the other, so every piece stays covered. Rectangles stay on the `grain`.
/// `demand_of` gives the same rows for the shape at each position.
pub(crate) fn centre<'a>(
    demand_of: impl Fn(usize) -> &'a Demand,
    placed: &mut [Placed],
    grain: i64,
) {
    let mut counts = vec![0_u32; if placed.is_empty() { 0 } else { demand_of(0).len() }];
    let held: Vec<Vec<_>> = placed
        .iter()
        .enumerate()
        .map(|(at, place)| demand_of(at).covered_at(place.corner).collect())
        .collect();
    held.iter().flatten().for_each(|&row| counts[row as usize] += 1);
    for (at, (place, rows)) in placed.iter_mut().zip(held).enumerate() {
        let demand = demand_of(at);
        rows.iter().for_each(|&row| counts[row as usize] -= 1);
        let own = rows.iter().filter(|&&row| counts[row as usize] == 0);
        if let Some(corner) =
            demand.shape().around_pieces(own.clone().filter_map(|&row| demand.piece(row)))
        {
            let grain = if matches!(demand.shape(), Reach::Disc(_)) { 1 } else { grain };
            let corner = corner.offset(-corner.x.rem_euclid(grain), -corner.y.rem_euclid(grain));
            let is_fit = |at| {
                own.clone().all(|&row| {
                    demand.piece(row).is_some_and(|piece| demand.shape().holds_piece(at, piece))
                })
            };
            place.corner =
                demand.fence().map_or(corner, |fence| fence.toward(place.corner, corner, is_fit));
        }
        demand.covered_at(place.corner).for_each(|row| counts[row as usize] += 1);
    }
}
