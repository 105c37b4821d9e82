//! The uniforms of the default block (GL 4.6 §7.6.1).

use tilegl_glsl::limits::{COMBINED_TEXTURE_IMAGE_UNITS, IMAGE_UNITS};
use tilegl_glsl::program::{UniformHome, UniformLocation};
use tilegl_glsl::{Base, Numeric, Program, Type};

use super::executable::Executable;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// All that `glUniform` needs to know about a location.
#[derive(Clone, Copy)]
pub enum Location {
    Invalid,
    Ignored,
    Element(Element),
}

#[derive(Clone, Copy)]
pub struct Element {
    word: u32,
    /// This element and those after it.
    remaining: u32,
    ty: Numeric,
    is_array: bool,
    is_image: bool,
    /// How many there are to choose from, if it names a texture unit or an image unit.
    units: Option<u32>,
}

impl Location {
    pub fn new(program: &Program, location: UniformLocation) -> Location {
        let (uniform, element) = match location {
            UniformLocation::Free => return Location::Invalid,
            UniformLocation::Inactive => return Location::Ignored,
            UniformLocation::Active { uniform, element } => (&program.uniforms[uniform as usize], element),
        };
        let (UniformHome::Default { word, .. }, resource) = (uniform.home, &uniform.resource) else {
            return Location::Invalid;
        };
        Location::Element(Element {
            word: word + element * resource.ty.words(),
            remaining: resource.elements() - element,
            ty: resource.ty.as_numeric().unwrap_or(Numeric::vector(Base::Int, 1)),
            is_array: resource.array_len.is_some(),
            is_image: matches!(resource.ty, Type::Image(_)),
            units: match resource.ty {
                Type::Sampler(_) => Some(COMBINED_TEXTURE_IMAGE_UNITS),
                Type::Image(_) => Some(IMAGE_UNITS),
                _ => None,
            },
        })
    }
}

/// A type in the suffix of `glUniform`.
pub trait Component: Number {
    const BASE: Base;
}

impl Component for f32 {
    const BASE: Base = Base::Float;
}

impl Component for f64 {
    const BASE: Base = Base::Double;
}

impl Component for i32 {
    const BASE: Base = Base::Int;
}

impl Component for u32 {
    const BASE: Base = Base::Uint;
}

impl Component for i64 {
    const BASE: Base = Base::Int64;
}

impl Component for u64 {
    const BASE: Base = Base::Uint64;
}

/// The arguments of any command that sets a uniform.
pub struct Update<'call, T> {
    pub location: i32,
    pub shape: Shape,
    pub count: i32,
    pub transpose: bool,
    pub values: In<'call, T>,
}

impl Executable {
    fn location(&self, location: i32) -> Location {
        self.locations.get(location as usize).copied().unwrap_or(Location::Invalid)
    }

    pub fn update<T: Component>(
        &self,
        api: &Api,
        Update { location, shape, count, transpose, values }: Update<T>,
    ) -> GlResult {
        let count = non_negative("count", count)?;
        let element = match self.location(location) {
            Location::Element(element) => element,
            Location::Invalid if location != -1 => {
                return Err(error!(GL_INVALID_OPERATION, "no uniform has location {location}"));
            }
            _ => return Ok(()),
        };
        let (ty, given) = (element.ty, Numeric { base: T::BASE, rows: shape.size as u8, columns: shape.columns as u8 });
        let suits = ty == given || (ty == given.with_base(Base::Bool) && T::BASE != Base::Double);
        require!(suits, GL_INVALID_OPERATION, "the uniform takes {}, not {}", Type::from(ty), Type::from(given));
        require!(
            count <= 1 || element.is_array,
            GL_INVALID_OPERATION,
            "count is {count}, and the uniform is not an array"
        );
        let values = values.get(count.min(element.remaining as usize) * shape.size * shape.columns)?;
        let source: &[u32] = bytemuck::cast_slice(&values);
        if let Some(units) = element.units {
            require!(
                !element.is_image || api.has(Feature::Desktop),
                GL_INVALID_OPERATION,
                "only its layout can give an image a unit"
            );
            source.iter().try_for_each(|&unit| below("the unit", unit, units as usize).map(drop))?;
        }
        let words = &mut self.words.borrow_mut()[element.word as usize..][..values.len() * ty.base.words() as usize];
        if element.units.is_some() && words != source {
            // Another unit outdates what a draw has bound, which that cell's generation stands for.
            drop(self.block_bindings.borrow_mut());
        }
        if ty.base == Base::Bool {
            words.iter_mut().zip(&*values).for_each(|(word, value)| *word = (value.to_f64() != 0.0).into());
        } else if transpose {
            let (size, components) = (T::BASE.words() as usize, shape.size * shape.columns);
            for (index, target) in words.chunks_mut(size).enumerate() {
                let (start, within) = (index - index % components, index % components);
                target.copy_from_slice(
                    &source[(start + within % shape.size * shape.columns + within / shape.size) * size..][..size],
                );
            }
        } else {
            words.copy_from_slice(source);
        }
        Ok(())
    }

    pub fn read_uniform<T: Number>(&self, location: i32, capacity: i32, out: Out<T>) -> GlResult {
        let Location::Element(Element { word, ty, .. }) = self.location(location) else {
            return Err(error!(GL_INVALID_OPERATION, "no active uniform has location {location}"));
        };
        let size = ty.components() as usize * size_of::<T>();
        require!(
            size as i32 <= capacity,
            GL_INVALID_OPERATION,
            "bufSize is {capacity}, and the uniform takes {size} bytes"
        );
        let words = &self.words.borrow()[word as usize..][..ty.words() as usize];
        let wide = |words: &[u32]| u64::from(words[1]) << 32 | u64::from(words[0]);
        out.write(words.chunks(ty.base.words() as usize).map(|words| match ty.base {
            Base::Float => T::from_float(f32::from_bits(words[0]).into()),
            Base::Double => T::from_float(f64::from_bits(wide(words))),
            Base::Int64 => T::from_integer(wide(words) as i64),
            Base::Uint64 => T::from_unsigned(wide(words)),
            Base::Int => T::from_integer((words[0] as i32).into()),
            Base::Uint | Base::Bool => T::from_integer(words[0].into()),
        }));
        Ok(())
    }
}
