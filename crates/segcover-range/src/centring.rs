//! Giving each square the largest safety margin.

use rayon::prelude::*;
use segcover_core::{Cover, Instance, Point, Rect, Segment, Size};

use crate::{Assignment, Fence, Holder, Reach, square_index::SquareIndex};

/// Stands for no square.
const NONE: u32 = u32::MAX;

/// Moves each square so that it is centred on the ends that it is needed for.
///
/// Every segment that was covered stays covered. A segment that has a choice of squares or ends
/// takes the one that costs the least margin. None moves into a zone. A cover at sites, or of whole figures, is returned as it is.
pub fn centred(instance: &Instance, cover: &Cover) -> Cover {
    if instance.sites().is_some() || instance.figures().is_some() || !instance.has_shapes() {
        return cover.clone();
    } else if !instance.has_equal_shapes() {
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
    let fence = Fence::new(instance, footprint);
    let moved = |(index, (&square, area)): (usize, (&Rect, Option<Rect>))| {
        let corner = area.and_then(|area| match ends.get(index) {
            Some(ends) => new.shape.around(ends.iter().copied()),
            None => new.shape.around([area.low(), area.high()].into_iter()),
        });
        let (from, held) =
            (footprint.reach_of(square).low(), area.map(|area| [area.low(), area.high()]));
        let held = ends.get(index).map_or(held.as_slice().as_flattened(), Vec::as_slice);
        footprint.square_at(allowed(
            fence.as_deref(),
            new.shape,
            [from, corner.unwrap_or(from)],
            held,
        ))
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
    let footprints = instance.type_numbers().map(|kind| instance.footprint_of(None, kind));
    let fences: Vec<_> =
        footprints.filter_map(|own| Some((own, Fence::new(instance, own)?))).collect();
    let centre = |(&square, ends): (&Rect, Vec<Point>)| {
        let reach = instance.footprint().reach_of(square);
        let size = Size::new(reach.width(), reach.height())?;
        let shape =
            instance.footprint().radius().map_or(Reach::Rectangle(size), |_| Reach::Disc(size));
        let to = shape.around(ends.iter().copied()).unwrap_or(reach.low());
        let fence = fences.iter().find(|own| own.0.fits(square)).map(|own| &*own.1);
        Some(Rect::at(allowed(fence, shape, [reach.low(), to], &ends), size).centre())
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

/// The corner that is as far on the way from the first to the second as the fence allows, and holds these ends.
fn allowed(fence: Option<&Fence>, shape: Reach, [from, to]: [Point; 2], held: &[Point]) -> Point {
    fence.map_or(to, |fence| {
        fence.toward(from, to, |corner| held.iter().all(|&end| shape.holds(corner, end)))
    })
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
