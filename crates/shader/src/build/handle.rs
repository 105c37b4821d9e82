//! Typed handles to values, their operators, and the methods of masks and scalars.

use super::Builder;
use crate::ir::{Op, Value};

/// A value together with the builder that it belongs to.
pub trait Handle<'b>: Copy {
    fn wrap(builder: &'b Builder, value: Value) -> Self;
    fn value(self) -> Value;
    fn builder(self) -> &'b Builder;
}

/// A handle, or a Rust literal that becomes one.
pub trait Operand<'b, H>: Copy {
    fn build(self, builder: &'b Builder) -> H;
}

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $($literal:ty => $make:ident),*) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'b> {
            pub(super) b: &'b Builder,
            pub(super) value: Value,
        }

        impl<'b> Handle<'b> for $name<'b> {
            fn wrap(b: &'b Builder, value: Value) -> Self {
                $name { b, value }
            }

            fn value(self) -> Value {
                self.value
            }

            fn builder(self) -> &'b Builder {
                self.b
            }
        }

        impl<'b> Operand<'b, $name<'b>> for $name<'b> {
            fn build(self, _: &'b Builder) -> Self {
                self
            }
        }

        $(impl<'b> Operand<'b, $name<'b>> for $literal {
            fn build(self, b: &'b Builder) -> $name<'b> {
                b.$make(self)
            }
        })*

        impl<'b> $name<'b> {
            pub(super) fn unary<H: Handle<'b>>(self, op: Op, imm: u32) -> H {
                self.b.op(op, &[self.value], imm)
            }

            pub(super) fn binary<H: Handle<'b>>(self, op: Op, other: impl Operand<'b, Self>) -> H {
                self.b.op(op, &[self.value, other.build(self.b).value], 0)
            }
        }
    };
}

handle!(
    /// A 32-bit float in each lane.
    Float, f32 => float
);
handle!(
    /// A 32-bit integer in each lane. Operators wrap, and `>>` is unsigned.
    Int, i32 => int, u32 => uint
);
handle!(
    /// A truth value in each lane.
    Bool, bool => bool
);
handle!(
    /// One 64-bit integer or address.
    Scalar, i32 => scalar
);

macro_rules! operators {
    ($name:ident: $($operator:ident $method:ident $op:ident),*) => {
        $(impl<'b, T: Operand<'b, $name<'b>>> std::ops::$operator<T> for $name<'b> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.binary(Op::$op, other)
            }
        })*
    };
}

operators!(Float: Add add FAdd, Sub sub FSub, Mul mul FMul, Div div FDiv);
operators!(Int: Add add IAdd, Sub sub ISub, Mul mul IMul, Shl shl Shl, Shr shr ShrU);
operators!(Int: BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor);
operators!(Bool: BitAnd bitand MaskAnd, BitOr bitor MaskOr, BitXor bitxor MaskXor);
operators!(Scalar: Add add SAdd, Sub sub SSub, Mul mul SMul, BitAnd bitand SAnd, BitOr bitor SOr);

/// Methods that are one operation on two operands of the same type.
macro_rules! binary_methods {
    ($result:ty: $($(#[$doc:meta])* $method:ident $op:ident),*) => {
        $($(#[$doc])*
        pub fn $method(self, other: impl Operand<'b, Self>) -> $result {
            self.binary(Op::$op, other)
        })*
    };
}
pub(super) use binary_methods;

impl std::ops::Not for Bool<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.binary(Op::MaskXor, true)
    }
}

impl<'b> Bool<'b> {
    pub fn constant(self) -> Option<bool> {
        self.b.constant_bits(self.value).map(|bits| bits != 0)
    }

    /// For [`Float`] and [`Int`].
    pub fn select<H: Handle<'b>>(self, if_true: H, if_false: impl Operand<'b, H>) -> H {
        self.b.op(Op::Select, &[self.value, if_true.value(), if_false.build(self.b).value()], 0)
    }

    pub fn select_bool(self, if_true: Self, if_false: Self) -> Self {
        (self & if_true) | (!self & if_false)
    }

    /// 1 or 0.
    pub fn to_int(self) -> Int<'b> {
        self.select(self.b.int(1), 0)
    }

    /// 1.0 or 0.0.
    pub fn to_float(self) -> Float<'b> {
        self.select(self.b.float(1.0), 0.0)
    }

    /// A bit for each lane, active or not.
    pub fn bits(self) -> Scalar<'b> {
        self.unary(Op::MaskToBits, 0)
    }

    /// Whether it holds in any lane, active or not.
    pub fn any(self) -> Self {
        if self.constant().is_some() { self } else { self.bits().ne(0) }
    }

    pub fn all(self) -> Self {
        !(!self).any()
    }
}

impl<'b> std::ops::Shl<u32> for Scalar<'b> {
    type Output = Self;

    fn shl(self, count: u32) -> Self {
        self.unary(Op::SShl, count)
    }
}

impl<'b> std::ops::Shr<u32> for Scalar<'b> {
    type Output = Self;

    fn shr(self, count: u32) -> Self {
        self.unary(Op::SShr, count)
    }
}

impl<'b> Scalar<'b> {
    binary_methods!(Bool<'b>: eq SEq, ne SNe, lt SLt, ge SGe);

    pub fn trailing_zeros(self) -> Self {
        self.unary(Op::TrailingZeros, 0)
    }

    pub fn count_ones(self) -> Self {
        self.unary(Op::CountOnes, 0)
    }

    pub fn splat(self) -> Int<'b> {
        self.unary(Op::Splat, 0)
    }

    /// Permuting by this moves the lanes whose bits are set to the front.
    pub fn set_lanes(self) -> Int<'b> {
        self.unary(Op::SetLanes, 0)
    }

    /// Permuting by this moves them back.
    pub fn rank_lanes(self) -> Int<'b> {
        self.unary(Op::RankLanes, 0)
    }

    /// Bit `i` becomes lane `i`.
    pub fn to_mask(self) -> Bool<'b> {
        self.unary(Op::BitsToMask, 0)
    }
}
