//! Fetching vertices and shading them.

use std::mem::offset_of;

use smallvec::SmallVec;
use tilegl_interface::{Request, Shader, System, attribute, slot};
use tilegl_shader::ir::{Function, MAX_LANES};
use tilegl_shader::{Builder, Double, Float, Handle, Int, Scalar};

use super::host::{Invocation, refuse};
use super::vertex_memory::{OutputKey, Outputs};
use super::{argument, own_arguments};
use crate::pipeline::layout::{VertexLayout, unwritten};
use crate::state::{BoundShader, Component, Conversion, Parameters, VertexFormat};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fetch {
    pub format: VertexFormat,
    pub instanced: bool,
}

/// An entry for each location that is read. `None` takes the current value.
pub type FetchKey = SmallVec<[Option<Fetch>; 6]>;

#[repr(C)]
pub struct ArrayParameters {
    pub address: usize,
    pub first: u32,
    /// The last element that fits, counted from `first`.
    pub last: u32,
    pub stride: u32,
    pub divisor: u32,
}

pub fn attributes_read(shader: &Shader, output: &VertexLayout) -> u64 {
    shader.attributes_read() | u64::from(output.word(slot::EDGE_FLAG).is_some()) << attribute::EDGE_FLAG
}

pub fn build(stage: &BoundShader, fetches: &FetchKey, output: &OutputKey, lanes: usize) -> Function {
    let b = Builder::new();
    let [arrays, current, ids, instances, base_instance, count, vertices, shown_ids, base_vertex, draw] =
        own_arguments(&b);
    let locations = attributes_read(&stage.shader, &output.layout);
    let layers = || b.argument(argument::PARAMETERS).read_u32(offset_of!(Parameters, layers));
    let views = if output.multiview { layers() } else { b.scalar(1) };
    let padded = (count + (MAX_LANES as i32 - 1)) & -(MAX_LANES as i32);
    b.count(b.scalar(0), count, lanes as i32, |first| {
        let [id, shown_id, instance] = [ids, shown_ids, instances].map(|list| (list + (first << 2)).read_lanes(0));
        let attribute = |location: u32, word: usize| {
            let position = (locations & ((1 << location) - 1)).count_ones() as usize;
            let arrays_before = fetches[..position].iter().flatten().count();
            let Some(Fetch { format, instanced }) = fetches[position] else {
                return current.read_int((position - arrays_before) * 32 + word * 4);
            };
            let array = arrays + (arrays_before * size_of::<ArrayParameters>()) as i32;
            let divisor = array.read_int(offset_of!(ArrayParameters, divisor));
            fetch(
                array,
                if instanced { instance.div_unsigned(divisor) + base_instance.splat() } else { id },
                format,
                word,
            )
        };
        // Lowering hoists out of this loop all that does not depend on the view.
        b.count(b.scalar(0), views, 1, |view| {
            let mut outputs = Outputs::new(&b, &stage.shader, unwritten);
            Invocation::of_first(&b, stage, count - first).run(&mut |request| match request {
                Request::Attribute { location, word } => Some(attribute(location, word as usize)),
                Request::System(System::VertexId) => Some(shown_id),
                Request::System(System::InstanceId) => Some(instance),
                Request::System(System::BaseVertex) => Some(base_vertex.splat()),
                Request::System(System::BaseInstance) => Some(base_instance.splat()),
                Request::System(System::DrawId) => Some(draw.splat()),
                Request::System(System::ViewId) => Some(view.splat()),
                Request::Output { slot, value } => outputs.set(slot, value),
                other => refuse(other),
            });
            if output.layout.word(slot::EDGE_FLAG).is_some() {
                outputs.insert(slot::EDGE_FLAG, attribute(attribute::EDGE_FLAG, 0));
            }
            if output.multiview {
                outputs.insert(slot::LAYER, view.splat());
            }
            let (stride, place) = (output.layout.bytes(), if output.multiview { first + view * padded } else { first });
            outputs.store(output, vertices + place * stride as i32, b.per_lane(|lane| lane as u32 * stride));
        });
    });
    b.finish()
}

/// One word of an attribute, as the shader sees it.
fn fetch<'b>(array: Scalar<'b>, element: Int<'b>, format: VertexFormat, word: usize) -> Int<'b> {
    let b = element.builder();
    let [first, last, stride] =
        [offset_of!(ArrayParameters, first), offset_of!(ArrayParameters, last), offset_of!(ArrayParameters, stride)]
            .map(|field| array.read_int(field));
    let (start, offsets) =
        (array.read_address(offset_of!(ArrayParameters, address)), (element - first).umin(last) * stride);
    let stored = |word: usize| super::vertex_memory::read_word(start, offsets, word);
    let size = usize::from(format.size);
    match format.conversion {
        Conversion::Double if word < 2 * size => stored(word),
        Conversion::Double => b.uint(if word == 7 { (1f64.to_bits() >> 32) as u32 } else { 0 }),
        Conversion::Integer if word >= size => b.int((word == 3).into()),
        _ if word >= size => b.float(if word == 3 { 1.0 } else { 0.0 }).as_int(),
        _ => convert(format, if format.bgra && word < 3 { 2 - word } else { word }, stored),
    }
}

fn convert<'b>(format: VertexFormat, index: usize, stored: impl Fn(usize) -> Int<'b>) -> Int<'b> {
    use Component::*;
    let (offset, bits) = match format.component {
        F32 => return stored(index),
        F64 => return Double { low: stored(2 * index), high: stored(2 * index + 1) }.to_float().as_int(),
        Fixed => return (stored(index).to_float() / 65536.0).as_int(),
        F11 => {
            // They are halves with no sign and fewer low bits.
            let bits = if index == 2 { 10 } else { 11 };
            return (stored(0).field(11 * index as u32, bits) << (15 - bits)).half_to_float().as_int();
        }
        I8 | U8 => (8 * index, 8),
        I16 | U16 | F16 => (16 * index, 16),
        I32 | U32 => (32 * index, 32),
        I10 | U10 => (10 * index, if index == 3 { 2 } else { 10 }),
    };
    let (word, offset, signed) =
        (stored(offset / 32), offset as u32 % 32, matches!(format.component, I8 | I16 | I32 | I10));
    let integer = if signed { word.signed_field(offset, bits) } else { word.field(offset, bits) };
    let float: Float = if format.component == U32 { integer.unsigned_to_float() } else { integer.to_float() };
    let largest = ((1u64 << (bits - u32::from(signed))) - 1) as f32;
    match format.conversion {
        _ if format.component == F16 => integer.half_to_float(),
        Conversion::Integer => return integer,
        // The two lowest are both -1, so that zero is exact (GL 4.6 equation 2.2).
        Conversion::Normalized if signed => (float / largest).max(-1.0),
        Conversion::Normalized => float / largest,
        _ => float,
    }
    .as_int()
}
