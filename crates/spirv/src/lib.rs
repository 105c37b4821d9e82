//! SPIR-V modules to compiled shaders (GL 4.6 §7.2 and appendix C).
//!
//! One entry point is written out in the dialect of [`tilegl_glsl::compile_translated`], and compiled like any other
//! shader. So there is one type checker and one linker, and whatever a damaged module says ends as a log.

#![forbid(unsafe_code)]

mod atomic;
mod block;
mod constant;
mod extended;
mod flow;
mod function;
mod image;
mod instruction;
mod interface;
pub mod limits;
mod module;
mod operation;
mod translator;
mod types;
mod variable;

use module::Module;
pub use module::{EXTENSIONS, is_module};
use tilegl_glsl::{Stage, Unit};
use translator::Translator;

/// What `glSpecializeShader` says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Specialization {
    pub entry_point: String,
    /// The number of a constant, and its bits.
    pub constants: Vec<(u32, u32)>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    NoEntryPoint,
    /// There is an entry point of that name, but not for this stage.
    WrongStage,
    NoConstant(u32),
    /// The module is damaged, is past a limit, or needs what GL lacks.
    Refused(String),
}

type Result<T> = std::result::Result<T, Error>;

impl Error {
    fn refused(reason: impl ToString) -> Error {
        Error::Refused(reason.to_string())
    }

    pub fn log(&self) -> String {
        match self {
            Error::NoEntryPoint => "error: the SPIR-V module has no entry point of that name\n".to_owned(),
            Error::WrongStage => "error: the SPIR-V entry point is for another stage\n".to_owned(),
            Error::NoConstant(number) => format!("error: the SPIR-V module has no specialization constant {number}\n"),
            Error::Refused(reason) => format!("error: SPIR-V: {reason}\n"),
        }
    }
}

macro_rules! refuse {
    ($($reason:tt)*) => {
        return Err($crate::Error::Refused(format!($($reason)*)))
    };
}

macro_rules! ensure {
    ($holds:expr, $($reason:tt)*) => {{
        let holds: bool = $holds;
        if !holds {
            $crate::refuse!($($reason)*);
        }
    }};
}

use {ensure, refuse};

/// The text that [`compile`] compiles.
pub fn translate(stage: Stage, binary: &[u8], specialization: &Specialization) -> Result<String> {
    let words = module::words(binary)?;
    Translator::new(&Module::read(&words)?, stage, specialization)?.run()
}

pub fn compile(stage: Stage, binary: &[u8], specialization: &Specialization) -> Result<Unit> {
    let text = translate(stage, binary, specialization)?;
    // A place in that text would mean nothing to the module's author.
    let reason = |log: String| Error::refused(log.split_once("error: ").map_or(&log[..], |it| it.1).trim_end());
    tilegl_glsl::compile_translated(stage, &text).map_err(reason)
}
