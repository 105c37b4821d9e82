//! `tilegl run`. The command becomes the program, so its exit status, signals and terminal need no passing on.

use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use crate::{Failure, LIBRARY};

#[derive(Debug, Default, PartialEq)]
pub struct Run {
    pub threads: Option<u64>,
    pub capture: Option<PathBuf>,
    pub frames: Option<u64>,
    pub log: bool,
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
    Ok(())
}

impl Run {
    pub(crate) fn replace_this_process(self, library_directory: &Path) -> Result<Infallible, Failure> {
        let mut command = Command::new(&self.program);
        point_loader_at(library_directory, &mut command)?;
        let numbers =
            [("TILEGL_THREADS", self.threads), ("TILEGL_FRAMES", self.frames), ("TILEGL_LOG", self.log.then_some(1))];
        command.envs(numbers.into_iter().filter_map(|(name, value)| Some((name, value?.to_string()))));
        if let Some(directory) = &self.capture {
            // The program may change its working directory.
            let absolute = fs::create_dir_all(directory).and_then(|()| directory.canonicalize());
            let explain = |error| Failure::new(format_args!("cannot capture into {directory:?}: {error}"));
            command.env("TILEGL_CAPTURE", absolute.map_err(explain)?);
        }
        let error = command.args(&self.arguments).exec();
        let status = if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 };
        Err(Failure { message: format!("cannot run {}: {error}", self.program.display()), status })
    }
}
