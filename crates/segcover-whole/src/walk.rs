//! Walking along a route, and starting a new rectangle wherever the line leaves the last. A local search is slow to
//! match that, since a page that it saves has to be pushed all along the chain.

use std::collections::HashMap;

use segcover_core::{Figures, Point, Rect, Segment};
use segcover_geometry::clipped;

use crate::ground::Ground;

/// A walk that takes this many times the pages of another cover is given up.
const HOPELESS: usize = 2;

/// The corners of the walks from either end that come near the `fewest` pages known. Only rectangles on lines have any.
pub(crate) fn both_ways(ground: &Ground, figures: &Figures, fewest: usize) -> Vec<Vec<Point>> {
    if ground.is_round() || ground.has_areas() {
        return Vec::new();
    }
    let lines = joined(figures);
    let back: Vec<Vec<_>> =
        lines.iter().rev().map(|own| own.iter().rev().copied().collect()).collect();
    [lines, back].iter().filter_map(|own| walk(ground, own, HOPELESS * fewest)).collect()
}

/// The parts of the figures, joined where an end of one is an end of another.
fn joined(figures: &Figures) -> Vec<Vec<Point>> {
    let parts: Vec<_> = figures.iter().flat_map(|own| own.1.parts()).map(|own| own.1).collect();
    let (mut at_ends, mut is_taken, mut lines) =
        (HashMap::<_, Vec<_>>::new(), vec![false; parts.len()], Vec::new());
    for (at, part) in parts.iter().enumerate().rev() {
        [part[0], part[part.len() - 1]]
            .into_iter()
            .for_each(|end| at_ends.entry(end).or_default().push(at));
    }
    for first in 0..parts.len() {
        let mut line = if std::mem::replace(&mut is_taken[first], true) {
            continue;
        } else {
            parts[first].to_vec()
        };
        for _ in 0..2 {
            while let Some(next) = at_ends.get_mut(&line[line.len() - 1]).and_then(Vec::pop) {
                let part = if std::mem::replace(&mut is_taken[next], true) {
                    continue;
                } else {
                    parts[next]
                };
                if part[0] == line[line.len() - 1] {
                    line.extend(part)
                } else {
                    line.extend(part.iter().rev())
                }
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}

fn walk(ground: &Ground, lines: &[Vec<Point>], most: usize) -> Option<Vec<Point>> {
    let (size, grain) = (ground.reach.size(), ground.grain);
    let on_grain = |own: Rect| {
        let (low, high) = (own.low(), own.high());
        Rect::spanning(
            low.offset(-low.x.rem_euclid(grain), -low.y.rem_euclid(grain)),
            high.offset((-high.x).rem_euclid(grain), (-high.y).rem_euclid(grain)),
        )
    };
    // Where the line may go on, if one rectangle is to hold `held` too.
    let room = |held: Rect| {
        Rect::spanning(
            held.high().offset(-size.width(), -size.height()),
            held.low().offset(size.width(), size.height()),
        )
    };
    let (first, mut corners) = (*lines.first()?.first()?, Vec::new());
    let mut held = Rect::spanning(first, first);
    for line in lines {
        if !room(held).holds(line[0]) {
            corners.push(std::mem::replace(&mut held, Rect::spanning(line[0], line[0])).low());
        }
        held = held.including(line[0]);
        for pair in line.windows(2) {
            while !room(held).holds(pair[1]) && corners.len() <= most {
                let exit = on_grain(clipped(Segment::new(pair[0], pair[1]), room(held))[1].around);
                corners.push(
                    std::mem::replace(&mut held, exit)
                        .including(exit.low())
                        .including(exit.high())
                        .low(),
                );
            }
            held = held.including(pair[1]);
        }
    }
    corners.push(held.low());
    (corners.len() <= most).then_some(corners)
}
