//! Finds the methods of `Context` that say which commands they are, in `#[doc(alias = "…")]`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::pattern;

const MARK: &str = "#[doc(alias = \"";

#[derive(Clone)]
pub struct Method {
    pub name: String,
    /// The name and type of each parameter after `self`.
    pub params: Vec<(String, String)>,
    pub fallible: bool,
    pub selector: Option<Selector>,
}

/// A method that runs another's with some binding changed.
#[derive(Clone)]
pub struct Selector {
    pub name: &'static str,
    /// How many of the command's parameters are its own.
    pub taken: usize,
    /// The target that it binds to is the other method's first argument.
    pub gives_target: bool,
    /// The command that the other method is for.
    pub twin: String,
}

/// By command name, or by `record:` and the name for a method that records the command in a display list.
pub type Methods = BTreeMap<String, Method>;

pub fn scan(directory: &Path) -> Methods {
    let mut methods = Methods::new();
    scan_into(directory, &mut methods);
    methods
}

fn scan_into(path: &Path, methods: &mut Methods) {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.flatten().for_each(|entry| scan_into(&entry.path(), methods));
    }
    let text = fs::read_to_string(path).expect("a source file is text");
    for (start, _) in text.match_indices(MARK) {
        let (patterns, rest) = text[start + MARK.len()..].split_once('"').expect("the alias ends");
        let method = parse_signature(rest).unwrap_or_else(|| panic!("no method follows {patterns}"));
        for command in pattern::expand(patterns) {
            assert!(methods.insert(command.clone(), method.clone()).is_none(), "two methods claim {command}");
        }
    }
}

fn parse_signature(text: &str) -> Option<Method> {
    let signature = text.split_once("fn ")?.1.split_once('{')?.0;
    let (name, rest) = signature.split_once('(')?;
    let (params, result) = rest.split_once(')')?;
    let params = params.split(',').filter_map(|param| param.split_once(':'));
    Some(Method {
        name: name.split('<').next()?.to_owned(),
        params: params.map(|(name, ty)| (name.trim().to_owned(), ty.trim().to_owned())).collect(),
        fallible: result.contains("GlResult"),
        selector: None,
    })
}
