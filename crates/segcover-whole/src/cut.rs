//! Cutting the figures into pieces: by a lattice, and then by the edges of some shapes, so that a
//! cover by those shapes holds each piece in one of them.

mod boxes;
mod hulls;

use segcover_core::{Point, Rect};
use segcover_range::Piece;

use crate::{
    ground::{Ground, Stencil},
    lattice::Lattice,
};
pub(crate) use {boxes::bounds_of, hulls::ROOM};

/// A piece, with whether one of the shapes holds it.
pub(crate) type Cut = (Piece, bool);

/// All of the figures in `window`, and a little more, that the `fixed` shapes do not hold.
pub(crate) fn pieces(
    ground: &Ground,
    lattice: &Lattice,
    window: Rect,
    fixed: &[Point],
    others: &[Point],
) -> Vec<Cut> {
    let stencil =
        |is_fixed| move |&corner: &Point| Stencil { corner, reach: ground.reach, is_fixed };
    let stencils: Vec<_> =
        fixed.iter().map(stencil(true)).chain(others.iter().map(stencil(false))).collect();
    pieces_by(ground, lattice, window, &stencils)
}

/// The same by shapes that may differ. The fixed ones come first.
pub(crate) fn pieces_by(
    ground: &Ground,
    lattice: &Lattice,
    window: Rect,
    stencils: &[Stencil],
) -> Vec<Cut> {
    let cut = if ground.is_round() { hulls::cut } else { boxes::cut };
    ground.map_window(lattice, window, stencils, |cell, near, made| cut(ground, cell, near, made))
}

/// The first stencil that holds `piece`. The fixed ones come first.
fn holder(stencils: &[Stencil], piece: &Piece) -> Option<Stencil> {
    stencils.iter().copied().find(|stencil| stencil.reach.holds_piece(stencil.corner, piece))
}

fn keep(piece: Piece, holder: Option<Stencil>, made: &mut Vec<Cut>) {
    if holder.is_none_or(|holder| !holder.is_fixed) {
        made.push((piece, holder.is_some()));
    }
}
