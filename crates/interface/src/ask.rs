//! What a shader asks of the pipeline. [`Request`] documents each one.

use tilegl_shader::{Builder, Int, Reply};

use crate::{ImageRequest, Memory, MemoryOp, Position, Request, Slot, Space, System, TextureRequest};

fn send<'b>(b: &'b Builder, request: Request<Int>) -> Reply<'b> {
    let (mut operands, (answers, effect)) = (Vec::new(), request.signature());
    let subject = request.map(|operand| operands.push(operand));
    b.call_host(subject, &operands, answers, effect)
}

fn ask<'b>(b: &'b Builder, request: Request<Int>) -> Int<'b> {
    send(b, request).word(0)
}

impl Ask for Builder {
    fn builder(&self) -> &Builder {
        self
    }
}

/// The requests, as methods of a [`Builder`].
pub trait Ask {
    fn builder(&self) -> &Builder;

    /// For the requests that have no answer.
    fn request(&self, request: Request<Int>) {
        send(self.builder(), request);
    }

    /// For a shader that wraps another, and passes a request on as it is. Words past its answer are zero.
    fn forward(&self, request: Request<Int>) -> [Int<'_>; 4] {
        let (b, (answers, _)) = (self.builder(), request.signature());
        let reply = send(b, request);
        [0, 1, 2, 3].map(|word| if word < answers { reply.word(word) } else { b.int(0) })
    }

    fn attribute(&self, location: u32, word: u32) -> Int<'_> {
        ask(self.builder(), Request::Attribute { location, word })
    }

    fn system(&self, value: System) -> Int<'_> {
        ask(self.builder(), Request::System(value))
    }

    fn input(&self, slot: Slot) -> Int<'_> {
        ask(self.builder(), Request::Input(slot))
    }

    fn interpolate(&self, slot: Slot, at: Position<Int>) -> Int<'_> {
        ask(self.builder(), Request::Interpolate { slot, at })
    }

    fn vertex_input(&self, vertex: Int, slot: Slot) -> Int<'_> {
        ask(self.builder(), Request::VertexInput { vertex, slot })
    }

    fn output(&self, slot: Slot, value: Int) {
        self.request(Request::Output { slot, value });
    }

    fn read_output(&self, vertex: Option<Int>, slot: Slot) -> Int<'_> {
        ask(self.builder(), Request::ReadOutput { vertex, slot })
    }

    fn uniform(&self, space: Space, offset: Int) -> Int<'_> {
        ask(self.builder(), Request::Uniform { space, offset })
    }

    fn texture(&self, request: TextureRequest<Int>) -> [Int<'_>; 4] {
        self.forward(Request::Texture(Box::new(request)))
    }

    fn memory(&self, memory: Memory, offset: Int, op: MemoryOp<Int>) -> [Int<'_>; 4] {
        self.forward(Request::Memory { memory, offset, op })
    }

    fn buffer_size(&self, buffer: u32) -> Int<'_> {
        ask(self.builder(), Request::BufferSize(buffer))
    }

    fn image(&self, request: ImageRequest<Int>) -> [Int<'_>; 4] {
        self.forward(Request::Image(Box::new(request)))
    }

    fn any_invocation(&self, value: Int) -> Int<'_> {
        ask(self.builder(), Request::AnyInvocation(value))
    }
}
