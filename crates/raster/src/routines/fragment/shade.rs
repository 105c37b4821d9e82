//! Runs the fragment shader over the queue, with the steps after it that need no framebuffer (GL 4.6 §17.3).

use std::mem::offset_of;

use tilegl_interface::slot::fragment::{COLOR, DEPTH, SAMPLE_MASK, SECOND_COLOR, STENCIL};
use tilegl_interface::{Position, Request, Shader, Slot, System};
use tilegl_shader::ir::{Function, MAX_LANES, Op};
use tilegl_shader::{Bool, Builder, Float, Int, Routine, Width};

use super::blend::Blending;
use super::depth_stencil::compare;
use super::inputs::{Fragments, constant_input};
use super::planes::Primitive;
use super::queue::{Input, Output, Place, word_offset};
use super::{Demand, Plan};
use crate::format::Encoding;
use crate::routines::host::{Invocation, refuse};
use crate::routines::vertex_memory::Outputs;
use crate::routines::{argument, own_arguments};
use crate::sample;
use crate::state::{BoundShader, Parameters};

/// Lanes with stale inputs could store, or keep a loop going long after the others are done.
pub fn minds_stale_lanes(shader: &Shader) -> bool {
    shader.function.uses(Op::Loop) || shader.effects().writes_memory()
}

/// `step` is the routine's own lane count, which is chosen when it is compiled.
pub fn build(plan: Plan, stage: &BoundShader) -> (Function, Vec<Input>, Vec<(Output, Place)>) {
    let (b, inputs, mut places) = (Builder::new(), Demand::new(), Vec::new());
    let [queue, count, step] = own_arguments(&b);
    let next = b.var(b.scalar(0));
    b.repeat(|done| {
        let (first, words) = (next.get(), queue + (next.get() << 2));
        let indices = || b.table(&Vec::from_iter(0..Routine::MAX_LANES as u32)).read_lanes(0);
        let running = if minds_stale_lanes(plan.shader) { indices().lt((count - first).splat()) } else { b.bool(true) };
        b.when(running, || {
            let results = run(&b, plan, stage, &|input| words.read_lanes(word_offset(inputs.place(input))));
            let mut free = inputs.0.borrow().len()..;
            for (output, value) in results {
                let place = value.constant().map_or_else(|| Place::Word(free.next().unwrap_or(0)), Place::Constant);
                if let Place::Word(word) = place {
                    words.store(Width::Word, word_offset(word), value);
                }
                places.push((output, place));
            }
        });
        next.set(first + step);
        b.break_if((first + step).ge(count), done);
    });
    (b.finish(), inputs.into_list(), places)
}

pub fn run<'b>(
    b: &'b Builder,
    plan: Plan,
    stage: &BoundShader,
    queued: &dyn Fn(Input) -> Int<'b>,
) -> Vec<(Output, Int<'b>)> {
    let (outputs, kept) = (Outputs::new(b, plan.shader, |_| 0), b.var(b.bool(true)));
    let varying = |slot, at_centroid| {
        constant_input(plan.key, slot).map_or_else(|| queued(Input::Varying { slot, at_centroid }), |bits| b.uint(bits))
    };
    let mut invocation = Invocation::new(b, stage, || queued(Input::Live).ne(0));
    let is_wide = plan.lanes == MAX_LANES;
    invocation.place = sample::Place { has_derivatives: true, has_whole_blocks: is_wide, has_half_blocks: !is_wide };
    invocation.run(&mut |request| match request {
        Request::Input(slot) => Some(varying(slot, false)),
        Request::Interpolate { slot, at: Position::Centroid } => Some(varying(slot, true)),
        Request::Interpolate { slot, at } => {
            let primitive = &Primitive { b, plan, read: Box::new(|plane| queued(Input::Plane(plane))) };
            let centre = [0, 1].map(|axis| queued(Input::Centre { axis }).as_float());
            Some(Fragments { primitive, pixel: centre, centre, samples: Vec::new(), w: None }.input(slot, Some(at)))
        }
        Request::System(System::HelperInvocation) => Some(queued(Input::Live) ^ 1),
        Request::System(value) => Some(queued(Input::System(value))),
        Request::Output { slot, value } => outputs.set(slot, value),
        Request::Discard => {
            kept.set(false);
            None
        }
        other => refuse(other),
    });
    let smooth = plan.key.may_smooth().then(|| queued(Input::SmoothCoverage).as_float());
    results(b, plan, &outputs, kept.get(), smooth)
}

fn results<'b>(
    b: &'b Builder,
    Plan { key, shader, .. }: Plan,
    outputs: &Outputs<'b>,
    kept: Bool<'b>,
    smooth: Option<Float<'b>>,
) -> Vec<(Output, Int<'b>)> {
    let modes = &key.target.modes;
    let clamped = |value: Float<'b>| if modes.clamp_colors { value.saturate() } else { value };
    let word = |slot: Slot| outputs.get(slot).map_or(b.float(if slot % 4 == 3 { 1.0 } else { 0.0 }), Int::as_float);
    let alpha = |first: Slot| smooth.into_iter().fold(clamped(word(first + 3)), |alpha, coverage| alpha * coverage);
    let final_alpha = |first: Slot| if modes.alpha_to_one { b.float(1.0) } else { alpha(first) };
    let color = |first: Slot| {
        [0, 1, 2, 3]
            .map(|channel| if channel < 3 { clamped(word(first + channel)) } else { final_alpha(first) }.as_int())
    };

    let mut kept = smooth.into_iter().fold(kept, |kept, coverage| kept & coverage.gt(0.0));
    if let Some(test) = modes.alpha_test {
        let reference = b.argument(argument::PARAMETERS).read_float(offset_of!(Parameters, alpha_reference));
        kept = kept & compare(test, final_alpha(COLOR), clamped(reference));
    }
    let mut results = vec![(Output::Kept, kept.to_int())];
    results.extend(modes.alpha_to_coverage.then(|| (Output::Alpha, alpha(COLOR).as_int())));
    results.extend([DEPTH, STENCIL, SAMPLE_MASK].into_iter().filter_map(|slot| {
        let (value, clamps) = (outputs.get(slot)?, slot == DEPTH && modes.clamp_written_depth);
        Some((Output::Slot(slot), if clamps { value.as_float().saturate().as_int() } else { value }))
    }));
    for (target, format, first) in key.written_targets(shader) {
        let source = match format.encoding {
            Encoding::Uint | Encoding::Sint => [0, 1, 2, 3].map(|channel| word(first + channel).as_int()),
            // These are clamped on their way into a texel.
            Encoding::Unorm | Encoding::Srgb if smooth.is_none() && !modes.alpha_to_one => {
                [0, 1, 2, 3].map(|channel| word(first + channel).as_int())
            }
            _ => color(first),
        };
        let blending = Blending::of(modes, target, format);
        let words = blending.source_words(b, format, source).into_iter().enumerate();
        results.extend(words.map(|(index, word)| (Output::Color { target, index }, word)));
        if matches!(blending, Blending::Floats(blend) if blend.uses_second_source()) {
            let channels = color(SECOND_COLOR).into_iter().enumerate();
            results.extend(channels.map(|(channel, word)| (Output::SecondColor { channel }, word)));
        }
    }
    results
}
