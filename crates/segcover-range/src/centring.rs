//! Giving each square the largest safety margin.

use rayon::prelude::*;
use segcover_core::{Cover, Instance, Point, Rect, Segment, Size};

use crate::{Assignment, Holder, Reach, square_index::SquareIndex};

/// Stands for no square.
const NONE: u32 = u32::MAX;

/// Moves each square so that it is centred on the ends that it is needed for.
///
/// Every segment that was covered stays covered. A segment that has a choice of squares or ends
/// takes the one that costs the least margin. A cover at sites, or of whole figures, is returned as it is.
pub fn centred(instance: &Instance, cover: &Cover) -> Cover {
    if instance.sites().is_some() || instance.figures().is_some() || !instance.has_shapes() {
        return cover.clone();
    } else if instance.has_sizes() {
        return each_at_its_size(instance, cover);
    }
    let (footprint, segments) = (instance.footprint(), instance.segments());
    let reach = footprint.reach();
    let [existing, new] =
        [instance.existing(), cover.squares()].map(|squares| SquareIndex::new(instance, squares));
    let choices: Vec<_> = segments
        .par_iter()
        .map(|&segment| if existing.covers(segment) { [NONE; 2] } else { choices(&new, segment) })
        .collect();

    // For each square, the box around the ends that it is needed for. A disc needs the ends themselves.
    let mut needed: Vec<Option<Rect>> = vec![None; cover.len()];
    let mut ends = vec![Vec::new(); if footprint.radius().is_some() { cover.len() } else { 0 }];
    let with = |area: Option<Rect>, end| area.unwrap_or(Rect::spanning(end, end)).including(end);
    let mut give = |needed: &mut [Option<Rect>], square: usize, end| {
        needed[square] = Some(with(needed[square], end));
        ends.get_mut(square).into_iter().for_each(|ends| ends.push(end));
    };
    for (segment, squares) in segments.iter().zip(&choices) {
        if let ([square, NONE], [end, _]) | ([NONE, square], [_, end]) = (*squares, segment.ends())
            && square != NONE
        {
            give(&mut needed, square as usize, end);
        }
    }
    for (segment, squares) in segments.iter().zip(&choices).filter(|(_, at)| !at.contains(&NONE)) {
        let [first, second] = [0, 1].map(|end| {
            let (square, end) = (squares[end] as usize, segment.ends()[end]);
            let area = with(needed[square], end);
            let room = (reach.width() - area.width()).min(reach.height() - area.height());
            (needed[square] == Some(area), room, square, end)
        });
        let (_, _, square, end) = first.max(second);
        give(&mut needed, square, end);
    }
    let moved = |(index, (&square, area)): (usize, (&Rect, Option<Rect>))| {
        let corner = area.and_then(|area| match ends.get(index) {
            Some(ends) => new.shape.around(ends.iter().copied()),
            None => new.shape.around([area.low(), area.high()].into_iter()),
        });
        corner.map_or(square, |corner| footprint.square_at(corner))
    };
    Cover::new(cover.squares().par_iter().zip(needed).enumerate().map(moved).collect())
}

/// Shapes that differ are centred on the ends that are assigned to them.
fn each_at_its_size(instance: &Instance, cover: &Cover) -> Cover {
    let (assignment, mut ends) = (Assignment::new(instance, cover), vec![Vec::new(); cover.len()]);
    for (id, segment) in instance.iter() {
        if let Some((Holder::New(square), end)) = assignment.holder(id) {
            ends[square as usize].push(segment.end(end));
        }
    }
    let centre = |(&square, ends): (&Rect, Vec<Point>)| {
        let reach = instance.footprint().reach_of(square);
        let size = Size::new(reach.width(), reach.height())?;
        let shape =
            instance.footprint().radius().map_or(Reach::Rectangle(size), |_| Reach::Disc(size));
        Some(Rect::at(shape.around(ends.into_iter())?, size).centre())
    };
    cover.clone().moved_to(
        cover
            .squares()
            .iter()
            .zip(ends)
            .map(|own| (own.0.centre(), centre(own)))
            .map(|(from, to)| to.unwrap_or(from)),
    )
}

/// For each end, the square that holds it deepest, or `NONE`.
fn choices(squares: &SquareIndex, segment: Segment) -> [u32; 2] {
    let nearest = |end: Point| {
        let off_centre =
            |(reach, square): (Rect, u32)| (-squares.shape.depth(reach.low(), end), square);
        squares.holding(end).map(off_centre).min().map_or(NONE, |(_, square)| square)
    };
    let [first, second] = segment.ends();
    [nearest(first), if first == second { NONE } else { nearest(second) }]
}
