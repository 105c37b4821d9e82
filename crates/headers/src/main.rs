//! Writes the headers of OpenGL and OpenGL ES under a directory, for machines that have none.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs, io};

use roxmltree::{Document, Node};

const TYPES: &str = include_str!("types.h");
const DESKTOP_MACROS: &str = "#ifndef GLAPI\n#define GLAPI extern\n#endif\n#ifndef APIENTRY\n#define APIENTRY\n#endif\n\
    #define APIENTRYP APIENTRY *\n#define GLAPIENTRY\n";
const ES_MACROS: &str = "#ifndef GL_APIENTRY\n#define GL_APIENTRY\n#endif\n#ifndef GL_APIENTRYP\n\
    #define GL_APIENTRYP GL_APIENTRY *\n#endif\n";

/// OpenGL ES 1.1 requires these, so its main header has them.
const PART_OF_ES1: [&str; 4] =
    ["GL_OES_compressed_paletted_texture", "GL_OES_point_size_array", "GL_OES_point_sprite", "GL_OES_read_format"];

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Everything,
    /// The versions up to this one.
    Core(&'static str),
    /// Their prototypes need `GL_GLEXT_PROTOTYPES`, since programs give pointers the same names.
    Extensions,
}

/// Each file, the guard that programs know it by, its API in the registry, and what it declares.
const HEADERS: [(&str, &str, &str, Content); 8] = [
    ("GL/gl.h", "__gl_h_", "gl", Content::Everything),
    ("GLES/gl.h", "__gles1_gl_h_", "gles1", Content::Core("1.1")),
    ("GLES/glext.h", "__gles1_glext_h_", "gles1", Content::Extensions),
    ("GLES2/gl2.h", "__gles2_gl2_h_", "gles2", Content::Core("2.0")),
    ("GLES2/gl2ext.h", "__gles2_gl2ext_h_", "gles2", Content::Extensions),
    ("GLES3/gl3.h", "__gles2_gl3_h_", "gles2", Content::Core("3.0")),
    ("GLES3/gl31.h", "__gles2_gl31_h_", "gles2", Content::Core("3.1")),
    ("GLES3/gl32.h", "__gles2_gl32_h_", "gles2", Content::Core("3.2")),
];

const SMALL_HEADERS: [(&str, &str); 5] = [
    ("GL/glext.h", "/* gl.h declares every extension. */\n#include \"gl.h\"\n"),
    ("GLES/glplatform.h", ES_MACROS),
    ("GLES2/gl2platform.h", ES_MACROS),
    ("GLES3/gl3platform.h", ES_MACROS),
    ("GLES3/gl3ext.h", "/* GLES2/gl2ext.h declares the extensions of OpenGL ES 3 too. */\n"),
];

fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

fn tagged<'a, 'x>(node: Node<'a, 'x>, tag: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |child| child.has_tag_name(tag))
}

fn is_for(api: &str, node: &Node) -> bool {
    node.attribute("api").or(node.attribute("supported")).is_none_or(|apis| apis.split('|').any(|known| known == api))
}

impl Content {
    /// `part` is a version or an extension.
    fn has(self, api: &str, part: &Node) -> bool {
        let is_required = api == "gles1" && part.attribute("name").is_some_and(|name| PART_OF_ES1.contains(&name));
        match (self, part.attribute("number")) {
            (Content::Everything, _) => true,
            (Content::Core(last), number) => is_required || number.is_some_and(|number| number <= last),
            (Content::Extensions, number) => number.is_none(),
        }
    }
}

/// The prototype and the pointer type of a command, if it is wanted.
fn declare(command: Node, wanted: &BTreeSet<&str>) -> Option<(String, String)> {
    let proto = tagged(command, "proto").next()?;
    let name = tagged(proto, "name").next()?.text().filter(|name| wanted.contains(name))?;
    let params: Vec<String> = tagged(command, "param").map(text).collect();
    let params = if params.is_empty() { "void".to_owned() } else { params.join(", ") };
    let (result, pointer) = (text(proto).replace(name, ""), name.to_uppercase());
    Some((format!("extern {result}{name}({params});\n"), format!("typedef {result}(*PFN{pointer}PROC)({params});\n")))
}

fn declarations(registry: Node, api: &str, content: Content) -> String {
    let is_for_api = |node: &Node| is_for(api, node);
    let parts = tagged(registry, "feature").chain(tagged(registry, "extension"));
    let parts: Vec<Node> = parts.filter(|part| is_for_api(part) && content.has(api, part)).collect();
    let required = parts.iter().flat_map(|&part| tagged(part, "require")).filter(is_for_api);
    let wanted: BTreeSet<&str> =
        required.flat_map(|list| list.children()).filter_map(|item| item.attribute("name")).collect();
    let versions = parts.iter().filter_map(|part| Some(format!("#define {} 1\n", part.attribute("name")?)));
    let enums = tagged(registry, "enum").filter(is_for_api).filter_map(|node| {
        let (name, value) = (node.attribute("name").filter(|name| wanted.contains(name))?, node.attribute("value")?);
        Some(format!("#define {name} {value}{}\n", node.attribute("type").unwrap_or_default()))
    });
    let (mut prototypes, pointers): (String, String) =
        tagged(registry, "command").filter_map(|command| declare(command, &wanted)).unzip();
    match content {
        Content::Everything => prototypes = prototypes.replace("extern ", "GLAPI "),
        Content::Core(_) => {}
        Content::Extensions => prototypes = format!("#ifdef GL_GLEXT_PROTOTYPES\n{prototypes}#endif\n"),
    }
    versions.chain(enums).chain([prototypes, pointers]).collect()
}

fn header(guard: &str, api: &str, declarations: &str) -> String {
    let macros = if api == "gl" { DESKTOP_MACROS } else { ES_MACROS };
    format!(
        "/* Generated by tilegl from Khronos's registry (Apache-2.0). */\n#ifndef {guard}\n#define {guard}\n\n\
         {TYPES}\n{macros}\n#ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n\
         {declarations}\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
    )
}

fn main() -> io::Result<()> {
    let directory =
        env::args_os().nth(1).map(PathBuf::from).ok_or(io::Error::other("usage: tilegl-headers DIRECTORY"))?;
    let registry = Document::parse(std::str::from_utf8(khronos_api::GL_XML).map_err(io::Error::other)?);
    let registry = registry.map_err(io::Error::other)?;
    let large = HEADERS.map(|(file, guard, api, content)| {
        (file, header(guard, api, &declarations(registry.root_element(), api, content)))
    });
    for (file, text) in SMALL_HEADERS.map(|(file, text)| (file, text.to_owned())).into_iter().chain(large) {
        let path = directory.join(file);
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, text)?;
    }
    Ok(())
}
