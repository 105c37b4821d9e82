//! A dispatch of a compute shader, as a job. Threads share out its groups, and a group stays on one thread.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use smallvec::SmallVec;
use tilegl_device::{Access, Mode, Shares, Uses};
use tilegl_shader::ir::Op;
use tilegl_shader::{Routine, Scratch, Span, Vector};
use tilegl_system::trace::{self, Kind};

use crate::pass::Stock;
use crate::routines::compute::GroupShape;
use crate::state::{BoundShader, Counter, SPACES};
use crate::{Memory, Mishap, Renderer, invoke};

/// Along each axis. An indirect dispatch that asks for more does nothing.
pub const MAX_WORK_GROUPS: u32 = 65535;
/// A thread takes about this many invocations at a time, if that leaves enough pieces.
const PIECE: u64 = 4096;
const PIECES_PER_THREAD: u64 = 16;
/// Without loops, so many invocations are done before another thread could be of use.
const FEW_INVOCATIONS: u64 = 1024;

/// How many groups there are along each axis.
pub enum Groups {
    Given([u32; 3]),
    /// The three words at this offset, as they are when the job runs.
    Stored(Arc<Memory>, usize),
}

pub(crate) struct Dispatch {
    /// It keeps alive what the table points to.
    stage: BoundShader,
    has_loops: bool,
    pub routine: Arc<Routine>,
    pub shape: GroupShape,
    pub table: SmallVec<[usize; 4]>,
    pub constants: Vec<u32>,
    pub spaces: [u32; SPACES],
    pub loop_budget: AtomicU32,
}

/// Groups that are neighbours along x.
pub(crate) struct Run {
    pub counts: [u32; 3],
    pub x: Range<u32>,
    /// Their y and z.
    pub row: [u32; 2],
}

#[derive(Default)]
pub(crate) struct Workspace {
    scratch: Scratch,
    shared: Vec<Vector>,
}

impl Renderer {
    /// `spaces` are the words of `constants` at which the shader's start.
    pub fn dispatch(
        &mut self,
        mut stage: BoundShader,
        constants: Vec<u32>,
        spaces: [u32; SPACES],
        groups: Groups,
        invocations: Option<Counter>,
    ) {
        assert!(stage.fits_spaces(spaces, constants.len()));
        self.speed_up_all(&mut stage);
        stage.images().filter(|image| image.can_be_compact()).for_each(|image| self.spread(image));
        let mut uses = stage.images().fold(stage.memories().fold(Uses::default(), Uses::reading), Uses::reading);
        if let Groups::Stored(memory, _) = &groups {
            uses.add(memory, Mode::Read);
        }
        invocations.iter().for_each(|counter| _ = uses.add(counter, Mode::Write));
        let stored = stage.storage.as_ref().map_or(0, |storage| storage.list(&mut uses, Mode::Write));
        let bytes = size_of::<Dispatch>() + size_of_val(&constants[..]) + stored;
        let dispatch = Dispatch {
            has_loops: stage.shader.function.uses(Op::Loop),
            routine: self.linker.compute_routine(&stage),
            shape: GroupShape::new(&stage.shader, self.options.backend.lanes()),
            table: stage.table(),
            loop_budget: (self.options.loop_budget as u32).into(),
            stage,
            constants,
            spaces,
        };
        let (is_small, stock) =
            (matches!(groups, Groups::Given(counts) if dispatch.is_small(counts)), self.stock.clone());
        self.start(uses, bytes, is_small, move |access| {
            let counts = groups.counts(access);
            invocations
                .inspect(|counter| counter.add(total(counts).saturating_mul(dispatch.shape.invocations().into())));
            dispatch.run(counts, &stock, access);
        });
    }
}

impl Groups {
    fn counts(&self, access: &Access) -> [u32; 3] {
        let counts = match self {
            Groups::Given(counts) => *counts,
            Groups::Stored(memory, offset) => bytemuck::pod_read_unaligned(&access.bytes(memory)[*offset..][..12]),
        };
        if counts.iter().all(|&count| count <= MAX_WORK_GROUPS) { counts } else { [0; 3] }
    }
}

fn total(counts: [u32; 3]) -> u64 {
    counts.into_iter().map(u64::from).fold(1, u64::saturating_mul)
}

impl Dispatch {
    fn is_small(&self, counts: [u32; 3]) -> bool {
        !self.has_loops && total(counts).saturating_mul(self.shape.invocations().into()) <= FEW_INVOCATIONS
    }

    fn run(&self, counts: [u32; 3], stock: &Stock, access: &Access) {
        let (total, threads) = (total(counts), if self.is_small(counts) { 1 } else { stock.options.threads });
        if total == 0 {
            return;
        }
        self.stage.storage.iter().for_each(|storage| storage.open(access));
        let piece = (PIECE / u64::from(self.shape.invocations())).min(total / (PIECES_PER_THREAD * threads as u64));
        let piece = piece.max(1).next_multiple_of(self.shape.groups_per_vector.into());
        let pieces = total.div_ceil(piece) as usize;
        let shares = Shares::new(pieces, threads.min(pieces));
        access.together(threads.min(pieces), &|| {
            let mut workspace = stock.compute.take();
            for start in shares.claim().map(|index| index as u64 * piece) {
                let _span = trace::span("work groups", Kind::Piece, 0);
                if !self.run_groups(counts, start..total.min(start + piece), &mut workspace) {
                    stock.note(Mishap::DivergentBarrier);
                }
            }
            if workspace.scratch.bytes() <= Stock::LARGEST_SPARE_WORKSPACE {
                stock.compute.keep(workspace, stock.options.threads);
            }
        });
        if self.loop_budget.load(Ordering::Relaxed) == 0 {
            stock.note(Mishap::Runaway);
        }
    }

    /// Groups are numbered with x changing fastest. Returns whether each kept together at its barriers.
    fn run_groups(
        &self,
        counts: [u32; 3],
        mut left: Range<u64>,
        Workspace { scratch, shared }: &mut Workspace,
    ) -> bool {
        let ([width, height, _], mut agree) = (counts.map(u64::from), true);
        shared
            .resize((self.shape.shared_bytes as usize + Span::SLACK).div_ceil(size_of::<Vector>()), Vector::default());
        while !left.is_empty() {
            let (x, row) = (left.start % width, left.start / width);
            let count = if self.shape.takes_rows() { (width - x).min(left.end - left.start) } else { 1 };
            let run =
                Run { counts, x: x as u32..(x + count) as u32, row: [row % height, row / height].map(|id| id as u32) };
            shared.fill(Vector::default());
            agree &= invoke::run_groups(self, &run, shared, scratch);
            left.start += count;
        }
        agree
    }
}
