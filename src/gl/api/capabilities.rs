//! The names that `glEnable` takes.

use std::ops::RangeInclusive;

use super::Api;
use super::features::Feature;
use crate::gl::base::prelude::*;

/// Capabilities with neighbouring enums.
struct CapabilityRow {
    enums: RangeInclusive<u32>,
    feature: Feature,
    /// The attribute group that saves it, beside `GL_ENABLE_BIT`. With `GL_NONE`, neither does.
    group: u32,
}

macro_rules! capabilities {
    ($($feature:ident $group:ident: $($first:ident $(..= $last:ident)?),*;)*) => {
        const CAPABILITIES: &[CapabilityRow] = &[$($(CapabilityRow {
            enums: $first..=*[$first $(, $last)?].last().unwrap(),
            feature: Feature::$feature,
            group: $group,
        },)*)*];
    };
}

capabilities! {
    Base GL_COLOR_BUFFER_BIT: GL_BLEND, GL_DITHER, GL_COLOR_LOGIC_OP, GL_FRAMEBUFFER_SRGB;
    AdvancedBlending GL_COLOR_BUFFER_BIT: GL_BLEND_ADVANCED_COHERENT_KHR;
    FixedFunction GL_COLOR_BUFFER_BIT: GL_ALPHA_TEST, GL_INDEX_LOGIC_OP;
    Base GL_DEPTH_BUFFER_BIT: GL_DEPTH_TEST;
    Base GL_STENCIL_BUFFER_BIT: GL_STENCIL_TEST;
    FixedFunction GL_STENCIL_BUFFER_BIT: GL_STENCIL_TEST_TWO_SIDE_EXT;
    Base GL_SCISSOR_BIT: GL_SCISSOR_TEST;
    Base GL_POLYGON_BIT: GL_CULL_FACE, GL_POLYGON_SMOOTH, GL_POLYGON_OFFSET_FILL,
        GL_POLYGON_OFFSET_POINT..=GL_POLYGON_OFFSET_LINE;
    FixedFunction GL_POLYGON_BIT: GL_POLYGON_STIPPLE;
    Base GL_LINE_BIT: GL_LINE_SMOOTH;
    FixedFunction GL_LINE_BIT: GL_LINE_STIPPLE;
    FixedFunction GL_POINT_BIT: GL_POINT_SMOOTH, GL_POINT_SPRITE;
    Base GL_MULTISAMPLE_BIT: GL_MULTISAMPLE..=GL_SAMPLE_COVERAGE, GL_SAMPLE_SHADING;
    Base GL_TRANSFORM_BIT: GL_CLIP_DISTANCE0..=GL_CLIP_DISTANCE7, GL_DEPTH_CLAMP;
    FixedFunction GL_TRANSFORM_BIT: GL_NORMALIZE, GL_RESCALE_NORMAL;
    FixedFunction GL_LIGHTING_BIT: GL_LIGHTING, GL_COLOR_MATERIAL, GL_LIGHT0..=GL_LIGHT7;
    FixedFunction GL_FOG_BIT: GL_FOG, GL_COLOR_SUM;
    FixedFunction GL_EVAL_BIT: GL_AUTO_NORMAL, GL_MAP1_COLOR_4..=GL_MAP1_VERTEX_4, GL_MAP2_COLOR_4..=GL_MAP2_VERTEX_4;
    Base GL_ENABLE_BIT: GL_PROGRAM_POINT_SIZE;
    FixedFunction GL_ENABLE_BIT: GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB, GL_VERTEX_PROGRAM_TWO_SIDE;
    Base GL_NONE: GL_PRIMITIVE_RESTART, GL_RASTERIZER_DISCARD, GL_SAMPLE_MASK, GL_TEXTURE_CUBE_MAP_SEAMLESS,
        GL_DEBUG_OUTPUT, GL_DEBUG_OUTPUT_SYNCHRONOUS;
    FromEs3 GL_NONE: GL_PRIMITIVE_RESTART_FIXED_INDEX;
}

/// A capability that has no texture unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Capability {
    name: u32,
    group: u32,
}

getters!(Capability { name: u32, group: u32 });

impl Capability {
    pub const PRIMITIVE_RESTART: Capability = Capability { name: GL_PRIMITIVE_RESTART, group: GL_NONE };

    pub fn parse(api: &Api, name: u32) -> GlResult<Capability> {
        let row = CAPABILITIES.iter().find(|row| row.enums.contains(&name) && api.has(row.feature) && api.knows(name));
        row.map(|row| Capability { name, group: row.group }).ok_or_else(|| GlError::bad_enum("cap", name))
    }

    pub fn all() -> impl Iterator<Item = Capability> {
        CAPABILITIES.iter().flat_map(|row| row.enums.clone().map(|name| Capability { name, group: row.group }))
    }
}
