//! The ways to run IR, and which of them this machine has.

mod aarch64;
mod allocate;
mod coalesce;
pub(crate) mod executable;
pub(crate) mod interpreter;
mod native;
mod parts;
mod pool;
mod x86;

use native::Compiled;

use crate::lower::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backend {
    Avx512,
    Avx2,
    Neon,
    /// The interpreter.
    Portable,
}

impl Backend {
    /// The fastest first. There is always at least one.
    pub fn available() -> impl Iterator<Item = Backend> {
        [Backend::Avx512, Backend::Avx2, Backend::Neon, Backend::Portable]
            .into_iter()
            .filter(|backend| backend.is_available())
    }

    pub fn name(self) -> &'static str {
        match self {
            Backend::Avx512 => "avx512",
            Backend::Avx2 => "avx2",
            Backend::Neon => "neon",
            Backend::Portable => "portable",
        }
    }

    pub fn lanes(self) -> usize {
        match self {
            Backend::Avx512 | Backend::Portable => 16,
            Backend::Avx2 | Backend::Neon => 8,
        }
    }

    /// `None` for the interpreter.
    pub(crate) fn compile(self, program: &Program) -> Option<Compiled> {
        match self {
            Backend::Avx512 | Backend::Avx2 => Some(x86::compile(program)),
            Backend::Neon => Some(aarch64::compile(program)),
            Backend::Portable => None,
        }
    }

    /// How many vectors to spread each value over.
    pub(crate) fn best_parts(self, program: &Program) -> usize {
        // Each of NEON's vectors is two registers already.
        parts::best_parts(program).div_ceil(if self == Backend::Neon { 2 } else { 1 })
    }

    #[cfg(target_arch = "x86_64")]
    fn is_available(self) -> bool {
        macro_rules! has {
            ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        match self {
            Backend::Avx512 => Backend::Avx2.is_available() && has!("avx512f", "avx512bw", "avx512dq", "avx512vl"),
            Backend::Avx2 => has!("avx2", "fma", "f16c", "bmi1", "popcnt"),
            Backend::Neon => false,
            Backend::Portable => true,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn is_available(self) -> bool {
        self == Backend::Portable || (self == Backend::Neon && cfg!(target_arch = "aarch64"))
    }
}
