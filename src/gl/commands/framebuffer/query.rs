//! What a program can ask about framebuffers (GL 4.6 §9.2.3).

use tilegl_raster::Format;
use tilegl_raster::format::Encoding;
use tilegl_raster::state::sample_positions;

use crate::gl::api::features::Feature;
use crate::gl::api::format::{channel_bits, component_type};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::framebuffer::attached::{Attached, points};
use crate::gl::objects::framebuffer::{BACK, COLORS, DEPTH, FRONT, Framebuffer, STENCIL, Side};
use crate::gl::objects::texture::target::Target;

const fn draw_buffer<const INDEX: usize>() -> Row {
    Row::new(GL_DRAW_BUFFER0 + INDEX as u32, |c| c.state.selected(Side::Draw, INDEX).name().into())
        .needs(Feature::Shaders)
}

impl Context {
    fn first_draw_format(&self) -> Option<Format> {
        let first = if self.state.is_default(Side::Draw) {
            Some(BACK)
        } else {
            self.state.draw_points().into_iter().flatten().next()
        };
        self.state.format_at(Side::Draw, first?)
    }

    fn color_bits(&self, channel: usize) -> Values {
        self.first_draw_format().map_or(0, |format| channel_bits(format, channel)).into()
    }

    fn plane_bits(&self, point: usize) -> Values {
        self.state.format_at(Side::Draw, point).map_or(0, |format| channel_bits(format, 0)).into()
    }

    #[doc(alias = "glGetMultisamplefv")]
    pub fn get_sample_position(&mut self, pname: u32, index: u32, out: Out<f32>) -> GlResult {
        one_of("pname", pname, &[GL_SAMPLE_POSITION])?;
        let positions = sample_positions(self.state.draw_samples());
        let count = if positions.len() == 1 && self.api.has(Feature::Es) { 0 } else { positions.len() };
        out.write(positions[below("index", index, count)?].map(|sixteenths| f32::from(sixteenths) / 16.0));
        Ok(())
    }

    /// The point, if the default framebuffer can have an image there.
    fn default_point(&self, side: Side, attachment: u32) -> GlResult<Option<usize>> {
        Ok(match attachment {
            _ if self.api.has(Feature::Es1) => return Err(error!(GL_INVALID_OPERATION, "no framebuffer is bound")),
            GL_DEPTH => Some(DEPTH),
            GL_STENCIL => Some(STENCIL),
            GL_BACK if self.api.has(Feature::Es) => Some(BACK),
            _ if self.api.has(Feature::Es) => return Err(GlError::bad_enum("attachment", attachment)),
            GL_FRONT | GL_FRONT_LEFT => Some(FRONT),
            GL_BACK | GL_BACK_LEFT => self.state.surfaces.has_back(side).then_some(BACK),
            GL_FRONT_RIGHT | GL_BACK_RIGHT => None,
            GL_AUX0..=GL_AUX3 if self.api.has(Feature::LegacyBuffers) => None,
            _ => return Err(GlError::bad_enum("attachment", attachment)),
        })
    }

    #[doc(alias = "glGetFramebufferAttachmentParameteriv{,OES}")]
    pub fn get_attachment_parameter(&mut self, target: u32, attachment: u32, pname: u32, out: Out<i32>) -> GlResult {
        let side = Side::from_gl(target)?;
        self.attachment_parameter(&self.state.framebuffer(side).borrow(), side, attachment, pname)
            .map(|value| out.set(value as i32))
    }

    /// `side` says which surface the default framebuffer stands for.
    pub(super) fn attachment_parameter(
        &self,
        framebuffer: &Framebuffer,
        side: Side,
        attachment: u32,
        pname: u32,
    ) -> GlResult<u32> {
        let points = match framebuffer.name() {
            0 => self.default_point(side, attachment)?.map_or(0..0, |point| point..point + 1),
            _ => points(attachment)?,
        };
        let formats: Vec<(usize, Format)> =
            points.clone().filter_map(|point| Some((point, self.state.format_in(framebuffer, side, point)?))).collect();
        let attachments = &framebuffer.attachments()[points];
        if let [depth, stencil] = attachments {
            let same = depth
                .as_ref()
                .zip(stencil.as_ref())
                .map_or(depth.is_none() && stencil.is_none(), |(a, b)| a.is_same(b));
            require!(same, GL_INVALID_OPERATION, "depth and stencil have different objects attached");
            require!(
                pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
                GL_INVALID_OPERATION,
                "depth and stencil differ in type"
            );
        }
        let attached = attachments.first().and_then(Option::as_ref);
        let (kind, name) = match attached {
            Some(Attached::Renderbuffer(renderbuffer)) => (GL_RENDERBUFFER, renderbuffer.borrow().name()),
            Some(Attached::Texture(texture, _)) => (GL_TEXTURE, texture.borrow().name()),
            None => (if formats.is_empty() { GL_NONE } else { GL_FRAMEBUFFER_DEFAULT }, 0),
        };
        let bits = |component: u32| {
            match attached {
                Some(attached) => attached.with_level(|level| level.description().format.bits(component)),
                None => formats.first().and_then(|&(point, format)| match (point, component) {
                    (DEPTH, GL_DEPTH_COMPONENT) | (STENCIL, GL_STENCIL_INDEX) => Some(channel_bits(format, 0)),
                    (FRONT | BACK, GL_RED..=GL_ALPHA) => Some(channel_bits(format, (component - GL_RED) as usize)),
                    _ => None,
                }),
            }
            .map_or(0, u32::from)
        };
        Ok(match (pname, attached) {
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, _) => kind,
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, _) if kind != GL_FRAMEBUFFER_DEFAULT => name,
            _ if kind == GL_NONE => return Err(error!(GL_INVALID_OPERATION, "nothing is attached")),
            (GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE..=GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, _) => {
                bits(GL_RED + pname - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE)
            }
            (GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, _) => bits(GL_DEPTH_COMPONENT),
            (GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, _) => bits(GL_STENCIL_INDEX),
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) => match formats.first() {
                Some((STENCIL, _)) if self.api.has(Feature::ColorIndices) => GL_INDEX,
                first => first.map_or(GL_NONE, |&(_, format)| component_type(format)),
            },
            (GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) => {
                if formats.iter().any(|(_, format)| format.encoding == Encoding::Srgb) { GL_SRGB } else { GL_LINEAR }
            }
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, Some(Attached::Texture(_, part))) => part.level as u32,
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, Some(Attached::Texture(_, part))) => part.layer,
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_NUM_VIEWS_OVR, Some(Attached::Texture(_, part))) => part.views,
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_BASE_VIEW_INDEX_OVR, Some(Attached::Texture(_, part))) => {
                if part.views == 0 { 0 } else { part.layer }
            }
            (GL_FRAMEBUFFER_ATTACHMENT_LAYERED, Some(attached)) => attached.part().layered.into(),
            (GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, Some(Attached::Texture(texture, part))) => {
                let is_face = texture.borrow().target() == Target::Cube && !part.layered;
                if is_face { GL_TEXTURE_CUBE_MAP_POSITIVE_X + part.face as u32 } else { GL_NONE }
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_DRAW_FRAMEBUFFER_BINDING, |c| c.state.framebuffer(Side::Draw).borrow().name().into()),
    Row::new(GL_READ_FRAMEBUFFER_BINDING, |c| c.state.framebuffer(Side::Read).borrow().name().into())
        .needs(Feature::Shaders),
    Row::new(GL_RENDERBUFFER_BINDING, |c| {
        c.state.framebuffers.renderbuffer().map_or(0, |bound| bound.borrow().name()).into()
    }),
    Row::new(GL_READ_BUFFER, |c| c.state.selected(Side::Read, 0).name().into()).needs(Feature::Shaders),
    Row::new(GL_DRAW_BUFFER, |c| c.state.selected(Side::Draw, 0).name().into()).needs(Feature::Desktop),
    draw_buffer::<0>(),
    draw_buffer::<1>(),
    draw_buffer::<2>(),
    draw_buffer::<3>(),
    draw_buffer::<4>(),
    draw_buffer::<5>(),
    draw_buffer::<6>(),
    draw_buffer::<7>(),
    Row::new(GL_DOUBLEBUFFER, |c| c.state.is_double_buffered(Side::Draw).into()).needs(Feature::Desktop),
    Row::new(GL_STEREO, |_| false.into()).needs(Feature::Desktop),
    Row::new(GL_SAMPLE_BUFFERS, |c| (c.state.draw_samples() > 1).into()),
    Row::new(GL_SAMPLES, |c| Some(c.state.draw_samples()).filter(|&samples| samples > 1).unwrap_or(0).into()),
    Row::new(GL_RED_BITS, |c| c.color_bits(0)).needs(Feature::ChannelBits),
    Row::new(GL_GREEN_BITS, |c| c.color_bits(1)).needs(Feature::ChannelBits),
    Row::new(GL_BLUE_BITS, |c| c.color_bits(2)).needs(Feature::ChannelBits),
    Row::new(GL_ALPHA_BITS, |c| c.color_bits(3)).needs(Feature::ChannelBits),
    Row::new(GL_DEPTH_BITS, |c| c.plane_bits(DEPTH)).needs(Feature::ChannelBits),
    Row::new(GL_STENCIL_BITS, |c| c.plane_bits(STENCIL)).needs(Feature::ChannelBits),
    Row::new(GL_INDEX_BITS, |_| 0.into()).needs(Feature::LegacyBuffers),
    Row::new(GL_AUX_BUFFERS, |_| 0.into()).needs(Feature::LegacyBuffers),
    Row::new(GL_RGBA_MODE, |_| true.into()).needs(Feature::LegacyBuffers),
    Row::new(GL_INDEX_MODE, |_| false.into()).needs(Feature::LegacyBuffers),
    Row::new(GL_RGBA_FLOAT_MODE_ARB, |c| (!c.state.draws_only_fixed_point()).into()).needs(Feature::Desktop),
    Row::new(GL_RGBA_INTEGER_MODE_EXT, |c| {
        c.state
            .draw_points()
            .into_iter()
            .filter_map(|point| c.state.format_at(Side::Draw, point?))
            .any(Format::is_integer)
            .into()
    })
    .needs(Feature::Desktop),
    Row::new(GL_RGBA_SIGNED_COMPONENTS_EXT, |c| {
        let is_signed = |format: Format, bits: u8| match format.encoding {
            Encoding::Snorm | Encoding::Sint => bits > 0,
            encoding => encoding == Encoding::Float && bits >= 16,
        };
        c.first_draw_format()
            .map_or([false; 4], |format| format.channels.map(|channel| is_signed(format, channel.bits)))
            .into()
    })
    .needs(Feature::Desktop),
    Row::new(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, |c| {
        c.first_draw_format().is_some_and(|format| format != format.linear()).into()
    })
    .needs(Feature::Desktop),
    Row::new(GL_DEPTH_BUFFER_FLOAT_MODE_NV, |c| c.state.draws_float_depth().into()).needs(Feature::Desktop),
    Row::new(GL_MAX_DRAW_BUFFERS, |_| COLORS.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_COLOR_ATTACHMENTS, |_| COLORS.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_RENDERBUFFER_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_SAMPLES, |_| limits::SAMPLES.into()).needs(Feature::Shaders),
];
