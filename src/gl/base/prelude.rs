//! What nearly every file needs.

pub use super::enums::*;
pub use super::error::{GlError, GlResult, below, non_negative, one_of, require_room};
pub use super::values::{Number, Values, saturate};
pub use super::{Shape, limits};
pub use crate::client::{Address, Boolean, Fixed, In, Kept, KeptMut, Out, Pointers};
