//! The checker against the definitions, worked out by brute force on a small lattice.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_check::{Checker, Fault};
use segcover_core::{Certificate, Cover, Footprint, Instance, Point, Rect, Segment, SegmentId};

const HALF: i64 = 500_000_000;

fn at(x: i64, y: i64) -> Point {
    Point::new(x * HALF, y * HALF)
}

fn two_links() -> (Instance, Vec<Rect>) {
    let instance = Instance::new(
        Footprint::UNIT,
        vec![Segment::new(at(0, 0), at(20, 0)), Segment::new(at(8, 8), at(8, 30))],
    )
    .unwrap();
    (instance, [at(0, 0), at(6, 6)].map(|corner| Footprint::UNIT.square_at(corner)).to_vec())
}

fn uncovered(instance: &Instance, squares: &[Rect]) -> Result<Vec<usize>, Fault> {
    Ok(Checker::new(instance)
        .cover(&Cover::new(squares.to_vec()))?
        .uncovered()
        .iter()
        .map(|id| id.index())
        .collect())
}

#[test]
fn end_on_a_corner_is_covered() {
    let (instance, squares) = two_links();
    assert_eq!(uncovered(&instance, &squares), Ok(vec![]));
}

#[test]
fn removed_square_is_missed() {
    let (instance, squares) = two_links();
    assert_eq!(uncovered(&instance, &squares[..1]), Ok(vec![1]));
}

#[test]
fn square_shifted_by_one_tick_along_its_link_is_missed() {
    let (instance, squares) = two_links();
    assert_eq!(
        uncovered(&instance, &[Footprint::UNIT.square_at(Point::new(1, 0)), squares[1]]),
        Ok(vec![0])
    );
}

#[test]
fn square_of_the_wrong_size_or_off_its_site_is_a_fault() {
    let (instance, squares) = two_links();
    assert_eq!(
        uncovered(&instance, &[squares[0], squares[1].including(at(8, 8).offset(1, 0))]),
        Err(Fault::WrongSize(1))
    );
    assert_eq!(
        uncovered(&instance.with_sites(vec![at(1, 1)]).unwrap(), &squares),
        Err(Fault::NotASite(1))
    );
}

#[test]
fn malformed_certificates_are_refused() {
    let (instance, _) = two_links();
    let judge = |weights: &[(usize, u64)]| {
        let certificate =
            weights.iter().map(|&(index, weight)| (SegmentId::new(index), weight)).collect();
        Checker::new(&instance).certificate(&certificate).map(|proof| proof.least_cost())
    };
    assert_eq!(judge(&[(0, 1 << 61), (1, 1 << 61)]), Ok(2));
    assert_eq!(judge(&[(0, u64::MAX)]), Err(Fault::TooHeavy));
    assert_eq!(judge(&[(2, 1)]), Err(Fault::UnknownSegment(SegmentId::new(2))));
    assert!(Certificate::new([(SegmentId::new(0), 1), (SegmentId::new(0), 0)]).is_err());
}

#[test]
fn heaviest_square_is_found_wherever_it_lies_in_a_long_group() {
    // Points a side apart on a diagonal form one group, and a square holds two neighbours.
    let chain: Vec<_> = (-40..40).map(|step| Segment::point(at(2 * step, 2 * step))).collect();
    let instance = Instance::new(Footprint::UNIT, chain).unwrap();
    for first in 0..79 {
        let weight = |id: SegmentId| if (first..=first + 1).contains(&id.index()) { 3 } else { 1 };
        let certificate = instance.iter().map(|(id, _)| (id, weight(id))).collect();
        let proof = Checker::new(&instance).certificate(&certificate).unwrap();
        assert_eq!(proof.least_cost(), (78 + 6) / 6, "pair {first}");
    }
}

/// The sum over groups, straight from its definition. Squares and groups are sets of segments.
fn bound_by_definition(squares: &[u32], weights: &[u64]) -> u64 {
    let weight_of = |set: u32| {
        (0..weights.len())
            .filter(|index| set >> index & 1 == 1)
            .map(|index| weights[index])
            .sum::<u64>()
    };
    let weighted: u32 =
        (0..weights.len()).filter(|&index| weights[index] > 0).map(|index| 1 << index).sum();
    let mut groups: Vec<u32> = Vec::new();
    for square in squares.iter().map(|square| square & weighted).filter(|&square| square != 0) {
        let joined = groups.extract_if(.., |group| *group & square != 0).fold(square, |a, b| a | b);
        groups.push(joined);
    }
    groups
        .iter()
        .map(|&group| {
            weight_of(group)
                .div_ceil(squares.iter().map(|square| weight_of(square & group)).max().unwrap())
        })
        .sum()
}

#[test]
fn any_weights_give_the_defined_bound_and_never_more_than_the_optimum() {
    for seed in 0..1500 {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let extent = rng.random_range(2..8);
        let point = |rng: &mut Pcg64Mcg| {
            at(rng.random_range(-extent..extent), rng.random_range(-extent..extent))
        };
        let segments: Vec<_> =
            (0..rng.random_range(1..9)).map(|_| Segment::new(point(rng), point(rng))).collect();
        let mut instance = Instance::new(Footprint::UNIT, segments.clone()).unwrap();
        let mut centres: Vec<_> = (-9..9).flat_map(|x| (-9..9).map(move |y| at(x, y))).collect();
        if seed % 3 == 0 {
            instance = instance.with_sites_at_ends();
            centres = instance.sites().unwrap().to_vec();
        }
        let covered = |centre| {
            segments
                .iter()
                .enumerate()
                .map(|(index, &segment)| {
                    u32::from(Footprint::UNIT.square_around(centre).covers(segment)) << index
                })
                .sum()
        };
        let squares: Vec<u32> = centres.into_iter().map(covered).filter(|&set| set != 0).collect();
        let mut fewest = vec![0; 1 << segments.len()];
        for set in 1..fewest.len() {
            fewest[set] = squares
                .iter()
                .filter(|&&square| set & square as usize != 0)
                .map(|&square| fewest[set & !square as usize] + 1)
                .min()
                .unwrap();
        }

        let heaviest = [1, 5, 1 << 58][seed as usize / 3 % 3];
        let weights: Vec<u64> = segments.iter().map(|_| rng.random_range(0..=heaviest)).collect();
        let certificate = instance.iter().map(|(id, _)| (id, weights[id.index()])).collect();
        let bound = Checker::new(&instance).certificate(&certificate).unwrap().least_cost();
        assert_eq!(bound, bound_by_definition(&squares, &weights), "seed {seed}");
        assert!(bound <= fewest[fewest.len() - 1], "seed {seed}");
    }
}
