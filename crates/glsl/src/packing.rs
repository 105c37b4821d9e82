//! The standard layouts of blocks, `std140` and `std430` (GL 4.6 §7.6.2.2). Sizes are in bytes, and saturate.

use crate::decoration::{Decoration, Packing, Strides};
use crate::types::{Member, Numeric, Type};

const VEC4: u32 = 16;

#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    pub size: u32,
    pub alignment: u32,
}

/// How a value is laid out where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// `std140` aligns arrays and structures to at least a `vec4`.
    pads: bool,
    pub row_major: bool,
    strides: Strides,
}

/// A member, where it starts, and the rules inside it.
#[derive(Clone, Copy)]
pub struct Placed<'t> {
    pub member: &'t Member,
    pub offset: u32,
    pub rules: Rules,
}

impl Placed<'_> {
    pub fn end(self) -> u32 {
        self.offset.saturating_add(self.rules.measure(&self.member.ty).size)
    }
}

pub fn round_up(size: u32, alignment: u32) -> u32 {
    size.checked_next_multiple_of(alignment).unwrap_or(u32::MAX)
}

impl Rules {
    pub const STD430: Rules = Rules { pads: false, row_major: false, strides: Strides { matrix: 0, arrays: [0; 4] } };

    pub fn of_block(decoration: &Decoration) -> Rules {
        Rules { pads: decoration.packing != Packing::Std430, ..Rules::STD430 }
    }

    /// A structure's measure under each of the rules. It keeps them, so that nested ones are measured once.
    pub fn measure_all(members: &[Member], is_block: bool) -> [Measure; 4] {
        std::array::from_fn(|index| {
            let rules = Rules { pads: index & 2 != 0, row_major: index & 1 != 0, ..Rules::STD430 };
            let (end, alignment) = rules.place(members, is_block).fold((0, 4), |(end, alignment), placed| {
                (placed.end().max(end), placed.rules.measure(&placed.member.ty).alignment.max(alignment))
            });
            let alignment = rules.padded(alignment);
            Measure { size: round_up(end, if is_block { VEC4 } else { alignment }), alignment }
        })
    }

    fn padded(self, alignment: u32) -> u32 {
        if self.pads { alignment.max(VEC4) } else { alignment }
    }

    /// From one column of a matrix to the next, or from one row if it is row-major.
    pub fn matrix_stride(self, matrix: Numeric) -> u32 {
        let components = if self.row_major { matrix.columns } else { matrix.rows };
        let standard = self.padded(4 * matrix.base.words() * u32::from(components).next_power_of_two());
        if self.strides.matrix > 0 { self.strides.matrix } else { standard }
    }

    /// From one column to the next, and from one row to the next.
    pub fn steps(self, numeric: Numeric) -> (u32, u32) {
        let (component, stride) = (4 * numeric.base.words(), self.matrix_stride(numeric));
        if self.row_major && numeric.is_matrix() { (component, stride) } else { (stride, component) }
    }

    pub fn array_stride(self, element: &Type) -> u32 {
        self.given_stride(element).unwrap_or_else(|| self.measure_element(element).size)
    }

    fn given_stride(self, element: &Type) -> Option<u32> {
        self.strides.arrays.get(element.dimensions().count()).copied().filter(|&stride| stride > 0)
    }

    fn measure_element(self, element: &Type) -> Measure {
        let Measure { size, alignment } = self.measure(element);
        Measure { size: round_up(size, self.padded(alignment)), alignment: self.padded(alignment) }
    }

    /// An array that takes its length from the buffer counts as one element.
    pub fn measure(self, ty: &Type) -> Measure {
        match *ty {
            Type::Numeric(matrix) if matrix.is_matrix() => {
                let (stride, vectors) =
                    (self.matrix_stride(matrix), if self.row_major { matrix.rows } else { matrix.columns });
                let alignment = Rules { strides: Strides::default(), ..self }.matrix_stride(matrix);
                Measure { size: stride.saturating_mul(u32::from(vectors) - 1).saturating_add(alignment), alignment }
            }
            Type::Struct(ref fields) => fields.measures[2 * usize::from(self.pads) + usize::from(self.row_major)],
            Type::Array(ref element, len) => {
                let Measure { size, alignment } = self.measure_element(element);
                let stride = self.given_stride(element).unwrap_or(size);
                Measure { size: stride.saturating_mul(len.max(1) - 1).saturating_add(size), alignment }
            }
            _ => Measure { size: 4 * ty.words(), alignment: 4 * ty.words().next_power_of_two() },
        }
    }

    pub fn place(self, members: &[Member], is_block: bool) -> impl Iterator<Item = Placed<'_>> {
        members.iter().scan(0, move |end, member| {
            let Decoration { row_major, offset, align, strides, .. } = member.decoration;
            let rules = Rules { row_major: row_major || (self.row_major && !is_block), strides, ..self };
            let alignment =
                if offset.is_some() { 1 } else { rules.measure(&member.ty).alignment }.max(align.unwrap_or(1));
            let placed = Placed { member, offset: round_up(offset.unwrap_or(*end), alignment), rules };
            *end = placed.end();
            Some(placed)
        })
    }

    /// Adds the offset of each word of a value that begins at `start`.
    pub fn word_offsets(self, ty: &Type, start: u32, offsets: &mut Vec<u32>) {
        match *ty {
            Type::Numeric(numeric) => {
                let ((column_step, row_step), rows) = (self.steps(numeric), u32::from(numeric.rows));
                for index in 0..numeric.components() {
                    let first = start + index / rows * column_step + index % rows * row_step;
                    offsets.extend((0..numeric.base.words()).map(|half| first + 4 * half));
                }
            }
            Type::Struct(ref fields) => {
                for Placed { member, offset, rules } in self.place(&fields.members, fields.is_block) {
                    rules.word_offsets(&member.ty, start + offset, offsets);
                }
            }
            Type::Array(ref element, len) => {
                let stride = self.array_stride(element);
                (0..len).for_each(|index| self.word_offsets(element, start + index * stride, offsets));
            }
            _ => {}
        }
    }
}
