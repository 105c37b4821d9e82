//! The fragment routine: for each primitive of a tile and each block that it covers, test, shade and blend.

mod blend;
mod depth_stencil;
mod inputs;
mod shading;

use std::mem::offset_of;

pub use inputs::interpolation;
use inputs::{Fragments, Primitive};
use tilegl_shader::ir::{Function, Op};
use tilegl_shader::stage::{Request, Sampling, Shader, System, slot};
use tilegl_shader::{Bool, Builder, Float, Int, Scalar, Var};

use super::own_arguments;
use crate::pipeline::layout::VertexLayout;
use crate::record::Note;
use crate::state::*;
use crate::{Format, MAX_COLOR_TARGETS};

/// The places of depth and stencil after the colours in [`Tile::targets`].
pub const DEPTH: usize = MAX_COLOR_TARGETS;
pub const STENCIL: usize = MAX_COLOR_TARGETS + 1;

#[derive(Default)]
#[repr(C)]
pub struct Tile {
    /// For each target, the address of the tile's first block and the bytes to the next row of blocks.
    pub targets: [[usize; 2]; STENCIL + 1],
    /// Its first pixel.
    pub origin: [u32; 2],
    pub samples_passed: u32,
}

/// The blocks that one primitive covers. They start where those of the run before end.
///
/// A block is 16-bit words: its column plus 256 times its row, and then the covered pixels for each sample.
#[repr(C)]
pub struct Run {
    pub record: usize,
    /// In bytes from the first block of all.
    pub end: usize,
    pub note: Note,
}

/// The framebuffer's formats and what happens to fragments, without the state that cannot matter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TargetKey {
    colors: [Option<Format>; MAX_COLOR_TARGETS],
    pub depth: Option<Format>,
    pub samples: u32,
    modes: OutputModes,
    limits_samples: bool,
    counts_samples: bool,
}

impl TargetKey {
    pub fn new(description: &Description) -> TargetKey {
        let (framebuffer, mut modes) = (&description.framebuffer, description.output);
        let samples = framebuffer.extent.samples;
        let multisample = samples > 1 && description.raster.multisample;
        let colors = framebuffer.colors.each_ref().map(|target| target.as_ref().map(|target| target.format));
        // Nothing has an alpha to test or to cover with when the first target holds integers (GL 4.6 §17.3.4).
        let has_alpha = !colors[0].is_some_and(Format::is_integer);
        modes.depth = modes.depth.filter(|_| framebuffer.depth.is_some());
        modes.stencil = modes.stencil.filter(|_| framebuffer.stencil.is_some());
        modes.alpha_test = modes.alpha_test.filter(|&compare| has_alpha && compare != Compare::Always);
        modes.alpha_to_coverage &= multisample && has_alpha;
        modes.alpha_to_one &= multisample && has_alpha;
        modes.sample_shading &= multisample;
        TargetKey {
            colors,
            depth: framebuffer.depth.as_ref().map(|target| target.format),
            samples,
            modes,
            limits_samples: multisample && !description.parameters.allowed_samples & ((1 << samples) - 1) != 0,
            counts_samples: description.samples_passed.is_some(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FragmentKey {
    pub layout: VertexLayout,
    pub corners: usize,
    pub raster: RasterModes,
    pub target: TargetKey,
}

impl FragmentKey {
    fn is_multisample(&self) -> bool {
        self.raster.multisample && self.target.samples > 1
    }

    pub fn hidden_has_no_effect(&self, shader: &Shader) -> bool {
        let modes = &self.target.modes;
        let nearer_wins = modes.depth.is_some_and(|test| matches!(test.compare, Compare::Less | Compare::LessEqual));
        nearer_wins && modes.stencil.is_none() && !self.raster.depth_clamp && !shader.writes(slot::fragment::DEPTH)
    }

    fn shades_each_sample(&self, shader: &Shader) -> bool {
        let names_sample = |request: &Request<_>| match *request {
            Request::Input(slot) => inputs::varying(shader, slot).sampling == Sampling::Sample,
            _ => matches!(request, Request::System(System::SampleId | System::SamplePosition(_))),
        };
        self.is_multisample()
            && (self.target.modes.sample_shading || shader.function.requests().iter().any(names_sample))
    }
}

/// One sample of each pixel in a vector.
#[derive(Clone, Copy)]
struct Sample<'b> {
    index: Scalar<'b>,
    /// From the pixel's centre, if it is not there.
    offset: Option<[Float<'b>; 2]>,
    covered: Bool<'b>,
}

/// The pixels in a vector: a block, or with eight lanes half of one.
struct Pixels<'a, 'b> {
    b: &'b Builder,
    key: &'a FragmentKey,
    stage: &'a BoundShader,
    primitive: &'a Primitive<'a, 'b>,
    tile: Scalar<'b>,
    block: Scalar<'b>,
    first_lane: Scalar<'b>,
    samples_passed: Var<'b, Scalar<'b>>,
    lanes: usize,
}

pub fn build(stage: &BoundShader, key: &FragmentKey, lanes: usize) -> Function {
    let b = Builder::new();
    let [tile, runs, runs_end, blocks, vertices] = own_arguments(&b);
    let (samples_passed, start) = (b.var(b.scalar(0)), b.var(blocks));
    b.count(runs, runs_end, size_of::<Run>() as i32, |run| {
        let (primitive, end) =
            (Primitive::new(&b, key, &stage.shader, run, vertices), blocks + run.read_address(offset_of!(Run, end)));
        b.count(start.get(), end, 2 + 2 * key.target.samples as i32, |block| {
            b.count(b.scalar(0), b.scalar(16), lanes as i32, |first_lane| {
                Pixels { b: &b, key, stage, primitive: &primitive, tile, block, first_lane, samples_passed, lanes }
                    .process();
            });
        });
        start.set(end);
    });
    if key.target.counts_samples {
        tile.store_u32(offset_of!(Tile, samples_passed), samples_passed.get());
    }
    b.finish()
}

impl<'a, 'b> Pixels<'a, 'b> {
    fn column_and_row(&self) -> [Scalar<'b>; 2] {
        let position = self.block.read_u16(0);
        [position & 0xff, position >> 8]
    }

    fn coordinates(&self) -> [Int<'b>; 2] {
        let [column, row] = self.column_and_row();
        let [x, y] = [0, 4].map(|axis| self.tile.read_int(offset_of!(Tile, origin) + axis));
        let within = [self.b.per_lane(|lane| lane as u32 % 4), self.b.per_lane(|lane| lane as u32 / 4)];
        [(x + within[0]) + (column << 2).splat(), (y + within[1]) + ((row << 2) + (self.first_lane >> 2)).splat()]
    }

    /// The first word of one sample of these pixels in a target.
    fn address(&self, target: usize, format: Format, sample: Scalar<'b>) -> Scalar<'b> {
        let [start, pitch] =
            [0, 8].map(|field| self.tile.read_address(offset_of!(Tile, targets) + 16 * target + field));
        let ([column, row], bytes) = (self.column_and_row(), i32::from(format.bytes));
        let block = start + row * pitch + column * (16 * bytes * self.key.target.samples as i32);
        block + self.first_lane * bytes.min(4) + sample * (16 * bytes)
    }

    /// A bit for each lane whose sample the primitive covers.
    fn coverage(&self, sample: Scalar<'b>) -> Scalar<'b> {
        let bits = (self.block + (sample << 1) + (self.first_lane >> 3)).read_u16(2);
        if self.lanes == 16 { bits } else { bits & 0xff }
    }

    fn sample(&self, index: Scalar<'b>) -> Sample<'b> {
        let offset = self.key.is_multisample().then(|| inputs::sample_offset(self.key.target.samples, index.splat()));
        let mut covered = self.coverage(index).to_mask();
        if self.key.target.limits_samples {
            let allowed =
                self.b.argument(super::argument::PARAMETERS).read_int(offset_of!(Parameters, allowed_samples));
            covered = covered & ((allowed >> index.splat()) & 1).ne(0);
        }
        Sample { index, offset, covered }
    }

    fn process(&self) {
        let (b, count) = (self.b, self.key.target.samples as i32);
        if self.key.shades_each_sample(&self.stage.shader) {
            b.count(b.scalar(0), b.scalar(count), 1, |index| self.test_and_shade(vec![self.sample(index)], true));
        } else {
            self.test_and_shade((0..count).map(|index| self.sample(b.scalar(index))).collect(), false);
        }
    }

    fn test_and_shade(&self, mut samples: Vec<Sample<'b>>, per_sample: bool) {
        let (b, shader, modes) = (self.b, &self.stage.shader, &self.key.target.modes);
        let fragments = Fragments::new(self.primitive, self.coordinates(), &samples, per_sample);
        let stippled = fragments.stipple();
        samples.iter_mut().for_each(|sample| sample.covered = sample.covered & stippled);

        let sets_tested_values = shader.writes(slot::fragment::DEPTH) || shader.writes(slot::fragment::STENCIL);
        let may_drop = modes.alpha_test.is_some()
            || modes.alpha_to_coverage
            || fragments.smooth_coverage().is_some()
            || shader.writes(slot::fragment::SAMPLE_MASK)
            || shader.function.requests().iter().any(|request| matches!(request, Request::Discard));
        let tests_first = !sets_tested_values && !may_drop;
        for sample in &mut samples {
            if tests_first {
                sample.covered = self.test_and_update(sample, fragments.depth(sample), None);
            } else if !sets_tested_values && modes.stencil.is_none() {
                sample.covered = sample.covered & self.passes_depth(sample, fragments.depth(sample));
            }
        }
        if tests_first && !self.writes_color() {
            return;
        }
        let covered = samples.iter().fold(b.bool(false), |any, sample| any | sample.covered);
        // Pixels outside the primitive have wild inputs, which could keep a loop going long after the others are done.
        let running = if shader.function.uses(Op::Loop) { whole_quads(covered) } else { covered.any() };
        b.when(running, || self.shade(&fragments, samples, tests_first));
    }
}

/// Widens a mask to the 2×2 quads that it touches.
fn whole_quads(mask: Bool) -> Bool {
    let bits = mask.bits();
    let pairs = bits | ((bits >> 1) & 0x5555) | ((bits << 1) & 0xaaaa);
    (pairs | ((pairs >> 4) & 0x0f0f) | ((pairs << 4) & 0xf0f0)).to_mask()
}
