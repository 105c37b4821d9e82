//! The conversions between state and the types that commands take and return (GL 4.6 §2.2.1, §2.2.2 and §2.3.5).

use bytemuck::Pod;
use smallvec::SmallVec;

use crate::client::{Boolean, Fixed, Half, Out};

/// Clamped to [0, 1], with NaN as 0.
pub fn saturate<T: PartialOrd + From<u8>>(value: T) -> T {
    match (value > 0.into(), value < 1.into()) {
        (true, true) => value,
        (is_positive, _) => u8::from(is_positive).into(),
    }
}

/// A type in the suffix of a command's name.
pub trait Number: Pod + Send {
    const IS_FLOAT: bool = false;

    fn from_integer(value: i64) -> Self;
    /// Rounds to nearest, and saturates.
    fn from_float(value: f64) -> Self;
    /// For colours, normals and depths: 1.0 becomes the largest integer, of at most 32 bits (GL 4.6 §2.2.2).
    fn from_normalized(value: f64) -> Self;
    fn to_f64(self) -> f64;
    /// For colours and normals: the largest integer becomes 1.0.
    fn to_normalized(self) -> f32;

    fn from_unsigned(value: u64) -> Self {
        Self::from_float(value as f64)
    }

    /// A bit mask keeps its bits.
    fn from_mask(mask: u32) -> Self {
        Self::from_integer(mask.into())
    }

    fn to_f32(self) -> f32 {
        self.to_f64() as f32
    }

    fn to_i32(self) -> i32 {
        i32::from_float(self.to_f64())
    }

    fn to_enum(self) -> u32 {
        i64::from_float(self.to_f64()) as u32
    }
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            fn from_integer(value: i64) -> Self {
                i128::from(value).clamp(<$ty>::MIN.into(), <$ty>::MAX.into()) as $ty
            }

            fn from_unsigned(value: u64) -> Self {
                value.try_into().unwrap_or(<$ty>::MAX)
            }

            fn from_float(value: f64) -> Self {
                value.round() as $ty
            }

            fn from_normalized(value: f64) -> Self {
                Self::from_float(value.clamp(-1.0, 1.0) * if size_of::<$ty>() == 8 { i32::MAX.into() } else { <$ty>::MAX as f64 })
            }

            fn to_f64(self) -> f64 {
                self as f64
            }

            fn to_normalized(self) -> f32 {
                (self as f64 / <$ty>::MAX as f64).max(-1.0) as f32
            }

            fn from_mask(mask: u32) -> Self {
                mask as $ty
            }
        }
    )*};
}

integers!(i8, u8, i16, u16, i32, u32, i64, u64);

macro_rules! floats {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            const IS_FLOAT: bool = true;

            fn from_integer(value: i64) -> Self {
                value as $ty
            }

            fn from_float(value: f64) -> Self {
                value as $ty
            }

            fn from_normalized(value: f64) -> Self {
                value as $ty
            }

            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline]
            fn to_normalized(self) -> f32 {
                self as f32
            }
        }
    )*};
}

floats!(f32, f64);

impl From<Fixed> for f64 {
    fn from(value: Fixed) -> f64 {
        f64::from(value.0) / 65536.0
    }
}

/// Enums and whole numbers are passed as they are (ES 1.1 §2.3).
impl Number for Fixed {
    const IS_FLOAT: bool = true;

    fn from_integer(value: i64) -> Self {
        Self::from_float(value as f64)
    }

    fn from_float(value: f64) -> Self {
        Fixed(i32::from_float(value * 65536.0))
    }

    fn from_normalized(value: f64) -> Self {
        Self::from_float(value)
    }

    fn to_f64(self) -> f64 {
        self.into()
    }

    fn to_normalized(self) -> f32 {
        self.to_f32()
    }

    fn to_i32(self) -> i32 {
        self.0
    }

    fn to_enum(self) -> u32 {
        self.0 as u32
    }
}

impl Number for Half {
    const IS_FLOAT: bool = true;

    fn from_integer(value: i64) -> Self {
        Self::from_float(value as f64)
    }

    fn from_float(value: f64) -> Self {
        Half(half::f16::from_f64(value).to_bits())
    }

    fn from_normalized(value: f64) -> Self {
        Self::from_float(value)
    }

    fn to_f64(self) -> f64 {
        half::f16::from_bits(self.0).to_f64()
    }

    fn to_normalized(self) -> f32 {
        self.to_f32()
    }
}

impl Number for Boolean {
    fn from_integer(value: i64) -> Self {
        Boolean((value != 0).into())
    }

    fn from_float(value: f64) -> Self {
        Boolean((value != 0.0).into())
    }

    fn from_normalized(value: f64) -> Self {
        Self::from_float(value)
    }

    fn to_f64(self) -> f64 {
        self.to_normalized().into()
    }

    fn to_normalized(self) -> f32 {
        u8::from(self.0 != 0).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Integer(i64),
    Mask(u32),
    Float(f64),
    Normalized(f64),
}

/// The answer to a query, in the state's own type. Numbers, booleans, and arrays or vectors of them convert to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Values(SmallVec<[Value; 4]>);

impl Values {
    pub fn normalized<T: Into<f64>>(values: impl IntoIterator<Item = T>) -> Values {
        Values(values.into_iter().map(|value| Value::Normalized(value.into())).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn mask(mask: u32) -> Values {
        Values::masks([mask])
    }

    /// Words that keep their bits in an integer of either sign.
    pub fn masks(masks: impl IntoIterator<Item = u32>) -> Values {
        Values(masks.into_iter().map(Value::Mask).collect())
    }

    pub fn write<T: Number>(&self, out: Out<T>) {
        out.write(self.0.iter().map(|&value| match value {
            Value::Integer(value) => T::from_integer(value),
            Value::Mask(mask) => T::from_mask(mask),
            Value::Float(value) => T::from_float(value),
            Value::Normalized(value) => T::from_normalized(value),
        }));
    }
}

macro_rules! sources {
    ($($variant:ident as $wide:ty: $($ty:ty),*;)*) => {$($(
        impl From<$ty> for Values {
            fn from(value: $ty) -> Values {
                [value].into()
            }
        }

        impl<const N: usize> From<[$ty; N]> for Values {
            fn from(values: [$ty; N]) -> Values {
                values.as_slice().into()
            }
        }

        impl From<&[$ty]> for Values {
            fn from(values: &[$ty]) -> Values {
                Values(values.iter().map(|&value| Value::$variant(value as $wide)).collect())
            }
        }
    )*)*};
}

sources! {
    Integer as i64: bool, u8, u16, i32, u32, i64, u64, isize, usize;
    Float as f64: f32, f64;
}
