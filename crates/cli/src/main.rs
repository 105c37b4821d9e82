//! The `tilegl` command.

#![deny(unsafe_code)]

mod arguments;
mod check;
mod info;
#[allow(unsafe_code)]
mod library;
#[allow(unsafe_code)]
mod processes;
mod run;
mod watch;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fmt};

use arguments::Request;

const LIBRARY: &str = "libGL.so.1";
/// Where the library is, seen from the command's directory: once installed, and in a checkout's `target/`.
const LIBRARY_DIRECTORIES: [&str; 2] = ["../lib/tilegl", "lib"];

struct Failure {
    message: String,
    status: u8,
}

impl Failure {
    /// As for `env` and `timeout`, 125 tells the command's own failures from those of a program that it runs.
    fn new(message: impl fmt::Display) -> Failure {
        Failure { message: message.to_string(), status: 125 }
    }
}

fn library_directory() -> Result<PathBuf, Failure> {
    let command = env::current_exe().map_err(|error| Failure::new(format_args!("cannot find myself: {error}")))?;
    let places = LIBRARY_DIRECTORIES.map(|place| command.with_file_name(place));
    places.iter().filter(|place| place.join(LIBRARY).exists()).find_map(|place| place.canonicalize().ok()).ok_or_else(
        || Failure::new(format_args!("{LIBRARY} is in neither {} nor {}", places[0].display(), places[1].display())),
    )
}

fn carry_out() -> Result<(), Failure> {
    let request = arguments::parse(env::args_os().skip(1));
    let text = match request.map_err(|error| Failure::new(format_args!("{error}\nTry `tilegl --help`.")))? {
        Request::Help => include_str!("help.txt").to_owned(),
        Request::Version => format!("tilegl {}\n", env!("CARGO_PKG_VERSION")),
        Request::Info => info::describe(&library_directory()?).map_err(Failure::new)?,
        Request::Run(run) => match run.carry_out(&library_directory()?)? {},
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::new(error)),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let Err(Failure { message, status }) = carry_out() else { return ExitCode::SUCCESS };
    eprintln!("tilegl: {message}");
    ExitCode::from(status)
}
