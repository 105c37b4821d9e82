//! Copying a shader into a routine, or into another shader.

use tilegl_shader::{Builder, Int, Label};

use crate::{Request, Shader};

pub trait Host<'b> {
    /// Builds the code for one request. Words that the request does not define are ignored.
    fn answer(&mut self, request: Request<Int<'b>>) -> [Int<'b>; 4];

    /// Built at the top of every loop, which it may leave.
    fn begin_trip(&mut self, _repeat: Label) {}
}

/// One copy of a shader, made in pieces that end at its barriers.
pub struct Inliner<'b, 's> {
    requests: &'s [Request<()>],
    copy: tilegl_shader::Inliner<'b, 's>,
}

impl<'b, 's> Inliner<'b, 's> {
    pub fn new(b: &'b Builder, shader: &'s Shader) -> Self {
        Inliner { requests: &shader.requests, copy: tilegl_shader::Inliner::new(b, &shader.function) }
    }

    /// Copies up to the next barrier, and says whether there was one.
    pub fn run(&mut self, host: &mut dyn Host<'b>) -> bool {
        self.copy.run(&mut Decoder { requests: self.requests, host })
    }
}

struct Decoder<'a, 'b> {
    requests: &'a [Request<()>],
    host: &'a mut dyn Host<'b>,
}

impl<'b> tilegl_shader::Host<'b> for Decoder<'_, 'b> {
    fn answer(&mut self, request: usize, operands: &[Int<'b>]) -> [Int<'b>; 4] {
        let mut operands = operands.iter().copied();
        self.host.answer(self.requests[request].map(|()| operands.next().expect("the IR has each operand")))
    }

    fn begin_trip(&mut self, repeat: Label) {
        self.host.begin_trip(repeat);
    }
}
