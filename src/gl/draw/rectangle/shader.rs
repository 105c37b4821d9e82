//! The shaders that turn a pixel rectangle into fragments, around the current fragment shader.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use once_cell::sync::Lazy;
use tilegl_interface::slot::fragment;
use tilegl_interface::{
    Ask, Dimensions, FragmentLayout, Host, Inliner, Interpolation, Layout, Request, Sampler, Shader, Slot, Space,
    System, TexelType, TextureOp, TextureRequest, Varying, slot,
};
use tilegl_shader::{Builder, Float, Int};

/// Slots that no program's variables reach. The place in the rectangle comes first, then the mapping and the bitmap.
const PLACE: Slot = slot::PATCH - 16;
const MAPPING: Slot = PLACE + 2;
const BITMAP: Slot = MAPPING + 6;

/// The slots that are copies of uniforms: the first, where it is, and how many there are.
const CONSTANTS: [(Slot, usize, u32); 5] = {
    use std::mem::offset_of;
    [
        (MAPPING, offset_of!(Uniforms, mapping), 6),
        (BITMAP, offset_of!(Uniforms, bitmap), 2),
        (slot::FOG_COORD, offset_of!(Uniforms, fog), 1),
        (slot::COLOR, offset_of!(Uniforms, colors), 8),
        (slot::TEX_COORD, offset_of!(Uniforms, tex_coords), 32),
    ]
};

/// For a strip of four vertices.
pub static VERTEX_SHADER: Lazy<Arc<Shader>> = Lazy::new(|| {
    use std::mem::offset_of;
    let b = Builder::new();
    let uniform = |start: usize, word: u32| b.uniform(Space::Default, b.uint(start as u32 + 4 * word));
    for axis in 0..2 {
        let is_far = (b.system(System::VertexId) & (1 << axis)).ne(0);
        let [near, far] = [0, 1].map(|side| uniform(offset_of!(Uniforms, sides), 2 * axis + side));
        b.output(slot::POSITION + axis, is_far.select(far, near));
        b.output(PLACE + axis, is_far.select(uniform(offset_of!(Uniforms, size), axis), 0));
    }
    b.output(slot::POSITION + 2, uniform(offset_of!(Uniforms, depth), 0));
    b.output(slot::POSITION + 3, b.float(1.0).as_int());
    for (first, start, count) in CONSTANTS {
        (0..count).for_each(|word| b.output(first + word, uniform(start, word)));
    }
    Arc::new(Shader { default_size: size_of::<Uniforms>() as u32, ..Shader::new(b.finish(), Layout::Vertex) })
});

/// What the pixels of a rectangle are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Bytes in a buffer, row after row. Zero makes no fragment.
    Bitmap,
    Color {
        clamps: bool,
    },
    Depth,
    /// The bytes of depth, and stencil for alpha (NV_copy_depth_to_color).
    DepthStencilAsColor {
        bgra: bool,
    },
    /// These go straight to their buffers, and meet no shader or test.
    Stencil {
        with_depth: bool,
    },
}

/// The vertex shader's uniforms.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Uniforms {
    /// In device coordinates: left and right, then bottom and top.
    pub sides: [[f32; 2]; 2],
    /// In pixels.
    pub size: [f32; 2],
    pub depth: f32,
    /// For each axis: from the raster position to the first pixel's centre, the zoom, and the last texel.
    pub mapping: [[f32; 3]; 2],
    /// For a bitmap: the index of the first byte that is drawn, and its width.
    pub bitmap: [u32; 2],
    pub fog: f32,
    pub colors: [[f32; 4]; 2],
    pub tex_coords: [[f32; 4]; 8],
}

/// Passes a shader's requests on, but for what the pixels replace.
struct Replacer<'b> {
    b: &'b Builder,
    color: Option<[Int<'b>; 4]>,
    depth: Option<Int<'b>>,
}

impl<'b> Host<'b> for Replacer<'b> {
    fn answer(&mut self, request: Request<Int<'b>>) -> [Int<'b>; 4] {
        match (&request, self.color, self.depth) {
            (&Request::Input(slot) | &Request::Interpolate { slot, .. }, Some(color), _)
                if (slot::COLOR..slot::COLOR + 4).contains(&slot) =>
            {
                [color[(slot - slot::COLOR) as usize]; 4]
            }
            (Request::System(System::FragCoord(2)), _, Some(depth)) => [depth; 4],
            _ => self.b.forward(request),
        }
    }
}

/// The pixel that makes this fragment. It comes from whole numbers, so that no rounding picks a neighbour.
fn texel(b: &Builder) -> [Int<'_>; 2] {
    [0, 1].map(|axis| {
        let [start, zoom, last] = [0, 1, 2].map(|word| b.input(MAPPING + 3 * axis + word).as_float());
        ((b.input(PLACE + axis).as_float().floor() + start) / zoom).clamp(0.0, last).to_int()
    })
}

/// The pixels are in new samplers, after those of `inner`.
pub fn wrap(inner: &Shader, kind: Kind) -> Shader {
    let b = Builder::new();
    let mut samplers = inner.samplers.clone();
    let [x, y] = match kind {
        // It is never zoomed.
        Kind::Bitmap => [PLACE, PLACE + 1].map(|slot| b.input(slot).as_float().to_int()),
        _ => texel(&b),
    };
    let mut fetch = |dimensions, texel, x| {
        samplers.push(Sampler { dimensions, arrayed: false, shadow: false, texel });
        let (sampler, op) = (samplers.len() as u32 - 1, TextureOp::Fetch(b.int(0)));
        b.texture(TextureRequest { sampler, op, coordinates: [x, y, y, y], reference: None, offset: None })
    };
    let mut host = Replacer { b: &b, color: None, depth: None };
    match kind {
        Kind::Bitmap => {
            let byte = fetch(Dimensions::Buffer, TexelType::Uint, b.input(BITMAP) + y * b.input(BITMAP + 1) + x)[0];
            b.when(byte.eq(0), || b.request(Request::Discard));
        }
        Kind::Color { clamps } => {
            let color = fetch(Dimensions::Rectangle, TexelType::Float, x);
            host.color =
                Some(if clamps { color.map(Int::as_float).map(Float::saturate).map(Float::as_int) } else { color });
        }
        Kind::DepthStencilAsColor { bgra } => {
            let depth = fetch(Dimensions::Rectangle, TexelType::Float, x)[0].as_float();
            let bits = (depth.saturate() * 16_777_215.0).round_even().to_int();
            let [red, green, blue] = if bgra { [0, 8, 16] } else { [16, 8, 0] }.map(|shift| (bits >> shift) & 0xff);
            let bytes = [red, green, blue, fetch(Dimensions::Rectangle, TexelType::Uint, x)[0]];
            host.color = Some(bytes.map(|byte| (byte.to_float() / 255.0).as_int()));
        }
        Kind::Depth | Kind::Stencil { with_depth: true } => {
            host.depth = Some(fetch(Dimensions::Rectangle, TexelType::Float, x)[0])
        }
        Kind::Stencil { with_depth: false } => {}
    }
    host.depth.inspect(|&depth| b.output(fragment::DEPTH, depth));
    if matches!(kind, Kind::Stencil { .. }) {
        b.output(fragment::STENCIL, fetch(Dimensions::Rectangle, TexelType::Uint, x)[0]);
    }
    Inliner::new(&b, inner).run(&mut host);
    let mut layout =
        if let Layout::Fragment(layout) = &inner.layout { layout.clone() } else { FragmentLayout::default() };
    let varying = |interpolation| Varying { interpolation: Some(interpolation), ..Varying::default() };
    let constants = CONSTANTS.into_iter().flat_map(|(first, _, count)| first..first + count);
    layout.inputs.extend(constants.map(|slot| (slot, varying(Interpolation::Flat))));
    layout.inputs.extend([PLACE, PLACE + 1].map(|slot| (slot, varying(Interpolation::NoPerspective))));
    let Shader { default_size, state_size, block_sizes, .. } = inner;
    Shader {
        samplers,
        default_size: *default_size,
        state_size: *state_size,
        block_sizes: block_sizes.clone(),
        buffers: inner.buffers.clone(),
        images: inner.images.clone(),
        ..Shader::new(b.finish(), Layout::Fragment(layout))
    }
}
