//! What a shader asks of the pipeline. [`Request`] documents each one.

use super::Builder;
use super::handle::{Handle, Int};
use crate::ir::{Inst, Op, Value};
use crate::stage::{Position, Request, Slot, Space, System, TextureRequest};

impl Builder {
    /// For the requests that have no answer.
    pub fn request(&self, request: Request<Int>) {
        self.push_request(request);
    }

    /// For a shader that wraps another, and passes a request on as it is.
    pub fn forward(&self, request: Request<Int>) -> [Int<'_>; 4] {
        let request = self.push_request(request);
        [0, 1, 2, 3].map(|word| self.op(Op::Answer, &[request], word))
    }

    fn push_request(&self, request: Request<Int>) -> Value {
        let index = {
            let requests = &mut self.0.borrow_mut().requests;
            requests.push(request.map(Handle::value));
            requests.len() as u32 - 1
        };
        self.emit(Inst::new(Op::Request, &[], index))
    }

    fn ask(&self, request: Request<Int>) -> Int<'_> {
        self.op(Op::Answer, &[self.push_request(request)], 0)
    }

    pub fn attribute(&self, location: u32, word: u32) -> Int<'_> {
        self.ask(Request::Attribute { location, word })
    }

    pub fn system(&self, value: System) -> Int<'_> {
        self.ask(Request::System(value))
    }

    pub fn input(&self, slot: Slot) -> Int<'_> {
        self.ask(Request::Input(slot))
    }

    pub fn interpolate(&self, slot: Slot, at: Position<Int>) -> Int<'_> {
        self.ask(Request::Interpolate { slot, at })
    }

    pub fn vertex_input(&self, vertex: Int, slot: Slot) -> Int<'_> {
        self.ask(Request::VertexInput { vertex, slot })
    }

    pub fn output(&self, slot: Slot, value: Int) {
        self.request(Request::Output { slot, value });
    }

    pub fn read_output(&self, vertex: Option<Int>, slot: Slot) -> Int<'_> {
        self.ask(Request::ReadOutput { vertex, slot })
    }

    pub fn uniform(&self, space: Space, offset: Int) -> Int<'_> {
        self.ask(Request::Uniform { space, offset })
    }

    pub fn texture(&self, request: TextureRequest<Int>) -> [Int<'_>; 4] {
        self.forward(Request::Texture(Box::new(request)))
    }
}
