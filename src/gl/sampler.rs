//! The state that says how to sample, in a texture or in a sampler object (GL 4.6 §8.2).

use tilegl_raster::sample::{Comparison, Filter, MAX_ANISOTROPY, Modes, Sampling, Swizzle, Wrap};

use super::names::Object;
use super::prelude::*;
use super::table::{from_gl, to_gl};

const FILTERS: &[(u32, Filter)] = &[(GL_NEAREST, Filter::Nearest), (GL_LINEAR, Filter::Linear)];

const MINIFY_FILTERS: &[(u32, (Filter, Option<Filter>))] = &[
    (GL_NEAREST, (Filter::Nearest, None)),
    (GL_LINEAR, (Filter::Linear, None)),
    (GL_NEAREST_MIPMAP_NEAREST, (Filter::Nearest, Some(Filter::Nearest))),
    (GL_LINEAR_MIPMAP_NEAREST, (Filter::Linear, Some(Filter::Nearest))),
    (GL_NEAREST_MIPMAP_LINEAR, (Filter::Nearest, Some(Filter::Linear))),
    (GL_LINEAR_MIPMAP_LINEAR, (Filter::Linear, Some(Filter::Linear))),
];

/// A core context lacks the first.
const WRAPS: &[(u32, Wrap)] = &[
    (GL_CLAMP, Wrap::HalfBorder),
    (GL_REPEAT, Wrap::Repeat),
    (GL_MIRRORED_REPEAT, Wrap::Mirror),
    (GL_CLAMP_TO_EDGE, Wrap::Edge),
    (GL_CLAMP_TO_BORDER, Wrap::Border),
];

#[derive(Clone, Copy, PartialEq)]
pub struct SamplerState {
    pub magnify: Filter,
    /// Within a level, and between levels.
    pub minify: (Filter, Option<Filter>),
    pub wrap: [Wrap; 3],
    pub lod_bias: f32,
    pub decodes_srgb: bool,
    pub compares: bool,
    compare_function: u32,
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
            compare_function: GL_LEQUAL,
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
    pub fn set<T: Number>(&mut self, pname: u32, values: In<T>, border: Border, is_compatibility: bool) -> GlResult {
        let (name, number) = values.first().map(|value| (value.to_enum(), value.to_f32()))?;
        match pname {
            GL_TEXTURE_MAG_FILTER => self.magnify = from_gl(FILTERS, "the filter", name)?,
            GL_TEXTURE_MIN_FILTER => self.minify = from_gl(MINIFY_FILTERS, "the filter", name)?,
            GL_TEXTURE_WRAP_S | GL_TEXTURE_WRAP_T | GL_TEXTURE_WRAP_R => {
                self.wrap[wrap_axis(pname)] = from_gl(&WRAPS[usize::from(!is_compatibility)..], "the wrap mode", name)?;
            }
            GL_TEXTURE_MIN_LOD => self.lod_range[0] = number,
            GL_TEXTURE_MAX_LOD => self.lod_range[1] = number,
            GL_TEXTURE_LOD_BIAS => self.lod_bias = number,
            GL_TEXTURE_COMPARE_MODE => {
                self.compares = one_of("the mode", name, &[GL_NONE, GL_COMPARE_REF_TO_TEXTURE])? != GL_NONE;
            }
            GL_TEXTURE_COMPARE_FUNC if (GL_NEVER..=GL_ALWAYS).contains(&name) => self.compare_function = name,
            GL_TEXTURE_COMPARE_FUNC => return Err(GlError::bad_enum("the function", name)),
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

    pub fn get<T: Number>(&self, pname: u32, border: Border, out: Out<T>) -> GlResult {
        let values = match pname {
            GL_TEXTURE_MAG_FILTER => to_gl(FILTERS, self.magnify),
            GL_TEXTURE_MIN_FILTER => to_gl(MINIFY_FILTERS, self.minify),
            GL_TEXTURE_WRAP_S | GL_TEXTURE_WRAP_T | GL_TEXTURE_WRAP_R => to_gl(WRAPS, self.wrap[wrap_axis(pname)]),
            GL_TEXTURE_MIN_LOD => self.lod_range[0].into(),
            GL_TEXTURE_MAX_LOD => self.lod_range[1].into(),
            GL_TEXTURE_LOD_BIAS => self.lod_bias.into(),
            GL_TEXTURE_COMPARE_MODE => if self.compares { GL_COMPARE_REF_TO_TEXTURE } else { GL_NONE }.into(),
            GL_TEXTURE_COMPARE_FUNC => self.compare_function.into(),
            GL_TEXTURE_SRGB_DECODE_EXT => if self.decodes_srgb { GL_DECODE_EXT } else { GL_SKIP_DECODE_EXT }.into(),
            GL_TEXTURE_MAX_ANISOTROPY => self.anisotropy.into(),
            GL_TEXTURE_BORDER_COLOR if border == Border::Integer => {
                out.write(self.border.map(T::from_mask));
                return Ok(());
            }
            GL_TEXTURE_BORDER_COLOR => Values::normalized(self.border()),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        values.write(out);
        Ok(())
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
        let [less, equal, greater] = [1, 2, 4].map(|bit| self.compare_function & bit != 0);
        let modes = Modes {
            magnify: self.magnify,
            minify: self.minify.0,
            mipmap: self.minify.1,
            wrap: self.wrap,
            compare: self.compares.then_some(Comparison { less, equal, greater }),
            swizzle: Swizzle::IDENTITY,
            seamless: false,
            framed: false,
        };
        let SamplerState { lod_range, lod_bias, anisotropy, border, .. } = *self;
        Sampling { modes, lod_range, lod_bias, anisotropy, border }
    }
}

pub struct SamplerObject {
    pub name: u32,
    pub state: SamplerState,
}

impl Context {
    #[doc(alias = "glGenSamplers")]
    pub fn gen_samplers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        let count = non_negative("count", count)?;
        require_room(count, 2 * size_of::<SamplerObject>())?;
        names.write((0..count).map(|_| {
            let name = self.shared.samplers.reserve();
            self.shared.samplers.get_or_create(name, || SamplerObject { name, state: SamplerState::default() });
            name
        }));
        Ok(())
    }

    #[doc(alias = "glIsSampler")]
    pub fn is_sampler(&mut self, name: u32) -> bool {
        self.shared.samplers.get(name).is_some()
    }

    #[doc(alias = "glDeleteSamplers")]
    pub fn delete_samplers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("count", count)?)?.iter() {
            self.shared.samplers.remove(name).inspect(|sampler| self.textures.unbind_sampler(sampler));
        }
        Ok(())
    }

    fn named_sampler(&self, name: u32) -> GlResult<Object<SamplerObject>> {
        self.shared.samplers.get(name).ok_or_else(|| error!(GL_INVALID_OPERATION, "{name} is not a sampler"))
    }

    #[doc(alias = "glBindSampler")]
    pub fn bind_sampler(&mut self, unit: u32, name: u32) -> GlResult {
        let unit = below("unit", unit, limits::TEXTURE_UNITS)?;
        let sampler = (name != 0).then(|| self.named_sampler(name)).transpose()?;
        self.textures.bind_sampler(unit, sampler);
        Ok(())
    }

    #[doc(alias = "glSamplerParameter{i,f}{,v}")]
    pub fn sampler_parameter<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.named_sampler(name)?.borrow_mut().state.set(pname, values, Border::Normalized, self.is_compatibility())
    }

    #[doc(alias = "glSamplerParameterI{i,ui}v")]
    pub fn sampler_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.named_sampler(name)?.borrow_mut().state.set(pname, values, Border::Integer, self.is_compatibility())
    }

    #[doc(alias = "glGetSamplerParameter{i,f}v")]
    pub fn get_sampler_parameter<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.named_sampler(name)?.borrow().state.get(pname, Border::Normalized, out)
    }

    #[doc(alias = "glGetSamplerParameterI{i,ui}v")]
    pub fn get_sampler_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.named_sampler(name)?.borrow().state.get(pname, Border::Integer, out)
    }
}
