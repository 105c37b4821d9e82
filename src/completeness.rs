//! Checks what tilegl advertises against Khronos's registry, and keeps `docs/extensions.md` current.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::{env, fs};

use roxmltree::{Document, Node};
use tilegl_glsl::Stage;

use crate::abi::shims::{IMPLEMENTED, OFFERS};
use crate::gl::{Api, Profile, Since};

/// GL 4.5 and ARB_robustness have these only together with the imaging subset.
const IMAGING: [&str; 5] =
    ["glGetnColorTable", "glGetnConvolutionFilter", "glGetnHistogram", "glGetnMinmax", "glGetnSeparableFilter"];

fn registry() -> Document<'static> {
    Document::parse(std::str::from_utf8(khronos_api::GL_XML).unwrap()).unwrap()
}

fn is_for_desktop(node: &Node) -> bool {
    node.attribute("api").is_none_or(|api| api == "gl")
}

fn versions<'a>(registry: &'a Document) -> impl Iterator<Item = (&'a str, Node<'a, 'a>)> {
    let features = registry.descendants().filter(|node| node.has_tag_name("feature")).filter(is_for_desktop);
    let newest = format!("{}.{}", Profile::Core.newest_version()[0], Profile::Core.newest_version()[1]);
    features.map(|node| (node.attribute("number").unwrap(), node)).filter(move |(number, _)| **number <= *newest)
}

fn advertised() -> BTreeSet<&'static str> {
    Api::of(Profile::Compatibility).extensions().collect()
}

fn extension<'a>(registry: &'a Document, name: &str) -> Option<Node<'a, 'a>> {
    registry.descendants().find(|node| node.has_tag_name("extension") && node.attribute("name") == Some(name))
}

fn commands<'a>(feature: Node<'a, 'a>) -> impl Iterator<Item = &'a str> {
    let lists = feature.children().filter(|list| list.has_tag_name("require")).filter(is_for_desktop);
    lists
        .flat_map(|list| list.children())
        .filter(|item| item.has_tag_name("command"))
        .flat_map(|it| it.attribute("name"))
}

#[test]
fn every_command_of_a_version_or_an_advertised_extension_has_a_method() {
    let registry = registry();
    let extensions = advertised().into_iter().filter_map(|name| extension(&registry, name));
    let wanted: BTreeSet<&str> =
        versions(&registry).map(|(_, node)| node).chain(extensions).flat_map(commands).collect();
    assert!(["glAccum", "glViewportArrayv", "glViewportSwizzleNV"].iter().all(|name| wanted.contains(name)));
    let missing: Vec<&str> = wanted.into_iter().filter(|name| !IMPLEMENTED.contains(name)).collect();
    assert_eq!(missing, IMAGING.map(|name| [name.to_owned(), format!("{name}ARB")]).as_flattened());
}

#[test]
fn a_desktop_context_refuses_only_the_commands_that_its_profile_removed() {
    let lacking = |profile| OFFERS.iter().filter(move |(_, offer)| !Api::of(profile).has_command(offer));
    assert_eq!(lacking(Profile::Compatibility).map(|row| row.0).collect::<Vec<_>>(), [""; 0]);
    assert!(lacking(Profile::Core).all(|(_, offer)| offer.since[Profile::Core as usize] == Since::Never));
    let is_in_core = |name| lacking(Profile::Core).all(|row| row.0 != name);
    assert!(!is_in_core("glBegin") && is_in_core("glGetPointerv") && is_in_core("glClipControl"));
}

#[test]
fn every_advertised_name_is_a_real_extension() {
    let registry = registry();
    let unknown: Vec<&str> = advertised().into_iter().filter(|name| extension(&registry, name).is_none()).collect();
    // Drivers have long advertised these two other names for registered extensions.
    assert_eq!(unknown, ["GL_EXT_texture_edge_clamp", "GL_EXT_texture_rectangle"]);
}

fn compiles(preamble: &str) -> bool {
    let source = format!("{preamble}\nvoid main() {{}}");
    tilegl_glsl::compile(Stage::Vertex, source.as_bytes(), Api::of(Profile::Compatibility).language()).is_ok()
}

fn extensions_page() -> String {
    let gl: Vec<String> = versions(&registry()).map(|(number, _)| number.to_owned()).collect();
    let glsl = (110..1000).step_by(10).filter(|version| compiles(&format!("#version {version}")));
    let glsl: Vec<String> = glsl.map(|version| format!("{}.{:02}", version / 100, version % 100)).collect();
    let es = [("1.00", "100"), ("3.00", "300 es"), ("3.10", "310 es"), ("3.20", "320 es")];
    let es = es
        .iter()
        .filter(|row| compiles(&format!("#version {}", row.1)))
        .map(|row| row.0)
        .collect::<Vec<_>>()
        .join(", ");
    let mut page = format!(
        "# Versions and extensions\n\n\
         This page is generated from the code by `UPDATE_DOCS=1 cargo test -p tilegl`.\n\n\
         | API | Versions |\n|---|---|\n| OpenGL, core and compatibility | {} |\n| GLSL | {} |\n| GLSL ES | {es} |\n\n\
         A compatibility context has all {} extensions.\n\n\
         | Extension | In a core context | Named by `#extension` |\n|---|---|---|\n",
        gl.join(", "),
        glsl.join(", "),
        advertised().len(),
    );
    let mark = |holds: bool| if holds { "yes" } else { "" };
    for name in advertised() {
        let in_core = Api::of(Profile::Core).extensions().any(|own| own == name);
        let in_glsl = compiles(&format!("#version 410 compatibility\n#extension {name} : require"));
        writeln!(page, "| `{name}` | {} | {} |", mark(in_core), mark(in_glsl)).unwrap();
    }
    page
}

#[test]
fn the_page_of_extensions_is_not_stale() {
    let (path, fresh) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/extensions.md"), extensions_page());
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, &fresh).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == fresh, "run UPDATE_DOCS=1 cargo test -p tilegl");
}
