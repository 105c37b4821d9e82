//! Compiled functions, and the way into them.

use crate::Backend;
use crate::interpreter::Interpreter;
use crate::ir::{Function, MAX_LANES};
use crate::lower::lower;
use crate::x86::{self, Executable};

/// One register's worth of memory.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Vector(pub [u32; MAX_LANES]);

/// A thread's private memory for routines: arrays and spilled registers. It keeps them off the host's small stacks.
#[derive(Default)]
pub struct Scratch(Vec<Vector>);

pub struct Routine {
    code: Code,
    scratch_vectors: usize,
}

enum Code {
    Native(Executable),
    Interpreted(Interpreter),
}

impl Routine {
    /// Where the system refuses executable memory, the interpreter stands in with the back end's lane count.
    pub fn compile(function: &Function, backend: Backend) -> Routine {
        if backend != Backend::Portable {
            let compiled = x86::compile(&lower(function, backend.lanes()));
            if let Some(executable) = Executable::new(&compiled.bytes) {
                let scratch_vectors = compiled.scratch_bytes.div_ceil(size_of::<Vector>());
                return Routine { code: Code::Native(executable), scratch_vectors };
            }
        }
        Routine::interpret(function, backend.lanes())
    }

    pub fn interpret(function: &Function, lanes: usize) -> Routine {
        let interpreter = Interpreter::new(lower(function, lanes));
        Routine { scratch_vectors: interpreter.scratch_vectors(), code: Code::Interpreted(interpreter) }
    }

    /// The text of the code that a back end is given, for tests and debugging.
    pub fn listing(function: &Function, lanes: usize) -> String {
        lower(function, lanes).to_string()
    }

    /// # Safety
    /// The back end must be available. `arguments` must have every argument that the function reads, and each address
    /// that the function computes from them must be valid for its access.
    #[inline]
    pub unsafe fn run(&self, arguments: &[usize], scratch: &mut Scratch) {
        if scratch.0.len() < self.scratch_vectors {
            scratch.0.resize(self.scratch_vectors, Vector::default());
        }
        // SAFETY: the scratch memory is large enough, and the caller vouches for the rest.
        unsafe {
            match &self.code {
                Code::Native(executable) => executable.call(arguments.as_ptr(), scratch.0.as_mut_ptr().cast()),
                Code::Interpreted(interpreter) => interpreter.run(arguments, &mut scratch.0),
            }
        }
    }
}
