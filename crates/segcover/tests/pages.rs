//! Pages that turn, and figures that may not be split, beside a search of all groupings.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover::{Algorithm, Figures, Footprint, Instance, Options, Point, Segment, Stroke, solve};

type Spot = [i64; 2];

fn page() -> Footprint {
    Footprint::rectangle(12.into(), 7.into()).unwrap()
}

fn point(footprint: Footprint, [x, y]: Spot) -> Point {
    footprint.point(x.into(), y.into()).unwrap()
}

fn figures(footprint: Footprint, lines: &[Vec<Spot>]) -> Figures {
    let mut figures = Figures::new();
    for line in lines {
        figures
            .push([(Stroke::Line, Vec::from_iter(line.iter().map(|&own| point(footprint, own))))])
            .unwrap();
    }
    figures
}

fn lines(rng: &mut Pcg64Mcg, vertices: usize, span: i64) -> Vec<Vec<Spot>> {
    let line = |rng: &mut Pcg64Mcg| {
        let origin = [(); 2].map(|()| rng.random_range(0..20));
        (0..vertices).map(|_| origin.map(|own| own + rng.random_range(0..=span))).collect()
    };
    (0..rng.random_range(2..9)).map(|_| line(rng)).collect()
}

/// The fewest groups, if a shape `holds` the vertices of each.
fn fewest(lines: &[Vec<Spot>], holds: impl Fn(&[Spot]) -> bool) -> usize {
    let vertices = |set: usize| {
        Vec::from_iter(
            (0..lines.len()).filter(|at| set >> at & 1 == 1).flat_map(|at| lines[at].clone()),
        )
    };
    let (groups, mut least) =
        (Vec::from_iter((1..1 << lines.len()).filter(|&own| holds(&vertices(own)))), vec![0]);
    for set in 1..1_usize << lines.len() {
        least.push(
            groups
                .iter()
                .filter(|&&own| own & set == own)
                .map(|own| least[set ^ own] + 1)
                .min()
                .unwrap(),
        );
    }
    least[least.len() - 1]
}

fn fits(spots: &[Spot], size: Spot) -> bool {
    spots.iter().all(|a| spots.iter().all(|b| (0..2).all(|axis| a[axis] - b[axis] <= size[axis])))
}

/// By Helly's theorem, a disc holds all if it holds any three. Its squared radius is 28.09, which no triangle here ties.
fn fits_disc(spots: &[Spot]) -> bool {
    let square = |a: Spot, b: Spot| (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2);
    let holds = |a: Spot, b: Spot, c: Spot| {
        let sides = [square(a, b), square(b, c), square(c, a)];
        let (longest, cross) = (
            sides[0].max(sides[1]).max(sides[2]),
            (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]),
        );
        match 2 * longest >= sides.iter().sum() {
            true => 100 * longest <= 4 * 2809,
            false => 100 * sides.iter().product::<i64>() <= 4 * 2809 * cross * cross,
        }
    };
    spots.iter().all(|&a| spots.iter().all(|&b| spots.iter().all(|&c| holds(a, b, c))))
}

fn assert_optimum(instance: &Instance, expected: usize) {
    for algorithm in [Algorithm::Auto, Algorithm::Exact] {
        let answer = solve(instance, &Options::new().with_algorithm(algorithm)).unwrap();
        assert_eq!(
            (answer.cover().len(), answer.summary().optimal),
            (expected, true),
            "{instance:?}"
        );
    }
}

#[test]
fn unsplit_figures_take_the_fewest_shapes() {
    let (mut rng, disc) =
        (Pcg64Mcg::seed_from_u64(1), Footprint::disc("5.3".parse().unwrap()).unwrap());
    for _ in 0..40 {
        let lines = lines(&mut rng, 3, 7);
        let unsplit = |footprint| Instance::unsplit(footprint, figures(footprint, &lines)).unwrap();
        assert_optimum(&unsplit(page()), fewest(&lines, |own| fits(own, [12, 7])));
        assert_optimum(
            &unsplit(page()).with_turning().unwrap(),
            fewest(&lines, |own| fits(own, [12, 7]) || fits(own, [7, 12])),
        );
        assert_optimum(&unsplit(disc), fewest(&lines, fits_disc));
    }
}

#[test]
fn points_take_the_fewest_pages_of_either_way() {
    let mut rng = Pcg64Mcg::seed_from_u64(2);
    for _ in 0..40 {
        let spots = lines(&mut rng, 1, 9);
        let points =
            spots.iter().map(|own| point(page(), own[0])).map(|own| Segment::new(own, own));
        let instance = Instance::new(page(), points.collect()).unwrap().with_turning().unwrap();
        assert_optimum(&instance, fewest(&spots, |own| fits(own, [12, 7]) || fits(own, [7, 12])));
    }
}

#[test]
fn turning_is_never_worse_than_either_way() {
    let (mut rng, mut gains) = (Pcg64Mcg::seed_from_u64(3), 0);
    for _ in 0..12 {
        let lines = lines(&mut rng, 2, 25);
        let [wide, tall] = [page(), Footprint::rectangle(7.into(), 12.into()).unwrap()]
            .map(|own| Instance::whole(own, figures(own, &lines)).unwrap());
        let [either, wide, tall] = [wide.clone().with_turning().unwrap(), wide, tall]
            .map(|own| solve(&own, &Options::new()).unwrap().cover().len());
        assert!(either <= wide.min(tall), "{lines:?}");
        gains += usize::from(either < wide.min(tall));
    }
    assert!(gains > 0);
}

#[test]
fn a_route_takes_no_more_pages_than_a_walk_along_it() {
    let (mut rng, mut route) = (Pcg64Mcg::seed_from_u64(4), vec![[0, 0]]);
    for at in 0..1500 {
        route.push([route[at][0] + 1, route[at][1] + rng.random_range(-1..=1)]);
    }
    let (mut start, mut walked) = (0, 1);
    for end in 1..route.len() {
        if !fits(&route[start..=end], [12, 7]) {
            (start, walked) = (end - 1, walked + 1);
        }
    }
    let run = segcover::Run::new();
    run.interrupt();
    let first = solve(
        &Instance::whole(page(), figures(page(), &[route])).unwrap(),
        &Options::new().with_run(run),
    );
    assert!(first.unwrap().cover().len() <= walked);
}
