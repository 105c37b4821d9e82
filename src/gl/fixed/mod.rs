//! Fixed function: its state, and the two shader stages that are generated from it.

mod fog;
mod generate;
pub mod lighting;
mod material;
pub mod matrix;
mod state_value;
mod texture_env;
mod texture_gen;
pub mod transform;
mod trigonometry;

pub use fog::{Fog, QUERIES as FOG_QUERIES};
pub use material::MATERIALS;

use super::prelude::*;

#[derive(Default)]
pub struct FixedFunction {
    pub matrices: transform::Matrices,
    pub transform: transform::Transform,
    pub lighting: lighting::Lighting,
    pub fog: Fog,
    pub units: Units,
    /// A bit for each material attribute that the vertices being drawn carry themselves.
    pub varying_materials: u16,
    stages: generate::Cache,
}

#[derive(Clone, Default)]
pub struct Units {
    environments: texture_env::Environments,
    /// For each of s, t, r and q.
    pub generators: [texture_gen::Generators; limits::TEXTURE_COORDS],
    pub coord_replace: [bool; limits::TEXTURE_COORDS],
}

impl Context {
    /// The active texture unit, which must be one with texture coordinates.
    pub fn coordinate_unit(&self) -> GlResult<usize> {
        let unit = self.active_texture;
        require!(unit < limits::TEXTURE_COORDS, GL_INVALID_OPERATION, "texture unit {unit} has no texture coordinates");
        Ok(unit)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAX_TEXTURE_UNITS, |_| limits::TEXTURE_COORDS.into()).compatibility(),
    Row::new(GL_MAX_TEXTURE_COORDS, |_| limits::TEXTURE_COORDS.into()).compatibility(),
];

fn color<T: Number>(values: In<T>) -> GlResult<[f32; 4]> {
    Ok(values.array()?.map(T::to_normalized))
}

/// A scalar parameter, which must be in `range`.
fn bounded<T: Number>(pname: u32, values: In<T>, range: std::ops::RangeInclusive<f32>) -> GlResult<f32> {
    let value = values.first()?.to_f32();
    require!(range.contains(&value), GL_INVALID_VALUE, "{} is {value}, and must be in {range:?}", Named(pname));
    Ok(value)
}
