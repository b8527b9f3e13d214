//! GF(2⁶⁴), as polynomials over GF(2) modulo x⁶⁴ + x⁴ + x³ + x + 1. Addition is exclusive or.

use std::ops::{BitXor, BitXorAssign};

pub(super) const LANE_BITS: usize = 3;
pub(super) const LANES: usize = 1 << LANE_BITS;

/// Field elements that are computed with side by side.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub(super) struct Lanes(pub [u64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(element: u64) -> Self {
        Self([element; LANES])
    }

    pub fn sum(self) -> u64 {
        self.0.into_iter().fold(0, u64::bitxor)
    }
}

impl BitXorAssign for Lanes {
    #[inline(always)]
    fn bitxor_assign(&mut self, other: Self) {
        for lane in 0..LANES {
            self.0[lane] ^= other.0[lane];
        }
    }
}

impl BitXor for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitxor(mut self, other: Self) -> Self {
        self ^= other;
        self
    }
}

/// The product of two elements, on any processor.
pub(super) fn multiply(a: u64, b: u64) -> u64 {
    // With every fifth bit alone, at most 13 ones meet in a column of an integer product, so its
    // carries stay within the four bits that are masked off.
    const FIFTHS: u128 = (u128::MAX >> 3) / 31 * 32 + 1;
    let part = |factor: u64, offset: usize| u128::from(factor & (FIFTHS << offset) as u64);
    let mut product = 0;
    for i in 0..5 {
        for j in 0..5 {
            product ^= (part(a, i) * part(b, j)) & (FIFTHS << ((i + j) % 5));
        }
    }
    let high = (product >> 64) as u64;
    let low = product as u64;
    // x⁶⁴ is x⁴ + x³ + x + 1. The first line adds what those shifts push out at the top.
    let high = high ^ (high >> 61) ^ (high >> 60);
    low ^ high ^ (high << 1) ^ (high << 3) ^ (high << 4)
}

/// A computation that is compiled once for each [`Kernel`].
pub(super) trait Job {
    type Output;

    /// Must be `#[inline(always)]`, or it is compiled without the kernel's instructions.
    fn run(self, multiply: impl Fn(Lanes, Lanes) -> Lanes) -> Self::Output;
}

/// Declares [`Kernel`] from a row for each width of x86 vector, fastest first.
macro_rules! kernels {
    ($(
        $variant:ident $function:ident [$($feature:tt),+] $vector:ident
        $carryless:ident $lows:ident $highs:ident $xor:ident $left:ident $right:ident;
    )*) => {
        /// The instructions to multiply with.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(super) enum Kernel {
            $(#[cfg(target_arch = "x86_64")] $variant,)*
            Portable,
        }

        impl Kernel {
            /// Those that this processor has, fastest first.
            pub fn available() -> Vec<Self> {
                let all = [
                    $(
                        #[cfg(target_arch = "x86_64")]
                        (Self::$variant, $(is_x86_feature_detected!($feature))&&+),
                    )*
                    (Self::Portable, true),
                ];
                all.into_iter().filter_map(|(kernel, present)| present.then_some(kernel)).collect()
            }

            pub fn run<J: Job>(self, job: J) -> J::Output {
                assert!(Self::available().contains(&self), "the processor has this kernel");
                match self {
                    $(
                        #[cfg(target_arch = "x86_64")]
                        // SAFETY: the processor has the function's features, as was just asserted.
                        Self::$variant => unsafe { $function(job) },
                    )*
                    Self::Portable => job.run(|a, b| {
                        Lanes(std::array::from_fn(|lane| multiply(a.0[lane], b.0[lane])))
                    }),
                }
            }
        }

        $(
            #[cfg(target_arch = "x86_64")]
            #[target_feature($(enable = $feature),+)]
            fn $function<J: Job>(job: J) -> J::Output {
                use std::{arch::x86_64::*, mem::transmute};
                type Vectors = [$vector; size_of::<Lanes>() / size_of::<$vector>()];
                job.run(|a, b| {
                    // SAFETY: both types are plain integers of one size, valid for any bits.
                    let [mut a, b] = unsafe { transmute::<[Lanes; 2], [Vectors; 2]>([a, b]) };
                    for (a, &b) in a.iter_mut().zip(&b) {
                        let even = $carryless::<0x00>(*a, b);
                        let odd = $carryless::<0x11>(*a, b);
                        let low = $lows(even, odd);
                        let high = $highs(even, odd);
                        // As in `multiply`.
                        let high = $xor(high, $xor($right::<61>(high), $right::<60>(high)));
                        let near = $xor(high, $left::<1>(high));
                        *a = $xor($xor(low, near), $left::<3>(near));
                    }
                    // SAFETY: as above.
                    unsafe { transmute::<Vectors, Lanes>(a) }
                })
            }
        )*
    };
}

kernels! {
    Avx512 with_avx512 ["avx512f", "vpclmulqdq"] __m512i
        _mm512_clmulepi64_epi128 _mm512_unpacklo_epi64 _mm512_unpackhi_epi64
        _mm512_xor_si512 _mm512_slli_epi64 _mm512_srli_epi64;
    Avx2 with_avx2 ["avx2", "vpclmulqdq"] __m256i
        _mm256_clmulepi64_epi128 _mm256_unpacklo_epi64 _mm256_unpackhi_epi64
        _mm256_xor_si256 _mm256_slli_epi64 _mm256_srli_epi64;
    Sse2 with_sse2 ["sse2", "pclmulqdq"] __m128i
        _mm_clmulepi64_si128 _mm_unpacklo_epi64 _mm_unpackhi_epi64
        _mm_xor_si128 _mm_slli_epi64 _mm_srli_epi64;
}
