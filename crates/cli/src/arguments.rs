//! The command line.

use std::ffi::OsString;

use lexopt::prelude::*;
use lexopt::{Error, Parser};

use crate::run::Run;

/// The most that the library accepts in `TILEGL_THREADS`.
const MAX_THREADS: u64 = 256;

#[derive(Debug, PartialEq)]
pub enum Request {
    Help,
    Version,
    Info,
    Run(Run),
}

pub fn parse(words: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Request, Error> {
    let mut parser = Parser::from_args(words);
    let request = match parser.next()?.ok_or("name a command: run or info")? {
        Short('h') | Long("help") => Request::Help,
        Short('V') | Long("version") => Request::Version,
        Value(command) if command == "info" => Request::Info,
        Value(command) if command == "run" => return parse_run(parser),
        Value(command) => return Err(format!("there is no command {command:?}: use run or info").into()),
        other => return Err(other.unexpected()),
    };
    match parser.next()? {
        None => Ok(request),
        Some(Short('h') | Long("help")) => Ok(Request::Help),
        Some(other) => Err(other.unexpected()),
    }
}

/// Options end at the program's name, so that its own arguments reach it untouched.
fn parse_run(mut parser: Parser) -> Result<Request, Error> {
    let mut run = Run::default();
    loop {
        match parser.next()?.ok_or("name a program to run")? {
            Short('h') | Long("help") => return Ok(Request::Help),
            Long("threads") => run.threads = Some(count(parser.value()?, "--threads", MAX_THREADS)?),
            Long("frames") => run.frames = Some(count(parser.value()?, "--frames", u64::MAX)?),
            Long("capture") => run.capture = Some(parser.value()?.into()),
            Long("trace") => run.trace = Some(parser.value()?.into()),
            Long("log") => run.log = true,
            Long("check") => run.check = true,
            Value(program) => return Ok(Request::Run(Run { program, arguments: parser.raw_args()?.collect(), ..run })),
            other => return Err(other.unexpected()),
        }
    }
}

fn count(text: OsString, option: &str, most: u64) -> Result<u64, Error> {
    let number = text.to_str().and_then(|text| text.parse().ok()).filter(|number| (1..=most).contains(number));
    let limit = if most == u64::MAX { String::new() } else { format!(" to {most}") };
    number.ok_or_else(|| format!("{option} takes a number from 1{limit}, not {text:?}").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_line(line: &str) -> Result<Request, String> {
        parse(line.split_whitespace()).map_err(|error| error.to_string())
    }

    #[test]
    fn options_end_at_the_program() {
        let expected = Run {
            threads: Some(3),
            capture: Some("shots".into()),
            trace: Some("trace.json".into()),
            frames: Some(2),
            log: true,
            check: true,
            program: "gears".into(),
            arguments: ["--frames", "--", "-h"].map(Into::into).to_vec(),
        };
        let line = "run --threads 3 --capture=shots --trace trace.json --frames 2 --log --check gears --frames -- -h";
        assert_eq!(parse_line(line), Ok(Request::Run(expected)));
        assert_eq!(parse_line("run -- --log"), Ok(Request::Run(Run { program: "--log".into(), ..Run::default() })));
    }

    #[test]
    fn every_command_has_help() {
        for line in ["--help", "-h", "run --help", "info --help"] {
            assert_eq!(parse_line(line), Ok(Request::Help));
        }
    }

    #[test]
    fn a_mistake_is_named() {
        for (line, reason) in [
            ("", "run or info"),
            ("glxgears", "no command \"glxgears\""),
            ("run --log", "name a program"),
            ("run --threads 257 gears", "from 1 to 256, not \"257\""),
            ("run --frames 0 gears", "from 1, not \"0\""),
            ("run --capture", "--capture"),
            ("run --fast gears", "--fast"),
            ("info more", "more"),
        ] {
            assert!(parse_line(line).is_err_and(|message| message.contains(reason)), "{line}");
        }
    }
}
