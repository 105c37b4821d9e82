//! `glEnable` and its relatives.

use std::ops::RangeInclusive;

use super::ContextOptions;
use super::prelude::*;

/// One row of capabilities with neighbouring enums.
struct Capability {
    enums: RangeInclusive<u32>,
    compatibility_only: bool,
    /// The attribute group that saves it, beside `GL_ENABLE_BIT`. With `GL_NONE`, neither does.
    group: u32,
}

macro_rules! capabilities {
    ($($compatibility_only:literal $group:ident: $($first:ident $(..= $last:ident)?),*;)*) => {
        const CAPABILITIES: &[Capability] = &[$($(Capability {
            enums: $first..=*[$first $(, $last)?].last().unwrap(),
            compatibility_only: $compatibility_only,
            group: $group,
        },)*)*];
    };
}

capabilities! {
    false GL_COLOR_BUFFER_BIT: GL_BLEND, GL_DITHER, GL_COLOR_LOGIC_OP, GL_FRAMEBUFFER_SRGB;
    true GL_COLOR_BUFFER_BIT: GL_ALPHA_TEST, GL_INDEX_LOGIC_OP;
    false GL_DEPTH_BUFFER_BIT: GL_DEPTH_TEST;
    false GL_STENCIL_BUFFER_BIT: GL_STENCIL_TEST;
    true GL_STENCIL_BUFFER_BIT: GL_STENCIL_TEST_TWO_SIDE_EXT;
    false GL_SCISSOR_BIT: GL_SCISSOR_TEST;
    false GL_POLYGON_BIT: GL_CULL_FACE, GL_POLYGON_SMOOTH, GL_POLYGON_OFFSET_FILL,
        GL_POLYGON_OFFSET_POINT..=GL_POLYGON_OFFSET_LINE;
    true GL_POLYGON_BIT: GL_POLYGON_STIPPLE;
    false GL_LINE_BIT: GL_LINE_SMOOTH;
    true GL_LINE_BIT: GL_LINE_STIPPLE;
    true GL_POINT_BIT: GL_POINT_SMOOTH, GL_POINT_SPRITE;
    false GL_MULTISAMPLE_BIT: GL_MULTISAMPLE..=GL_SAMPLE_COVERAGE, GL_SAMPLE_SHADING;
    false GL_TRANSFORM_BIT: GL_CLIP_DISTANCE0..=GL_CLIP_DISTANCE7, GL_DEPTH_CLAMP;
    true GL_TRANSFORM_BIT: GL_NORMALIZE, GL_RESCALE_NORMAL;
    true GL_LIGHTING_BIT: GL_LIGHTING, GL_COLOR_MATERIAL, GL_LIGHT0..=GL_LIGHT7;
    true GL_FOG_BIT: GL_FOG, GL_COLOR_SUM;
    true GL_EVAL_BIT: GL_AUTO_NORMAL, GL_MAP1_COLOR_4..=GL_MAP1_VERTEX_4, GL_MAP2_COLOR_4..=GL_MAP2_VERTEX_4;
    false GL_ENABLE_BIT: GL_PROGRAM_POINT_SIZE;
    true GL_ENABLE_BIT: GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB, GL_VERTEX_PROGRAM_TWO_SIDE;
    false GL_NONE: GL_PRIMITIVE_RESTART, GL_RASTERIZER_DISCARD, GL_SAMPLE_MASK, GL_TEXTURE_CUBE_MAP_SEAMLESS,
        GL_DEBUG_OUTPUT, GL_DEBUG_OUTPUT_SYNCHRONOUS;
}

/// The capabilities that texture units have. Only units with texture coordinates can generate them.
const PER_UNIT: [u32; 9] = [
    GL_TEXTURE_CUBE_MAP,
    GL_TEXTURE_3D,
    GL_TEXTURE_RECTANGLE,
    GL_TEXTURE_2D,
    GL_TEXTURE_1D,
    GL_TEXTURE_GEN_S,
    GL_TEXTURE_GEN_T,
    GL_TEXTURE_GEN_R,
    GL_TEXTURE_GEN_Q,
];

#[derive(Clone)]
pub struct Capabilities {
    /// A bit for each enum, so that a draw tests one with a single load.
    bits: Box<[u64; GL_DEBUG_OUTPUT as usize / 64 + 1]>,
    /// A bit for each draw buffer.
    pub blend: u32,
    /// A bit for each viewport.
    pub scissor: u32,
    /// For each unit, a bit for each entry of [`PER_UNIT`].
    pub units: [u32; limits::TEXTURE_UNITS],
}

fn assign(bits: &mut u32, which: u32, on: bool) {
    *bits = if on { *bits | which } else { *bits & !which };
}

impl Capabilities {
    pub(super) fn new(options: ContextOptions) -> Capabilities {
        let mut enabled = Capabilities { bits: Box::new([0; _]), blend: 0, scissor: 0, units: [0; _] };
        enabled.set(GL_DITHER, true);
        enabled.set(GL_MULTISAMPLE, true);
        enabled.set(GL_DEBUG_OUTPUT, options.debug);
        enabled
    }

    /// For a capability that has no index or unit.
    #[inline]
    pub fn has(&self, capability: u32) -> bool {
        self.bits[capability as usize / 64] >> (capability % 64) & 1 != 0
    }

    /// For one of [`PER_UNIT`].
    pub fn unit_has(&self, unit: usize, capability: u32) -> bool {
        PER_UNIT.iter().position(|&known| known == capability).is_some_and(|bit| self.units[unit] >> bit & 1 != 0)
    }

    pub fn set(&mut self, capability: u32, on: bool) {
        if let Some((bits, count)) = self.indexed(capability) {
            return assign(bits, (1 << count) - 1, on);
        }
        let word = &mut self.bits[capability as usize / 64];
        *word = *word & !(1 << (capability % 64)) | u64::from(on) << (capability % 64);
    }

    /// Takes from `saved` the capabilities of the attribute groups in `groups`.
    pub fn restore(&mut self, saved: &Capabilities, groups: u32) {
        let covers = |group| group != GL_NONE && groups & (group | GL_ENABLE_BIT) != 0;
        for capability in CAPABILITIES.iter().filter(|row| covers(row.group)).flat_map(|row| row.enums.clone()) {
            match capability {
                GL_BLEND => self.blend = saved.blend,
                GL_SCISSOR_TEST => self.scissor = saved.scissor,
                _ => self.set(capability, saved.has(capability)),
            }
        }
        if covers(GL_TEXTURE_BIT) {
            self.units = saved.units;
        }
    }

    fn indexed(&mut self, capability: u32) -> Option<(&mut u32, usize)> {
        match capability {
            GL_BLEND => Some((&mut self.blend, limits::DRAW_BUFFERS)),
            GL_SCISSOR_TEST => Some((&mut self.scissor, limits::VIEWPORTS)),
            _ => None,
        }
    }

    fn indexed_bit(&mut self, capability: u32, index: u32) -> GlResult<(&mut u32, u32)> {
        let (bits, count) = self.indexed(capability).ok_or_else(|| GlError::bad_enum("target", capability))?;
        Ok((bits, 1 << below("index", index, count)?))
    }
}

impl Context {
    #[doc(alias = "glEnable")]
    pub fn enable(&mut self, capability: u32) -> GlResult {
        self.set_capability(capability, true)
    }

    #[doc(alias = "glDisable")]
    pub fn disable(&mut self, capability: u32) -> GlResult {
        self.set_capability(capability, false)
    }

    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&mut self, capability: u32) -> GlResult<bool> {
        if let Some((unit, bit)) = self.unit_capability(capability)? {
            return Ok(self.enabled.units[unit] & bit != 0);
        }
        if let Some(on) = self.client_state(capability) {
            return Ok(on);
        }
        self.check_capability(capability)?;
        Ok(self
            .enabled
            .indexed(capability)
            .map(|(bits, _)| *bits & 1 != 0)
            .unwrap_or_else(|| self.enabled.has(capability)))
    }

    #[doc(alias = "glEnablei")]
    pub fn enable_indexed(&mut self, capability: u32, index: u32) -> GlResult {
        self.enabled.indexed_bit(capability, index).map(|(bits, bit)| assign(bits, bit, true))
    }

    #[doc(alias = "glDisablei")]
    pub fn disable_indexed(&mut self, capability: u32, index: u32) -> GlResult {
        self.enabled.indexed_bit(capability, index).map(|(bits, bit)| assign(bits, bit, false))
    }

    #[doc(alias = "glIsEnabledi")]
    pub fn is_enabled_indexed(&mut self, capability: u32, index: u32) -> GlResult<bool> {
        self.enabled.indexed_bit(capability, index).map(|(bits, bit)| *bits & bit != 0)
    }

    fn set_capability(&mut self, capability: u32, on: bool) -> GlResult {
        if let Some((unit, bit)) = self.unit_capability(capability)? {
            assign(&mut self.enabled.units[unit], bit, on);
        } else if self.client_state(capability).is_some() {
            // EXT_vertex_array has no `glEnableClientState`.
            self.set_client_state(capability, on)?;
        } else {
            self.check_capability(capability)?;
            if capability == GL_COLOR_MATERIAL {
                self.store_tracked_materials();
            }
            self.enabled.set(capability, on);
        }
        Ok(())
    }

    fn check_capability(&self, capability: u32) -> GlResult {
        let row = CAPABILITIES.iter().find(|row| row.enums.contains(&capability));
        let known = row.is_some_and(|row| self.is_compatibility() || !row.compatibility_only);
        if known { Ok(()) } else { Err(GlError::bad_enum("cap", capability)) }
    }

    /// The active unit and the capability's bit, if it is one that units have.
    fn unit_capability(&self, capability: u32) -> GlResult<Option<(usize, u32)>> {
        let position = PER_UNIT.iter().position(|&known| known == capability).filter(|_| self.is_compatibility());
        let Some(position) = position else { return Ok(None) };
        let generates = matches!(capability, GL_TEXTURE_GEN_S..=GL_TEXTURE_GEN_Q);
        let unit = if generates { self.coordinate_unit()? } else { self.active_texture };
        Ok(Some((unit, 1 << position)))
    }
}
