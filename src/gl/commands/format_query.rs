//! `glGetInternalformat` (GL 4.6 §22.3).

use tilegl_raster::format::Encoding;

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::client::ClientFormat;
use crate::gl::api::format::{Aspect, InternalFormat, component_type};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::texture::description::{Description, rounded_samples};
use crate::gl::objects::texture::storage::MAX_BUFFER_TEXELS;
use crate::gl::objects::texture::target::{MAX_LAYERS, Target};

/// In the order of their queries.
const COMPONENTS: [u32; 6] = [GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX];
const SAMPLE_COUNTS: [u32; 3] = [limits::SAMPLES as u32, rounded_samples(3), rounded_samples(1)];

/// A format in a kind of object that can have it.
struct Resource {
    format: &'static InternalFormat,
    /// `None` for a renderbuffer.
    target: Option<Target>,
}

fn is_known(pname: u32) -> bool {
    matches!(
        pname,
        GL_INTERNALFORMAT_SUPPORTED..=GL_IMAGE_PIXEL_TYPE
            | GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST..=GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE
            | GL_TEXTURE_COMPRESSED_BLOCK_WIDTH..=GL_VIEW_COMPATIBILITY_CLASS
    ) || [
        GL_SAMPLES,
        GL_NUM_SAMPLE_COUNTS,
        GL_TEXTURE_COMPRESSED,
        GL_IMAGE_FORMAT_COMPATIBILITY_TYPE,
        GL_CLEAR_TEXTURE,
        GL_TEXTURE_REDUCTION_MODE_ARB,
    ]
    .contains(&pname)
}

/// OpenGL ES asks only about the samples of what it can draw to.
fn require_es_query(api: &Api, target: Option<Target>, internal: u32, pname: u32) -> GlResult {
    require!(target.is_none_or(Target::is_multisample), GL_INVALID_ENUM, "target has no samples");
    InternalFormat::parse(api, internal, InternalFormat::is_renderable)?;
    one_of("pname", pname, &[GL_SAMPLES, GL_NUM_SAMPLE_COUNTS]).map(drop)
}

impl Resource {
    fn new(api: &Api, format: &'static InternalFormat, target: Option<Target>) -> Option<Resource> {
        let exists = match target {
            _ if format.is_renderable() && api.has(Feature::Es) => true,
            None => format.suits_renderbuffers(),
            Some(Target::Buffer) => format.suits_buffers(),
            Some(target) if target.is_multisample() => format.suits_renderbuffers() && format.is_renderable(),
            Some(target) => Description::new(target, format, [6; 3]).check().is_ok(),
        };
        exists.then_some(Resource { format, target })
    }

    fn is(&self, holds: impl Fn(Target) -> bool) -> bool {
        self.target.is_some_and(holds)
    }

    fn has_samples(&self) -> bool {
        self.format.is_renderable() && self.target.is_none_or(Target::is_multisample)
    }

    fn is_attachable(&self) -> bool {
        self.format.is_renderable() && self.target != Some(Target::Buffer)
    }

    /// Whether it is sampled with filters, and has texels that programs upload.
    fn is_plain_texture(&self) -> bool {
        self.is(|target| !target.is_multisample() && target != Target::Buffer)
    }

    /// Zero along the axes that it lacks.
    fn largest(&self) -> [u32; 3] {
        let target = self.target.unwrap_or(Target::Two);
        std::array::from_fn(|axis| match axis {
            _ if axis >= target.dimensions() => 0,
            _ if target == Target::Buffer => MAX_BUFFER_TEXELS as u32,
            _ if axis < target.axes() => target.max_size(),
            _ => MAX_LAYERS,
        })
    }

    fn image_class(&self, api: &Api) -> Option<u32> {
        self.format.image_class().filter(|_| self.target.is_some() && api.has(Feature::ShaderImages))
    }

    /// For the queries that answer with a degree of support.
    fn supports(&self, api: &Api, pname: u32) -> Option<bool> {
        let (format, is_texture) = (self.format, self.target.is_some());
        let is_srgb = format.stored.encoding == Encoding::Srgb;
        let can_gather = self.is_plain_texture() && self.is(|target| target.axes() == 2);
        let can_shrink = self.is(Target::has_mipmaps) && format.makes_mipmaps(api);
        Some(match pname {
            GL_FRAMEBUFFER_RENDERABLE | GL_READ_PIXELS => self.is_attachable(),
            GL_FRAMEBUFFER_RENDERABLE_LAYERED => {
                self.is_attachable()
                    && self.is(|target| target.is_array() || matches!(target, Target::Three | Target::Cube))
            }
            GL_FRAMEBUFFER_BLEND => self.is_attachable() && format.has(Aspect::Color) && !format.is_integer(),
            GL_MANUAL_GENERATE_MIPMAP => can_shrink,
            GL_AUTO_GENERATE_MIPMAP => can_shrink && api.has(Feature::FixedFunction),
            GL_SRGB_READ => is_srgb,
            GL_SRGB_WRITE => is_srgb && self.is_attachable(),
            GL_SRGB_DECODE_ARB => is_srgb && is_texture,
            GL_FILTER => self.is_plain_texture() && !format.stored.is_integer(),
            GL_VERTEX_TEXTURE..=GL_FRAGMENT_TEXTURE => is_texture,
            GL_COMPUTE_TEXTURE => is_texture && api.has(Feature::ComputeShaders),
            GL_TEXTURE_SHADOW => self.is_plain_texture() && format.has(Aspect::Depth),
            GL_TEXTURE_GATHER => can_gather,
            GL_TEXTURE_GATHER_SHADOW => can_gather && format.has(Aspect::Depth),
            GL_SHADER_IMAGE_LOAD | GL_SHADER_IMAGE_STORE => self.image_class(api).is_some(),
            GL_SHADER_IMAGE_ATOMIC => self.image_class(api).is_some() && matches!(format.name, GL_R32I | GL_R32UI),
            GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST => is_texture && format.has(Aspect::Depth),
            GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST => is_texture && format.has(Aspect::Stencil),
            // Depth and stencil have an image each.
            GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE | GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE => {
                is_texture && format.base == GL_DEPTH_STENCIL
            }
            GL_CLEAR_BUFFER => self.target == Some(Target::Buffer),
            GL_CLEAR_TEXTURE => self.is(|target| target != Target::Buffer) && !format.asks_for_compression(),
            GL_TEXTURE_VIEW => self.is(|target| target != Target::Buffer) && format.is_sized(),
            _ => return None,
        })
    }

    /// `None` where it is zero, false or `GL_NONE`.
    fn property(&self, api: &Api, pname: u32) -> Option<u32> {
        if let Some(is_supported) = self.supports(api, pname) {
            return is_supported.then_some(GL_FULL_SUPPORT);
        }
        let (format, [pixel_format, pixel_type]) = (self.format, ClientFormat::natural_for(self.format));
        let aspect = |first: u32| [Aspect::Color, Aspect::Depth, Aspect::Stencil][(pname - first) as usize];
        let bits = |first: u32| u32::from(format.bits(COMPONENTS[(pname - first) as usize]));
        match pname {
            GL_INTERNALFORMAT_SUPPORTED => Some(1),
            GL_INTERNALFORMAT_PREFERRED => Some(format.name),
            GL_NUM_SAMPLE_COUNTS => self.has_samples().then_some(SAMPLE_COUNTS.len() as u32),
            GL_INTERNALFORMAT_RED_SIZE..=GL_INTERNALFORMAT_STENCIL_SIZE => Some(bits(GL_INTERNALFORMAT_RED_SIZE)),
            GL_INTERNALFORMAT_SHARED_SIZE => (format.name == GL_RGB9_E5).then_some(5),
            GL_INTERNALFORMAT_STENCIL_TYPE => format.has(Aspect::Stencil).then_some(GL_UNSIGNED_INT),
            GL_INTERNALFORMAT_RED_TYPE..=GL_INTERNALFORMAT_DEPTH_TYPE => {
                (bits(GL_INTERNALFORMAT_RED_TYPE) > 0).then(|| component_type(format.stored))
            }
            GL_MAX_WIDTH..=GL_MAX_DEPTH => Some(self.largest()[(pname - GL_MAX_WIDTH) as usize]),
            GL_MAX_LAYERS => self.is(Target::is_array).then_some(MAX_LAYERS),
            GL_COLOR_COMPONENTS..=GL_STENCIL_COMPONENTS => Some(format.has(aspect(GL_COLOR_COMPONENTS)).into()),
            GL_COLOR_RENDERABLE..=GL_STENCIL_RENDERABLE => {
                Some((format.is_renderable() && format.has(aspect(GL_COLOR_RENDERABLE))).into())
            }
            GL_READ_PIXELS_FORMAT => self.is_attachable().then_some(pixel_format),
            GL_READ_PIXELS_TYPE => self.is_attachable().then_some(pixel_type),
            GL_TEXTURE_IMAGE_FORMAT | GL_GET_TEXTURE_IMAGE_FORMAT => self.is_plain_texture().then_some(pixel_format),
            GL_TEXTURE_IMAGE_TYPE | GL_GET_TEXTURE_IMAGE_TYPE => self.is_plain_texture().then_some(pixel_type),
            GL_MIPMAP => Some(self.is(Target::has_mipmaps).into()),
            GL_COLOR_ENCODING if format.stored.encoding == Encoding::Srgb => Some(GL_SRGB),
            GL_COLOR_ENCODING => format.has(Aspect::Color).then_some(GL_LINEAR),
            GL_IMAGE_TEXEL_SIZE => self.image_class(api).map(|_| 8 * u32::from(format.stored.bytes)),
            GL_IMAGE_COMPATIBILITY_CLASS => self.image_class(api),
            GL_IMAGE_PIXEL_FORMAT => self.image_class(api).and(Some(pixel_format)),
            GL_IMAGE_PIXEL_TYPE => self.image_class(api).and(Some(pixel_type)),
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE => {
                let has_images = api.has(Feature::ShaderImages);
                (has_images && self.is(|it| it != Target::Buffer)).then_some(GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE)
            }
            GL_TEXTURE_COMPRESSED => format.compression.and(Some(1)),
            GL_TEXTURE_COMPRESSED_BLOCK_WIDTH => format.compression.map(|it| it.block_size()[0]),
            GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT => format.compression.map(|it| it.block_size()[1]),
            GL_TEXTURE_REDUCTION_MODE_ARB => Some((self.is_plain_texture() && !format.stored.is_integer()).into()),
            GL_TEXTURE_COMPRESSED_BLOCK_SIZE => format.compression.map(|it| it.block_bytes() as u32),
            GL_VIEW_COMPATIBILITY_CLASS => format.view_class().filter(|_| self.is(|it| it != Target::Buffer)),
            _ => None,
        }
    }

    fn combined_dimensions(&self) -> i64 {
        let samples = if self.is(Target::is_multisample) { limits::SAMPLES } else { 1 };
        let others = samples * self.target.map_or(1, Target::faces);
        self.largest().into_iter().map(|side| i64::from(side.max(1))).product::<i64>() * others as i64
    }
}

impl Context {
    #[doc(alias = "glGetInternalformat{iv,i64v}")]
    pub fn get_internal_format<T: Number>(
        &mut self,
        target: u32,
        internal: u32,
        pname: u32,
        capacity: i32,
        out: Out<T>,
    ) -> GlResult {
        let target = (target != GL_RENDERBUFFER).then(|| Target::from_gl(self.api, target)).transpose()?;
        if self.api.has(Feature::Es) {
            require_es_query(self.api, target, internal, pname)?;
        }
        require!(is_known(pname), GL_INVALID_ENUM, "pname cannot be {}", Named(pname));
        let resource =
            InternalFormat::find(self.api, internal).and_then(|format| Resource::new(self.api, format, target));
        let values: Vec<i64> = match (pname, resource) {
            (GL_SAMPLES, Some(resource)) if resource.has_samples() => SAMPLE_COUNTS.map(i64::from).into(),
            (GL_SAMPLES, _) => Vec::new(),
            (GL_MAX_COMBINED_DIMENSIONS, Some(resource)) => vec![resource.combined_dimensions()],
            (_, resource) => vec![resource.and_then(|it| it.property(self.api, pname)).unwrap_or(0).into()],
        };
        out.write(values.into_iter().map(T::from_integer).take(non_negative("count", capacity)?));
        Ok(())
    }
}
