//! `tilegl run`. Unless it has to watch, the command becomes the program, so its exit status, signals and terminal need no passing on.

use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use tilegl_system::report::VENDOR_FILE;

use crate::{Failure, LIBRARY, watch};

#[derive(Debug, Default, PartialEq)]
pub struct Run {
    pub threads: Option<u64>,
    pub capture: Option<PathBuf>,
    pub trace: Option<PathBuf>,
    pub frames: Option<u64>,
    pub log: bool,
    pub check: bool,
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

/// An empty entry would make the loader search the working directory.
fn list(entries: [&OsStr; 2]) -> OsString {
    entries.into_iter().filter(|entry| !entry.is_empty()).collect::<Vec<_>>().join(OsStr::new(":"))
}

/// The search path finds every name of the library. Preloading also wins over a program's own `RPATH`.
fn point_loader_at(directory: &Path, command: &mut Command) -> Result<(), Failure> {
    let name = directory.to_string_lossy();
    if name.contains([':', ';']) {
        return Err(Failure::new(format_args!("the loader cannot search {name}, which has a colon or a semicolon")));
    }
    // The loader splits `LD_PRELOAD` at spaces too, but it looks for a bare name in the search path.
    let file = if name.contains(' ') { LIBRARY.into() } else { directory.join(LIBRARY) };
    let [searched, preloaded] = ["LD_LIBRARY_PATH", "LD_PRELOAD"].map(|name| env::var_os(name).unwrap_or_default());
    command.env("LD_LIBRARY_PATH", list([directory.as_os_str(), &searched]));
    // Tracers and overlays that are already preloaded must stay in front of the GL that they wrap.
    command.env("LD_PRELOAD", list([&preloaded, file.as_os_str()]));
    // AddressSanitizer would refuse to start behind a preloaded library, though ours replaces nothing that it does.
    let sanitizer = env::var_os("ASAN_OPTIONS").unwrap_or_default();
    command.env("ASAN_OPTIONS", list([OsStr::new("verify_asan_link_order=0"), &sanitizer]));
    Ok(())
}

/// A program may bring its own libglvnd, or open the system's by its path.
fn select_vendor(directory: &Path, command: &mut Command) {
    command.env("__EGL_VENDOR_LIBRARY_FILENAMES", directory.join(VENDOR_FILE));
    command.env("__GLX_VENDOR_LIBRARY_NAME", "tilegl");
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("__GLX_FORCE_VENDOR_")) {
        command.env_remove(name);
    }
}

pub(crate) fn not_started(command: &Command, error: io::Error) -> Failure {
    let status = if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 };
    Failure { message: format!("cannot run {}: {error}", command.get_program().display()), status }
}

impl Run {
    pub(crate) fn carry_out(self, library_directory: &Path) -> Result<Infallible, Failure> {
        let mut command = Command::new(&self.program);
        point_loader_at(library_directory, &mut command)?;
        select_vendor(library_directory, &mut command);
        let numbers =
            [("TILEGL_THREADS", self.threads), ("TILEGL_FRAMES", self.frames), ("TILEGL_LOG", self.log.then_some(1))];
        command.envs(numbers.into_iter().filter_map(|(name, value)| Some((name, value?.to_string()))));
        if let Some(directory) = &self.capture {
            // The program may change its working directory.
            let absolute = fs::create_dir_all(directory).and_then(|()| directory.canonicalize());
            let explain = |error| Failure::new(format_args!("cannot capture into {directory:?}: {error}"));
            command.env("TILEGL_CAPTURE", absolute.map_err(explain)?);
        }
        if let Some(file) = &self.trace {
            let absolute = fs::write(file, "[\n").and_then(|()| file.canonicalize());
            let explain = |error| Failure::new(format_args!("cannot trace into {file:?}: {error}"));
            command.env("TILEGL_TRACE", absolute.map_err(explain)?);
        }
        command.args(&self.arguments);
        if self.check || self.frames.is_some() {
            return watch::run(command, self.check);
        }
        let error = command.exec();
        Err(not_started(&command, error))
    }
}
