//! Errors, and their form in a log.

use std::fmt;

use tilegl_system::room;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// The source string number, which only `#line` changes.
    pub source: u32,
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub enum Error {
    Compile(Location, String),
    Link(String),
    /// The work must start again on a larger stack.
    Stack,
}

pub type Result<T> = std::result::Result<T, Box<Error>>;

impl Location {
    #[cold]
    pub fn error(self, message: fmt::Arguments) -> Box<Error> {
        Box::new(Error::Compile(self, message.to_string()))
    }

    pub fn warn(self, log: &mut String, message: fmt::Arguments) {
        let line = format!("{self}: warning: {message}\n");
        if log.try_reserve(line.len()).is_err() {
            room::give_up();
        }
        log.push_str(&line);
    }
}

/// Stands in for a location in errors that belong to a whole program.
pub struct Linking;

impl Linking {
    #[cold]
    pub fn error(self, message: fmt::Arguments) -> Box<Error> {
        Box::new(Error::Link(message.to_string()))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}({})", self.source, self.line, self.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Compile(at, message) => writeln!(out, "{at}: error: {message}"),
            Error::Link(message) => writeln!(out, "error: {message}"),
            Error::Stack => writeln!(out, "error: the shader's nesting is past the limit of the available stack"),
        }
    }
}

/// Returns an error from anything that has an `error` method.
macro_rules! fail {
    ($at:expr, $($message:tt)*) => {
        return Err($at.error(format_args!($($message)*)))
    };
}

macro_rules! ensure {
    ($at:expr, $holds:expr, $($message:tt)*) => {{
        let holds: bool = $holds;
        if !holds {
            return Err($at.error(format_args!($($message)*)));
        }
    }};
}

pub(crate) use {ensure, fail};
