//! The `TILEGL_*` variables, read once.

use once_cell::sync::Lazy;
use tilegl_raster::Options;
use tilegl_shader::Backend;

pub use crate::log::print_line;

const MAX_THREADS: usize = 256;

pub struct Settings {
    pub renderer: Options,
    /// Explain each GL error, and each refusal of a window system, on stderr.
    pub log: bool,
}

pub static SETTINGS: Lazy<Settings> = Lazy::new(|| {
    let backends: Vec<Backend> = Backend::available().collect();
    let names: Vec<&str> = backends.iter().map(|backend| backend.name()).collect();
    let backend = read("TILEGL_BACKEND", &format!("one of {} on this machine", names.join(", ")), |text| {
        backends.iter().copied().find(|backend| backend.name() == text)
    });
    let threads = read("TILEGL_THREADS", &format!("a number from 1 to {MAX_THREADS}"), |text| {
        text.parse().ok().filter(|threads| (1..=MAX_THREADS).contains(threads))
    });
    let loop_budget = read("TILEGL_LOOP_BUDGET", "a number from 1 to 2147483647", |text| {
        text.parse::<i32>().ok().filter(|&budget| budget > 0)
    });
    let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS));
    let renderer = Options {
        backend: backend.unwrap_or(backends[0]),
        threads: threads.unwrap_or_else(cores),
        loop_budget: loop_budget.unwrap_or(Options::DEFAULT_LOOP_BUDGET),
    };
    let log = read("TILEGL_LOG", "0, 1 or 2", |text| ["0", "1", "2"].iter().position(|&level| level == text));
    if log == Some(2) {
        crate::log::print_every_repeat();
    }
    read("TILEGL_TRACE", "a file that can be written", |path| tilegl_system::trace::start(path.as_ref()).ok());
    Settings { renderer, log: log > Some(0) }
});

/// A variable's value. A bad one gets a line on stderr and counts as unset.
pub fn read<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
    let value = text.to_str().and_then(parse);
    if value.is_none() {
        print_line(format_args!("ignoring {name}={}: use {expected}", text.display()));
    }
    value
}
