//! A record of where the time goes, in the JSON of Chrome's trace events, which Perfetto opens.
//!
//! A thread keeps its events until its outermost span ends, and then appends them in one write. So nothing is locked, and
//! threads and processes can share a file. The format allows the array to stay open.

use std::cell::RefCell;
use std::fmt::Write as _;
use std::fs::File;
use std::io::Write as _;
use std::path::Path;
use std::sync::OnceLock;

/// A thread writes its events when it has this many, even inside a span.
const MOST_EVENTS: usize = 1 << 14;

static FILE: OnceLock<File> = OnceLock::new();

thread_local! {
    static OWN: RefCell<Events> = const { RefCell::new(Events { list: Vec::new(), open_spans: 0 }) };
}

struct Events {
    list: Vec<Event>,
    open_spans: usize,
}

struct Event {
    name: &'static str,
    kind: Kind,
    /// In nanoseconds.
    times: [u64; 2],
    number: u64,
    after: Vec<u64>,
}

/// An event's category, and what its number is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A job's serial. The program went on without it.
    Job,
    /// The same for a job that the program did itself.
    AwaitedJob,
    /// Work that any thread could have done beside its neighbours. If not zero, the time from which it could have begun.
    Piece,
    /// What holds the pieces that threads share at one time.
    Sharing,
    /// The serial of the job whose end the program needed.
    Wait,
    Step,
}

/// It is recorded when it is dropped.
pub struct Span(Option<Event>);

pub fn start(path: &Path) -> std::io::Result<()> {
    let mut file = File::options().create(true).append(true).open(path)?;
    if file.metadata()?.len() == 0 {
        file.write_all(b"[\n")?;
    }
    FILE.get_or_init(|| file);
    Ok(())
}

#[inline]
pub fn is_on() -> bool {
    FILE.get().is_some()
}

/// In nanoseconds, on a clock that all processes share. Zero if there is no trace.
#[inline]
pub fn now() -> u64 {
    let since_epoch = || std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
    // Fewer digits keep the times exact for readers that parse them as doubles.
    if is_on() { since_epoch() % (1 << 50) } else { 0 }
}

#[inline]
pub fn span(name: &'static str, kind: Kind, number: u64) -> Span {
    Span(is_on().then(|| {
        _ = OWN.try_with(|own| own.borrow_mut().open_spans += 1);
        Event { name, kind, times: [now(), 0], number, after: Vec::new() }
    }))
}

impl Span {
    /// The serials of the jobs that this one had to follow.
    pub fn after(mut self, serials: &[u64]) -> Span {
        self.0.iter_mut().for_each(|event| event.after.extend(serials));
        self
    }
}

impl Drop for Span {
    #[inline]
    fn drop(&mut self) {
        if let Some(event) = self.0.take() {
            _ = OWN.try_with(|own| own.borrow_mut().end(event));
        }
    }
}

impl Events {
    #[cold]
    fn end(&mut self, mut event: Event) {
        let (time, is_brief) = (now(), matches!(event.kind, Kind::Piece | Kind::Wait | Kind::Step));
        event.times[1] = time;
        self.list.push(event);
        self.open_spans -= 1;
        if (self.open_spans == 0 && !is_brief) || self.list.len() >= MOST_EVENTS {
            // SAFETY: it has no preconditions.
            let (thread, mut text) = (unsafe { libc::syscall(libc::SYS_gettid) }, String::new());
            let place = format!(r#""pid":{},"tid":{thread}"#, std::process::id());
            self.list.drain(..).for_each(|event| _ = event.write(&place, &mut text));
            FILE.get().into_iter().for_each(|mut file| _ = file.write_all(text.as_bytes()));
            self.list.push(Event {
                name: "tracing",
                kind: Kind::Step,
                times: [time, now()],
                number: 0,
                after: Vec::new(),
            });
        }
    }
}

impl Event {
    /// A job also starts a flow, and ends those of the jobs before it. Perfetto draws them as arrows.
    fn write(&self, place: &str, out: &mut String) -> std::fmt::Result {
        let Event { name, kind, times: [start, end], number, after } = self;
        let [start, length] = [*start, end.saturating_sub(*start)].map(|time| time as f64 / 1000.0);
        let common = format!(r#""name":"{name}","cat":"{kind:?}",{place},"ts":{start:.3}"#);
        writeln!(out, r#"{{"ph":"X",{common},"dur":{length:.3},"args":{{"number":{number},"after":{after:?}}}}},"#)?;
        let flow = |out: &mut String, phase: &str, serial: u64| {
            let id = u64::from(std::process::id()) << 28 | serial;
            writeln!(
                out,
                r#"{{"ph":"{phase}","bp":"e","id":{id},"name":"job","cat":"Order",{place},"ts":{start:.3}}},"#
            )
        };
        if matches!(kind, Kind::Job | Kind::AwaitedJob) {
            flow(out, "s", *number)?;
        }
        after.iter().try_for_each(|&serial| flow(out, "f", serial))
    }
}
