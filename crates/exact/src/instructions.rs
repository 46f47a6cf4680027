//! The instruction sets that kernels are compiled for.

use std::fmt;

use fearless_simd::Level;

/// The code that judges batches. Results never depend on the choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// AVX-512, as in Ice Lake, Zen 4 and later processors.
    Avx512,
    /// AVX2 with FMA.
    Avx2,
    /// What every processor of the build's architecture has, such as SSE2 or NEON.
    Portable,
    /// No lanes: the plain exact path, one problem at a time.
    Scalar,
}

impl InstructionSet {
    /// Every instruction set, fastest first.
    pub const ALL: &[Self] = &[Self::Avx512, Self::Avx2, Self::Portable, Self::Scalar];

    /// The fastest that this processor has.
    pub fn best() -> Self {
        Self::ALL.iter().copied().find(|set| set.is_available()).unwrap_or(Self::Portable)
    }

    /// Whether this processor has it.
    pub fn is_available(self) -> bool {
        self == Self::Scalar || level(self).is_some()
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
            Self::Scalar => "scalar",
        }
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The token that proves `set` available, if it is and has lanes.
pub fn level(set: InstructionSet) -> Option<Level> {
    match set {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        InstructionSet::Avx512 => Level::new().as_avx512().map(Level::Avx512),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        InstructionSet::Avx2 => Level::new().as_avx2().map(Level::Avx2),
        InstructionSet::Portable => Some(Level::baseline()),
        _ => None,
    }
}
