//! Theorem 8, level by level, and the corrections to it.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect, Run, Segment, Size};
use segcover_lp::rounding::{
    PointCover, keep_heavier_ends, relax, restricted_point_cover, split_at_line, split_by_lines,
};

const SIZE: Size = Size::new(10, 10).unwrap();
/// The LPs are solved only nearly.
const SLACK: f64 = 0.05;

fn points(coordinates: &[(i64, i64)]) -> Vec<Point> {
    coordinates.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

fn value<'a>(problems: impl IntoIterator<Item = &'a PointCover>) -> f64 {
    problems.into_iter().map(|problem| problem.relax(&Run::new()).unwrap().total()).sum()
}

#[test]
fn each_level_at_most_doubles_the_lp_value() {
    for seed in 0..150 {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let step = [1, 5][seed as usize % 2];
        let near = |rng: &mut Pcg64Mcg, point: Point, low: i64, high: i64| {
            point.offset(
                rng.random_range(low / step..=high / step) * step,
                rng.random_range(low / step..=high / step) * step,
            )
        };
        let segments: Vec<_> = (0..40)
            .map(|_| {
                Segment::new(
                    near(rng, Point::default(), -20, 20),
                    near(rng, Point::default(), -20, 20),
                )
            })
            .collect();
        let corners: Vec<_> =
            segments.iter().map(|segment| near(rng, segment.left(), -10, 0)).collect();

        let first = relax(&segments, &corners, SIZE, &Run::new()).unwrap();
        let ends = keep_heavier_ends(&segments, &corners, SIZE, &first);
        assert!(value([&ends]) <= 2.0 * first.total() + SLACK, "level 1, seed {seed}");
        let lines = split_by_lines(&ends, &ends.relax(&Run::new()).unwrap());
        assert!(
            value(lines.iter().map(|line| &line.1)) <= 2.0 * value([&ends]) + SLACK,
            "level 2, seed {seed}"
        );
        for (line, problem) in lines {
            let sides = split_at_line(&problem, line);
            assert!(value(&sides) <= 2.0 * value([&problem]) + SLACK, "level 3, seed {seed}");
            for side in sides {
                let cover = restricted_point_cover(&side, line).unwrap();
                let holds = |corner: Point, point: &Point| Rect::at(corner, SIZE).holds(*point);
                assert!(
                    cover.squares().len() as f64 <= 2.0 * value([&side]) + SLACK,
                    "level 4, seed {seed}"
                );
                assert!(side.points().iter().all(|point| {
                    cover
                        .squares()
                        .iter()
                        .any(|&square| holds(side.corners()[square as usize], point))
                }));
                assert!(side.corners().iter().all(|&corner| {
                    cover.witnesses().iter().filter(|witness| holds(corner, witness)).count() <= 1
                }));
            }
        }
    }
}

#[test]
fn site_that_holds_a_right_end_and_a_left_end_is_paid_for_once() {
    let segments = [
        Segment::new(Point::new(-50, 5), Point::new(2, 5)),
        Segment::new(Point::new(8, 5), Point::new(50, 5)),
    ];
    assert_eq!(relax(&segments, &points(&[(0, 0)]), SIZE, &Run::new()).unwrap().total(), 1.0);
}

#[test]
fn square_that_touches_two_lines_belongs_to_the_lower() {
    let problem = PointCover::new(SIZE, points(&[(5, 0), (5, 10)]), points(&[(0, 0)]));
    assert_eq!(
        split_by_lines(&problem, &problem.relax(&Run::new()).unwrap()),
        [(0, problem.clone())]
    );
}

#[test]
fn low_square_that_overlaps_the_chosen_one_stays_available() {
    let problem = PointCover::new(SIZE, points(&[(5, 8), (14, 1)]), points(&[(0, -1), (6, -8)]));
    assert_eq!(restricted_point_cover(&problem, 0).unwrap().squares(), [0, 1]);
}
