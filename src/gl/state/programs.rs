//! The programs in use, and this context's choice of their subroutines.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use tilegl_glsl::Stage;
use tilegl_glsl::program::{SubroutineUniform, Subroutines};
use tilegl_interface::CaptureLayout;

use super::group::Changes;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Watch, unbind};
use crate::gl::objects::program::executable::{Executable, check_together};
use crate::gl::objects::program::pipeline::{Pipeline, STAGE_BITS};
use crate::gl::objects::program::{Executables, Program};
use crate::gl::objects::stage::{self, Stages};

/// Each active location of a stage, its uniform and its word.
pub fn subroutine_locations(subroutines: &Subroutines) -> impl Iterator<Item = (usize, &SubroutineUniform, usize)> {
    subroutines.uniforms.iter().flat_map(|uniform| {
        (0..uniform.resource.elements())
            .map(move |element| ((uniform.location + element) as usize, uniform, (uniform.word + element) as usize))
    })
}

/// A context's own copy of one such word. Contexts that share a program each have their own choices.
pub struct Choice {
    stage: Stage,
    executable: Rc<Executable>,
    word: usize,
    subroutine: u32,
}

#[derive(Default)]
pub struct Programs {
    current: Option<Object<Program>>,
    pipeline: Option<Object<Pipeline>>,
    subroutines: Vec<Choice>,
    compiler_threads: Option<u32>,
    /// Those in use that read the clock, and how many draws and dispatches have had one.
    timed: RefCell<Vec<Rc<Executable>>>,
    time: Cell<u32>,
    changes: Changes,
}

tracks_changes!(Programs);

impl Programs {
    pub fn executables(&self) -> Executables {
        match (&self.current, &self.pipeline) {
            (Some(program), _) => Stage::ALL.map(|stage| program.borrow().supplying(stage)),
            (None, Some(pipeline)) => pipeline.borrow().executables(),
            (None, None) => Executables::default(),
        }
    }

    /// What transform feedback records from the last stage before rasterization.
    pub fn capture_layout(&self) -> Option<Arc<CaptureLayout>> {
        let [before_fragments @ .., _fragment, _compute] = self.executables();
        before_fragments.into_iter().flatten().next_back()?.program().capture.clone()
    }

    /// Whether a shader reads a unit with one of the lookups of GLSL 1.30 that ignore `GL_DEPTH_TEXTURE_MODE`.
    pub fn reads_scalar_shadow(&self, unit: u32) -> bool {
        self.executables().iter().flatten().any(|executable| {
            let mut words = executable.program().stages.iter().flatten().flat_map(|stage| &stage.scalar_shadow_words);
            words.any(|&word| executable.word(word as usize) == unit)
        })
    }

    /// Choices last only until the program of their stage is named again. `stages` has `STAGE_BITS`.
    pub fn reset_subroutines(&mut self, stages: u32) {
        let is_named = |stage: Stage| stages & STAGE_BITS[stage as usize] != 0;
        self.changes.mark_if(Changes::UNIFORMS, !self.subroutines.is_empty());
        self.subroutines.retain(|choice| !is_named(choice.stage));
        for (stage, executable) in Stage::ALL.into_iter().zip(self.executables()) {
            let Some(executable) = executable.filter(|_| is_named(stage)) else { continue };
            let locations = executable.linked(stage).into_iter().flat_map(|it| subroutine_locations(&it.subroutines));
            self.subroutines.extend(locations.map(|(_, uniform, word)| Choice {
                stage,
                executable: executable.clone(),
                word,
                subroutine: uniform.compatible[0],
            }));
        }
    }

    pub fn compiler_threads(&self) -> u32 {
        self.compiler_threads.unwrap_or(u32::MAX)
    }

    pub fn limit_compiler_threads(&mut self, count: u32) {
        self.compiler_threads = Some(count);
    }

    pub fn current(&self) -> &Option<Object<Program>> {
        &self.current
    }

    pub fn pipeline(&self) -> Option<&Object<Pipeline>> {
        self.pipeline.as_ref()
    }

    /// The one that `glUniform` changes.
    #[inline]
    pub fn active(&self) -> Option<Object<Program>> {
        self.current.clone().or_else(|| self.pipeline.as_ref()?.borrow().active())
    }

    pub fn use_program(&mut self, program: Option<Object<Program>>) {
        self.changes.bind(Changes::PROGRAMS, &mut self.current, program);

        self.reset_subroutines(GL_ALL_SHADER_BITS);
    }

    pub fn bind_pipeline(&mut self, pipeline: Option<Object<Pipeline>>) {
        self.changes.bind(Changes::PROGRAMS, &mut self.pipeline, pipeline);
        self.reset_subroutines(GL_ALL_SHADER_BITS);
    }

    pub fn release(&mut self, deleted: &Object<Pipeline>) {
        self.changes.mark_if(Changes::PROGRAMS, unbind(&mut self.pipeline, deleted));
    }

    pub fn choose_subroutine(&mut self, stage: Stage, executable: &Rc<Executable>, word: usize, subroutine: u32) {
        self.subroutines.retain(|old| old.word != word || !Rc::ptr_eq(&old.executable, executable));
        self.subroutines.push(Choice { stage, executable: executable.clone(), word, subroutine });
        self.changes |= Changes::UNIFORMS;
    }

    /// Puts this context's choices into the programs' words, before those are read.
    #[inline]
    pub fn apply_subroutines(&self) {
        self.subroutines.iter().for_each(|choice| choice.executable.choose_subroutine(choice.word, choice.subroutine));
    }

    /// Gives the next draw a later time. Since that changes their words, a draw with such programs always reads those again.
    #[inline]
    pub fn advance_clock(&self) {
        let timed = self.timed.borrow();
        self.time.set(self.time.get().wrapping_add((!timed.is_empty()).into()));
        timed.iter().for_each(|executable| executable.set_clock(self.time.get()));
    }

    /// What supplies the compute stage, or else the others, checked as a dispatch or a draw must check it.
    fn checked(&self, is_compute: bool, watch: &mut Watch) -> GlResult<Executables> {
        let refuse = |reason| GlError::new(GL_INVALID_OPERATION, reason);
        match (&self.current, &self.pipeline) {
            (Some(program), _) => watch.add(program),
            (None, Some(pipeline)) => {
                watch.read(pipeline).watch_programs(watch);
                pipeline.borrow().check().map_err(refuse)?;
            }
            (None, None) => {
                self.timed.borrow_mut().clear();
                return Ok(Executables::default());
            }
        }
        let mut executables = self.executables();
        *self.timed.borrow_mut() =
            executables.iter().flatten().filter(|it| it.program().clock_word.is_some()).cloned().collect();
        self.advance_clock();
        for stage in Stage::ALL.into_iter().filter(|&stage| (stage == Stage::Compute) != is_compute) {
            executables[stage as usize] = None;
        }
        check_together(&executables).map_err(refuse).map(|()| executables)
    }

    /// The stage of a dispatch.
    pub fn compute_stage(&self, watch: &mut Watch) -> GlResult<stage::Stage> {
        let [.., executable] = self.checked(true, watch)?;
        let stage = executable.inspect(|it| it.watch_bindings(watch)).and_then(|it| it.stage(Stage::Compute, None));
        stage.ok_or_else(|| error!(GL_INVALID_OPERATION, "no compute shader is in use"))
    }

    /// The stages of a draw.
    pub fn stages(&self, watch: &mut Watch) -> GlResult<Stages> {
        let executables = self.checked(false, watch)?;
        let (mut stages, mut producer) = (Stages::default(), None);
        for (stage, executable) in Stage::GRAPHICS.into_iter().zip(&executables) {
            if let Some(executable) = executable {
                executable.watch_bindings(watch);
                stages[stage as usize] = executable.stage(stage, producer);
                producer = executable.linked(stage).map(|linked| (&**executable, linked));
            }
        }
        Ok(stages)
    }
}
