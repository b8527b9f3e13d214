//! Vector instructions, chosen at run time.
//!
//! Vector code is plain Rust over arrays, which [`Kernel::run`] compiles once for each width.

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy)]
pub struct Kernel(Width);

/// The vectors that a piece of code is compiled for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
pub enum Width {
    Portable,
    Avx2,
    Avx512,
}

impl Width {
    /// `a·b + sum`, in one step where the processor has one.
    #[inline(always)]
    pub fn multiply_add(self, a: f64, b: f64, sum: f64) -> f64 {
        if self == Self::Portable { a * b + sum } else { a.mul_add(b, sum) }
    }
}

impl Kernel {
    /// All that this processor can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let widths = [
            (Width::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Width::Avx2, is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
            #[cfg(target_arch = "x86_64")]
            (Width::Avx512, is_x86_feature_detected!("avx512bw")),
        ];
        widths.into_iter().filter(|&(_, is_present)| is_present).map(|(width, _)| Self(width))
    }

    pub fn fastest() -> Self {
        Self::available().last().unwrap_or(Self(Width::Portable))
    }

    /// Does `work` with these instructions. Only what is inlined gains by them, so the closure and
    /// its inner loops need `#[inline(always)]`. The width is then a constant.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce(Width) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma")]
        fn avx2<R>(work: impl FnOnce(Width) -> R) -> R {
            work(Width::Avx2)
        }

        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512bw")]
        fn avx512<R>(work: impl FnOnce(Width) -> R) -> R {
            work(Width::Avx512)
        }

        match self.0 {
            // SAFETY: `available` makes this kernel only where it finds AVX2 and FMA.
            #[cfg(target_arch = "x86_64")]
            Width::Avx2 => unsafe { avx2(work) },
            // SAFETY: `available` makes this kernel only where it finds AVX-512.
            #[cfg(target_arch = "x86_64")]
            Width::Avx512 => unsafe { avx512(work) },
            _ => work(Width::Portable),
        }
    }
}
