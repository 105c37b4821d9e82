//! The one place that prints. Each line is one write, and a line that keeps coming is counted instead.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use tilegl_system::lock;

const MOST_REPEATS: u64 = 3;
const MOST_REMEMBERED: usize = 512;
const LONGEST_LINE: usize = 2000;

/// How often each line has come in this process.
struct Tally {
    process: u32,
    counts: BTreeMap<String, u64>,
}

/// Every caller keeps other threads from forking, so a child never finds it locked.
static TALLY: Mutex<Tally> = Mutex::new(Tally { process: 0, counts: BTreeMap::new() });

static PRINTS_REPEATS: AtomicBool = AtomicBool::new(false);

pub fn print_every_repeat() {
    PRINTS_REPEATS.store(true, Ordering::Relaxed);
}

impl Tally {
    /// The lines to print for a message.
    fn admit(&mut self, message: String) -> Vec<String> {
        let mut lines = Vec::new();
        if self.counts.len() >= MOST_REMEMBERED && !self.counts.contains_key(&message) {
            self.counts.retain(|_, count| *count >= MOST_REPEATS);
            if self.counts.len() > MOST_REMEMBERED / 2 {
                lines = self.take_totals();
            }
        }
        let count = self.counts.entry(message.clone()).or_default();
        *count += 1;
        match *count {
            ..MOST_REPEATS => lines.push(message),
            MOST_REPEATS => lines.push(format!("{message} (further repeats are only counted)")),
            _ => {}
        }
        lines
    }

    fn take_totals(&mut self) -> Vec<String> {
        let withheld = std::mem::take(&mut self.counts).into_iter().filter(|&(_, count)| count > MOST_REPEATS);
        withheld.map(|(message, count)| format!("{message} ({count} times in all)")).collect()
    }

    /// A forked child counts for itself.
    fn of_this_process(&mut self) -> &mut Tally {
        if std::mem::replace(&mut self.process, std::process::id()) != self.process {
            self.counts.clear();
        }
        self
    }
}

fn write_lines(lines: Vec<String>) {
    for line in lines {
        _ = std::io::stderr().write_all(format!("tilegl: {line}\n").as_bytes());
    }
}

/// Unlike `eprintln!`, this cannot panic.
pub fn print_line(message: std::fmt::Arguments) {
    let text = message.to_string();
    let line = text.trim_end().chars().map(|c| if c == '\n' { ' ' } else { c }).take(LONGEST_LINE).collect();
    let lines =
        if PRINTS_REPEATS.load(Ordering::Relaxed) { vec![line] } else { lock(&TALLY).of_this_process().admit(line) };
    write_lines(lines);
}

/// For the end of the process, which a signal handler may bring about in the middle of [`print_line`].
pub fn print_totals() {
    write_lines(TALLY.try_lock().map_or(Vec::new(), |mut tally| tally.of_this_process().take_totals()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_of_different_lines_is_bounded_and_loses_no_count() {
        let mut tally = Tally { process: 0, counts: BTreeMap::new() };
        let mut repeats = 0;
        for number in 0..5000 {
            repeats += tally.admit("again".into()).len();
            assert_eq!(tally.admit(number.to_string()), [number.to_string()]);
            assert!(tally.counts.len() <= MOST_REMEMBERED);
        }
        assert_eq!(repeats, 3);
        assert_eq!(tally.take_totals(), ["again (5000 times in all)"]);
    }
}
