//! Compiled functions, and the way into them.

use std::sync::Arc;

use tilegl_system::room;

use crate::ir::{Function, MAX_LANES, Op, frame};
use crate::lower::{MAX_PARTS, Program, lower, widen};
use crate::target::executable::Executable;
use crate::target::interpreter::Interpreter;
use crate::{Backend, shared};

/// One register's worth of memory.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Vector(pub(crate) [u32; MAX_LANES]);

/// Where the state and the index of a frame are.
const HEADER: usize = frame::STATE / size_of::<Vector>();

impl Vector {
    fn state(&self) -> usize {
        self.0[0] as usize | (self.0[1] as usize) << 32
    }

    fn set_state(&mut self, state: usize) {
        self.0[..2].copy_from_slice(&[state as u32, (state >> 32) as u32]);
    }
}

/// A thread's private memory for routines: arrays and spilled registers. It keeps them off the host's small stacks.
#[derive(Default)]
pub struct Scratch(Vec<Vector>);

impl Scratch {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    #[cold]
    fn grow(&mut self, vectors: usize) {
        // Nothing in it outlives a run.
        self.0 = Vec::new();
        self.0.try_reserve_exact(vectors).unwrap_or_else(|_| room::give_up());
        self.0.resize(vectors, Vector::default());
    }
}

/// Routines that are compiled from equal functions share their code, throughout the process.
pub struct Routine(Arc<Code>);

pub(crate) struct Code {
    body: Body,
    scratch_vectors: usize,
    lanes: usize,
    needs_quads: bool,
    suspends: bool,
}

enum Body {
    Native(Executable),
    Interpreted(Interpreter),
}

impl Body {
    /// Gives one vector of a group its turn.
    ///
    /// # Safety
    /// As for [`Routine::run_group`]. Native code must be of a function that never suspends.
    unsafe fn resume(&self, arguments: &[usize], own: &mut [Vector]) {
        let position = match own[HEADER].state() {
            frame::ENDED => return,
            state => state.saturating_sub(frame::ABSENT),
        };
        // SAFETY: the position is zero or the one that the last turn left, and the caller vouches for the rest.
        let next = unsafe {
            match self {
                Body::Interpreted(interpreter) => interpreter.run(arguments, own, position),
                Body::Native(executable) => {
                    executable.call(arguments.as_ptr(), own.as_mut_ptr().cast());
                    None
                }
            }
        };
        own[HEADER].set_state(next.map_or(frame::ENDED, |position| position + frame::ABSENT));
    }
}

impl Code {
    fn new(program: Program, parts: usize, backend: Backend) -> Code {
        let (lanes, needs_quads) = (program.lanes * parts, program.uses(Op::QuadPick));
        let suspends = program.uses(Op::Suspend);
        let program = if parts > 1 { widen(program, parts) } else { program };
        if let Some(compiled) = backend.compile(&program) {
            room::require(compiled.bytes.len());
            if let Some(executable) = Executable::new(&compiled.bytes) {
                let scratch_vectors = compiled.scratch_bytes.div_ceil(size_of::<Vector>());
                return Code { body: Body::Native(executable), scratch_vectors, lanes, needs_quads, suspends };
            }
        }
        let interpreter = Interpreter::new(program);
        Code {
            scratch_vectors: interpreter.scratch_vectors(),
            body: Body::Interpreted(interpreter),
            lanes,
            needs_quads,
            suspends,
        }
    }
}

impl Routine {
    /// The most that [`Routine::lanes`] can be.
    pub const MAX_LANES: usize = MAX_LANES * MAX_PARTS;

    /// Where the system refuses executable memory, the interpreter stands in with the back end's lane count.
    pub fn compile(function: &Function, backend: Backend) -> Routine {
        Routine::shared(function, backend, false)
    }

    /// The same with several registers' worth of lanes, if that should be faster. [`Routine::lanes`] says how many.
    ///
    /// Its only accesses to memory that may change are `Load32`, `Store32` and those of scalars.
    pub fn compile_wide(function: &Function, backend: Backend) -> Routine {
        Routine::shared(function, backend, backend != Backend::Portable)
    }

    pub fn interpret(function: &Function, lanes: usize) -> Routine {
        Routine(Arc::new(Code::new(lower(function, lanes), 1, Backend::Portable)))
    }

    fn shared(function: &Function, backend: Backend, may_widen: bool) -> Routine {
        Routine(shared::find_or_compile(function, (backend, may_widen), || {
            let program = lower(function, backend.lanes());
            let parts = if may_widen && !program.has_arrays { backend.best_parts(&program) } else { 1 };
            Code::new(program, parts, backend)
        }))
    }

    pub fn lanes(&self) -> usize {
        self.0.lanes
    }

    /// Whether any of its results depends on a derivative.
    pub fn needs_quads(&self) -> bool {
        self.0.needs_quads
    }

    /// An address that routines have in common if they share their code, and the bytes that the code takes.
    pub fn footprint(&self) -> (usize, usize) {
        let body = match &self.0.body {
            Body::Native(executable) => executable.bytes(),
            Body::Interpreted(interpreter) => interpreter.bytes(),
        };
        (Arc::as_ptr(&self.0).addr(), size_of::<Code>() + body)
    }

    /// The text of the code that a back end is given, for tests and debugging.
    pub fn listing(function: &Function, lanes: usize) -> String {
        lower(function, lanes).to_string()
    }

    /// # Safety
    /// The back end must be available. `arguments` must have every argument that the function reads, and each address
    /// that the function computes from them must be valid for its access. The function must not suspend.
    #[inline]
    pub unsafe fn run(&self, arguments: &[usize], scratch: &mut Scratch) {
        let Code { body, scratch_vectors, .. } = &*self.0;
        if scratch.0.len() < *scratch_vectors {
            scratch.grow(*scratch_vectors);
        }
        // SAFETY: the scratch memory is large enough, and the caller vouches for the rest.
        unsafe {
            match body {
                Body::Native(executable) => executable.call(arguments.as_ptr(), scratch.0.as_mut_ptr().cast()),
                Body::Interpreted(interpreter) => _ = interpreter.run(arguments, &mut scratch.0, 0),
            }
        }
    }

    /// Runs so many vectors as a group, to their ends. Returns whether they always suspended at the same places.
    ///
    /// # Safety
    /// As for [`Routine::run`], but that the function may suspend.
    pub unsafe fn run_group(&self, arguments: &[usize], vectors: usize, scratch: &mut Scratch) -> bool {
        let Code { body, scratch_vectors: stride, suspends, .. } = &*self.0;
        if scratch.0.len() <= vectors * stride + HEADER {
            scratch.grow(vectors * stride + HEADER + 1);
        }
        let (frames, mut agree) = (&mut scratch.0[..=vectors * stride + HEADER], true);
        for (index, header) in frames[HEADER..].iter_mut().step_by(*stride).enumerate() {
            header.set_state(if index < vectors { frame::FRESH } else { frame::ABSENT });
            header.0[(frame::INDEX - frame::STATE) / 4] = index as u32;
        }
        loop {
            match body {
                // SAFETY: the frames are laid out as the code expects, and the caller vouches for the rest.
                Body::Native(code) if *suspends => unsafe { code.call(arguments.as_ptr(), frames.as_mut_ptr().cast()) },
                _ => {
                    // SAFETY: as above.
                    frames.chunks_exact_mut(*stride).take(vectors).for_each(|it| unsafe { body.resume(arguments, it) });
                }
            }
            let states = || frames[HEADER..].iter().step_by(*stride).take(vectors).map(Vector::state);
            let first = frames[HEADER].state();
            if states().any(|state| state != first) {
                agree = false;
            } else if first == frame::ENDED || vectors == 0 {
                return agree;
            }
        }
    }
}
