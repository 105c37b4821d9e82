//! The standard layout of uniform blocks (GL 4.1 §2.11.7).

use crate::program::MemberLayout;
use crate::types::{Numeric, Type};

const VEC4: u32 = 16;

/// A matrix is an array of vectors: how many, and the components of each.
fn vectors(numeric: Numeric, row_major: bool) -> (u32, u32) {
    let (columns, rows) = (numeric.columns.into(), numeric.rows.into());
    if row_major && numeric.is_matrix() { (rows, columns) } else { (columns, rows) }
}

fn alignment(ty: &Type, row_major: bool) -> u32 {
    match ty {
        Type::Numeric(numeric) => {
            let own = 4 * numeric.base.words() * vectors(*numeric, row_major).1.next_power_of_two();
            if numeric.is_matrix() { own.max(VEC4) } else { own }
        }
        Type::Struct(fields) => {
            fields.members.iter().map(|member| alignment(&member.ty, row_major)).fold(VEC4, u32::max)
        }
        _ => alignment(ty.innermost(), row_major).max(VEC4),
    }
}

/// A block laid out so far.
#[derive(Default)]
pub struct Block {
    end: u32,
    /// The byte offset of each word.
    pub offsets: Vec<u32>,
    pub leaves: Vec<(String, Type, MemberLayout)>,
}

impl Block {
    pub fn size(&self) -> u32 {
        self.end.next_multiple_of(VEC4)
    }

    pub fn add(&mut self, name: &str, ty: &Type, row_major: bool) {
        let alignment = alignment(ty, row_major);
        self.end = self.end.next_multiple_of(alignment);
        match (ty, ty.innermost()) {
            (_, Type::Numeric(numeric)) => {
                self.add_leaf(name, ty, *numeric, row_major && numeric.is_matrix(), alignment)
            }
            (Type::Struct(fields), _) => {
                for member in &fields.members {
                    self.add(&format!("{name}.{}", member.name), &member.ty, row_major);
                }
                self.end = self.end.next_multiple_of(alignment);
            }
            (_, element) => {
                (0..ty.array_len().unwrap_or(0))
                    .for_each(|index| self.add(&format!("{name}[{index}]"), element, row_major));
            }
        }
    }

    fn add_leaf(&mut self, name: &str, ty: &Type, numeric: Numeric, row_major: bool, alignment: u32) {
        let (offset, component) = (self.end, 4 * numeric.base.words());
        let matrix_stride = if numeric.is_matrix() { alignment } else { 0 };
        let size = if ty.is_array() || numeric.is_matrix() {
            vectors(numeric, row_major).0 * alignment
        } else {
            4 * numeric.words()
        };
        let (column_step, row_step) = if row_major { (component, matrix_stride) } else { (matrix_stride, component) };
        for _ in 0..ty.array_len().unwrap_or(1) {
            for index in 0..numeric.components() {
                let (column, row) = (index / u32::from(numeric.rows), index % u32::from(numeric.rows));
                let start = self.end + column * column_step + row * row_step;
                self.offsets.extend((start..start + component).step_by(4));
            }
            self.end += size;
        }
        let array_stride = if ty.is_array() { size } else { 0 };
        self.leaves.push((
            name.to_owned(),
            ty.clone(),
            MemberLayout { offset, array_stride, matrix_stride, row_major },
        ));
    }
}
