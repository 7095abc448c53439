//! Each round of the atlas, and its samples, against the checker.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use segcover_check::Checker;
use segcover_core::{Cover, Figures, Footprint, Instance, Run, Stroke};
use segcover_model::Effort;
use segcover_range::Demand;
use segcover_whole::{Atlas, Samples};

/// Lines and triangles with whole coordinates, so that many edges meet a shape's exactly.
fn instance(seed: u64) -> Instance {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let footprint = match seed % 2 {
        0 => Footprint::rectangle(8.into(), 6.into()),
        _ => Footprint::disc(5.into()),
    };
    let (footprint, mut figures) = (footprint.unwrap(), Figures::new());
    for stroke in [Stroke::Line, Stroke::Ring, Stroke::Line] {
        let mut at = || rng.random_range(0..25_i64).into();
        figures.push([(stroke, [(); 3].map(|()| footprint.point(at(), at()).unwrap()))]).unwrap();
    }
    Instance::whole(footprint, figures).unwrap()
}

fn cover(instance: &Instance, atlas: &Atlas) -> Cover {
    Cover::from_corners(instance.footprint(), atlas.placed().iter().map(|place| place.corner))
}

#[test]
fn every_round_leaves_a_cover_that_is_no_larger() {
    let mut saved = 0;
    for seed in 0..16 {
        let (instance, run) = (instance(seed), Run::new());
        let mut atlas = Atlas::new(&instance, seed, &run).unwrap();
        for _ in 0..5 {
            let before = atlas.placed().len();
            atlas.improve(&mut Effort::new(1, &run));
            assert!(Checker::new(&instance).cover(&cover(&instance, &atlas)).unwrap().meets_goal());
            assert!(atlas.placed().len() <= before, "seed {seed}");
            saved += before - atlas.placed().len();
        }
    }
    assert!(saved > 0);
}

#[test]
fn samples_lie_in_whatever_covers_the_figures() {
    for seed in (0..16).step_by(2) {
        let instance = instance(seed);
        let (atlas, samples) = (Atlas::new(&instance, 0, &Run::new()), Samples::new(&instance));
        let (cover, samples) = (cover(&instance, &atlas.unwrap()), samples.unwrap());
        assert!(samples.instance().segments().len() > 100);
        assert!(
            Checker::new(samples.instance()).cover(&cover).unwrap().meets_goal(),
            "seed {seed}"
        );
    }
}

#[test]
fn figures_are_no_demand_of_ends() {
    assert!(Demand::try_new(&instance(0)).is_err());
}
