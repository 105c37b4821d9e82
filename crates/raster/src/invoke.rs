//! The only way into generated code. Each function sizes or checks the memory that its routine will touch.
//!
//! They all rely on the same things. A routine was linked for the segment's state and its layouts. Uniforms, blocks,
//! arrays, textures and storage are clamped by the code to sizes that were checked when the draw was recorded. Each corner
//! indexes a vertex that the stage before wrote. And the caller has an `Access` to all that the segment's draw uses.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use tilegl_device::compact::Mark;
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Routine, Scratch, Span, Vector};

use crate::Image;
use crate::chunk::Segment;
use crate::compute::{Dispatch, Run};
use crate::geometry::{Output, Primitives};
use crate::pipeline::link::{Geometry, Tessellation};
use crate::routines::argument;
use crate::routines::fragment::{FragmentRoutines, Listed, MOST_SURVIVORS, Tile, WORD_STRIDE, entry_words};
use crate::routines::setup::Batch;
use crate::routines::transfer::{Reading, Strip, Taps, TransferKey};
use crate::state::{FRAGMENT, GEOMETRY, SPACES, TESS_CONTROL, TESS_EVALUATION, VERTEX};

/// A draw, and the private memory of the thread that is working on it.
pub struct Invoker<'a> {
    pub segment: &'a Segment,
    pub constants: &'a [u32],
    pub scratch: &'a mut Scratch,
}

type Arguments = [usize; argument::OWN + 10];

fn address<T>(values: &[T]) -> usize {
    values.as_ptr() as usize
}

fn address_mut<T>(values: &mut [T]) -> usize {
    values.as_mut_ptr() as usize
}

/// The corners and tags of a whole vector of primitives from `first`.
fn vector_of(primitives: &Primitives, first: usize) -> [usize; 2] {
    let corners = &primitives.corners[first * primitives.size..(first + MAX_LANES) * primitives.size + 3];
    [address(corners), address(&primitives.tags[first..first + MAX_LANES])]
}

/// The arguments that every shader needs, and then the routine's own.
#[inline]
fn arguments<const N: usize>(
    table: &[usize],
    (constants, spaces): (&[u32], [u32; SPACES]),
    loop_budget: Option<&AtomicU32>,
    own: [usize; N],
) -> Arguments {
    let mut arguments = [0; _];
    arguments[argument::TABLE] = address(table);
    for (argument, start) in
        [argument::DEFAULT_SPACE, argument::STATE_SPACE, argument::SMALL_BLOCKS].into_iter().zip(spaces)
    {
        arguments[argument] = address(&constants[start as usize..]);
    }
    arguments[argument::LOOP_BUDGET] = loop_budget.map_or(0, |budget| budget.as_ptr() as usize);
    arguments[argument::OWN..][..N].copy_from_slice(&own);
    arguments
}

/// Runs some of a dispatch's groups on `shared`, and returns whether all their invocations reached the same barriers.
pub fn run_groups(dispatch: &Dispatch, run: &Run, shared: &mut [Vector], scratch: &mut Scratch) -> bool {
    let Dispatch { routine, shape, table, constants, spaces, loop_budget, .. } = dispatch;
    assert!(!run.x.is_empty() && size_of_val(shared) >= shape.shared_bytes as usize + Span::SLACK);
    let (mut has_diverged, [y, z]) = (0u32, run.row.map(|id| id as usize));
    let (first, end, flag) = (run.x.start as usize, run.x.end as usize, &raw mut has_diverged as usize);
    let own = [address(&run.counts), first, end, y, z, address_mut(shared), flag];
    let arguments = arguments(table, (constants, *spaces), Some(loop_budget), own);
    // SAFETY: the module's documentation covers the common arguments, and the size of shared memory was just checked.
    let agree = unsafe { routine.run_group(&arguments, shape.frames(), scratch) };
    agree && has_diverged == 0
}

/// What a copy reads beside its texels.
#[derive(Clone, Copy)]
pub enum Beside<'a> {
    Nothing,
    Marks(&'a [[Mark; 2]]),
    Taps(&'a [Taps]),
}

/// Copies so many blocks of a strip. A source that is read by taps must be in a `Memory`, which has slack after its end.
pub fn transfer(
    (routine, key): (&Routine, TransferKey),
    (source, beside): (&[u8], Beside),
    target: &mut [u8],
    (count, strip): (usize, &Strip),
    scratch: &mut Scratch,
) {
    let furthest = |offsets: &[u32]| offsets.iter().fold(0, |most, &offset| most.max(offset)) as usize;
    let (row, [from, to]) = (furthest(strip.rows.as_flattened()), [key.from, key.to].map(|it| usize::from(it.bytes)));
    let (read, beside) = match (key.reading, beside) {
        (Reading::Rows, _) => (row + 4 * count * from, 0),
        (Reading::Blocks(samples), Beside::Marks(marks)) => {
            (16 * count * from * samples as usize, address(&marks[..count]))
        }
        (Reading::Blocks(samples), _) if !Image::has_marks(key.from, samples) => {
            (16 * count * from * samples as usize, 0)
        }
        (Reading::Nearest | Reading::Linear | Reading::Halved, Beside::Taps(taps)) => {
            let column = taps[..count].iter().fold(0, |most, taps| most.max(furthest(taps.offsets.as_flattened())));
            (row + column + 64 * (key.from.words() - 1) + 1, address(taps))
        }
        _ => unreachable!("a copy lacks its marks or its taps"),
    };
    let written = if key.writes_rows { row + 4 * count * to } else { 16 * count * to };
    assert!(count > 0 && source.len() >= read && target.len() >= written);
    // SAFETY: the routine was built for the key, and the sizes were just checked.
    unsafe { routine.run(&[address(source), address_mut(target), count, &raw const *strip as usize, beside], scratch) }
}

impl Invoker<'_> {
    #[inline]
    fn arguments<const N: usize>(&self, stage: usize, own: [usize; N]) -> Arguments {
        let (state, spaces) = (&*self.segment.state, self.segment.spaces[stage]);
        let budget = self.segment.part.loop_budget.as_deref();
        let mut arguments = arguments(&state.tables[stage], (self.constants, spaces), budget, own);
        arguments[argument::PARAMETERS] = &raw const state.description.parameters as usize;
        arguments[argument::VIEWPORTS] = &raw const *state.description.viewports as usize;
        arguments
    }

    /// # Safety
    /// `own` must be what the routine expects, and the routine must not suspend.
    #[inline]
    unsafe fn run<const N: usize>(&mut self, routine: &Routine, stage: usize, own: [usize; N]) {
        // SAFETY: the module's documentation covers the common arguments, and the caller the rest.
        unsafe { routine.run(&self.arguments(stage, own), self.scratch) }
    }

    /// The lists are of each vertex's element in the arrays, its number for the shader, and its instance. They and
    /// `vertices` must have room for a whole last vector, and `vertices` that for each view.
    pub fn shade_vertices(&mut self, count: usize, lists: [&[u32]; 3], vertices: &mut [u32]) {
        let Segment { state, inputs, part, current, .. } = self.segment;
        let padded = count.next_multiple_of(MAX_LANES);
        assert!(count > 0 && lists.iter().all(|list| list.len() >= padded));
        assert!(vertices.len() >= padded * state.description.views() * state.pipeline.vertex_output.layout.stride());
        let (arrays, current) = (address(&inputs.parameters), address(&self.constants[*current as usize..]));
        let ([ids, shown_ids, instances], base_instance) = (lists.map(address), part.base_instance as usize);
        let ([base_vertex, id], vertices) = ([part.shown.base_vertex as u32, part.shown.id], address_mut(vertices));
        let own =
            [arrays, current, ids, instances, base_instance, count, vertices, shown_ids, base_vertex as _, id as _];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&inputs.routine, VERTEX, own) }
    }

    pub fn control_patches(
        &mut self,
        stage: &Tessellation,
        vertices: &[u32],
        input: &Primitives,
        left: Range<usize>,
        patches: &mut [u32],
    ) {
        assert!(patches.len() >= MAX_LANES * stage.patch.words());
        let [corners, tags] = vector_of(input, left.start);
        let own = [address(vertices), corners, tags, address_mut(patches), left.len()];
        // SAFETY: the sizes were just checked.
        unsafe { stage.control.run_group(&self.arguments(TESS_CONTROL, own), stage.frames, self.scratch) };
    }

    /// `points` must be padded to whole vectors, from `count`.
    pub fn evaluate_patch(
        &mut self,
        stage: &Tessellation,
        patch: &[u32],
        id: u32,
        (points, count): (&[[f32; 4]], usize),
        vertices: &mut [u32],
    ) {
        assert!(patch.len() >= stage.patch.words() && vertices.len() >= points.len() * stage.output.stride());
        assert!((1..=points.len()).contains(&count) && points.len().is_multiple_of(MAX_LANES));
        let own = [address(patch), id as usize, address(points), count, address_mut(vertices)];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&stage.evaluation, TESS_EVALUATION, own) }
    }

    /// `out` is the emitted vertices, their marks, and their counts.
    pub fn shade_primitives(
        &mut self,
        stage: &Geometry,
        vertices: &[u32],
        input: &Primitives,
        left: Range<usize>,
        out: [&mut [u32]; 3],
    ) {
        let invocations = MAX_LANES * stage.shape.invocations as usize;
        let places = invocations * stage.shape.max_vertices as usize + 1;
        let sizes = [places * self.segment.state.pipeline.layout.stride(), places, invocations];
        assert!(out.iter().zip(sizes).all(|(memory, size)| memory.len() >= size));
        let ([corners, tags], [emitted, marks, counts]) = (vector_of(input, left.start), out.map(address_mut));
        let own = [address(vertices), corners, tags, emitted, marks, counts, left.len()];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&stage.routine, GEOMETRY, own) }
    }

    /// It reads four words from the first corner of each primitive in a whole vector.
    #[inline]
    pub fn set_up(
        &mut self,
        routine: &Routine,
        vertices: &[u32],
        corners: &[u32],
        viewports: &[u32],
        clipped: bool,
        batch: &mut Batch,
    ) {
        assert!(
            corners.len() >= self.segment.state.pipeline.corners * (MAX_LANES - 1) + 4 && viewports.len() >= MAX_LANES
        );
        let placement = &raw const self.segment.placement as usize;
        let own = [
            address(vertices),
            address(corners),
            address(viewports),
            clipped.into(),
            &raw mut *batch as usize,
            placement,
        ];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(routine, VERTEX, own) }
    }

    /// Every lane of `listed` must name a record in `output`, of a segment that draws as this one does.
    #[inline]
    pub fn prepare_primitives(
        &mut self,
        routines: &FragmentRoutines,
        tile: &Tile,
        (listed, count): (&mut Listed, usize),
        output: &Output,
        planes: &mut [Vector],
    ) {
        assert!(planes.len() * MAX_LANES >= routines.plane_words && count <= MAX_LANES);
        let [records, notes, vertices] = [address(&output.records), address(&output.notes), address(&output.vertices)];
        let own = [
            &raw const *tile as usize,
            &raw mut *listed as usize,
            count,
            records,
            notes,
            vertices,
            address_mut(planes),
        ];
        // SAFETY: the size was just checked, and a draw that reads notes has one for each record.
        unsafe { self.run(&routines.prepare, FRAGMENT, own) }
    }

    /// Draws the first of `blocks`, as many as the queue has room for, and returns their words. It calls `between` twice.
    ///
    /// Each entry must name prepared planes, and pixels that lie inside the tile and the framebuffer.
    #[inline]
    pub fn draw_blocks(
        &mut self,
        routines: &FragmentRoutines,
        tile: &mut Tile,
        (blocks, planes): (&[u64], &[Vector]),
        (queue, survivors): (&mut [Vector], &mut [u64]),
        mut between: impl FnMut(),
    ) -> usize {
        let words = routines.shading.as_ref().map_or(0, |shading| shading.words);
        assert!(!blocks.is_empty() && queue.len() * MAX_LANES >= words * WORD_STRIDE);
        assert!(survivors.len() > MOST_SURVIVORS * entry_words(8));
        let [planes, queue, survivors] = [address(planes), address_mut(queue), address_mut(survivors)];
        let [start, end] = [address(blocks), blocks.as_ptr_range().end as usize];
        between();
        // SAFETY: the sizes were just checked, binning keeps every span inside the framebuffer, and only this thread has
        // the tile.
        unsafe { self.run(&routines.admit, FRAGMENT, [&raw mut *tile as usize, planes, start, end, queue, survivors]) };
        between();
        if let Some(shading) = routines.shading.as_ref().filter(|_| tile.queued > 0) {
            let count = if shading.is_shared { 4 } else { tile.queued as usize };
            let end = survivors + tile.bytes_surviving as usize;
            // SAFETY: as above. They go over what `admit` wrote, and the queue has room for a last whole vector.
            unsafe {
                self.run(&shading.shade, FRAGMENT, [queue, count, shading.shade.lanes()]);
                self.run(&shading.merge, FRAGMENT, [&raw mut *tile as usize, planes, survivors, end, queue]);
            }
        }
        tile.bytes_read as usize / size_of::<u64>()
    }
}
