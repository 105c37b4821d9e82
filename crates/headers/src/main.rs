//! Writes `GL/gl.h` and `GL/glext.h` under a directory, for machines that have no GL headers.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs, io};

use roxmltree::{Document, Node};

const PROLOGUE: &str = include_str!("prologue.h");
const EPILOGUE: &str = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";

fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

fn tagged<'a, 'x>(node: Node<'a, 'x>, tag: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |child| child.has_tag_name(tag))
}

fn is_for_desktop(node: &Node) -> bool {
    node.attribute("api").or(node.attribute("supported")).is_none_or(|apis| apis.split('|').any(|api| api == "gl"))
}

/// The prototype and the pointer type of a command, if it is wanted.
fn declare(command: Node, wanted: &BTreeSet<&str>) -> Option<String> {
    let proto = tagged(command, "proto").next()?;
    let name = tagged(proto, "name").next()?.text().filter(|name| wanted.contains(name))?;
    let params: Vec<String> = tagged(command, "param").map(text).collect();
    let params = if params.is_empty() { "void".to_owned() } else { params.join(", ") };
    let (result, pointer) = (text(proto).replace(name, ""), name.to_uppercase());
    Some(format!("GLAPI {result}{name}({params});\ntypedef {result}(*PFN{pointer}PROC)({params});\n"))
}

fn header(registry: Node) -> String {
    let features = || tagged(registry, "feature").chain(tagged(registry, "extension")).filter(is_for_desktop);
    let required = features().flat_map(|feature| tagged(feature, "require")).filter(is_for_desktop);
    let wanted: BTreeSet<&str> =
        required.flat_map(|list| list.children()).filter_map(|item| item.attribute("name")).collect();
    let versions = features().filter_map(|feature| Some(format!("#define {} 1\n", feature.attribute("name")?)));
    let enums = tagged(registry, "enum").filter(is_for_desktop).filter_map(|node| {
        let (name, value) = (node.attribute("name").filter(|name| wanted.contains(name))?, node.attribute("value")?);
        Some(format!("#define {name} {value}{}\n", node.attribute("type").unwrap_or_default()))
    });
    let commands = tagged(registry, "command").filter_map(|command| declare(command, &wanted));
    [PROLOGUE.to_owned()]
        .into_iter()
        .chain(versions)
        .chain(enums)
        .chain(commands)
        .chain([EPILOGUE.to_owned()])
        .collect()
}

fn main() -> io::Result<()> {
    let directory =
        env::args_os().nth(1).map(PathBuf::from).ok_or(io::Error::other("usage: tilegl-headers DIRECTORY"))?.join("GL");
    let registry = Document::parse(std::str::from_utf8(khronos_api::GL_XML).map_err(io::Error::other)?);
    fs::create_dir_all(&directory)?;
    fs::write(directory.join("gl.h"), header(registry.map_err(io::Error::other)?.root_element()))?;
    fs::write(directory.join("glext.h"), "/* gl.h declares every extension. */\n#include \"gl.h\"\n")
}
