//! Which budgets a curve has.

use segcover_core::{Instance, SiteId};

/// A curve has every budget if there are no more than twice this many. Otherwise it has this many
/// first ones, and at most as many again.
const DENSE: u64 = 100;

/// Budgets from 0 to `end`, in units of cost.
pub(crate) fn up_to(instance: &Instance, end: u64) -> Vec<u64> {
    let places = instance
        .sites()
        .map_or(vec![None], |all| (0..all.len()).map(SiteId::new).map(Some).collect());
    let costs = places.iter().flat_map(|&site| {
        instance.type_numbers().map(move |kind| instance.device_cost(site, kind))
    });
    let costs = costs.filter(|&cost| cost > 0);
    let grain = costs.clone().fold(0, num_integer::gcd).max(1);
    let first_step = match end / grain > 2 * DENSE {
        true => round_steps(grain).take_while(|&step| Some(step) <= costs.clone().min()).last(),
        false => None,
    };
    let first_step = first_step.unwrap_or(grain);
    let turn = if end / first_step > 2 * DENSE { DENSE * first_step } else { end };
    let later_step =
        round_steps(first_step).find(|&step| (end - turn) / step <= DENSE).unwrap_or(end);
    let later = (turn / later_step + 1..=end / later_step).map(|count| count * later_step);
    let mut budgets: Vec<_> =
        (0..=turn / first_step).map(|count| count * first_step).chain(later).collect();
    budgets.extend(Some(end).filter(|end| budgets.last() != Some(end)));
    budgets
}

/// 1, 2, 5, 10, 20 and so on, times `unit`.
fn round_steps(unit: u64) -> impl Iterator<Item = u64> {
    let factors = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    factors.map_while(move |factor| unit.checked_mul(factor))
}

#[cfg(test)]
mod tests {
    use segcover_core::{Footprint, Point};

    use super::*;

    #[test]
    fn first_hundred_are_followed_by_round_steps() {
        let free = Instance::new(Footprint::UNIT, Vec::new()).unwrap();
        assert_eq!(up_to(&free, 0), [0]);
        assert!(up_to(&free, 200).into_iter().eq(0..=200));
        let later = (120..=1620).step_by(20);
        assert!(up_to(&free, 1621).into_iter().eq((0..=100).chain(later).chain([1621])));

        let sites = free.with_sites(vec![Point::default(); 2]).unwrap();
        let priced = sites.with_costs(&[500.into(), 750.into()]).unwrap();
        let units = |cost: i64| priced.cost_units(cost.into());
        assert_eq!(up_to(&priced, units(1100)), [0, 250, 500, 750, 1000, 1100].map(units));
    }
}
