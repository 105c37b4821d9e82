//! The state that says how to sample, in a texture or in a sampler object (GL 4.6 §8.2).

use tilegl_raster::sample::{Comparison, Filter, MAX_ANISOTROPY, Modes, Reduction, Sampling, Swizzle, Wrap};
use tilegl_raster::state::Compare;

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::{from_gl, name_in, to_gl};

const FILTERS: &[(u32, Filter)] = &[(GL_NEAREST, Filter::Nearest), (GL_LINEAR, Filter::Linear)];

const MINIFY_FILTERS: &[(u32, (Filter, Option<Filter>))] = &[
    (GL_NEAREST, (Filter::Nearest, None)),
    (GL_LINEAR, (Filter::Linear, None)),
    (GL_NEAREST_MIPMAP_NEAREST, (Filter::Nearest, Some(Filter::Nearest))),
    (GL_LINEAR_MIPMAP_NEAREST, (Filter::Linear, Some(Filter::Nearest))),
    (GL_NEAREST_MIPMAP_LINEAR, (Filter::Nearest, Some(Filter::Linear))),
    (GL_LINEAR_MIPMAP_LINEAR, (Filter::Linear, Some(Filter::Linear))),
];

const WRAPS: &[(u32, Wrap, Feature)] = &[
    (GL_REPEAT, Wrap::Repeat, Feature::Base),
    (GL_MIRRORED_REPEAT, Wrap::Mirror, Feature::Base),
    (GL_CLAMP_TO_EDGE, Wrap::Edge, Feature::Base),
    (GL_CLAMP_TO_BORDER, Wrap::Border, Feature::Shaders),
    (GL_CLAMP, Wrap::HalfBorder, Feature::Borders),
    (GL_MIRROR_CLAMP_TO_EDGE, Wrap::MirrorEdge, Feature::Shaders),
    (GL_MIRROR_CLAMP_TO_BORDER_EXT, Wrap::MirrorBorder, Feature::Desktop),
    (GL_MIRROR_CLAMP_EXT, Wrap::MirrorHalfBorder, Feature::Desktop),
];

const REDUCTIONS: &[(u32, Reduction)] =
    &[(GL_WEIGHTED_AVERAGE_ARB, Reduction::Mean), (GL_MIN, Reduction::Least), (GL_MAX, Reduction::Greatest)];

pub const COMPARES: &[(u32, Compare)] = &[
    (GL_NEVER, Compare::Never),
    (GL_LESS, Compare::Less),
    (GL_EQUAL, Compare::Equal),
    (GL_LEQUAL, Compare::LessEqual),
    (GL_GREATER, Compare::Greater),
    (GL_NOTEQUAL, Compare::NotEqual),
    (GL_GEQUAL, Compare::GreaterEqual),
    (GL_ALWAYS, Compare::Always),
];

#[derive(Clone, Copy, PartialEq)]
pub struct SamplerState {
    pub(super) magnify: Filter,
    /// Within a level, and between levels.
    pub(super) minify: (Filter, Option<Filter>),
    pub(super) wrap: [Wrap; 3],
    pub(super) lod_bias: f32,
    pub(super) decodes_srgb: bool,
    pub(super) compares: bool,
    compare_function: Compare,
    reduction: Reduction,
    seamless: bool,
    lod_range: [f32; 2],
    anisotropy: f32,
    /// Floats, or integers if they were given as such.
    border: [u32; 4],
}

impl Default for SamplerState {
    fn default() -> SamplerState {
        SamplerState {
            magnify: Filter::Linear,
            minify: (Filter::Nearest, Some(Filter::Linear)),
            wrap: [Wrap::Repeat; 3],
            lod_bias: 0.0,
            decodes_srgb: true,
            compares: false,
            compare_function: Compare::LessEqual,
            reduction: Reduction::Mean,
            seamless: false,
            lod_range: [-1000.0, 1000.0],
            anisotropy: 1.0,
            border: [0; 4],
        }
    }
}

/// How a command's integers stand for a border colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Border {
    Normalized,
    /// As they are, for integer textures.
    Integer,
}

fn wrap_axis(pname: u32) -> usize {
    if pname == GL_TEXTURE_WRAP_R { 2 } else { (pname - GL_TEXTURE_WRAP_S) as usize }
}

impl SamplerState {
    pub fn set<T: Number>(&mut self, pname: u32, values: In<T>, border: Border, api: &Api) -> GlResult {
        api.admit_texture_parameter(pname)?;
        let (name, number) = values.first().map(|value| (value.to_enum(), value.to_f32()))?;
        match pname {
            GL_TEXTURE_MAG_FILTER => self.magnify = from_gl(FILTERS, "the filter", name)?,
            GL_TEXTURE_MIN_FILTER => self.minify = from_gl(MINIFY_FILTERS, "the filter", name)?,
            GL_TEXTURE_WRAP_S | GL_TEXTURE_WRAP_T | GL_TEXTURE_WRAP_R => {
                let row = WRAPS.iter().find(|row| row.0 == name && api.has(row.2));
                self.wrap[wrap_axis(pname)] = row.ok_or_else(|| GlError::bad_enum("the wrap mode", name))?.1;
            }
            GL_TEXTURE_REDUCTION_MODE_ARB => self.reduction = from_gl(REDUCTIONS, "the mode", name)?,
            GL_TEXTURE_CUBE_MAP_SEAMLESS => {
                require!(name <= 1, GL_INVALID_VALUE, "the value is {name}, and must be true or false");
                self.seamless = name == 1;
            }
            GL_TEXTURE_MIN_LOD => self.lod_range[0] = number,
            GL_TEXTURE_MAX_LOD => self.lod_range[1] = number,
            GL_TEXTURE_LOD_BIAS => self.lod_bias = number,
            GL_TEXTURE_COMPARE_MODE => {
                self.compares = one_of("the mode", name, &[GL_NONE, GL_COMPARE_REF_TO_TEXTURE])? != GL_NONE;
            }
            GL_TEXTURE_COMPARE_FUNC => self.compare_function = from_gl(COMPARES, "the function", name)?,
            GL_TEXTURE_SRGB_DECODE_EXT => {
                self.decodes_srgb = one_of("the mode", name, &[GL_DECODE_EXT, GL_SKIP_DECODE_EXT])? == GL_DECODE_EXT;
            }
            GL_TEXTURE_MAX_ANISOTROPY => {
                require!(number >= 1.0, GL_INVALID_VALUE, "the anisotropy is {number}, and must be at least 1");
                self.anisotropy = number.min(MAX_ANISOTROPY);
            }
            GL_TEXTURE_BORDER_COLOR if border == Border::Integer => self.border = values.array()?.map(T::to_enum),
            GL_TEXTURE_BORDER_COLOR => self.border = values.array()?.map(|value| value.to_normalized().to_bits()),
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }

    pub fn get<T: Number>(&self, api: &Api, pname: u32, border: Border, out: Out<T>) -> GlResult {
        api.admit_texture_parameter(pname)?;
        match (pname, border) {
            (GL_TEXTURE_BORDER_COLOR, Border::Integer) => out.write(self.border.map(T::from_mask)),
            _ => self.values(pname)?.write(out),
        }
        Ok(())
    }

    pub fn values(&self, pname: u32) -> GlResult<Values> {
        Ok(match pname {
            GL_TEXTURE_MAG_FILTER => to_gl(FILTERS, self.magnify),
            GL_TEXTURE_MIN_FILTER => to_gl(MINIFY_FILTERS, self.minify),
            GL_TEXTURE_WRAP_S | GL_TEXTURE_WRAP_T | GL_TEXTURE_WRAP_R => {
                WRAPS.iter().find(|row| row.1 == self.wrap[wrap_axis(pname)]).map_or(GL_NONE, |row| row.0).into()
            }
            GL_TEXTURE_REDUCTION_MODE_ARB => to_gl(REDUCTIONS, self.reduction),
            GL_TEXTURE_CUBE_MAP_SEAMLESS => self.seamless.into(),
            GL_TEXTURE_MIN_LOD => self.lod_range[0].into(),
            GL_TEXTURE_MAX_LOD => self.lod_range[1].into(),
            GL_TEXTURE_LOD_BIAS => self.lod_bias.into(),
            GL_TEXTURE_COMPARE_MODE => if self.compares { GL_COMPARE_REF_TO_TEXTURE } else { GL_NONE }.into(),
            GL_TEXTURE_COMPARE_FUNC => to_gl(COMPARES, self.compare_function),
            GL_TEXTURE_SRGB_DECODE_EXT => if self.decodes_srgb { GL_DECODE_EXT } else { GL_SKIP_DECODE_EXT }.into(),
            GL_TEXTURE_MAX_ANISOTROPY => self.anisotropy.into(),
            GL_TEXTURE_BORDER_COLOR => Values::normalized(self.border()),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }

    pub fn border(&self) -> [f32; 4] {
        self.border.map(f32::from_bits)
    }

    pub fn is_nearest(&self) -> bool {
        self.magnify == Filter::Nearest && matches!(self.minify, (Filter::Nearest, None | Some(Filter::Nearest)))
    }

    /// With the identity for what only a texture or a context decides.
    pub fn sampling(&self) -> Sampling {
        // The three low bits of a comparison's enum say whether less, equal and greater pass.
        let [less, equal, greater] = [1, 2, 4].map(|bit| name_in(COMPARES, self.compare_function) & bit != 0);
        let modes = Modes {
            magnify: self.magnify,
            minify: self.minify.0,
            mipmap: self.minify.1,
            wrap: self.wrap,
            compare: self.compares.then_some(Comparison { less, equal, greater }),
            reduction: self.reduction,
            swizzle: Swizzle::IDENTITY,
            seamless: self.seamless,
            framed: false,
        };
        let SamplerState { lod_range, lod_bias, anisotropy, border, .. } = *self;
        Sampling { modes, lod_range, lod_bias, anisotropy, border }
    }
}

pub struct SamplerObject {
    name: u32,
    state: SamplerState,
}

getters!(SamplerObject { name: u32, state: SamplerState });

impl SamplerObject {
    pub fn new(name: u32) -> SamplerObject {
        SamplerObject { name, state: SamplerState::default() }
    }

    pub fn set_parameter<T: Number>(&mut self, api: &Api, pname: u32, values: In<T>, border: Border) -> GlResult {
        self.state.set(pname, values, border, api)
    }
}
