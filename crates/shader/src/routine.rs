//! Compiled functions, and the way into them.

use crate::Backend;
use crate::ir::{Function, MAX_LANES, Op};
use crate::lower::{MAX_PARTS, Program, lower, widen};
use crate::target::interpreter::Interpreter;
use crate::target::x86::{self, Executable};

/// One register's worth of memory.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Vector(pub(crate) [u32; MAX_LANES]);

/// A thread's private memory for routines: arrays and spilled registers. It keeps them off the host's small stacks.
#[derive(Default)]
pub struct Scratch(Vec<Vector>);

pub struct Routine {
    code: Code,
    scratch_vectors: usize,
    lanes: usize,
    needs_quads: bool,
}

enum Code {
    Native(Executable),
    Interpreted(Interpreter),
}

impl Routine {
    /// The most that [`Routine::lanes`] can be.
    pub const MAX_LANES: usize = MAX_LANES * MAX_PARTS;

    /// Where the system refuses executable memory, the interpreter stands in with the back end's lane count.
    pub fn compile(function: &Function, backend: Backend) -> Routine {
        Routine::new(lower(function, backend.lanes()), 1, backend)
    }

    /// The same with several registers' worth of lanes, if that should be faster. [`Routine::lanes`] says how many.
    ///
    /// Its only accesses to memory that may change are `Load32`, `Store32` and those of scalars.
    pub fn compile_wide(function: &Function, backend: Backend) -> Routine {
        let program = lower(function, backend.lanes());
        let parts = if backend == Backend::Portable || program.has_arrays { 1 } else { x86::best_parts(&program) };
        Routine::new(program, parts, backend)
    }

    pub fn interpret(function: &Function, lanes: usize) -> Routine {
        Routine::new(lower(function, lanes), 1, Backend::Portable)
    }

    fn new(program: Program, parts: usize, backend: Backend) -> Routine {
        let (lanes, needs_quads) = (program.lanes * parts, program.uses(Op::QuadPick));
        let program = if parts > 1 { widen(program, parts) } else { program };
        if backend != Backend::Portable {
            let compiled = x86::compile(&program);
            if let Some(executable) = Executable::new(&compiled.bytes) {
                let scratch_vectors = compiled.scratch_bytes.div_ceil(size_of::<Vector>());
                return Routine { code: Code::Native(executable), scratch_vectors, lanes, needs_quads };
            }
        }
        let interpreter = Interpreter::new(program);
        Routine {
            scratch_vectors: interpreter.scratch_vectors(),
            code: Code::Interpreted(interpreter),
            lanes,
            needs_quads,
        }
    }

    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// Whether any of its results depends on a derivative.
    pub fn needs_quads(&self) -> bool {
        self.needs_quads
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
