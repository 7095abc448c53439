//! The most certificate weight that fits into a device.

/// The search for the best choice gives up after so many steps.
const STEPS: u32 = 20_000;
/// With more items in a device than this, a part of one more makes little difference.
const FEW: usize = 12;

/// No choice of these pairs of a weight and a load that fits into `room` has more weight.
pub(super) fn most(mut items: Vec<(u64, u64)>, room: u64) -> u64 {
    let free: u64 = items.iter().filter(|own| own.1 == 0).map(|own| own.0).sum();
    items.retain(|own| (1..=room).contains(&own.1));
    items.sort_unstable_by(|a, b| {
        (u128::from(b.0) * u128::from(a.1)).cmp(&(u128::from(a.0) * u128::from(b.1)))
    });
    let grain = items.iter().fold(0, |all, own| num_integer::gcd(all, own.1)).max(1);
    let room = room - room % grain;
    let ((loose, count), mut best, mut steps) = (in_parts(&items, room), 0, STEPS);
    free + if count <= FEW && descend(&items, room, 0, &mut best, &mut steps) {
        best
    } else {
        loose
    }
}

/// The weight of the first items and a part of the next, which fill the room; and how many are whole.
fn in_parts(items: &[(u64, u64)], mut room: u64) -> (u64, usize) {
    let mut total = 0;
    for (count, &(weight, load)) in items.iter().enumerate() {
        if load > room {
            return (
                total + (u128::from(weight) * u128::from(room) / u128::from(load)) as u64,
                count,
            );
        }
        (total, room) = (total + weight, room - load);
    }
    (total, items.len())
}

/// Tries each choice that could beat the best. Returns whether it came to an end.
fn descend(items: &[(u64, u64)], room: u64, weight: u64, best: &mut u64, steps: &mut u32) -> bool {
    *best = weight.max(*best);
    for (at, item) in items.iter().enumerate().filter(|own| own.1.1 <= room) {
        if weight + in_parts(&items[at..], room).0 <= *best {
            break;
        }
        *steps -= 1;
        // Each item that is taken is one call deeper, so a choice of very many is not pursued.
        if *steps == 0
            || room / item.1 > 1000 && items.len() > 1000
            || !descend(&items[at + 1..], room - item.1, weight + item.0, best, steps)
        {
            return false;
        }
    }
    true
}
