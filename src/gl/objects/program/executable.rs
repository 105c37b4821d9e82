//! The result of a link, with the state that belongs to it.

use std::sync::{Arc, Weak};

use tilegl_glsl::limits::{COMBINED_TEXTURE_IMAGE_UNITS, STORAGE_BUFFER_BINDINGS};
use tilegl_glsl::program::LinkedStage;
use tilegl_glsl::state_var::StateVar;
use tilegl_glsl::{Stage, Type, Unit};
use tilegl_interface::{BufferKind, Shader};

use super::Executables;
use super::binary::Recipe;
use super::uniform::Location;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Tracked, Watch};
use crate::gl::objects::stage;

#[derive(Default)]
pub struct Executable {
    pub(super) program: tilegl_glsl::Program,
    pub(super) recipe: Recipe,
    pub(super) words: Object<Vec<u32>>,
    pub(super) locations: Vec<Location>,
    /// Those of uniform blocks, then those of storage blocks.
    /// Its generation also stands for the units in `words`, which likewise decide what a draw binds.
    pub(super) block_bindings: Tracked<Vec<u32>>,
    state: [Arc<[StateVar]>; Stage::COUNT],
    connections: Tracked<Vec<Connection>>,
}

/// One of our stages, reading the outputs of another program's. It is kept because code is cached by shader.
struct Connection {
    producer: Weak<Shader>,
    stage: Stage,
    shader: Arc<Shader>,
}

impl Executable {
    /// What the compiler reflects.
    pub fn program(&self) -> &tilegl_glsl::Program {
        &self.program
    }

    pub fn is_separable(&self) -> bool {
        self.recipe.settings.separable
    }

    pub fn binary(&self) -> Vec<u8> {
        self.recipe.encode()
    }

    pub fn watch_bindings(&self, watch: &mut Watch) {
        watch.add(&self.block_bindings);
    }

    pub fn block_binding(&self, index: usize) -> u32 {
        self.block_bindings.borrow()[index]
    }

    pub fn bind_block(&self, index: u32, binding: u32) -> GlResult {
        below("uniformBlockBinding", binding, limits::UNIFORM_BUFFER_BINDINGS)?;
        below("index", index, self.program.blocks.len()).map(|index| self.block_bindings.borrow_mut()[index] = binding)
    }

    pub fn storage_binding(&self, index: usize) -> u32 {
        self.block_binding(self.program.blocks.len() + index)
    }

    pub fn bind_storage_block(&self, index: u32, binding: u32) -> GlResult {
        below("storageBlockBinding", binding, STORAGE_BUFFER_BINDINGS as usize)?;
        let index = self.program.blocks.len() + below("storageBlockIndex", index, self.program.storage_blocks.len())?;
        self.block_bindings.borrow_mut()[index] = binding;
        Ok(())
    }

    pub fn word(&self, word: usize) -> u32 {
        self.words.borrow()[word]
    }

    pub fn set_clock(&self, time: u32) {
        self.program.clock_word.inspect(|&word| self.words.borrow_mut()[word as usize] = time);
    }

    pub fn choose_subroutine(&self, word: usize, subroutine: u32) {
        if self.word(word) != subroutine {
            self.words.borrow_mut()[word] = subroutine;
        }
    }

    pub fn link(units: &[&Unit], recipe: Recipe) -> Result<Executable, String> {
        let mut program = tilegl_glsl::link(units, &recipe.settings)?;
        Ok(Executable {
            words: Tracked::object(std::mem::take(&mut program.default_words)),
            locations: program.locations.iter().map(|&location| Location::new(&program, location)).collect(),
            block_bindings: Tracked::new(
                program.blocks.iter().chain(&program.storage_blocks).map(|block| block.binding).collect(),
            ),
            state: program.stages.each_ref().map(|stage| stage.as_ref().map_or(&[][..], |it| it.state.vars()).into()),
            connections: Tracked::default(),
            program,
            recipe,
        })
    }

    pub fn linked(&self, stage: Stage) -> Option<&LinkedStage> {
        self.program.stages[stage as usize].as_ref()
    }

    /// `producer` is the stage before, if a program supplies one.
    pub fn stage(&self, stage: Stage, producer: Option<(&Executable, &LinkedStage)>) -> Option<stage::Stage> {
        let (linked, words) = (self.linked(stage)?, self.words.borrow());
        let buffers = linked.buffers.iter().zip(&linked.shader.buffers).map(|(&index, buffer)| match buffer.kind {
            BufferKind::Storage => self.storage_binding(index),
            BufferKind::Counters => self.program.counter_buffers[index].binding,
        });
        Some(stage::Stage {
            shader: match producer {
                Some((owner, producer)) if !std::ptr::eq(owner, self) => self.connected(stage, producer, linked),
                _ => linked.shader.clone(),
            },
            uniforms: (!words.is_empty()).then(|| self.words.clone()),
            state: self.state[stage as usize].clone(),
            units: linked.sampler_words.iter().map(|&word| words[word as usize]).collect(),
            blocks: linked.blocks.iter().map(|&block| self.block_bindings.borrow()[block]).collect(),
            buffers: buffers.collect(),
            image_units: linked.image_words.iter().map(|&word| words[word as usize]).collect(),
        })
    }

    fn connected(&self, stage: Stage, producer: &LinkedStage, consumer: &LinkedStage) -> Arc<Shader> {
        let connections = &mut *self.connections.borrow_mut();
        let suits =
            |known: &&Connection| known.stage == stage && known.producer.as_ptr() == Arc::as_ptr(&producer.shader);
        if let Some(known) = connections.iter().find(suits) {
            return known.shader.clone();
        }
        let shader = tilegl_glsl::connect(producer, consumer).map_or_else(|| consumer.shader.clone(), Arc::new);
        connections.retain(|known| known.producer.strong_count() > 0);
        connections.push(Connection { producer: Arc::downgrade(&producer.shader), stage, shader: shader.clone() });
        shader
    }
}

/// What must hold of the stages of a program or of a pipeline, before they can run.
pub fn check_together(executables: &Executables) -> Result<(), String> {
    let linked = |stage: Stage| executables[stage as usize].as_ref()?.linked(stage);
    if linked(Stage::TessControl).xor(linked(Stage::TessEvaluation)).is_some_and(LinkedStage::is_of_es_context) {
        return Err("OpenGL ES needs both tessellation shaders, or neither".to_owned());
    }
    check_samplers(executables)
}

/// Samplers of different types must not name the same unit (GL 4.6 §7.11).
fn check_samplers(executables: &Executables) -> Result<(), String> {
    let mut types = [None; COMBINED_TEXTURE_IMAGE_UNITS as usize];
    for (stage, executable) in Stage::ALL.into_iter().zip(executables) {
        let Some((executable, linked)) = executable.as_ref().and_then(|it| Some((it, it.linked(stage)?))) else {
            continue;
        };
        for (&word, &sampler) in linked.sampler_words.iter().zip(&linked.shader.samplers) {
            let unit = executable.words.borrow()[word as usize];
            let first = *types[unit as usize].get_or_insert(sampler);
            if first != sampler {
                return Err(format!(
                    "texture unit {unit} is used as both {} and {}",
                    Type::Sampler(first),
                    Type::Sampler(sampler)
                ));
            }
        }
    }
    Ok(())
}
