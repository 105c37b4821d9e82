//! What a shader declares about its stage as a whole.

use std::collections::BTreeMap;

use crate::Slot;

#[derive(Clone, Debug)]
pub enum Layout {
    Vertex,
    TessControl { output_vertices: u32 },
    TessEvaluation(TessLayout),
    Geometry(GeometryLayout),
    Fragment(FragmentLayout),
    Compute(ComputeLayout),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ComputeLayout {
    /// The invocations of a work group along each axis. None is zero.
    pub local_size: [u32; 3],
    /// The size of [`crate::Memory::Shared`], a multiple of four.
    pub shared_bytes: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TessLayout {
    pub domain: Domain,
    pub spacing: Spacing,
    pub clockwise: bool,
    pub point_mode: bool,
}

impl TessLayout {
    pub fn primitive(self) -> Primitive {
        match self.domain {
            _ if self.point_mode => Primitive::Point,
            Domain::Isolines => Primitive::Line,
            Domain::Triangles | Domain::Quads => Primitive::Triangle,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Isolines,
    Triangles,
    Quads,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GeometryLayout {
    /// 1, 2 or 3, or with adjacency 4 or 6.
    pub input_vertices: u32,
    /// Points, or strips of lines or triangles.
    pub output: Primitive,
    pub max_vertices: u32,
    pub invocations: u32,
}

/// Its value is its number of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Point = 1,
    Line = 2,
    Triangle = 3,
}

#[derive(Clone, Debug, Default)]
pub struct FragmentLayout {
    /// An input that is not here is smooth, or follows the shade model if it is a built-in colour.
    pub inputs: BTreeMap<Slot, Varying>,
    /// Colour 0 goes to every target, as `gl_FragColor` does.
    pub broadcast_color: bool,
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
    /// The stencil and depth tests, their writes and occlusion counts all come before the shader, which does not run for
    /// what fails. A depth that it writes is ignored. Without this, a shader that writes memory runs before the tests.
    pub early_tests: bool,
    /// `SampleMaskIn` has only the samples that passed the early tests.
    pub post_depth_coverage: bool,
    /// The [`AdvancedBlend::bit`] of each equation that it may be blended with.
    pub blend_support: u16,
}

/// The equations of KHR_blend_equation_advanced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AdvancedBlend {
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Hue,
    Saturation,
    Color,
    Luminosity,
}

impl AdvancedBlend {
    pub const ALL: [AdvancedBlend; 15] = {
        use AdvancedBlend::*;
        [
            Multiply, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn, HardLight, SoftLight, Difference,
            Exclusion, Hue, Saturation, Color, Luminosity,
        ]
    };

    pub fn bit(self) -> u16 {
        1 << self as u16
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Varying {
    /// `None` when the shader does not say.
    pub interpolation: Option<Interpolation>,
    pub sampling: Sampling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interpolation {
    Smooth,
    Flat,
    NoPerspective,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sampling {
    #[default]
    Center,
    Centroid,
    Sample,
}
