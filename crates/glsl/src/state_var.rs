//! The GL state that a shader can read without declaring it.
//!
//! GLSL's built-in uniforms, ARB programs' bindings and fixed function all name state this way. A shader lists what it
//! reads, and entry `i` of the list is the four floats at byte `16 * i` of [`Space::State`].

use tilegl_interface::{Ask, Space};
use tilegl_shader::{Builder, Float};

/// Four floats of GL state. Indices are lights, texture units, planes or parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StateVar {
    /// One column. A row is a column of the transpose.
    Matrix {
        matrix: MatrixName,
        inverse: bool,
        transpose: bool,
        column: u8,
    },
    /// `(near, far, far - near, 1)` of viewport 0.
    DepthRange,
    /// `(scale, 0, 0, 1)`: the factor of `GL_RESCALE_NORMAL`.
    NormalScale,
    /// In eye space.
    ClipPlane(u8),
    /// `(size, min, max, fade threshold)`.
    PointSize,
    /// `(constant, linear, quadratic, 1)`.
    PointAttenuation,
    Material(Side, MaterialColor),
    /// `(shininess, 0, 0, 1)`.
    Shininess(Side),
    Light(u8, LightColor),
    /// In eye space.
    LightPosition(u8),
    /// The unit vector halfway between the light's direction and +z, with w = 1.
    LightHalfVector(u8),
    /// `(x, y, z, cos(cutoff))`, in eye space.
    SpotDirection(u8),
    /// `(cutoff in degrees, 0, 0, 1)`.
    SpotCutoff(u8),
    /// `(constant, linear, quadratic, spot exponent)`.
    LightAttenuation(u8),
    /// The light's colour times the material's, with the material's alpha.
    LightProduct(u8, Side, LightColor),
    LightModelAmbient,
    /// Emission plus ambient times the model's ambient, with the diffuse alpha.
    SceneColor(Side),
    TextureEnvColor(u8),
    /// A texture unit, and a coordinate from 0 (s) to 3 (q).
    EyePlane(u8, u8),
    ObjectPlane(u8, u8),
    FogColor,
    /// `(density, start, end, 1 / (end - start))`.
    FogParameters,
    /// `program.env[i]` of the stage that reads it.
    ProgramEnv(u16),
    /// `program.local[i]` of the program that reads it.
    ProgramLocal(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatrixName {
    ModelView,
    Projection,
    ModelViewProjection,
    Texture(u8),
    /// `GL_MATRIXi_ARB`.
    Program(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Front,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaterialColor {
    Ambient,
    Diffuse,
    Specular,
    Emission,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LightColor {
    Ambient,
    Diffuse,
    Specular,
}

/// The state that one shader reads, in the order of its [`Space::State`].
#[derive(Clone, Debug, Default)]
pub struct StateList(Vec<StateVar>);

impl StateList {
    pub fn vars(&self) -> &[StateVar] {
        &self.0
    }

    /// Appends entries side by side, for an array with a dynamic index. Returns the byte offset of the first.
    pub fn append(&mut self, vars: impl IntoIterator<Item = StateVar>) -> u32 {
        let offset = self.0.len() as u32 * 16;
        self.0.extend(vars);
        offset
    }

    pub fn load<'b>(&mut self, b: &'b Builder, var: StateVar) -> [Float<'b>; 4] {
        let known = self.0.iter().position(|&other| other == var);
        let offset = known.map_or_else(|| self.append([var]), |index| index as u32 * 16);
        [0, 4, 8, 12].map(|component| b.uniform(Space::State, b.uint(offset + component)).as_float())
    }

    /// A matrix times a column. Every kind of vertex shader transforms with this, so their positions agree exactly.
    pub fn transform<'b>(&mut self, b: &'b Builder, matrix: MatrixName, vector: [Float<'b>; 4]) -> [Float<'b>; 4] {
        let columns = [0, 1, 2, 3]
            .map(|column| self.load(b, StateVar::Matrix { matrix, inverse: false, transpose: false, column }));
        [0, 1, 2, 3].map(|row| Float::dot(&columns.map(|column| column[row]), &vector))
    }
}
