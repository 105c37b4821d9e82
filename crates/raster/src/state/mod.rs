//! Everything that describes a draw. Modes choose generated code, and parameters are data that it reads.

mod input;
mod output;
mod rasterization;
mod renumber;
mod statistics;
mod storage;
mod viewport;

use std::ops::Range;
use std::sync::Arc;

pub use input::{Component, Conversion, Elements, Indices, Topology, VertexArray, VertexFormat};
pub use output::{Blend, BlendEquation, BlendFactor, Compare, DepthTest, OutputModes, StencilOp, StencilTest};
pub use rasterization::{MAX_LINE_WIDTH, MAX_POINT_SIZE, PolygonMode, RasterModes};
use smallvec::SmallVec;
pub use statistics::{Statistic, Statistics};
pub use storage::{BoundBuffer, BoundImage, Storage};
pub(crate) use storage::{Descriptor, ImageKey};
pub use tilegl_device::sample_positions;
use tilegl_interface::{CAPTURE_BUFFERS, CaptureLayout, Shader};
pub use viewport::{Placement, Viewport, Viewports};

use crate::{Framebuffer, Image, Memory, TextureView, WindowRectangles};

pub const VERTEX: usize = 0;
pub const TESS_CONTROL: usize = 1;
pub const TESS_EVALUATION: usize = 2;
pub const GEOMETRY: usize = 3;
pub const FRAGMENT: usize = 4;
pub const STAGES: usize = 5;
pub const STREAMS: usize = 4;

/// The default space, the state space, and the small blocks.
pub const SPACES: usize = 3;

/// Such a uniform block is copied with the draw's other constants, so changing its buffer changes no description.
pub fn is_small_block(bytes: u32) -> bool {
    bytes <= 1024
}

/// The bytes that the small ones among these blocks take, side by side.
pub fn small_block_bytes(sizes: &[u32]) -> u32 {
    sizes.iter().filter(|&&size| is_small_block(size)).sum()
}

pub type Counter = Arc<tilegl_device::Counter>;

/// A shader with what it reads.
#[derive(Clone)]
pub struct BoundShader {
    pub shader: Arc<Shader>,
    /// One for each of its samplers.
    pub textures: SmallVec<[Arc<TextureView>; 2]>,
    /// Memory and an offset for each of its blocks that is not small. The block's whole size must fit.
    pub blocks: SmallVec<[(Arc<Memory>, usize); 2]>,
    /// There must be one if it has buffers or images.
    pub storage: Option<Arc<Storage>>,
}

impl BoundShader {
    /// Whether two stages have the same shader and resources, or are both absent.
    pub fn are_alike(a: &Option<BoundShader>, b: &Option<BoundShader>) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none() && b.is_none() };
        Arc::ptr_eq(&a.shader, &b.shader)
            && a.textures.iter().zip(&b.textures).all(|(a, b)| Arc::ptr_eq(a.plain(), b.plain()))
            && a.blocks.iter().zip(&b.blocks).all(|(a, b)| Arc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
            && a.storage == b.storage
    }

    /// The addresses of its large blocks, of its textures' descriptors, and of those of its storage.
    pub(crate) fn table(&self) -> SmallVec<[usize; 4]> {
        let BoundShader { shader, textures, blocks, storage } = self;
        let sizes = shader.block_sizes.iter().filter(|&&size| !is_small_block(size));
        assert!(textures.len() == shader.samplers.len() && blocks.len() == sizes.clone().count());
        assert!(storage.is_some() || (shader.buffers.is_empty() && shader.images.is_empty()));
        let blocks = blocks.iter().zip(sizes).map(|((memory, offset), &size)| {
            assert!(offset + size as usize <= memory.len(), "a block must fit in its memory");
            memory.address() + offset
        });
        let storage = storage.iter().map(|storage| storage.address_for(shader));
        blocks.chain(textures.iter().map(|view| view.address())).chain(storage).collect()
    }

    /// Whether so many words of constants hold its spaces, if they begin at `starts`.
    pub(crate) fn fits_spaces(&self, starts: [u32; SPACES], words: usize) -> bool {
        let sizes = [self.shader.default_size, self.shader.state_size, small_block_bytes(&self.shader.block_sizes)];
        starts.into_iter().zip(sizes).all(|(start, size)| start as usize * 4 + size as usize <= 4 * words)
    }

    /// The buffers that it reads as blocks or textures.
    pub(crate) fn memories(&self) -> impl Iterator<Item = &Arc<Memory>> {
        self.blocks.iter().map(|(memory, _)| memory).chain(self.textures.iter().filter_map(|view| view.buffer()))
    }

    /// The images that it samples.
    pub(crate) fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.textures.iter().flat_map(|view| view.levels())
    }
}

#[derive(Clone, Copy, Default, bytemuck::NoUninit)]
#[repr(C)]
pub struct Parameters {
    pub blend_color: [f32; 4],
    pub alpha_reference: f32,
    /// For front and back: the reference, the mask for comparing, and the mask for writing.
    pub stencil: [[u32; 3]; 2],
    pub allowed_samples: u32,
    /// The renderer fills it in from the framebuffer.
    pub layers: u32,
    pub offset_factor: f32,
    pub offset_units: f32,
    /// The least and the most that the offset may be.
    pub offset_range: [f32; 2],
    pub point_size: f32,
    /// For sizes that a shader writes.
    pub point_size_range: [f32; 2],
    pub line_width: f32,
    pub stipple_repeat: f32,
    pub stipple_pattern: u32,
    pub polygon_stipple: [u32; 32],
    /// For a shader that writes no clip distances.
    pub clip_planes: [[f32; 4]; 8],
    /// Four outer and two inner, for when there is no control shader.
    pub tess_levels: [f32; 6],
}

/// What many draws in a row have in common.
pub struct Description {
    /// There must be a vertex and a fragment stage.
    pub stages: [Option<BoundShader>; STAGES],
    pub framebuffer: Arc<Framebuffer>,
    pub viewports: Arc<Viewports>,
    pub windows: WindowRectangles,
    /// Any of the topologies that its draws use. They must all agree on [`Topology::vertices`].
    pub topology: Topology,
    pub raster: RasterModes,
    pub output: OutputModes,
    pub parameters: Parameters,
    pub capture: Option<Arc<CaptureLayout>>,
    /// Where what is captured goes, unless the draw is a report.
    pub feedback: Option<Box<Feedback>>,
    pub samples_passed: Option<Counter>,
    pub primitives_generated: [Option<Counter>; STREAMS],
    pub statistics: Option<Box<Statistics>>,
}

impl Description {
    /// Whether they draw in the same way. It never holds for those that capture or keep statistics.
    pub(crate) fn is_like(&self, other: &Description) -> bool {
        let Description {
            stages,
            framebuffer,
            viewports,
            windows,
            topology,
            raster,
            output,
            parameters,
            capture,
            feedback,
            samples_passed,
            primitives_generated,
            statistics,
        } = self;
        let counters = |first: &Option<Counter>, rest: &[Option<Counter>; STREAMS]| {
            (first.as_ref().map(Arc::as_ptr), rest.each_ref().map(|it| it.as_ref().map(Arc::as_ptr)))
        };
        stages.iter().zip(&other.stages).all(|(ours, theirs)| BoundShader::are_alike(ours, theirs))
            && Arc::ptr_eq(framebuffer, &other.framebuffer)
            && Arc::ptr_eq(viewports, &other.viewports)
            && (windows, topology, raster, output) == (&other.windows, &other.topology, &other.raster, &other.output)
            && bytemuck::bytes_of(parameters) == bytemuck::bytes_of(&other.parameters)
            && counters(samples_passed, primitives_generated)
                == counters(&other.samples_passed, &other.primitives_generated)
            && [capture, &other.capture].iter().all(|it| it.is_none())
            && [feedback, &other.feedback].iter().all(|it| it.is_none())
            && [statistics, &other.statistics].iter().all(|it| it.is_none())
    }

    pub(crate) fn views(&self) -> usize {
        if self.raster.multiview { self.framebuffer.extent.layers as usize } else { 1 }
    }

    pub(crate) fn counters(&self) -> impl Iterator<Item = &Counter> {
        let of_feedback = self
            .feedback
            .iter()
            .flat_map(|it| it.vertices.iter().chain(it.queries.iter().flat_map(FeedbackQueries::counters)));
        let statistics = self.statistics.iter().flat_map(|it| it.iter());
        self.primitives_generated.iter().chain([&self.samples_passed]).chain(statistics).flatten().chain(of_feedback)
    }
}

/// Captured vertices are stored in whole primitives, for as long as all of a stream's buffers have room.
#[derive(Clone)]
pub struct Feedback {
    /// Each range must be inside its memory.
    pub buffers: [Option<(Arc<Memory>, Range<usize>)>; CAPTURE_BUFFERS],
    /// How many each stream has stored, which is where it goes on.
    pub vertices: [Counter; STREAMS],
    pub queries: [FeedbackQueries; STREAMS],
}

/// What counts the primitives of one stream.
#[derive(Clone, Default)]
pub struct FeedbackQueries {
    pub written: Option<Counter>,
    /// Each counts those that found no room.
    pub dropped: [Option<Counter>; 2],
}

impl FeedbackQueries {
    fn counters(&self) -> impl Iterator<Item = &Counter> {
        self.dropped.iter().chain([&self.written]).flatten()
    }
}

impl Feedback {
    pub(crate) fn memories(&self) -> impl Iterator<Item = &Arc<Memory>> {
        self.buffers.iter().flatten().map(|(memory, _)| memory)
    }
}

/// What changes most often between draws. Each draw takes a copy of the words unless `version` is that of the draw before.
#[derive(Clone, Default)]
pub struct Constants {
    pub version: u64,
    pub words: Vec<u32>,
    /// For each stage, the words at which its [`SPACES`] start.
    pub spaces: [[u32; SPACES]; STAGES],
    /// The word at which attributes with no array start: eight for each that the vertex shader reads, in order.
    pub current: u32,
    /// Of the first viewport. It stands for the description's unless [`crate::DrawState::picks_viewports`].
    pub placement: Placement,
}

#[derive(Clone)]
pub struct DrawCall {
    pub topology: Topology,
    pub elements: Elements,
    pub instances: u32,
    pub base_instance: u32,
    pub shown: DrawParameters,
}

/// What only the vertex shader is told about a draw.
#[derive(Clone, Copy, Default)]
pub struct DrawParameters {
    pub base_vertex: i32,
    /// Its place in a command that has several draws.
    pub id: u32,
}
