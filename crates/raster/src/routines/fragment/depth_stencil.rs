//! The stencil and depth tests, and what they write.

use std::mem::offset_of;

use tilegl_shader::{Bool, Float, Handle, Int, Scalar, Width};

use super::block::{Block, Sample};
use super::planes::Plane;
use super::{DEPTH, STENCIL};
use crate::Format;
use crate::format::Encoding;
use crate::format::TexelCode;
use crate::routines::argument;
use crate::state::{Compare, Parameters, StencilOp};

/// It is built only if there is a test to use it.
type Depth<'a, 'b> = &'a dyn Fn() -> Float<'b>;

pub fn compare<'b>(compare: Compare, a: Float<'b>, b: Float<'b>) -> Bool<'b> {
    match compare {
        Compare::Never => a.builder().bool(false),
        Compare::Less => a.lt(b),
        Compare::Equal => a.eq(b),
        Compare::LessEqual => a.le(b),
        Compare::Greater => a.gt(b),
        Compare::NotEqual => a.ne(b),
        Compare::GreaterEqual => a.ge(b),
        Compare::Always => a.builder().bool(true),
    }
}

fn apply<'b>(op: StencilOp, stored: Int<'b>, reference: Int<'b>) -> Int<'b> {
    match op {
        StencilOp::Keep => stored,
        StencilOp::Zero => stored.builder().int(0),
        StencilOp::Replace => reference,
        StencilOp::Increment => (stored + 1).min(255),
        StencilOp::Decrement => (stored - 1).max(0),
        StencilOp::Invert => !stored,
        StencilOp::IncrementWrap => stored + 1,
        StencilOp::DecrementWrap => stored - 1,
    }
}

impl<'b> Block<'_, 'b> {
    /// A fragment's depth as the buffer would hold it.
    fn representable(&self, mut depth: Float<'b>, format: Format) -> Float<'b> {
        if self.plan.key.raster.depth_clamp {
            let [low, high] = [0, 1].map(|side| self.primitive.float(Plane::DepthLimit { side }));
            depth = depth.clamp(low, high);
        }
        match format.encoding {
            Encoding::FixedDepth(16) => format.pack(self.b, [depth.as_int(); 4])[0].as_float(),
            Encoding::FixedDepth(_) => depth.saturate(),
            // A sample just outside a triangle that ends at the near or the far plane would leave the range.
            _ if self.plan.key.target.modes.clamp_written_depth => depth.saturate(),
            _ => depth,
        }
    }

    /// Runs the depth test, and writes the samples in `writable` that pass.
    fn test_depth(&self, sample: &Sample<'b>, depth: Depth<'_, 'b>, writable: Option<Bool<'b>>) -> Bool<'b> {
        let (Some(test), Some(format)) = (self.plan.key.target.modes.depth, self.plan.key.target.depth) else {
            return self.b.bool(true);
        };
        let (address, depth) = (self.address(DEPTH, format, sample.index), self.representable(depth(), format));
        let stored = address.load(Width::Word, 0).as_float();
        let passes = compare(test.compare, depth, stored);
        if let Some(writable) = writable.filter(|_| test.write) {
            address.store(Width::Word, 0, (writable & passes).select(depth, stored).as_int());
        }
        passes
    }

    pub fn passes_depth(&self, sample: &Sample<'b>, depth: Depth<'_, 'b>) -> Bool<'b> {
        self.test_depth(sample, depth, None)
    }

    /// Runs both tests with all their effects, and returns the samples that pass.
    pub fn test_and_update(&self, sample: &Sample<'b>, depth: Depth<'_, 'b>, reference: Option<Int<'b>>) -> Bool<'b> {
        let passed = match self.plan.key.target.modes.stencil {
            None => sample.covered & self.test_depth(sample, depth, Some(sample.covered)),
            Some(faces) => {
                let back = self.primitive.is_back_facing();
                let [own_reference, compare_mask, write_mask] = [0, 4, 8].map(|field| {
                    let read = |side| {
                        self.b.argument(argument::PARAMETERS).read_int(offset_of!(Parameters, stencil) + side + field)
                    };
                    back.select(read(12), read(0)) & 0xff
                });
                let reference = reference.unwrap_or(own_reference);
                let address = self.address(STENCIL, Format::STENCIL8, sample.index);
                let stored = address.load(Width::Byte, 0);
                let [ours, theirs] = [reference, stored].map(|value| (value & compare_mask).to_float());
                let [front_passes, back_passes] = faces.map(|face| compare(face.compare, ours, theirs));
                let passes = if faces[0].compare == faces[1].compare {
                    front_passes
                } else {
                    back.select_bool(back_passes, front_passes)
                };
                let depth_passes = self.test_depth(sample, depth, Some(sample.covered & passes));
                let [front_value, back_value] = faces.map(|face| {
                    let [fail, depth_fail, pass] = face.ops.map(|op| apply(op, stored, reference));
                    passes.select(depth_passes.select(pass, depth_fail), fail)
                });
                let new = back.select(back_value, front_value);
                if new.value() != stored.value() {
                    address.store(
                        Width::Byte,
                        0,
                        sample.covered.select(stored ^ ((stored ^ new) & write_mask), stored),
                    );
                }
                sample.covered & passes & depth_passes
            }
        };
        self.count_samples(passed.bits().count_ones());
        passed
    }

    pub fn count_samples(&self, count: Scalar<'b>) {
        if self.plan.key.target.counts_samples {
            self.samples_passed.set(self.samples_passed.get() + count);
        }
    }
}
