//! The vector instructions that the kernels use.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The best that the processor has, up to AVX2. Finding that out takes longer than a short kernel.
#[inline]
pub fn vector_level() -> Level {
    static LEVEL: LazyLock<Level> = LazyLock::new(Level::new);
    *LEVEL
}
