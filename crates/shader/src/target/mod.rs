//! The ways to run IR, and which of them this machine has.

pub(crate) mod executable;
pub(crate) mod interpreter;
pub(crate) mod x86;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Backend {
    Avx512,
    Avx2,
    /// The interpreter.
    Portable,
}

impl Backend {
    /// The fastest first. There is always at least one.
    pub fn available() -> impl Iterator<Item = Backend> {
        [Backend::Avx512, Backend::Avx2, Backend::Portable].into_iter().filter(|backend| backend.is_available())
    }

    pub fn name(self) -> &'static str {
        match self {
            Backend::Avx512 => "avx512",
            Backend::Avx2 => "avx2",
            Backend::Portable => "portable",
        }
    }

    pub fn lanes(self) -> usize {
        match self {
            Backend::Avx512 | Backend::Portable => 16,
            Backend::Avx2 => 8,
        }
    }

    #[cfg(target_arch = "x86_64")]
    fn is_available(self) -> bool {
        macro_rules! has {
            ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        match self {
            Backend::Avx512 => Backend::Avx2.is_available() && has!("avx512f", "avx512bw", "avx512dq", "avx512vl"),
            Backend::Avx2 => has!("avx2", "fma", "f16c", "bmi1", "popcnt"),
            Backend::Portable => true,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn is_available(self) -> bool {
        self == Backend::Portable
    }
}
