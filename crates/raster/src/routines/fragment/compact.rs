//! Draws to multisampled blocks without spreading them, where that can be done. [`crate::compact`] has the format.

use tilegl_device::compact::SPREAD;
use tilegl_shader::{Bool, Float, Scalar, Width};

use super::DEPTH;
use super::block::{Block, Sample};
use super::inputs::{Fragments, rise, sample_offset};
use super::planes::Plane;
use crate::Format;
use crate::format::Encoding;
use crate::state::Compare;

fn is_compact(mark: Scalar) -> Bool {
    ((mark.load_u32(0) + 1) >> 32).eq(0)
}

impl<'b> Block<'_, 'b> {
    pub fn set_mark(&self, mark: Scalar<'b>, words: [Scalar<'b>; 2]) {
        for (index, &word) in words.iter().cycle().take(self.plan.lanes / 4).enumerate() {
            mark.store_u32(4 * index, word);
        }
    }

    /// Must come before these pixels of a target are used sample by sample.
    pub fn spread(&self, target: usize, format: Format) {
        let (b, samples) = (self.b, self.plan.key.target.samples);
        let Some(mark) = self.mark(target, format) else { return };
        b.when(is_compact(mark), || {
            let address = |sample: u32| self.address(target, format, b.scalar(sample as i32));
            let slopes = [0, 4].map(|word| mark.load_u32(word).splat().as_float());
            for word in 0..format.words() {
                let stored = address(0).load(Width::Word, 64 * word);
                for sample in (0..samples).filter(|&sample| sample > 0 || target == DEPTH) {
                    let depth = stored.as_float() + rise(slopes, sample_offset(samples, b.uint(sample)));
                    address(sample).store(
                        Width::Word,
                        64 * word,
                        if target == DEPTH { depth.as_int() } else { stored },
                    );
                }
            }
            self.set_mark(mark, [b.scalar(SPREAD as i32); 2]);
        });
    }

    pub fn spread_depth(&self) {
        let target = &self.plan.key.target;
        target.depth.filter(|_| target.modes.depth.is_some()).inspect(|&format| self.spread(DEPTH, format));
    }

    /// The depth test for a wholly covered block. `exactly` tests and updates each sample, and runs unless the block is
    /// compact and clearly in front or clearly behind.
    pub fn test_whole(
        &self,
        fragments: &Fragments<'_, 'b>,
        samples: &mut [Sample<'b>],
        exactly: impl FnOnce(&mut [Sample<'b>]),
    ) {
        let (b, key) = (self.b, self.plan.key);
        let is_plain = key.is_multisample()
            && key.tests_first(self.plan.shader)
            && key.target.modes.stencil.is_none()
            && !key.raster.depth_clamp
            && samples.iter().all(|sample| sample.covered.constant() == Some(true));
        let format = key
            .target
            .depth
            .filter(|format| is_plain && self.is_in_row() && format.encoding != Encoding::FixedDepth(16));
        let is_ordered =
            |compare| matches!(compare, Compare::Less | Compare::LessEqual | Compare::Greater | Compare::GreaterEqual);
        let (Some(format), Some(test)) = (format, key.target.modes.depth.filter(|test| is_ordered(test.compare)))
        else {
            self.spread_depth();
            return exactly(samples);
        };
        let (mark, address) =
            (self.mark(DEPTH, format).expect("depth has marks"), self.address(DEPTH, format, b.scalar(0)));
        let (new, slopes) =
            (fragments.depth(None), [0, 1].map(|axis| self.primitive.float(Plane::DepthSlope { axis })));
        let range = |centre: Float<'b>, [dx, dy]: [Float<'b>; 2]| {
            let reach = (dx.abs() + dy.abs()) * 0.5;
            [centre - reach, centre + reach]
        };
        // The slopes of a spread block are NaNs, which fail every comparison.
        let old_slopes = [0, 4].map(|word| mark.load_u32(word).splat().as_float());
        let ([low, high], [old_low, old_high]) =
            (range(new, slopes), range(address.load(Width::Word, 0).as_float(), old_slopes));
        let is_unclamped = low.gt(0.0) & high.lt(1.0);
        let [nearer, farther] = [high.lt(old_low), low.gt(old_high)].map(|holds| (holds & is_unclamped).all());
        let (passes, fails) = if matches!(test.compare, Compare::Less | Compare::LessEqual) {
            (nearer, farther)
        } else {
            (farther, nearer)
        };
        let results: Vec<_> = samples.iter().map(|_| b.var(b.scalar(0))).collect();
        let pass = || {
            results.iter().for_each(|bits| bits.set((1 << self.plan.lanes) - 1));
            self.count_samples(b.scalar((self.plan.lanes * results.len()) as i32));
            if test.write {
                address.store(Width::Word, 0, new.as_int());
                self.set_mark(mark, slopes.map(|slope| slope.as_int().first_lane()));
            }
        };
        b.either(passes, pass, || {
            b.when(!fails, || {
                self.spread(DEPTH, format);
                exactly(samples);
                results.iter().zip(&*samples).for_each(|(bits, sample)| bits.set(sample.covered.bits()));
            });
        });
        samples.iter_mut().zip(results).for_each(|(sample, bits)| sample.covered = bits.get().to_mask());
    }
}
