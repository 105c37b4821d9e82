//! Checks every import against the arrows of docs/architecture.md.
//!
//! A prelude is a file of its place like any other, so it can pass on only what that place may use.

use std::fs;
use std::path::{Path, PathBuf};

/// Each place, and those that it points to. It may also use whatever they may.
const ARROWS: &[(&str, &[&str])] = &[
    ("abi", &["window"]),
    ("window", &["host"]),
    ("host", &["gl"]),
    ("gl", &["client", "settings", "tilegl_spirv", "tilegl_raster"]),
    ("client", &[]),
    ("settings", &["log", "tilegl_raster"]),
    ("log", &["tilegl_system"]),
    ("tilegl_spirv", &["tilegl_glsl"]),
    ("tilegl_glsl", &["tilegl_interface"]),
    ("tilegl_raster", &["tilegl_device", "tilegl_interface"]),
    ("tilegl_device", &["tilegl_system"]),
    ("tilegl_interface", &["tilegl_shader"]),
    ("tilegl_shader", &["tilegl_system"]),
    ("tilegl_system", &[]),
    ("tilegl_cli", &["tilegl_system"]),
    ("tilegl_headers", &[]),
];

/// The parts of `src/gl`. Each may use those after it.
const PARTS: [&str; 8] = ["legacy", "commands", "context", "draw", "state", "objects", "api", "base"];

/// The parts that may use `legacy::interface`, against the arrows.
const USERS_OF_LEGACY: [&str; 2] = ["commands", "context"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn entries(directory: &Path) -> Vec<PathBuf> {
    fs::read_dir(directory).into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.extension() {
        Some(extension) if extension == "rs" => vec![path.to_owned()],
        _ => entries(path).iter().flat_map(|entry| sources(entry)).collect(),
    }
}

/// Words, `::` and single marks, without comments.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.split("//").next().unwrap_or("").trim();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|letter| !is_word(letter)).unwrap_or(rest.len());
            let (token, later) = rest.split_at(if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) });
            tokens.push(token);
            rest = later.trim_start();
        }
    }
    tokens
}

/// Takes a path, or a tree of them in braces, from the front of `rest`.
fn read_tree<'a>(rest: &mut &[&'a str], mut path: Vec<&'a str>, paths: &mut Vec<Vec<&'a str>>) {
    while let Some(&token) = rest.split_off_first() {
        match token {
            "{" => {
                while rest.first().is_some_and(|&next| next != "}") {
                    read_tree(rest, path.clone(), paths);
                    while rest.first().is_some_and(|&next| next != "}") && rest.split_off_first() != Some(&",") {}
                }
                rest.split_off_first();
                return;
            }
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" => {}
            _ => path.push(token),
        }
        if rest.first() != Some(&"::") {
            break;
        }
        rest.split_off_first();
    }
    paths.push(path);
}

/// Every path in a module's text that starts with `crate`, `super` or one of our crates, from its root.
fn paths<'a>(module: &[&'a str], text: &'a str) -> Vec<Vec<&'a str>> {
    let (tokens, mut paths, mut module) = (tokens(text), Vec::new(), module.to_vec());
    let mut rest = &tokens[..];
    loop {
        match rest {
            [] => return paths,
            // A visibility is no import.
            ["pub", "(", "in", _, later @ ..] => rest = later,
            ["crate" | "super", "::", ..] => read_tree(&mut rest, module.clone(), &mut paths),
            [name, "::", ..] if name.starts_with("tilegl_") => read_tree(&mut rest, Vec::new(), &mut paths),
            // It is the last thing in its file.
            ["mod", "tests", "{", later @ ..] => {
                module.push("tests");
                rest = later;
            }
            [_, later @ ..] => rest = later,
        }
    }
}

fn reaches(from: &str, to: &str) -> bool {
    let (_, next) = ARROWS.iter().find(|row| row.0 == from).unwrap_or_else(|| panic!("{from} has no arrows"));
    from == to || next.iter().any(|next| reaches(next, to))
}

fn may_use(module: &[&str], path: &[&str]) -> bool {
    let rank = |part: &str| PARTS.iter().position(|&known| known == part);
    match (module, path) {
        (["gl", from, ..], ["gl", "legacy", "interface", ..]) if USERS_OF_LEGACY.contains(from) => true,
        // What `gl` itself exports has no rank, and is for the outside.
        (["gl", from, ..], ["gl", to, ..]) => rank(from).zip(rank(to)).is_some_and(|(from, to)| from <= to),
        (["gl", _, ..], ["gl"]) | (_, []) => false,
        _ => reaches(module[0], path[0]),
    }
}

fn wrong_paths(module: &[&str], text: &str) -> Vec<String> {
    let wrong = paths(module, text).into_iter().filter(|path| !may_use(module, path));
    wrong.map(|path| format!("{} uses {}", module.join("::"), path.join("::"))).collect()
}

#[test]
fn the_library_follows_the_arrows() {
    let (source, mut wrong) = (root().join("src"), Vec::new());
    // The generator is a part of build.rs, and the others are the root and its tests.
    let exempt = ["abi/generator", "lib.rs", "architecture.rs", "completeness.rs"].map(|path| source.join(path));
    for file in sources(&source).iter().filter(|file| !exempt.iter().any(|exempt| file.starts_with(exempt))) {
        let name = file.strip_prefix(&source).unwrap().with_extension("");
        let module: Vec<&str> = name.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        wrong.extend(wrong_paths(&module, &fs::read_to_string(file).unwrap()));
    }
    assert_eq!(wrong, [""; 0]);
}

/// A crate can import only what its manifest names.
#[test]
fn the_crates_follow_the_arrows() {
    for directory in entries(&root().join("crates")) {
        let from = format!("tilegl_{}", directory.file_name().unwrap().display());
        let manifest = fs::read_to_string(directory.join("Cargo.toml")).unwrap().replace('-', "_");
        let tables = manifest.split("\n[").filter(|table| !table.starts_with("dev_"));
        for line in tables.flat_map(str::lines).filter(|line| line.starts_with("tilegl_")) {
            assert!(reaches(&from, tokens(line)[0]), "{from} uses {line}");
        }
    }
}

#[test]
fn the_gl_layer_has_at_most_twelve_entries() {
    assert!((1..=12).contains(&entries(&root().join("src/gl")).len()));
}

#[test]
fn every_spelling_of_a_wrong_import_is_seen() {
    let count = |module: &[&str], text| wrong_paths(module, text).len();
    let buffer = ["gl", "objects", "buffer"];
    assert_eq!(count(&buffer, "use crate::gl::{api::Api, base::{prelude::*, limits as own}}; // crate::abi::x"), 0);
    assert_eq!(count(&buffer, "use crate::{gl::{api::Api as A, state::State}, host::current};"), 2);
    assert_eq!(count(&buffer, "fn f() { super::super::draw::g(); super::cell::h() }"), 1);
    assert_eq!(count(&buffer, "use crate::gl::Context; use super::super::*; use crate::gl;"), 3);
    assert_eq!(count(&["gl", "base", "prelude"], "pub use crate::gl::context::Context;"), 1);
    assert_eq!(count(&["gl", "commands"], "use super::legacy::{interface::Vertices, list::Op};"), 1);
    assert_eq!(count(&["gl", "draw"], "use crate::gl::legacy::interface::Legacy;"), 1);
    assert_eq!(count(&["client"], "use tilegl_raster::Memory;") + count(&["host"], "crate::window::f()"), 2);
}
