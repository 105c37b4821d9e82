//! Running a compute shader, with a lane for each invocation.
//!
//! Without barriers the routine loops over a group's vectors. With them, each vector has a frame and they take turns.

use tilegl_interface::{ComputeLayout, Layout, Request, Shader, System};
use tilegl_shader::ir::{Function, MAX_LANES};
use tilegl_shader::{Builder, Int, Scalar, Span};

use super::host::{Invocation, refuse};
use super::own_arguments;
use crate::state::BoundShader;

/// How a shader's groups are laid out over lanes.
#[derive(Clone, Copy)]
pub struct GroupShape {
    size: [u32; 3],
    pub shared_bytes: u32,
    lanes: u32,
    waits: bool,
    /// Small groups that have nothing of their own share a vector with their neighbours along x.
    pub groups_per_vector: u32,
    /// Invocations go by blocks of 4×4, as texels do, and not by rows.
    goes_by_blocks: bool,
}

impl GroupShape {
    pub fn new(shader: &Shader, lanes: usize) -> GroupShape {
        let Layout::Compute(ComputeLayout { local_size: size, shared_bytes }) = shader.layout else {
            panic!("not a compute shader")
        };
        let (effects, lanes) = (shader.effects(), lanes as u32);
        let stands_alone = effects.waits || effects.votes || shared_bytes > 0;
        let has_texels = !(shader.images.is_empty() && shader.samplers.is_empty());
        GroupShape {
            size,
            shared_bytes,
            lanes,
            waits: effects.waits,
            groups_per_vector: if stands_alone { 1 } else { (lanes / size.iter().product::<u32>()).max(1) },
            goes_by_blocks: has_texels && shared_bytes == 0 && size[..2].iter().all(|side| side.is_multiple_of(4)),
        }
    }

    pub fn invocations(self) -> u32 {
        self.size.iter().product()
    }

    fn vectors(self) -> u32 {
        self.invocations().div_ceil(self.lanes)
    }

    /// The vectors that take turns.
    pub fn frames(self) -> usize {
        if self.waits { self.vectors() as usize } else { 1 }
    }

    /// Whether one run of the routine can take several groups.
    pub fn takes_rows(self) -> bool {
        !self.waits && self.shared_bytes == 0
    }

    /// The local ID of the invocation that has this place among the lanes.
    fn local_id(self, place: u32) -> [u32; 3] {
        let ([width, height, _], place) = (self.size, place % self.invocations());
        let (z, place) = (place / (width * height), place % (width * height));
        if !self.goes_by_blocks {
            return [place % width, place / width, z];
        }
        let (block, across) = (place / 16, width / 4);
        [block % across * 4 + place % 4, block / across * 4 + place / 4 % 4, z]
    }

    /// What `value` gives for each lane of a vector, in the cheapest form that lowering can see through.
    fn by_place<'b>(self, b: &'b Builder, vector: Scalar<'b>, value: impl Fn(u32) -> u32) -> Int<'b> {
        let table: Vec<u32> = (0..self.vectors() * self.lanes).map(value).collect();
        let is_level = |words: &[u32]| words.iter().all(|&word| word == words[0]);
        if is_level(&table) {
            return b.uint(table[0]);
        }
        let row = b.table(&table) + vector * (4 * self.lanes as i32);
        if table.chunks(self.lanes as usize).all(is_level) { row.read_int(0) } else { row.read_lanes(0) }
    }
}

/// It runs the groups from `first` to `end` along x, which must be just one unless the shape takes rows.
pub fn build(stage: &BoundShader, lanes: usize) -> Function {
    let (b, shape) = (Builder::new(), GroupShape::new(&stage.shader, lanes));
    let [counts, first, end, y, z, shared, diverged] = own_arguments(&b);
    let run = |x, vector| {
        let by_place = |value: &dyn Fn(u32) -> u32| shape.by_place(&b, vector, value);
        let is_packed = shape.groups_per_vector > 1;
        let group_x = Scalar::splat(x) + by_place(&|place| if is_packed { place / shape.invocations() } else { 0 });
        let is_used = by_place(&|place| (place < shape.groups_per_vector * shape.invocations()).into()).ne(0);
        let present = if is_packed { is_used & group_x.lt(end.splat()) } else { is_used };
        let group = [group_x, y.splat(), z.splat()];
        let local = |axis: usize| by_place(&|place| shape.local_id(place)[axis]);
        let system = |value| match value {
            System::WorkGroupCount(axis) => counts.read_int(4 * usize::from(axis)),
            System::WorkGroupId(axis) => group[usize::from(axis)],
            System::LocalInvocationId(axis) => local(axis.into()),
            System::GlobalInvocationId(axis) => {
                group[usize::from(axis)] * shape.size[usize::from(axis)] + local(axis.into())
            }
            System::LocalInvocationIndex => by_place(&|place| {
                let ([x, y, z], [width, height, _]) = (shape.local_id(place), shape.size);
                (z * height + y) * width + x
            }),
            other => refuse(Request::<()>::System(other)),
        };
        let wait = || {
            b.rarely((present & !b.active()).any(), || diverged.store_u32(0, b.scalar(1)));
            if shape.frames() > 1 {
                b.suspend();
            }
        };
        b.when(present, || {
            let mut invocation = Invocation::new(&b, stage, || b.bool(true));
            invocation.shared = Some(Span { start: shared, size: b.uint(shape.shared_bytes), is_private: true });
            invocation.place.has_whole_blocks = shape.goes_by_blocks && lanes == MAX_LANES;
            let answer = &mut |request| match request {
                Request::System(value) => Some(system(value)),
                other => refuse(other),
            };
            invocation.run_with_barriers(answer, wait);
        });
    };
    let each_vector = |x| b.count(b.scalar(0), b.scalar(shape.vectors() as i32), 1, |vector| run(x, vector));
    if shape.waits {
        run(first, b.vector_index());
    } else if shape.takes_rows() {
        b.count(first, end, shape.groups_per_vector as i32, each_vector);
    } else {
        each_vector(first);
    }
    b.finish()
}
