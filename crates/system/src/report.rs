//! What the processes of a program tell the `tilegl run` that watches them.

use std::fs;

/// It names the file that they add their lines to.
pub const VARIABLE: &str = "TILEGL_REPORT";
/// Describes us to libglvnd. It is in the library's own directory.
pub const VENDOR_FILE: &str = "tilegl.json";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Drew,
    /// It has presented the last frame that was asked for, and waits to be ended.
    Finished,
    /// The file of another driver.
    Loaded(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Process {
    pub id: u32,
    pub name: String,
}

impl Process {
    /// `entry` is its directory in `/proc`.
    pub fn new(id: u32, entry: &str) -> Process {
        let name = fs::read_to_string(format!("/proc/{entry}/comm")).unwrap_or_default();
        Process { id, name: name.trim_end().replace(['\t', '\n'], " ") }
    }
}

impl Event {
    pub fn line_of_this_process(&self) -> String {
        let Process { id, name } = Process::new(std::process::id(), "self");
        match self {
            Event::Drew => format!("{id}\t{name}\tdrew\n"),
            Event::Finished => format!("{id}\t{name}\tfinished\n"),
            Event::Loaded(file) => format!("{id}\t{name}\tloaded\t{file}\n"),
        }
    }

    pub fn parse(line: &str) -> Option<(Process, Event)> {
        let mut fields = line.splitn(4, '\t');
        let process = Process { id: fields.next()?.parse().ok()?, name: fields.next()?.to_owned() };
        let event = match fields.next()? {
            "drew" => Event::Drew,
            "finished" => Event::Finished,
            "loaded" => Event::Loaded(fields.next()?.to_owned()),
            _ => return None,
        };
        Some((process, event))
    }
}

/// Whether a library is a vendor of libglvnd, a driver of Mesa, or Mesa's OSMesa.
pub fn is_other_driver(file: &str) -> bool {
    let (directory, name) = file.rsplit_once('/').unwrap_or((".", file));
    let is_vendor = name.starts_with("libEGL_") || name.starts_with("libGLX_");
    let is_ours = || name.contains("_tilegl.") || fs::exists(format!("{directory}/{VENDOR_FILE}")).unwrap_or(false);
    (is_vendor || name.ends_with("_dri.so") || name.starts_with("libOSMesa")) && !is_ours()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_event_is_read_back() {
        for event in [Event::Drew, Event::Finished, Event::Loaded("/a\tb/libEGL_x.so".into())] {
            let (process, read) = Event::parse(event.line_of_this_process().trim_end()).unwrap();
            assert_eq!((process.id, read), (std::process::id(), event));
        }
    }

    #[test]
    fn libglvnd_and_our_vendor_are_no_other_drivers() {
        assert!(["/a/libEGL_mesa.so.0", "libGLX_nvidia.so.550.1", "/a/swrast_dri.so"].into_iter().all(is_other_driver));
        assert!(!["/a/libEGL.so.1", "/a/libGLdispatch.so.0", "/a/libEGL_tilegl.so.0"].into_iter().any(is_other_driver));
    }
}
