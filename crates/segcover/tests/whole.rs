//! Whole lines and areas: exact fits, shifted grids, and every option on inputs full of ties.

use std::{collections::BTreeSet, num::NonZeroUsize};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{
    Algorithm, Cover, Decimal, Error, Figures, Footprint, Instance, Options, Point, Run, Stroke,
    WholeError, solve, verify,
};

type Spot = [i64; 2];
type Parts = Vec<(Stroke, Vec<Spot>)>;

fn page(width: i64, height: i64) -> Footprint {
    Footprint::rectangle(width.into(), height.into()).unwrap()
}

fn disc(radius: i64) -> Footprint {
    Footprint::disc(radius.into()).unwrap()
}

fn point(footprint: Footprint, [x, y]: Spot) -> Point {
    footprint.point(x.into(), y.into()).unwrap()
}

fn figures(footprint: Footprint, all: &[Parts]) -> Figures {
    let mut figures = Figures::new();
    for parts in all {
        let points =
            |spots: &[Spot]| spots.iter().map(|&spot| point(footprint, spot)).collect::<Vec<_>>();
        figures.push(parts.iter().map(|(stroke, spots)| (*stroke, points(spots)))).unwrap();
    }
    figures
}

fn whole(footprint: Footprint, all: &[Parts]) -> Instance {
    Instance::whole(footprint, figures(footprint, all)).unwrap()
}

fn block(stroke: Stroke, [x, y]: Spot, [width, height]: Spot) -> (Stroke, Vec<Spot>) {
    (stroke, vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

/// The shapes, and whether they are proven to be the fewest.
fn fewest(instance: &Instance) -> (usize, bool) {
    let answer = solve(instance, &Options::new()).unwrap();
    (answer.cover().len(), answer.summary().optimal)
}

/// The first cover, with no search.
fn at_once() -> Options {
    let run = Run::new();
    run.interrupt();
    Options::new().with_run(run)
}

#[test]
fn what_fits_exactly_takes_no_more() {
    let frame = |[x, y]: Spot| {
        vec![block(Stroke::Ring, [x, y], [35, 25]), block(Stroke::Hole, [x + 7, y + 5], [21, 15])]
    };
    let line = |spots: &[Spot]| vec![vec![(Stroke::Line, spots.to_vec())]];
    assert_eq!(fewest(&whole(page(7, 5), &[frame([3, 1])])), (16, true));
    assert_eq!(fewest(&whole(page(7, 5), &[frame([3, 1]), frame([100, 53])])), (32, true));
    assert_eq!(
        fewest(&whole(page(7, 5), &[vec![block(Stroke::Ring, [-9, 2], [21, 15])]])),
        (9, true)
    );
    assert_eq!(fewest(&whole(page(7, 5), &line(&[[1, 0], [29, -20]]))), (4, true));
    assert_eq!(
        fewest(&whole(page(9, 7).with_margin(1.into()).unwrap(), &line(&[[0, 0], [35, 0]]))),
        (5, true)
    );
    assert_eq!(fewest(&whole(disc(4), &line(&[[0, 0], [40, 0]]))), (5, true));
}

#[test]
fn existing_pages_leave_only_the_rest() {
    let footprint = page(10, 10);
    let area = whole(footprint, &[vec![block(Stroke::Ring, [0, 0], [33, 10])]]);
    let existing = [[-7, 0], [13, 0]].map(|corner| footprint.square_at(point(footprint, corner)));
    assert_eq!(fewest(&area.with_existing(existing.to_vec()).unwrap()), (2, true));
}

#[test]
fn two_cheap_sheets_that_meet_edge_to_edge_beat_a_dear_one() {
    let footprint = page(10, 10);
    let sites = [[5, 5], [15, 5], [10, 5]].map(|centre| point(footprint, centre)).to_vec();
    let area =
        whole(footprint, &[vec![block(Stroke::Ring, [7, 1], [7, 8])]]).with_sites(sites).unwrap();
    let answer =
        solve(&area.with_costs(&[2, 2, 5].map(Decimal::from)).unwrap(), &Options::new()).unwrap();
    assert_eq!((answer.summary().cost, answer.summary().optimal), (Some(4.into()), true));
}

#[test]
fn a_ring_that_crosses_itself_has_both_lobes() {
    let bow = vec![(Stroke::Ring, vec![[0, 0], [100, 100], [100, 0], [0, 100]])];
    let instance = whole(page(10, 10), &[bow]);
    let cover = solve(&instance, &at_once()).unwrap().cover().clone();
    let holds =
        |spot| cover.squares().iter().any(|page| page.holds(point(instance.footprint(), spot)));
    assert_eq!([[20, 50], [80, 50], [50, 10]].map(holds), [true, true, false]);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let long =
        [vec![(Stroke::Line, vec![[0, 0], [3, 0]])], vec![(Stroke::Line, vec![[0, 0], [30, 4]])]];
    let unsplit = |footprint| {
        solve(&Instance::unsplit(footprint, figures(footprint, &long)).unwrap(), &at_once())
    };
    let Err(Error::Whole(WholeError::TooLarge(large))) = unsplit(page(10, 5)) else { panic!() };
    assert_eq!((large.figures()[0].index(), large.sufficient_size()), (1, (30.into(), 15.into())));
    let Err(Error::Whole(WholeError::TooLarge(large))) = unsplit(disc(9)) else { panic!() };
    assert_eq!(large.sufficient_size().0, "30.27".parse().unwrap());

    let country = whole(page(1, 1), &[vec![block(Stroke::Ring, [0, 0], [900_000, 900_000])]]);
    assert_eq!(solve(&country, &Options::new()).unwrap_err(), WholeError::TooManyPages.into());
    let at_ends = whole(page(10, 5), &long).with_sites_at_ends();
    let Err(Error::Gaps(coverage)) = solve(&at_ends, &at_once()) else { panic!() };
    assert_eq!(coverage.uncovered().iter().map(|id| id.index()).collect::<Vec<_>>(), [1]);
    for &algorithm in &Algorithm::ALL[1..] {
        let refusal = solve(&at_ends, &Options::new().with_algorithm(algorithm));
        assert!(matches!(refusal, Err(Error::Unsupported(_))), "{algorithm}");
    }
}

fn random_figures(rng: &mut Pcg64Mcg, size: i64) -> Vec<Parts> {
    let figure = |rng: &mut Pcg64Mcg| {
        let origin = [(); 2].map(|()| rng.random_range(0..24));
        let part = |_| {
            let stroke =
                [Stroke::Line, Stroke::Line, Stroke::Ring, Stroke::Hole][rng.random_range(0..4)];
            let spots = (0..rng.random_range(1..6))
                .map(|_| origin.map(|at| at + 2 * rng.random_range(0..=size / 2)));
            (stroke, spots.collect())
        };
        (0..1 + origin[0] % 2).map(part).collect()
    };
    (0..rng.random_range(1..6)).map(|_| figure(rng)).collect()
}

#[test]
fn no_shifted_grid_takes_fewer_pages() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    for _ in 0..60 {
        let mut all = random_figures(&mut rng, 30);
        all.iter_mut().flatten().for_each(|part| part.0 = Stroke::Line);
        let paths = || all.iter().flatten().map(|part| &part.1);
        let low = [0, 1].map(|axis| paths().flatten().map(|spot| spot[axis]).min().unwrap());
        // Points along the lines touch no more cells than the lines do.
        let cells = |shift: i64| {
            let edges =
                paths().flat_map(|path| path.iter().zip(path.iter().skip(1).chain(path.last())));
            let cells = edges.flat_map(|(from, to)| {
                (0..=4096).map(move |step| {
                    let at = |axis: usize| {
                        4096 * (from[axis] - low[axis]) + (to[axis] - from[axis]) * step
                    };
                    [
                        (at(0) + 4096 * (shift % 8)) / (8 * 4096),
                        (at(1) + 8192 * (shift / 8)) / (16 * 4096),
                    ]
                })
            });
            cells.collect::<BTreeSet<_>>().len()
        };
        let pages = solve(&whole(page(8, 16), &all), &at_once()).unwrap().cover().len();
        assert!((0..64).step_by(5).all(|shift| pages <= cells(shift)), "{all:?}");
    }
}

/// `solve` returns only what the checker accepts, with a bound that is not above it.
#[test]
fn every_option_gives_a_checked_cover() {
    let (mut rng, mut solved) = (Pcg64Mcg::seed_from_u64(2), 0);
    for case in 0..240 {
        let footprint = if case % 2 == 0 { page(12, 10) } else { disc(6) };
        let footprint = footprint.with_margin(rng.random_range(0..2).into()).unwrap();
        let is_unsplit = case % 5 == 0;
        let all = random_figures(&mut rng, if is_unsplit { 4 } else { 16 });
        let rule = if is_unsplit { Instance::unsplit } else { Instance::whole };
        let mut instance = rule(footprint, figures(footprint, &all)).unwrap();
        let spot = |rng: &mut Pcg64Mcg| point(footprint, [(); 2].map(|()| rng.random_range(0..40)));
        if case % 3 == 0 {
            let grid = (0..121).map(|cell| point(footprint, [cell % 11 * 4, cell / 11 * 4]));
            let sites: Vec<_> = grid.chain((0..40).map(|_| spot(&mut rng))).collect();
            let costs: Vec<_> = sites.iter().map(|_| rng.random_range(1..4).into()).collect();
            instance = instance.with_sites(sites).unwrap().with_costs(&costs).unwrap();
        }
        let existing = (0..rng.random_range(0..3)).map(|_| footprint.square_around(spot(&mut rng)));
        let instance = instance.with_existing(existing.collect()).unwrap();
        let options = if case % 4 < 2 { Options::new() } else { at_once() };
        let answer = match solve(&instance, &options) {
            Err(Error::Gaps(_)) if is_unsplit => continue,
            answer => answer.unwrap_or_else(|error| panic!("{case}: {error}: {all:?}")),
        };
        let none = verify(&instance, &Cover::default(), answer.certificate()).unwrap();
        assert_eq!(none.coverage().meets_goal(), answer.cover().is_empty(), "{case}");
        solved += 1;
    }
    assert!(solved > 220);
}

#[test]
fn threads_change_no_shape() {
    let all = random_figures(&mut Pcg64Mcg::seed_from_u64(5), 60);
    for footprint in [page(7, 5), disc(4)] {
        let [one, three] = [1, 3].map(|threads| {
            let options = Options::new().with_threads(NonZeroUsize::new(threads).unwrap());
            let answer = solve(&whole(footprint, &all), &options).unwrap();
            (answer.cover().clone(), answer.certificate().clone())
        });
        assert_eq!(one, three);
    }
}

#[test]
fn least_size_uses_up_a_large_budget() {
    // 60 by 60 pages of 1000 cover the block, and no smaller ones do.
    let instance = whole(page(60_000, 60_000), &[vec![block(Stroke::Ring, [0, 0], [60_000; 2])]]);
    let size = segcover::least_size(&instance, 3600.into(), &Options::new()).unwrap().size();
    assert!((1000.0..1050.0).contains(&size.to_f64()), "{size}");
}
