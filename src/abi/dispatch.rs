//! What every shim does around its method: find the context, contain panics, and record the error.

use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};

use parking_lot::Mutex;
use tilegl_system::{DefaultFloatMode, reserve};

use super::debug;
use crate::gl::enums::{GL_INVALID_OPERATION, GL_OUT_OF_MEMORY};
use crate::gl::{Command, Context, GlError, GlResult, Vertices};
use crate::host::{current, guard};
use crate::settings::SETTINGS;

type Body<'a> = dyn FnMut(&mut Context) -> GlResult<usize> + 'a;

/// `None` when the command failed or no context is current.
pub fn enter(command: &Command, body: &mut Body) -> Option<usize> {
    let mut has_news = false;
    let run = |context: &mut Context| {
        let result = if reserve::is_ready() || may_run_when_short(command, context) {
            body(context)
        } else {
            Err(GlError::out_of_memory())
        };
        has_news = context.has_news();
        result
    };
    let result = settle(command, guard::contain_command(|| current::with(run)));
    if has_news {
        debug::deliver();
    }
    result
}

#[cold]
fn may_run_when_short(command: &Command, context: &mut Context) -> bool {
    if command.runs_when_short || reserve::refill() {
        return true;
    }
    context.free_spare_memory();
    reserve::refill()
}

/// For the commands that run for each vertex. `CONVERTS` says whether they do any arithmetic, and `body` returns one if the
/// open block is long enough to split.
#[inline(always)]
pub fn enter_vertex<const CONVERTS: bool>(
    command: &Command,
    body: impl FnOnce(&mut Vertices) -> GlResult<usize>,
) -> Option<usize> {
    #[cold]
    fn split(command: &Command) {
        enter(command, &mut |context| context.split_block().map(|()| 0));
    }
    let _mode = CONVERTS.then(DefaultFloatMode::enter);
    let outcome = panic::catch_unwind(AssertUnwindSafe(
        #[inline(always)]
        || current::with_vertices(body),
    ));
    if settle(command, outcome.ok()) == Some(1) {
        split(command);
    }
    None
}

#[inline(always)]
fn settle(command: &Command, outcome: Option<Option<GlResult<usize>>>) -> Option<usize> {
    match outcome {
        Some(None) => return None,
        Some(Some(Ok(result))) => return Some(result),
        Some(Some(Err(error))) => fail(command.name, Some(error)),
        None => fail(command.name, None),
    }
    None
}

/// With no error, the command panicked. GL has one error that leaves the state undefined, and that is the one to give.
#[cold]
fn fail(name: &str, error: Option<GlError>) {
    let error = error
        .unwrap_or_else(|| GlError::new(GL_OUT_OF_MEMORY, "lack of memory or an internal error stopped the command"));
    guard::contain_command(|| current::with(|context| context.report(name, &error)));
    debug::deliver();
}

/// The body of every command that has no method.
#[cold]
pub fn unsupported(name: &'static str) -> usize {
    static LOGGED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let error = GlError::new(GL_INVALID_OPERATION, "tilegl does not implement this command");
    guard::contain_command(|| {
        current::with(|context| {
            if SETTINGS.log && !context.has_debug_output() && !LOGGED.lock().insert(name) {
                context.raise(&error)
            } else {
                context.report(name, &error)
            }
        })
    });
    debug::deliver();
    0
}
