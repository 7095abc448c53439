//! Free discs on an area push each other apart, all at once, and so settle into a honeycomb that single moves miss.
//!
//! What a disc gains by a small move is the weight along the part of its rim that no other disc holds. Each follows that
//! gradient with momentum, and with noise that dies away.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_check::Raster;
use segcover_core::{Point, Rect, Run};
use segcover_range::{Demand, Placed, PointIndex};

/// A rim is probed in so many directions, which turn a little in each step.
const PROBES: usize = 64;
/// In radii: the step for a gradient of 1, and the first noise.
const RATE: f64 = 0.25;
const MOMENTUM: f64 = 0.8;
const NOISE: f64 = 0.05;
const STEPS: u64 = 600;
pub(super) const WORK_PER_DISC: u64 = 2000 * STEPS;

/// The rows of `demand` have the weights of the `cells` in which they lie.
pub(super) fn relax(demand: &Demand, cells: Raster, placed: &mut [Placed], seed: u64, run: &Run) {
    let (size, rng) = (demand.reach(), &mut Pcg64Mcg::seed_from_u64(seed));
    let radius = (size.width() / 2) as f64;
    let weights: FxHashMap<_, _> = demand
        .rows()
        .map(|row| (cells.pixel_of(demand.segment(row).left()), demand.weight(row) as f64))
        .collect();
    let mut speeds = vec![[0.0; 2]; placed.len()];
    let heat = NOISE * rng.random_range(0.3..1.0);
    for step in (0..STEPS).take_while(|_| !run.is_over()) {
        let (index, turn) =
            (PointIndex::numbered(size, placed.iter().map(|own| own.corner)), rng.random::<f64>());
        let probes: [_; PROBES] =
            std::array::from_fn(|at| (TAU * (at as f64 + turn) / PROBES as f64).sin_cos());
        let gradient = |(number, own): (usize, &Placed)| {
            let mut is_open = [true; PROBES];
            for (other, _) in index
                .inside(Rect::spanning(own.corner, own.corner).grown(size.width()))
                .filter(|other| other.1 as usize != number)
            {
                let [x, y] =
                    [other.x - own.corner.x, other.y - own.corner.y].map(|own| own as f64 / radius);
                let beyond = (x * x + y * y) / 2.0;
                is_open
                    .iter_mut()
                    .zip(&probes)
                    .for_each(|(is_open, probe)| *is_open &= probe.0 * x + probe.1 * y <= beyond);
            }
            let (mut sum, mut most) = ([0.0; 2], f64::MIN_POSITIVE);
            for (&(x, y), _) in probes.iter().zip(is_open).filter(|own| own.1) {
                let place =
                    own.corner.offset(((1.0 + x) * radius) as i64, ((1.0 + y) * radius) as i64);
                let weight = weights.get(&cells.pixel_of(place)).copied().unwrap_or(0.0);
                (sum, most) = ([sum[0] + weight * x, sum[1] + weight * y], most.max(weight));
            }
            sum.map(|own| own / most / PROBES as f64)
        };
        let gradients: Vec<_> =
            placed.par_iter().enumerate().with_min_len(PROBES).map(gradient).collect();
        let left = 1.0 - step as f64 / STEPS as f64;
        let (noise, rate) =
            (heat * (1.25 * left - 0.25).max(0.0).sqrt(), RATE * (8.0 * left).min(1.0));
        for ((own, speed), gradient) in placed.iter_mut().zip(&mut speeds).zip(gradients) {
            *speed = [0, 1].map(|axis| {
                MOMENTUM * speed[axis] + rate * gradient[axis] + noise * rng.random_range(-1.0..1.0)
            });
            let to: Point =
                own.corner.offset((speed[0] * radius) as i64, (speed[1] * radius) as i64);
            match demand.fence().is_none_or(|fence| fence.admits(to)) {
                true => own.corner = to,
                false => *speed = [0.0; 2],
            }
        }
    }
}
