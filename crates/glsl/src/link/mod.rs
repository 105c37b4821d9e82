//! Linking: merge each stage's shaders, give every global a home, then emit.

mod blocks;
mod calls;
mod feedback;
mod flatten;
mod layout;
mod locations;
mod matching;
mod memory;
mod merge;
mod module;
mod reflect;
mod separable;
mod spots;
mod subroutines;
mod uniforms;
mod varyings;

use std::sync::Arc;

pub use module::{Binding, Callee, Global, Module};
pub(crate) use separable::Exact;
pub use separable::{check_connection, connect};
use tilegl_interface::Shader;
use tilegl_system::room;

use crate::builtin::variables::conflicting_outputs;
use crate::emit;
use crate::error::{Linking, Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::program::{LinkSettings, LinkedStage, Program};
use crate::stack::{self, Stack};
use crate::tree::{Storage, Unit, Variable};

/// Links compiled shaders. The error is the log.
pub fn link(units: &[&Unit], settings: &LinkSettings) -> std::result::Result<Program, String> {
    stack::run(|stack| link_on(units, settings, stack)).map_err(|error| error.to_string())
}

fn link_on(units: &[&Unit], settings: &LinkSettings, stack: Stack) -> Result<Program> {
    check_stages(units, settings)?;
    room::require(units.iter().map(|unit| bytes_to_link(unit)).sum());
    let mut modules = Vec::new();
    for stage in Stage::ALL {
        let own: Vec<_> = units.iter().copied().filter(|unit| unit.language.stage == stage).collect();
        if !own.is_empty() {
            modules.push(Module::new(stage, own)?);
        }
    }
    let mut program = Program::default();
    uniforms::unify(&mut modules)?;
    modules.iter_mut().try_for_each(Module::settle_sizes)?;
    let opaques = uniforms::assign(&mut modules, &mut program)?;
    if modules.iter().any(|module| module.layout.reads_clock) {
        program.clock_word = Some(program.default_words.len() as u32);
        program.default_words.push(0);
        modules
            .iter_mut()
            .filter(|module| module.layout.reads_clock)
            .for_each(|module| module.clock_word = program.clock_word);
    }
    memory::assign_counters(&mut modules, &mut program)?;
    varyings::assign(&mut modules, settings)?;
    feedback::resolve(modules.iter().rfind(|module| module.stage < Stage::Fragment), settings, &mut program)?;
    for module in &mut modules {
        check_outputs(module, units, settings)?;
        subroutines::assign(module, &mut program.default_words)?;
        match module.stage {
            Stage::Vertex => locations::assign_attributes(module, settings)?,
            Stage::Fragment => locations::assign_outputs(module, settings)?,
            Stage::Compute => memory::assign_shared(module)?,
            _ => {}
        }
    }
    if let Some((first, last)) = modules.first().zip(modules.last()) {
        program.inputs = reflect::stage_variables(first, Storage::In);
        program.outputs = reflect::stage_variables(last, Storage::Out);
    }
    for module in modules {
        let stage = module.stage;
        program.stages[stage as usize] = Some(finish_stage(module, &opaques, &program, stack)?);
    }
    if units.iter().any(|unit| unit.language.is_translated()) {
        program.forget_names();
    }
    Ok(program)
}

/// For the tables that have an entry for each declaration or call, and for a log that repeats a name.
fn bytes_to_link(unit: &Unit) -> usize {
    let variables = unit.variables.iter().map(|it| {
        let copies =
            if it.storage == Storage::Local { 0 } else { 6 * (size_of_val(it) + size_of_val(&it.extents[..])) };
        copies + 4 * it.link_name().len()
    });
    let functions = unit.functions.iter().map(|it| 256 + 4 * it.name.len());
    variables.chain(functions).sum::<usize>() + 16 * unit.expressions.len()
}

fn finish_stage(module: Module, opaques: &emit::Opaques, program: &Program, stack: Stack) -> Result<LinkedStage> {
    let layout = layout::describe(&module)?;
    let emit::Emitted { function, state, sampler_words, scalar_shadow_words, image_words } =
        emit::emit(&module, opaques, stack)?;
    let (stage, limit) = (module.stage, limits::TEXTURE_IMAGE_UNITS);
    ensure!(Linking, sampler_words.len() <= limit as usize, "the {stage} shader is past the limit of {limit} samplers");
    let limit = limits::IMAGE_UNIFORMS;
    ensure!(Linking, image_words.len() <= limit as usize, "the {stage} shader is past the limit of {limit} images");
    let (buffers, declared) = module.buffers.iter().copied().unzip();
    let shader = Shader {
        samplers: sampler_words.iter().map(|word| opaques.samplers[word]).collect(),
        buffers: declared,
        images: image_words.iter().map(|word| opaques.images[word]).collect(),
        views: module.layout.views.unwrap_or(1),
        default_size: 4 * program.default_words.len() as u32,
        state_size: 16 * state.vars().len() as u32,
        block_sizes: module.blocks.iter().map(|&block| program.blocks[block].size).collect(),
        ..Shader::new(function, layout)
    };
    let exact = separable::Exact::of(&module);
    let Module { blocks, subroutines, inputs, outputs, .. } = module;
    Ok(LinkedStage {
        shader: Arc::new(shader),
        state,
        sampler_words,
        scalar_shadow_words,
        blocks,
        buffers,
        image_words,
        subroutines,
        inputs,
        outputs,
        exact,
    })
}

fn check_stages(units: &[&Unit], settings: &LinkSettings) -> Result<()> {
    let has = |stage| units.iter().any(|unit| unit.language.stage == stage);
    let es_count = units.iter().filter(|unit| unit.language.is_es()).count();
    ensure!(Linking, es_count == 0 || es_count == units.len(), "ES shaders cannot be linked with desktop ones");
    let translated = units.iter().filter(|unit| unit.language.is_translated()).count();
    ensure!(Linking, translated == 0 || translated == units.len(), "SPIR-V shaders cannot be linked with GLSL ones");
    let is_one_version = units.iter().all(|unit| unit.language.version == units[0].language.version);
    ensure!(Linking, es_count == 0 || is_one_version, "ES shaders of different versions cannot be linked");
    let is_mixed = has(Stage::Compute) && Stage::GRAPHICS.into_iter().any(has);
    ensure!(Linking, !is_mixed, "a compute shader cannot be linked with other stages");
    if settings.separable || has(Stage::Compute) {
        return Ok(());
    }
    let is_whole = has(Stage::Vertex) && has(Stage::Fragment);
    ensure!(Linking, es_count == 0 || is_whole, "an ES program needs a vertex shader and a fragment shader");
    let is_paired = has(Stage::TessControl) == has(Stage::TessEvaluation);
    ensure!(Linking, es_count == 0 || is_paired, "an ES program needs both tessellation shaders, or neither");
    for stage in Stage::ALL.into_iter().filter(|&stage| stage.reads_primitives() && has(stage)) {
        ensure!(Linking, has(Stage::Vertex), "a {stage} shader needs a vertex shader");
    }
    Ok(())
}

fn check_outputs(module: &Module, units: &[&Unit], settings: &LinkSettings) -> Result<()> {
    let written = || module.globals.iter().map(|global| &global.variable).filter(|variable| variable.writes > 0);
    if let Some((first, second)) = conflicting_outputs(module.stage, written()) {
        fail!(Linking, "the {} shader writes both `{first}` and `{second}`", module.stage);
    }
    check_distances(module)?;
    let picks_viewport = || written().any(|variable| matches!(&*variable.name, "gl_ViewportIndex" | "gl_ViewportMask"));
    ensure!(
        Linking,
        !module.layout.viewport_relative || picks_viewport(),
        "`gl_Layer` is `viewport_relative`, but no viewport is written"
    );
    let is_old = units.iter().all(|unit| unit.language.has(feature::MUST_WRITE_POSITION));
    if module.stage == Stage::Vertex && is_old && settings.feedback_varyings.is_empty() {
        let writes_position = written().any(|variable| &*variable.name == "gl_Position");
        ensure!(Linking, writes_position, "the vertex shader does not write `gl_Position`");
    }
    Ok(())
}

fn check_distances(module: &Module) -> Result<()> {
    for storage in [Storage::In, Storage::Out] {
        let parts = module.stored(storage).filter(|it| it.variable.builtin.is_some()).flat_map(|it| {
            let is_used = |part: &flatten::Part| {
                // A size that a shader declares counts, whether or not it uses the array.
                let is_sized = |own: &Variable| own.name == it.variable.name && !own.ty.is_unsized();
                let is_declared =
                    || module.units.iter().any(|unit| unit.language.is_strict() && unit.variables.iter().any(is_sized));
                part.member
                    .map_or_else(|| it.variable.used || is_declared(), |(_, index)| it.variable.uses_member(index))
            };
            flatten::parts(&it.variable, module.stage).into_iter().filter(is_used)
        });
        let mut lengths = [0; 2];
        for part in parts.filter(|part| part.name.ends_with("Distance")) {
            let length = &mut lengths[usize::from(part.name == "gl_CullDistance")];
            *length = part.ty.words().max(*length);
        }
        let limit = limits::COMBINED_CLIP_AND_CULL_DISTANCES;
        ensure!(
            Linking,
            lengths[0] + lengths[1] <= limit,
            "clip and cull distances are past the limit of {limit} in all"
        );
    }
    Ok(())
}
