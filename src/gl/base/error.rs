//! GL errors, each with the rule that was broken.

use std::fmt;

use super::enums::*;
use crate::client::AccessError;

pub type GlResult<T = ()> = Result<T, GlError>;

/// Boxed, so that success costs no more than a null pointer.
#[derive(Clone, Debug)]
pub struct GlError(Box<(u32, String)>);

impl GlError {
    pub fn reason(&self) -> &str {
        &self.0.1
    }

    #[cold]
    pub fn new(code: u32, reason: impl fmt::Display) -> GlError {
        GlError(Box::new((code, reason.to_string())))
    }

    /// `GL_INVALID_ENUM` for an argument with the name `argument`.
    #[cold]
    pub fn bad_enum(argument: &str, value: u32) -> GlError {
        GlError::new(GL_INVALID_ENUM, format_args!("{argument} cannot be {}", Named(value)))
    }

    #[cold]
    pub fn out_of_memory() -> GlError {
        GlError::new(GL_OUT_OF_MEMORY, "the allocation failed")
    }

    pub fn code(&self) -> u32 {
        self.0.0
    }
}

impl From<AccessError> for GlError {
    fn from(error: AccessError) -> GlError {
        let code = match error {
            AccessError::Null => GL_INVALID_VALUE,
            AccessError::TooFew => GL_INVALID_ENUM,
            AccessError::TooLarge => GL_OUT_OF_MEMORY,
        };
        GlError::new(code, error)
    }
}

/// A [`GlError`] with a formatted reason.
macro_rules! error {
    ($code:expr, $($reason:tt)+) => {
        $crate::gl::base::error::GlError::new($code, format_args!($($reason)+))
    };
}

/// Returns the error unless the condition holds.
macro_rules! require {
    ($condition:expr, $code:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(error!($code, $($reason)+));
        }
    };
}

/// A size or count, which must not be negative.
pub fn non_negative<T: TryInto<usize> + fmt::Display + Copy>(argument: &str, value: T) -> GlResult<usize> {
    value.try_into().map_err(|_| error!(GL_INVALID_VALUE, "{argument} is {value}, and must not be negative"))
}

/// An index, which must be below `limit`.
pub fn below(argument: &str, value: u32, limit: usize) -> GlResult<usize> {
    require!((value as usize) < limit, GL_INVALID_VALUE, "{argument} is {value}, and must be below {limit}");
    Ok(value as usize)
}

/// Comes before work that allocates about `size` bytes for each of `count` things, in ways that cannot fail.
#[inline]
pub fn require_room(count: usize, size: usize) -> GlResult {
    /// The allocator's reserve covers this much.
    const SMALL: usize = 8 << 20;
    let (bytes, mut probe) = (count.saturating_mul(size), Vec::<u8>::new());
    if bytes > SMALL {
        probe.try_reserve_exact(bytes).map_err(|_| GlError::out_of_memory())?;
        std::hint::black_box(&probe);
    }
    Ok(())
}

/// An enum, which must be in `allowed`.
pub fn one_of(argument: &str, value: u32, allowed: &[u32]) -> GlResult<u32> {
    if allowed.contains(&value) { Ok(value) } else { Err(GlError::bad_enum(argument, value)) }
}
