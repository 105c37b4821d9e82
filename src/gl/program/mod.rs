//! Shaders, programs and program pipelines (GL 4.6 §7), and the stages that they give a draw.

mod assembly;
mod binary;
mod block;
mod executable;
mod handle;
mod limit;
mod object;
mod pipeline;
mod registry;
mod resource;
mod shader;
mod subroutine;
mod type_enum;
mod uniform;

use std::rc::Rc;
use std::sync::Arc;

use tilegl_glsl::Stage;
use tilegl_interface::CaptureLayout;

pub use limit::QUERIES as LIMIT_QUERIES;
pub use registry::Registry;

use super::names::{Names, Object};
use super::prelude::*;
use super::stage::Stages;
use executable::Executable;
use object::Program;
use pipeline::Pipeline;

const SHADER_TYPES: [(u32, Stage); Stage::COUNT] = [
    (GL_VERTEX_SHADER, Stage::Vertex),
    (GL_TESS_CONTROL_SHADER, Stage::TessControl),
    (GL_TESS_EVALUATION_SHADER, Stage::TessEvaluation),
    (GL_GEOMETRY_SHADER, Stage::Geometry),
    (GL_FRAGMENT_SHADER, Stage::Fragment),
];

/// What supplies each stage.
type Executables = [Option<Rc<Executable>>; Stage::COUNT];

#[derive(Default)]
pub struct Programs {
    current: Option<Object<Program>>,
    pipeline: Option<Object<Pipeline>>,
    pub pipelines: Names<Pipeline>,
    pub assembly: assembly::Assembly,
    subroutines: Vec<subroutine::Choice>,
}

/// The length of a text with its NUL, or zero if it is empty.
fn length_with_nul(text: impl AsRef<[u8]>) -> usize {
    text.as_ref().len() + usize::from(!text.as_ref().is_empty())
}

fn write_text(text: impl AsRef<[u8]>, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
    out.write_text(text.as_ref(), non_negative("bufSize", capacity)?, length);
    Ok(())
}

fn names(count: i32, pointers: In<Address>) -> GlResult<Vec<String>> {
    let name = |pointer: &Address| Ok(String::from_utf8_lossy(pointer.text(-1)?).into_owned());
    pointers.get(non_negative("count", count)?)?.iter().map(name).collect()
}

impl Context {
    fn executables(&self) -> Executables {
        match (&self.programs.current, &self.programs.pipeline) {
            (Some(program), _) => Stage::ALL.map(|stage| program.borrow().supplying(stage)),
            (None, Some(pipeline)) => pipeline.borrow().executables(),
            (None, None) => Executables::default(),
        }
    }

    /// The stages that programs supply, checked as a draw must check them.
    pub fn programmable_stages(&mut self) -> GlResult<Stages> {
        if let (None, Some(pipeline)) = (&self.programs.current, &self.programs.pipeline) {
            pipeline.borrow().check().map_err(|reason| GlError::new(GL_INVALID_OPERATION, reason))?;
        }
        let executables = self.executables();
        executable::check_samplers(&executables).map_err(|reason| GlError::new(GL_INVALID_OPERATION, reason))?;
        let (mut stages, mut producer) = (Stages::default(), None);
        for (stage, executable) in Stage::ALL.into_iter().zip(&executables) {
            if let Some(executable) = executable {
                stages[stage as usize] = executable.stage(stage, producer);
                producer = executable.linked(stage).map(|linked| (&**executable, linked));
            }
        }
        self.add_assembly_stages(&mut stages).map(|()| stages)
    }

    /// What transform feedback records from the last stage before rasterization.
    pub fn capture_layout(&self) -> Option<Arc<CaptureLayout>> {
        let [before_fragments @ .., _] = self.executables();
        before_fragments.into_iter().flatten().next_back()?.program.capture.clone()
    }

    /// Whether a shader reads a unit with one of the lookups of GLSL 1.30 that ignore `GL_DEPTH_TEXTURE_MODE`.
    pub fn reads_scalar_shadow(&self, unit: u32) -> bool {
        self.executables().iter().flatten().any(|executable| {
            let mut words = executable.program.stages.iter().flatten().flat_map(|stage| &stage.scalar_shadow_words);
            words.any(|&word| executable.words.borrow()[word as usize] == unit)
        })
    }

    fn require_feedback_idle(&self) -> GlResult {
        require!(!self.feedback_is_recording(), GL_INVALID_OPERATION, "transform feedback is active and not paused");
        Ok(())
    }

    #[doc(alias = "glUseProgram")]
    pub fn use_program(&mut self, name: u32) -> GlResult {
        self.require_feedback_idle()?;
        let program = (name != 0).then(|| self.shared.programs.program(name)).transpose()?;
        program.as_ref().map(|program| program.borrow().linked()).transpose()?;
        self.programs.current = program;
        self.reset_subroutines();
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CURRENT_PROGRAM, |c| object::name_of(&c.programs.current).into()),
    Row::new(GL_PROGRAM_PIPELINE_BINDING, |c| c.programs.pipeline.as_ref().map_or(0, |it| it.borrow().name).into()),
    assembly::ERROR_POSITION,
    Row::new(GL_SHADER_COMPILER, |_| true.into()),
    Row::new(GL_NUM_SHADER_BINARY_FORMATS, |_| 0.into()),
    Row::new(GL_SHADER_BINARY_FORMATS, |_| [0; 0].into()),
    Row::new(GL_NUM_PROGRAM_BINARY_FORMATS, |_| 1.into()),
    Row::new(GL_PROGRAM_BINARY_FORMATS, |_| binary::FORMAT.into()),
];
