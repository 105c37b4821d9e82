//! The names of types.

use std::fmt;

use tilegl_interface::{Dimensions, ImageShape, Sampler, TexelType};

use super::{Numeric, Type};

/// How names spell each shape. A spelling comes before those that it starts with.
pub const SAMPLER_SHAPES: [(&str, Dimensions); 8] = [
    ("2DRect", Dimensions::Rectangle),
    ("2DMS", Dimensions::Multisample),
    ("1D", Dimensions::One),
    ("2D", Dimensions::Two),
    ("3D", Dimensions::Three),
    ("Cube", Dimensions::Cube),
    ("Buffer", Dimensions::Buffer),
    ("ExternalOES", Dimensions::External),
];

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Type::Void => out.write_str("void"),
            Type::Numeric(Numeric { base, rows, columns }) => {
                let scalar = ["bool", "int", "uint", "float", "double", "int64_t", "uint64_t"][base as usize];
                let prefix = ["b", "i", "u", "", "d", "i64", "u64"][base as usize];
                match (columns, rows) {
                    (1, 1) => out.write_str(scalar),
                    (1, _) => write!(out, "{prefix}vec{rows}"),
                    _ if columns == rows => write!(out, "{prefix}mat{rows}"),
                    _ => write!(out, "{prefix}mat{columns}x{rows}"),
                }
            }
            Type::Sampler(Sampler { dimensions, arrayed, shadow, texel }) => {
                write_opaque(out, "sampler", ImageShape { dimensions, arrayed, texel })?;
                out.write_str(if shadow { "Shadow" } else { "" })
            }
            Type::Image(shape) => write_opaque(out, "image", shape),
            Type::Counter => out.write_str("atomic_uint"),
            Type::Struct(ref fields) => out.write_str(&fields.name),
            Type::Array(..) => {
                self.innermost().fmt(out)?;
                self.dimensions()
                    .try_for_each(|len| if len == 0 { out.write_str("[]") } else { write!(out, "[{len}]") })
            }
            Type::Subroutine(ref name) => out.write_str(name),
        }
    }
}

fn write_opaque(out: &mut fmt::Formatter, kind: &str, shape: ImageShape) -> fmt::Result {
    let prefix = match shape.texel {
        TexelType::Float => "",
        TexelType::Int => "i",
        TexelType::Uint => "u",
    };
    let spelling = SAMPLER_SHAPES.iter().find(|known| known.1 == shape.dimensions).map_or("", |known| known.0);
    write!(out, "{prefix}{kind}{spelling}{}", if shape.arrayed { "Array" } else { "" })
}
