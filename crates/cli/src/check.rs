//! What `--check` finds out, and its verdict.

use std::collections::BTreeSet;
use std::fs;

use tilegl_system::report::{Event, Process, is_other_driver};

use crate::processes::descendants;

#[derive(Default)]
pub struct Findings {
    drew: BTreeSet<Process>,
    /// Each process with one of the other drivers' files.
    loaded: Vec<(Process, String)>,
}

impl Findings {
    pub fn note(&mut self, process: Process, event: Event) {
        match event {
            Event::Drew => _ = self.drew.insert(process),
            Event::Loaded(file) if self.loaded.iter().all(|known| known.0.id != process.id) => {
                self.loaded.push((process, file));
            }
            Event::Loaded(_) | Event::Finished => {}
        }
    }

    /// A process tells of other drivers only when it exits, and only if it has tilegl.
    pub fn look_for_other_drivers(&mut self) {
        for id in descendants() {
            let maps = fs::read(format!("/proc/{id}/maps")).unwrap_or_default();
            let maps = String::from_utf8_lossy(&maps);
            let mut files = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
            if let Some(file) = files.find(|file| is_other_driver(file)) {
                self.note(Process::new(id, &id.to_string()), Event::Loaded(file.to_owned()));
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let drew = self.drew.iter().map(|Process { id, name }| format!("{name} (process {id}) drew on tilegl"));
        let loaded =
            self.loaded.iter().map(|(Process { id, name }, file)| format!("{name} (process {id}) loaded {file}"));
        drew.chain(loaded).collect()
    }

    /// Why the check fails.
    pub fn fault(&self) -> Option<&'static str> {
        let other = (!self.loaded.is_empty()).then_some("another GL driver was loaded");
        other.or(self.drew.is_empty().then_some("no process drew on tilegl"))
    }
}
