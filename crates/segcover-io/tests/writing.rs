//! Stored instances are written as their frozen samples are.

mod common;

use segcover_core::{Figures, Footprint, Instance, Segment, Stroke};
use segcover_io::{InstanceFormat, write_instance};

#[test]
fn figures_are_written_as_the_frozen_sample_has_them() {
    let page = Footprint::square(10.into()).unwrap();
    let at = |x: i64, y: i64| page.point(x.into(), y.into()).unwrap();
    let ring = |low, high| vec![at(low, low), at(high, low), at(high, high), at(low, high)];
    let mut figures = Figures::new();
    figures.push([(Stroke::Hole, ring(10, 40)), (Stroke::Ring, ring(0, 50))]).unwrap();
    let lane = [vec![at(100, 0), at(105, 5)], vec![at(102, 0)]];
    figures.push(lane.map(|part| (Stroke::Line, part))).unwrap();
    let (instance, mut written) = (Instance::whole(page, figures).unwrap(), Vec::new());
    write_instance(&instance, InstanceFormat::Ron, &mut written).unwrap();
    let frozen = common::fixtures().join("frozen/v2/atlas-instance.ron");
    assert_eq!(String::from_utf8(written).unwrap(), std::fs::read_to_string(frozen).unwrap());
}

#[test]
fn discs_are_written_as_the_frozen_sample_has_them() {
    let footprint = Footprint::disc(5.into()).unwrap();
    let points =
        [0, 8].map(|at: i64| Segment::point(footprint.point(at.into(), at.into()).unwrap()));
    let mut written = Vec::new();
    write_instance(
        &Instance::new(footprint, points.to_vec()).unwrap(),
        InstanceFormat::Ron,
        &mut written,
    )
    .unwrap();
    let frozen = common::fixtures().join("frozen/v2/instance.ron");
    assert_eq!(String::from_utf8(written).unwrap(), std::fs::read_to_string(frozen).unwrap());
}
