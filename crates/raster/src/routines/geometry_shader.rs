//! Running a geometry shader, with a lane for each input primitive.
//!
//! Each invocation has room for all the vertices that it may emit. One more place at the end takes the writes of idle lanes.

use tilegl_interface::{GeometryLayout, Request, System};
use tilegl_shader::ir::Function;
use tilegl_shader::{Builder, Width};

use super::host::{Invocation, refuse};
use super::own_arguments;
use super::vertex_memory::{InputPrimitives, OutputKey, Outputs};
use crate::pipeline::layout::{VertexLayout, unwritten};
use crate::record::Tag;
use crate::state::BoundShader;

/// The bit of a vertex's mark that says that it starts a strip. Its stream is in the bits below.
pub const STARTS_STRIP: u32 = 4;

/// It runs one vector of primitives. Vertices and marks are ordered by lane, invocation and then vertex, and the
/// counts by invocation and then lane.
pub fn build(
    stage: &BoundShader,
    shape: GeometryLayout,
    input: &VertexLayout,
    output: &OutputKey,
    lanes: usize,
) -> Function {
    let b = Builder::new();
    let [vertices, corners, tags, emitted, marks, counts, left] = own_arguments(&b);
    let inputs = InputPrimitives { b: &b, layout: input, vertices, corners, count: shape.input_vertices };
    let (room, nowhere) = (shape.max_vertices, lanes as u32 * shape.invocations * shape.max_vertices);
    b.count(b.scalar(0), b.scalar(shape.invocations as i32), 1, |invocation| {
        let first = b.per_lane(|lane| lane as u32 * shape.invocations * room) + (invocation * room as i32).splat();
        let (count, mark) = (b.var(b.int(0)), b.var(b.uint(STARTS_STRIP)));
        let outputs = Outputs::new(&b, &stage.shader, unwritten);
        Invocation::of_first(&b, stage, left).run(&mut |request| match request {
            Request::VertexInput { vertex, slot } => Some(inputs.read(vertex, slot)),
            Request::System(System::ViewId) => Some(b.int(0)),
            Request::System(System::PrimitiveId) => Some(tags.read_lanes(0) >> Tag::ID_SHIFT),
            Request::System(System::InvocationId) => Some(invocation.splat()),
            Request::Output { slot, value } => outputs.set(slot, value),
            Request::EmitVertex { stream } => {
                let place = (b.active() & count.get().lt(room)).select(first + count.get(), nowhere);
                outputs.store(output, emitted, place * output.layout.bytes());
                marks.scatter(place << 2, 0, mark.get() | stream);
                count.set((count.get() + 1).umin(room));
                mark.set(0);
                None
            }
            Request::EndPrimitive { .. } => {
                mark.set(STARTS_STRIP);
                None
            }
            other => refuse(other),
        });
        (counts + invocation * (lanes as i32 * 4)).store(Width::Word, 0, count.get());
    });
    b.finish()
}
