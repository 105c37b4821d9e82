//! The tree of strings that `#include` looks in (ARB_shading_language_include).

use std::collections::BTreeMap;
use std::sync::Arc;

/// The source string number of the first of [`Includes::strings`]. A log has its path instead.
const FIRST_SOURCE: u32 = 1 << 30;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Includes {
    /// Where relative paths start, in order.
    pub search: Vec<String>,
    /// By the paths that [`full_path`] gives.
    pub strings: Arc<BTreeMap<String, Arc<[u8]>>>,
}

/// The place that a path names, with no `.` or `..`, if it is valid. A relative path needs a `start`.
pub fn full_path(start: Option<&str>, path: &str) -> Option<String> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b" _.+-/*%[](){}^|&~=!:;,?#".contains(&byte);
    let (start, steps) = path.strip_prefix('/').map(|steps| ("", steps)).or(start.map(|start| (start, path)))?;
    let mut names: Vec<_> = start.split('/').filter(|name| !name.is_empty()).collect();
    for step in steps.split('/') {
        match step {
            "" => return None,
            "." => {}
            ".." => drop(names.pop()),
            name => names.push(name),
        }
    }
    path.bytes().all(is_allowed).then(|| names.iter().flat_map(|name| ["/", name]).collect())
}

pub struct Found<'i> {
    pub path: &'i str,
    pub source: u32,
    pub text: &'i [u8],
}

impl Includes {
    /// `beside` is an included string whose folder is searched first.
    pub(super) fn find(&self, path: &str, beside: Option<&str>) -> Option<Found<'_>> {
        let folder = beside.and_then(|own| Some(own.rsplit_once('/')?.0));
        let starts = folder.into_iter().chain(self.search.iter().map(String::as_str)).map(Some).chain([None]);
        let (path, text) =
            starts.filter_map(|start| full_path(start, path)).find_map(|full| self.strings.get_key_value(&full))?;
        Some(Found {
            path,
            source: FIRST_SOURCE + self.strings.keys().take_while(|&other| other != path).count() as u32,
            text,
        })
    }

    /// Puts paths in place of the numbers that stand for them.
    pub(crate) fn name_sources(&self, log: String) -> String {
        if self.strings.is_empty() {
            return log;
        }
        let named = |line: &str| {
            let (source, rest) = line.split_once(':')?;
            let path = self.strings.keys().nth(source.parse::<u32>().ok()?.checked_sub(FIRST_SOURCE)? as usize)?;
            Some(format!("{path}:{rest}"))
        };
        log.split_inclusive('\n').map(|line| named(line).unwrap_or_else(|| line.to_owned())).collect()
    }

    /// All that a shader needs to be compiled again, if it included these paths.
    pub fn keeping(&self, paths: &[String]) -> Includes {
        let strings = paths.iter().filter_map(|path| Some((path.clone(), self.strings.get(path)?.clone()))).collect();
        Includes { search: self.search.clone(), strings: Arc::new(strings) }
    }
}
