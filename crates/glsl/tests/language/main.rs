//! The compiler, the linker and the assembler, through their public interface.

mod assembly;
mod constants;
mod errors;
mod es;
mod extensions;
mod fuzz;
mod later_versions;
mod layout;
mod limits;
mod linking;
mod preprocessor;

use std::sync::Arc;

use tilegl_glsl::{Includes, LinkSettings, Offer, Profile, Program, Stage, Unit, Version};

fn compile(stage: Stage, source: impl AsRef<[u8]>) -> Result<Unit, String> {
    tilegl_glsl::compile(stage, source.as_ref(), Profile::Compatibility)
}

fn build_with(shaders: &[(Stage, &str)], settings: &LinkSettings) -> Result<Program, String> {
    let units = shaders.iter().map(|&(stage, source)| compile(stage, source)).collect::<Result<Vec<_>, _>>()?;
    tilegl_glsl::link(&units.iter().collect::<Vec<_>>(), settings)
}

fn build(shaders: &[(Stage, &str)]) -> Result<Program, String> {
    build_with(shaders, &LinkSettings::default())
}

fn fragment(source: &str) -> Result<Program, String> {
    build(&[(Stage::Fragment, source)])
}

/// The words of a constant expression, by way of a uniform's initializer.
fn evaluate(preamble: &str, ty: &str, expression: &str) -> Vec<u32> {
    let source = format!("#version 410\n{preamble}\nuniform {ty} u = {expression};\nvoid main() {{ u; }}");
    fragment(&source).unwrap_or_else(|log| panic!("{expression}: {log}")).default_words
}

fn strings(named: &[(&str, &str)], search: &[&str]) -> Includes {
    let strings = named.iter().map(|&(path, text)| (path.to_owned(), text.as_bytes().into()));
    Includes { search: search.iter().map(|&path| path.to_owned()).collect(), strings: Arc::new(strings.collect()) }
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, String>, cause: &str) {
    match outcome {
        Ok(_) => panic!("it was accepted, and `{cause}` was expected"),
        Err(log) => assert!(log.contains(cause), "`{cause}` is not in: {log}"),
    }
}
