//! The types of GLSL. A value is a flat list of 32-bit words: columns, elements and members in order, with no padding.

mod spelling;

use std::sync::Arc;

pub use spelling::SAMPLER_SHAPES;
use tilegl_interface::{ImageShape, Sampler, TexelType};

use crate::decoration::Decoration;
use crate::packing::{Measure, Rules, round_up};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Bool,
    Int,
    Uint,
    Float,
    Double,
    Int64,
    Uint64,
}

impl Base {
    pub fn words(self) -> u32 {
        if matches!(self, Base::Double | Base::Int64 | Base::Uint64) { 2 } else { 1 }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Base::Int | Base::Uint | Base::Int64 | Base::Uint64)
    }

    /// Whether it is an integer of 64 bits.
    pub fn is_long(self) -> bool {
        matches!(self, Base::Int64 | Base::Uint64)
    }

    pub fn is_real(self) -> bool {
        matches!(self, Base::Float | Base::Double)
    }
}

/// A scalar, a vector or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub base: Base,
    pub rows: u8,
    pub columns: u8,
}

impl Numeric {
    pub const fn vector(base: Base, rows: u8) -> Numeric {
        Numeric { base, rows, columns: 1 }
    }

    pub fn components(self) -> u32 {
        u32::from(self.rows * self.columns)
    }

    pub fn words(self) -> u32 {
        self.components() * self.base.words()
    }

    pub fn column_words(self) -> u32 {
        u32::from(self.rows) * self.base.words()
    }

    pub fn is_scalar(self) -> bool {
        self.rows == 1
    }

    pub fn is_matrix(self) -> bool {
        self.columns > 1
    }

    pub fn with_base(self, base: Base) -> Numeric {
        Numeric { base, ..self }
    }
}

/// Structures are equal when they are spelt the same, which is the rule between shaders.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    Numeric(Numeric),
    Sampler(Sampler),
    Image(ImageShape),
    /// `atomic_uint`.
    Counter,
    Struct(Arc<Struct>),
    /// A length of zero is one that is not known yet.
    Array(Arc<Type>, u32),
    Subroutine(Arc<str>),
}

/// A structure, or the contents of an interface block.
#[derive(Debug)]
pub struct Struct {
    pub name: Arc<str>,
    pub members: Vec<Member>,
    pub is_block: bool,
    pub nesting: u32,
    /// The length of the longest path of member names, such as `a.b.c`.
    pub path_length: usize,
    pub(crate) measures: [Measure; 4],
    words: u32,
    contents: Contents,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: Arc<str>,
    pub ty: Type,
    pub decoration: Decoration,
}

/// The kinds of thing that are somewhere inside a type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents(u16);

impl Contents {
    const OPAQUE: u16 = 1 << 8;
    const ARRAY: u16 = 1 << 9;
    const STRUCT: u16 = 1 << 10;

    pub fn has(self, base: Base) -> bool {
        self.0 & 1 << base as u8 != 0
    }

    pub fn has_64_bits(self) -> bool {
        self.has(Base::Double) || self.has(Base::Int64) || self.has(Base::Uint64)
    }

    pub fn has_opaque(self) -> bool {
        self.0 & Contents::OPAQUE != 0
    }

    pub fn has_array(self) -> bool {
        self.0 & Contents::ARRAY != 0
    }

    pub fn has_struct(self) -> bool {
        self.0 & Contents::STRUCT != 0
    }
}

impl Struct {
    pub fn build(name: Arc<str>, members: Vec<Member>, is_block: bool) -> Type {
        let types = || members.iter().map(|member| &member.ty);
        let words = types().fold(0u32, |sum, ty| sum.saturating_add(ty.words()));
        let contents = Contents(types().fold(Contents::STRUCT, |set, ty| set | ty.contents().0));
        let nesting = 1 + types().filter_map(|ty| Some(ty.innermost().as_struct()?.nesting)).max().unwrap_or(0);
        let path =
            |member: &Member| member.name.len() + member.ty.innermost().as_struct().map_or(0, |it| 1 + it.path_length);
        let path_length = members.iter().map(path).max().unwrap_or(0);
        let measures = Rules::measure_all(&members, is_block);
        Type::Struct(Arc::new(Struct { name, members, is_block, nesting, path_length, measures, words, contents }))
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.members.iter().position(|member| &*member.name == name)
    }

    pub(crate) fn has_members_of(&self, other: &Struct) -> bool {
        let same = |(a, b): (&Member, &Member)| a.name == b.name && a.ty == b.ty;
        self.members.len() == other.members.len() && self.members.iter().zip(&other.members).all(same)
    }

    pub fn offset_of(&self, member: usize) -> u32 {
        self.members[..member].iter().map(|member| member.ty.words()).sum()
    }
}

impl PartialEq for Struct {
    fn eq(&self, other: &Struct) -> bool {
        std::ptr::eq(self, other) || (self.name == other.name && self.has_members_of(other))
    }
}

impl Type {
    pub const BOOL: Type = Type::vector(Base::Bool, 1);
    pub const INT: Type = Type::vector(Base::Int, 1);
    pub const UINT: Type = Type::vector(Base::Uint, 1);
    pub const FLOAT: Type = Type::vector(Base::Float, 1);
    pub const VEC4: Type = Type::vector(Base::Float, 4);

    pub const fn vector(base: Base, rows: u8) -> Type {
        Type::Numeric(Numeric::vector(base, rows))
    }

    pub fn array(self, len: u32) -> Type {
        Type::Array(Arc::new(self), len)
    }

    /// Saturates. Each opaque value is one word.
    pub fn words(&self) -> u32 {
        match self {
            Type::Void => 0,
            Type::Numeric(numeric) => numeric.words(),
            Type::Sampler(_) | Type::Image(_) | Type::Counter | Type::Subroutine(_) => 1,
            Type::Struct(fields) => fields.words,
            Type::Array(element, len) => element.words().saturating_mul(*len),
        }
    }

    pub fn contents(&self) -> Contents {
        match self {
            Type::Void => Contents(0),
            Type::Numeric(numeric) => Contents(1 << numeric.base as u8),
            Type::Sampler(_) | Type::Image(_) | Type::Counter | Type::Subroutine(_) => Contents(Contents::OPAQUE),
            Type::Struct(fields) => fields.contents,
            Type::Array(element, _) => Contents(element.contents().0 | Contents::ARRAY),
        }
    }

    pub fn as_numeric(&self) -> Option<Numeric> {
        if let Type::Numeric(numeric) = self { Some(*numeric) } else { None }
    }

    pub fn as_struct(&self) -> Option<&Struct> {
        if let Type::Struct(fields) = self { Some(fields) } else { None }
    }

    /// The block that this is, or is an array of.
    pub fn as_block(&self) -> Option<&Struct> {
        self.innermost().as_struct().filter(|fields| fields.is_block)
    }

    pub fn array_len(&self) -> Option<u32> {
        if let Type::Array(_, len) = self { Some(*len) } else { None }
    }

    pub fn is_array(&self) -> bool {
        self.array_len().is_some()
    }

    pub fn is_unsized(&self) -> bool {
        self.array_len() == Some(0)
    }

    pub fn is_integer_scalar(&self) -> bool {
        matches!(*self, Type::INT | Type::UINT)
    }

    /// An array's element, or else the type itself.
    pub fn element(&self) -> &Type {
        if let Type::Array(element, _) = self { element } else { self }
    }

    /// What is left without any of its dimensions.
    pub fn innermost(&self) -> &Type {
        if let Type::Array(element, _) = self { element.innermost() } else { self }
    }

    /// The length of each dimension, from the outermost.
    pub fn dimensions(&self) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self), |ty| Some(ty.element())).map_while(Type::array_len)
    }

    /// How many innermost elements it has. It saturates.
    pub fn instances(&self) -> u32 {
        self.dimensions().fold(1, u32::saturating_mul)
    }

    /// The same array with another outermost length.
    pub(crate) fn resized(&self, len: u32) -> Type {
        self.element().clone().array(len)
    }

    pub(crate) fn lacks_a_size(&self) -> bool {
        self.dimensions().any(|len| len == 0)
    }

    /// Whether `sized` is this type, with a length for each dimension that has none.
    pub(crate) fn is_sized_by(&self, sized: &Type) -> bool {
        match (self, sized) {
            (Type::Array(a, m), Type::Array(b, n)) => *n > 0 && (*m == 0 || m == n) && a.is_sized_by(b),
            _ => self.is(sized),
        }
    }

    /// What a subscript gives, and how many there are.
    pub fn subscripted(&self) -> Option<(Type, u32)> {
        match *self {
            Type::Array(ref element, len) => Some((Type::clone(element), len)),
            Type::Numeric(Numeric { base, rows, columns: columns @ 2.. }) => {
                Some((Type::vector(base, rows), columns.into()))
            }
            Type::Numeric(Numeric { base, rows: rows @ 2.., .. }) => Some((Type::vector(base, 1), rows.into())),
            _ => None,
        }
    }

    /// Equality within one shader, where each declaration of a structure is a type of its own.
    pub fn is(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Struct(a), Type::Struct(b)) => Arc::ptr_eq(a, b),
            (Type::Array(a, m), Type::Array(b, n)) => m == n && a.is(b),
            _ => self == other,
        }
    }

    pub(crate) fn capture_alignment(&self) -> u32 {
        if self.contents().has_64_bits() { 8 } else { 4 }
    }

    /// Its bytes in a feedback buffer, where `xfb_offset` keeps doubles aligned. It saturates.
    pub(crate) fn capture_size(&self) -> u32 {
        match self {
            Type::Struct(fields) => {
                let after = |end: u32, member: &Member| {
                    round_up(end, member.ty.capture_alignment()).saturating_add(member.ty.capture_size())
                };
                round_up(fields.members.iter().fold(0, after), self.capture_alignment())
            }
            Type::Array(element, len) => element.capture_size().saturating_mul(*len),
            _ => 4 * self.words(),
        }
    }

    /// The locations that it takes as a varying.
    pub fn locations(&self) -> u32 {
        match self {
            Type::Numeric(numeric) => u32::from(numeric.columns) * numeric.column_words().div_ceil(4),
            Type::Struct(fields) => fields.members.iter().map(|member| member.ty.locations()).sum(),
            Type::Array(element, len) => element.locations() * len,
            _ => 1,
        }
    }
}

impl From<Numeric> for Type {
    fn from(numeric: Numeric) -> Type {
        Type::Numeric(numeric)
    }
}

impl From<TexelType> for Base {
    fn from(texel: TexelType) -> Base {
        match texel {
            TexelType::Float => Base::Float,
            TexelType::Int => Base::Int,
            TexelType::Uint => Base::Uint,
        }
    }
}
