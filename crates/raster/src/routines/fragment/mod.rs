//! The fragment stage: four routines that take turns on a tile.
//!
//! 1. `prepare` works out the edges and planes of sixteen primitives at a time, and what the small ones cover.
//! 2. `admit` tests each covered block, and packs the inputs of the pixels that are left into a queue.
//! 3. `shade` runs the shader over the queue.
//! 4. `merge` goes through the blocks again, in order, and blends the results in.
//!
//! The shader's lanes are therefore full however small the triangles are, and each loop is short enough for the processor
//! to overlap its trips. The routines are built from the shader backwards, each making what the later ones asked for.
//!
//! A short shader has one routine, `direct`, in place of the last three.

mod admit;
mod advanced_blend;
mod blend;
mod blend_bytes;
mod block;
mod compact;
mod depth_stencil;
mod direct;
mod fetch;
mod inputs;
mod key;
mod merge;
mod planes;
mod prepare;
mod queue;
mod shade;
mod small;
mod smooth_polygon;

use std::cell::RefCell;
use std::ops::Range;

pub use block::{entry_header, entry_words};
pub use inputs::interpolation;
pub use key::{FragmentKey, TargetKey};
pub use prepare::{Listed, TileEdge};
pub use queue::{MOST_SURVIVORS, WORD_STRIDE};
use queue::{Packing, Queue};
pub use small::{SmallCoverage, block_of_bit};
pub use smooth_polygon::shares_add_up;
use tilegl_interface::{Shader, Space};
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Backend, Routine};

use crate::MAX_COLOR_TARGETS;
use crate::state::{BoundShader, SPACES, small_block_bytes};

/// The places of depth and stencil after the colours in [`Tile::targets`].
pub const DEPTH: usize = MAX_COLOR_TARGETS;
pub const STENCIL: usize = MAX_COLOR_TARGETS + 1;

#[derive(Default)]
#[repr(C)]
pub struct Tile {
    /// For each target, the address of the tile's first block and the bytes to the next row, and the same for its marks.
    pub targets: [[usize; 4]; STENCIL + 1],
    /// Its first pixel.
    pub origin: [u32; 2],
    /// What `admit` last did: the bytes of entries that it read and wrote, and the lanes that it queued.
    pub bytes_read: u32,
    pub bytes_surviving: u32,
    pub queued: u32,
    /// Both `admit` and `merge` add to it.
    pub samples_passed: u32,
}

pub struct FragmentRoutines {
    pub prepare: Routine,
    pub admit: Routine,
    /// `None` when `admit` does all that there is to do.
    pub shading: Option<Shading>,
    /// The words that `prepare` writes for sixteen primitives.
    pub plane_words: usize,
    /// The words of each space that the shader may read.
    pub constants_read: [Range<usize>; SPACES],
    /// One entry may stand for a row of whole blocks.
    pub takes_rows: bool,
}

pub struct Shading {
    pub shade: Routine,
    pub merge: Routine,
    /// The words that each lane has in the queue. A shader that reads its targets needs one more, for [`fetch::Queued`].
    pub words: usize,
    /// Every pixel gets the same result.
    pub is_shared: bool,
}

/// What one routine has asked another for, in the order of the places that it was given.
struct Demand<T>(RefCell<Vec<T>>);

impl<T: Copy + PartialEq> Demand<T> {
    fn new() -> Self {
        Demand(RefCell::default())
    }

    fn place(&self, wanted: T) -> usize {
        let mut all = self.0.borrow_mut();
        all.iter().position(|&known| known == wanted).unwrap_or_else(|| {
            all.push(wanted);
            all.len() - 1
        })
    }

    fn into_list(self) -> Vec<T> {
        self.0.into_inner()
    }
}

/// What all four routines are built for.
#[derive(Clone, Copy)]
struct Plan<'a> {
    key: &'a FragmentKey,
    shader: &'a Shader,
    lanes: usize,
}

impl FragmentRoutines {
    pub fn new(stage: &BoundShader, key: &FragmentKey, backend: Backend) -> FragmentRoutines {
        let (shader, planes) = (&*stage.shader, Demand::new());
        let plan = Plan { key, shader, lanes: backend.lanes() };
        let has_work = !key.tests_first(shader)
            || shader.effects().writes_memory()
            || key.written_targets(shader).next().is_some();
        let mut shaded = has_work.then(|| shade::build(plan, stage));
        let short = shaded.take_if(|(function, ..)| direct::suits(plan, function));
        let shaded = shaded.map(|(function, inputs, outputs)| {
            let compile = if stage.storage.is_some() { Routine::compile } else { Routine::compile_wide };
            let shade = compile(&function, backend);
            let packing = match shade.needs_quads() {
                _ if inputs.is_empty() => Packing::Shared,
                true => Packing::Quads,
                false => Packing::Pixels,
            };
            (
                shade,
                Queue { inputs, outputs, packing, lanes: plan.lanes, may_have_gaps: !shade::minds_stale_lanes(shader) },
            )
        });
        let admit = match short {
            Some((_, inputs, _)) => direct::build(plan, stage, &inputs, &planes),
            None => admit::build(plan, shaded.as_ref().map(|(_, queue)| queue), &planes),
        };
        let admit = Routine::compile(&admit, backend);
        let shading = shaded.map(|(shade, queue)| Shading {
            shade,
            merge: Routine::compile(&merge::build(plan, &queue, &planes), backend),
            words: queue.words() + usize::from(fetch::reads_targets(shader)),
            is_shared: queue.packing == Packing::Shared,
        });
        let planes = planes.into_list();
        FragmentRoutines {
            prepare: Routine::compile(&prepare::build(plan, &planes), backend),
            admit,
            takes_rows: key.takes_rows(shader),
            shading,
            plane_words: planes.len() * MAX_LANES,
            constants_read: [
                shader.words_read(Space::Default),
                shader.words_read(Space::State),
                0..small_block_bytes(&shader.block_sizes) as usize / 4,
            ],
        }
    }
}
