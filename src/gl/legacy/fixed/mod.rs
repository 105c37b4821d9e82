//! Fixed function: its state, and the two shader stages that are generated from it.

pub mod fog;
pub mod generate;
pub mod lighting;
pub mod material;
pub mod matrix;
pub mod state_value;
pub mod texture_env;
pub mod texture_gen;
pub mod transform;
pub mod trigonometry;

use crate::gl::base::prelude::*;
use crate::gl::context::query::Row;

impl Units {
    pub fn lod_bias(&self, unit: usize) -> f32 {
        self.environments.get(unit).lod_bias
    }
}

#[derive(Default)]
pub struct FixedFunction {
    pub matrices: transform::Matrices,
    pub transform: transform::Transform,
    pub lighting: lighting::Lighting,
    pub fog: fog::Fog,
    pub units: Units,
    /// A bit for each material attribute that the vertices being drawn carry themselves.
    pub varying_materials: u16,
}

#[derive(Clone, Default)]
pub struct Units {
    environments: texture_env::Environments,
    /// For each of s, t, r and q.
    pub generators: [texture_gen::Generators; limits::TEXTURE_COORDS],
    pub coord_replace: [bool; limits::TEXTURE_COORDS],
}

fn color<T: Number>(values: In<T>) -> GlResult<[f32; 4]> {
    Ok(values.array()?.map(T::to_normalized))
}

/// A scalar parameter, which must be in `range`.
fn bounded<T: Number>(pname: u32, values: In<T>, range: std::ops::RangeInclusive<f32>) -> GlResult<f32> {
    let value = values.first()?.to_f32();
    require!(range.contains(&value), GL_INVALID_VALUE, "{} is {value}, and must be in {range:?}", Named(pname));
    Ok(value)
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAX_TEXTURE_UNITS, |_| limits::TEXTURE_COORDS.into()),
    Row::new(GL_MAX_TEXTURE_COORDS, |_| limits::TEXTURE_COORDS.into()),
];
