//! Figures that may not be split: each is one piece.

use segcover_core::{Decimal, Figure, Footprint, Instance, Rect, SegmentId};
use segcover_range::{Mixed, Piece, Reach};

use crate::{Error, Oversize};

/// The size that would do is rounded up to this many digits.
const SIZE_DIGITS: u32 = 4;

/// What one shape has to hold of a figure.
fn piece_of(figure: Figure<'_>, footprint: Footprint) -> Option<Piece> {
    match footprint.radius() {
        Some(_) => Piece::around(figure.vertices().to_vec(), 0),
        None => Rect::bounding(figure.vertices().iter().copied()).map(Piece::of_box),
    }
}

/// Each figure that no existing shape holds, with its piece.
///
/// # Errors
/// If one fits into no shape.
#[doc(hidden)]
pub fn require_fitting(instance: &Instance) -> Result<Vec<(SegmentId, Piece)>, Error> {
    let (footprint, figures) = (instance.footprint(), instance.figures().ok_or(Error::NoFigures)?);
    let reach = |kind| Reach::of(instance.footprint_of(None, kind));
    let existing = Mixed::of_reaches(footprint, instance.existing());
    let is_held = |piece: &Piece| {
        let mut near = existing.holding(piece.anchor());
        near.any(|(own, at)| {
            reach(instance.turn_of(instance.existing()[at as usize])).holds_piece(own.low(), piece)
        })
    };
    let (open, large): (Vec<_>, Vec<_>) = (figures.iter())
        .filter_map(|(id, figure)| Some((id, piece_of(figure, footprint)?)))
        .filter(|own| !is_held(&own.1))
        .partition(|own| {
            instance
                .type_numbers()
                .any(|kind| reach(kind).around_pieces([&own.1].into_iter()).is_some())
        });
    // A shape that turns takes a figure with its longer side along its own.
    let need = |own: &(SegmentId, Piece)| match reach(0).needed_for(&own.1) {
        (width, height)
            if instance.turns()
                && (width > height) != (footprint.size().width() > footprint.size().height()) =>
        {
            (height, width)
        }
        need => need,
    };
    let Some(size) = size_for(footprint, large.iter().map(need)) else { return Ok(open) };
    Err(Error::TooLarge(Oversize { figures: large.into_iter().map(|own| own.0).collect(), size }))
}

fn size_for(
    footprint: Footprint,
    needs: impl Iterator<Item = (i64, i64)>,
) -> Option<(Decimal, Decimal)> {
    let [width, height] =
        [footprint.size().width(), footprint.size().height()].map(|side| side as u128);
    let outer = |reach: i64| (reach + 2 * footprint.margin()) as u128;
    let scale = needs.map(|need| (outer(need.0) * height).max(outer(need.1) * width)).max()?;
    let side = |other: u128| {
        let ticks = scale.div_ceil(other);
        let place = (ticks.max(1).ilog10() + 1).saturating_sub(SIZE_DIGITS);
        let exponent = footprint.decimal(1).last_place() + place as i32;
        Decimal::new(ticks.div_ceil(10_u128.pow(place)) as i128, exponent)
    };
    Some((side(height), side(width)))
}
