//! The instruction sets, and which of them this processor has.
//!
//! An [`Isa`] is only a name, which anyone can write down. A [`DetectedIsa`] is the proof that the
//! processor has the set: its field is private to this file, where only detection fills it.
//!
//! The x86-64 kernels are compiled only for targets with SSE2. One without it, such as
//! `x86_64-unknown-none`, is for code that must leave the vector registers alone.

use core::{
    fmt,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

/// An instruction set that kernels are written for. All give the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[doc(alias = "SIMD", alias = "instruction set")]
pub enum Isa {
    /// Plain Rust, for any processor.
    Portable,
    /// The vector unit of 64-bit Arm.
    Neon,
    /// x86-64 with AVX2, BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// The same with AVX-512 F, BW, CD, DQ, VL, VBMI, VBMI2 and VPOPCNTDQ: Ice Lake, Zen 4 and later.
    Avx512,
}

/// The place of the active set in [`Isa::SLOWEST_FIRST`], once one has been chosen.
static ACTIVE: AtomicU8 = AtomicU8::new(u8::MAX);

/// Asks the processor where `std` can, and the compiler's target otherwise.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! has {
    ($($feature:tt),+) => {{
        #[cfg(feature = "std")]
        let all = $(std::arch::is_x86_feature_detected!($feature))&&+;
        #[cfg(not(feature = "std"))]
        let all = cfg!(all($(target_feature = $feature),+));
        all
    }};
}

impl Isa {
    const SLOWEST_FIRST: [Self; 4] = [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512];

    /// The set that the codecs use: the best that this processor has, up to the one that the
    /// environment variable `NEN_ISA` names. An unknown name sets no cap. The result is always
    /// [available](Self::is_available).
    #[inline]
    pub fn active() -> Self {
        let chosen = Self::SLOWEST_FIRST.get(usize::from(ACTIVE.load(Relaxed)));
        chosen.copied().unwrap_or_else(Self::choose)
    }

    /// Does what `NEN_ISA` does, from now on and for the whole process. A codec that exists already
    /// may keep the set that it has.
    pub fn set_cap(cap: Self) {
        ACTIVE.store(Self::best(Some(cap)) as u8, Relaxed);
    }

    #[cold]
    fn choose() -> Self {
        #[cfg(feature = "std")]
        let cap = std::env::var("NEN_ISA").ok().and_then(|name| Self::from_name(&name));
        #[cfg(not(feature = "std"))]
        let cap = None;
        let best = Self::best(cap);
        Self::set_cap(best);
        best
    }

    fn best(cap: Option<Self>) -> Self {
        let allowed = Self::available().filter(|&isa| cap.is_none_or(|cap| isa <= cap));
        allowed.max().unwrap_or(Self::Portable)
    }

    /// Every set that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::SLOWEST_FIRST.into_iter().filter(|isa| isa.is_available())
    }

    /// Whether this processor has the set.
    pub fn is_available(self) -> bool {
        match self {
            Self::Portable => true,
            Self::Neon => {
                cfg!(all(
                    target_arch = "aarch64",
                    target_feature = "neon",
                    target_endian = "little"
                ))
            }
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2 => has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt"),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512 => {
                Self::Avx2.is_available()
                    && has!(
                        "avx512f",
                        "avx512bw",
                        "avx512cd",
                        "avx512dq",
                        "avx512vl",
                        "avx512vbmi",
                        "avx512vbmi2",
                        "avx512vpopcntdq"
                    )
            }
            #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
            Self::Avx2 | Self::Avx512 => false,
        }
    }

    /// The set with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::SLOWEST_FIRST.into_iter().find(|isa| isa.name().eq_ignore_ascii_case(name))
    }

    /// The name that `NEN_ISA` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// An instruction set that this processor has. A safe function that calls a kernel takes this.
///
/// ```
/// use codec_core::{DetectedIsa, Isa};
///
/// assert_eq!(DetectedIsa::active().isa(), Isa::active());
/// assert!(DetectedIsa::detect(Isa::Neon).is_none() || DetectedIsa::detect(Isa::Avx2).is_none());
/// ```
///
/// It cannot be made from a name alone:
///
/// ```compile_fail,E0423
/// use codec_core::{DetectedIsa, Isa};
///
/// let forged = DetectedIsa(Isa::Avx512);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DetectedIsa(Isa);

impl DetectedIsa {
    /// The [active](Isa::active) set.
    #[inline]
    pub fn active() -> Self {
        Self(Isa::active())
    }

    /// `isa`, if this processor has it.
    pub fn detect(isa: Isa) -> Option<Self> {
        isa.is_available().then_some(Self(isa))
    }

    /// Every set that this processor has, slowest first.
    pub fn all() -> impl Iterator<Item = Self> {
        Isa::SLOWEST_FIRST.into_iter().filter_map(Self::detect)
    }

    /// Which set it is.
    #[inline]
    pub fn isa(self) -> Isa {
        self.0
    }
}

impl fmt::Display for DetectedIsa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_lowers_the_choice_and_never_raises_it() {
        for isa in Isa::available() {
            assert_eq!(Isa::best(Some(isa)), isa);
        }
        for cap in Isa::SLOWEST_FIRST {
            assert!(Isa::best(Some(cap)).is_available());
        }
    }
}
