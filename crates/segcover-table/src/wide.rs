//! Vector instructions that are chosen at run time.

/// Does `work` with AVX2 if the processor has it. Only what is inlined into `work` gains.
///
/// The compiler never fuses or reorders floating-point operations, so the result is the same either way.
#[inline(always)]
pub fn widely<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(level) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(level, work);
    }
    work()
}

/// Lets a closure that is given a name have an attribute.
#[inline(always)]
pub(crate) fn inlined<F>(closure: F) -> F {
    closure
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Mask(pub(crate) [u32; 8]);

/// For each eight bits, lanes of ones where they are set.
pub(crate) static MASKS: [Mask; 256] = {
    let (mut masks, mut index) = ([Mask([0; 8]); 256], 0);
    while index < 256 * 8 {
        masks[index / 8].0[index % 8] = ((index / 8) >> (index % 8) & 1) as u32 * u32::MAX;
        index += 1;
    }
    masks
};
