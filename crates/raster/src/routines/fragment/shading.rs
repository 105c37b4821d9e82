//! Running the fragment shader, and the steps between it and blending (GL 4.6 §17.3).

use std::mem::offset_of;

use tilegl_shader::stage::slot::fragment::{COLOR, DEPTH, SAMPLE_MASK, SECOND_COLOR, STENCIL};
use tilegl_shader::stage::{Request, Slot};
use tilegl_shader::{Float, Int};

use super::depth_stencil::compare;
use super::inputs::{Fragments, layout};
use super::{Pixels, Sample};
use crate::Format;
use crate::routines::argument;
use crate::routines::host::Invocation;
use crate::routines::vertex_memory::Outputs;
use crate::state::Parameters;

impl<'a, 'b> Pixels<'a, 'b> {
    /// Each target that the shader and the masks let change, with the first slot of its colour.
    fn written_targets(&self) -> impl Iterator<Item = (usize, Format, Slot)> {
        let (shader, target) = (&self.stage.shader, &self.key.target);
        target.colors.iter().enumerate().filter_map(move |(index, format)| {
            let first = if layout(shader).broadcast_color { COLOR } else { COLOR + 4 * index as u32 };
            let is_written =
                (first..first + 4).any(|slot| shader.writes(slot)) && target.modes.masks[index] != [false; 4];
            Some((index, format.filter(|_| is_written)?, first))
        })
    }

    pub(super) fn writes_color(&self) -> bool {
        self.written_targets().next().is_some()
    }

    pub(super) fn shade(&self, fragments: &Fragments<'a, 'b>, mut samples: Vec<Sample<'b>>, tested: bool) {
        let (b, modes) = (self.b, &self.key.target.modes);
        let (outputs, kept) = (Outputs::new(b, &self.stage.shader, |_| 0), b.var(b.bool(true)));
        Invocation::new(b, self.stage).run(&mut |request| match request {
            Request::Input(slot) => Some(fragments.input(slot, None)),
            Request::Interpolate { slot, at } => Some(fragments.input(slot, Some(at))),
            Request::System(value) => fragments.system(value),
            Request::Output { slot, value } => outputs.set(slot, value),
            Request::Discard => {
                kept.set(false);
                None
            }
            _ => None,
        });

        let smooth = fragments.smooth_coverage();
        let clamped = |value: Float<'b>| if modes.clamp_colors { value.saturate() } else { value };
        let word = |slot: Slot| outputs.get(slot).unwrap_or(b.float(if slot % 4 == 3 { 1.0 } else { 0.0 }).as_int());
        let alpha = |first: Slot| {
            smooth.into_iter().fold(clamped(word(first + 3).as_float()), |alpha, coverage| alpha * coverage)
        };
        let final_alpha = |first: Slot| if modes.alpha_to_one { b.float(1.0) } else { alpha(first) };
        let color = |first: Slot| {
            [0, 1, 2, 3]
                .map(|channel| if channel < 3 { clamped(word(first + channel).as_float()) } else { final_alpha(first) })
        };

        let mut kept = smooth.into_iter().fold(kept.get(), |kept, coverage| kept & coverage.gt(0.0));
        if let Some(test) = modes.alpha_test {
            let reference = b.argument(argument::PARAMETERS).read_float(offset_of!(Parameters, alpha_reference));
            kept = kept & compare(test, final_alpha(COLOR), clamped(reference));
        }
        for sample in samples.iter_mut().filter(|_| !tested) {
            let index = sample.index.splat();
            sample.covered = sample.covered & kept;
            if modes.alpha_to_coverage {
                sample.covered =
                    sample.covered & (alpha(COLOR) * self.key.target.samples as f32).gt(index.to_float() + 0.5);
            }
            if let Some(mask) = outputs.get(SAMPLE_MASK).filter(|_| self.key.is_multisample()) {
                sample.covered = sample.covered & ((mask >> index) & 1).ne(0);
            }
            let depth = outputs.get(DEPTH).map_or_else(|| fragments.depth(sample), Int::as_float);
            sample.covered = self.test_and_update(sample, depth, outputs.get(STENCIL));
        }
        for (index, format, first) in self.written_targets() {
            let source = if format.is_integer() {
                [0, 1, 2, 3].map(|channel| word(first + channel).as_float())
            } else {
                color(first)
            };
            samples.iter().for_each(|sample| self.write_color(index, format, [source, color(SECOND_COLOR)], sample));
        }
    }
}
