//! Going through items of which those that count are as good as random.

/// Items are tested in runs of this many, with a bit for each.
const RUN: usize = 32;

/// Visits the position of each item that counts, until `visit` returns false. Returns whether it came to the end.
///
/// A run is tested without a branch, and only then visited.
#[doc(hidden)]
#[inline(always)]
pub fn visit_where<T>(
    items: &[T],
    counts: impl Fn(&T) -> bool,
    mut visit: impl FnMut(usize) -> bool,
) -> bool {
    for (first, run) in (0..).step_by(RUN).zip(items.chunks(RUN)) {
        let mut bits = run
            .iter()
            .enumerate()
            .fold(0_u32, |bits, (at, own)| bits | u32::from(counts(own)) << at);
        while bits != 0 {
            if !visit(first + bits.trailing_zeros() as usize) {
                return false;
            }
            bits &= bits - 1;
        }
    }
    true
}
