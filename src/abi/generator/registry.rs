//! What the generator needs from `gl.xml`.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use crate::rules;

pub struct Registry {
    pub commands: BTreeMap<String, Command>,
    pub enums: BTreeMap<String, u64>,
    /// By command.
    pub offers: BTreeMap<String, Offer>,
    pub extensions: BTreeSet<String>,
    /// The names of the enums that an API of OpenGL ES, `gles1` or `gles2`, or an extension to one brings.
    pub es_enums: BTreeMap<String, BTreeSet<String>>,
}

/// Where the registry puts a command.
#[derive(Default)]
pub struct Offer {
    /// Ten times the first version that has it, in the core profile, the compatibility profile, ES and ES 1.
    pub since: [Option<u8>; 4],
    pub is_removed_from_core: bool,
    pub extensions: BTreeSet<String>,
}

pub struct Command {
    pub name: String,
    pub result: CType,
    pub params: Vec<Param>,
    pub alias: Option<String>,
}

#[derive(Clone)]
pub struct Param {
    pub name: String,
    pub ty: CType,
    /// The registry's count of elements, such as `4`, `count*3` or `COMPSIZE(pname)`.
    pub len: Option<String>,
}

#[derive(Clone)]
pub struct CType {
    /// The Rust name of the type, or of the element if `pointer`.
    pub element: &'static str,
    pub pointer: bool,
    pub constant: bool,
}

impl CType {
    fn parse(node: Node) -> CType {
        let pieces = node.children().filter(|child| !child.has_tag_name("name"));
        let text: String = pieces.filter_map(|child| child.text()).collect();
        let base = child_text(node, "ptype").unwrap_or("void");
        let depth = text.matches(['*', '[']).count();
        let (element, pointer) = match (rust_name(base), depth) {
            ("()", 1) => ("Address", false),
            (_, 2..) => ("Address", true),
            (name, _) => (name, depth == 1),
        };
        CType { element, pointer, constant: text.starts_with("const") }
    }

    pub fn rust(&self) -> String {
        match (self.pointer, self.constant) {
            (false, _) => self.element.to_owned(),
            (true, true) => format!("*const {}", self.element),
            (true, false) => format!("*mut {}", self.element),
        }
    }
}

fn rust_name(c_name: &str) -> &'static str {
    match c_name {
        "void" | "struct _cl_context" | "struct _cl_event" => "()",
        "GLboolean" => "Boolean",
        "GLbyte" => "i8",
        "GLubyte" | "GLchar" | "GLcharARB" => "u8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLhalfNV" => "Half",
        "GLint" | "GLsizei" => "i32",
        "GLfixed" | "GLclampx" => "Fixed",
        "GLuint" | "GLenum" | "GLbitfield" | "GLhandleARB" => "u32",
        "GLint64" | "GLint64EXT" => "i64",
        "GLuint64" | "GLuint64EXT" => "u64",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLintptr" | "GLintptrARB" | "GLsizeiptr" | "GLsizeiptrARB" | "GLvdpauSurfaceNV" => "isize",
        "GLsync" | "GLeglClientBufferEXT" | "GLeglImageOES" => "Address",
        callback if callback.contains("PROC") => "Address",
        other => panic!("unknown type {other}"),
    }
}

fn child_text<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    tagged(node, tag).next()?.text()
}

fn tagged<'a, 'x>(node: Node<'a, 'x>, tag: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn name(node: Node) -> String {
    node.attribute("name").or_else(|| child_text(node, "name")).expect("it has a name").to_owned()
}

fn parse_command(node: Node) -> Command {
    let proto = tagged(node, "proto").next().expect("a command has a prototype");
    let param =
        |node: Node| Param { name: name(node), ty: CType::parse(node), len: node.attribute("len").map(Into::into) };
    Command {
        name: name(proto),
        result: CType::parse(proto),
        params: tagged(node, "param").map(param).collect(),
        alias: tagged(node, "alias").next().map(name),
    }
}

fn parse_enum(node: Node) -> Option<(String, u64)> {
    let value = node.attribute("value")?;
    let value = value.strip_prefix("0x").map_or_else(|| value.parse(), |hex| u64::from_str_radix(hex, 16)).ok()?;
    matches!(node.attribute("api"), None | Some("gl")).then(|| (name(node), value))
}

fn extensions<'a, 'x>(root: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    tagged(root, "extensions").flat_map(|list| tagged(list, "extension"))
}

fn offers(root: Node) -> BTreeMap<String, Offer> {
    let mut offers = BTreeMap::<String, Offer>::new();
    for feature in tagged(root, "feature") {
        let version = feature.attribute("number").and_then(|number| number.replace('.', "").parse().ok());
        for section in feature.children() {
            let kinds: &[usize] = match (feature.attribute("api"), section.attribute("profile")) {
                (Some("gl"), Some("compatibility")) => &[1],
                (Some("gl"), _) => &[0, 1],
                (Some("gles2"), _) => &[2],
                (Some("gles1"), _) => &[3],
                _ => continue,
            };
            for command in tagged(section, "command").map(name) {
                let offer = offers.entry(command).or_default();
                kinds.iter().for_each(|&kind| offer.since[kind] = offer.since[kind].or(version));
                // A later version may bring a command back.
                if kinds.contains(&0) {
                    offer.is_removed_from_core = section.has_tag_name("remove");
                }
            }
        }
    }
    for extension in extensions(root) {
        for command in extension.descendants().filter(|node| node.has_tag_name("command")).map(name) {
            offers.entry(command).or_default().extensions.insert(name(extension));
        }
    }
    offers
}

fn es_enums(root: Node) -> BTreeMap<String, BTreeSet<String>> {
    let is_es = |apis: &str| apis.contains("gles");
    let features =
        tagged(root, "feature").filter_map(|node| Some((node.attribute("api").filter(|api| is_es(api))?, node)));
    let for_es = extensions(root).filter(|node| node.attribute("supported").is_some_and(is_es));
    let mut all = BTreeMap::<String, BTreeSet<String>>::new();
    for (owner, node) in features.chain(for_es.filter_map(|node| Some((node.attribute("name")?, node)))) {
        let lists = tagged(node, "require").filter(|list| list.attribute("api").is_none_or(is_es));
        all.entry(owner.to_owned()).or_default().extend(lists.flat_map(|list| tagged(list, "enum")).map(name));
    }
    for (owner, names) in rules::UNREGISTERED_ES_ENUMS {
        all.entry((*owner).to_owned()).or_default().extend(names.split_whitespace().map(str::to_owned));
    }
    all
}

impl Registry {
    pub fn load() -> Registry {
        let text = std::str::from_utf8(khronos_api::GL_XML).expect("the registry is UTF-8");
        let document = Document::parse(text).expect("the registry is XML");
        let root = document.root_element();
        let commands = tagged(root, "commands").flat_map(|list| tagged(list, "command")).map(parse_command);
        let newer = Document::parse(include_str!("newer.xml")).expect("the additions are XML");
        let commands = commands.chain(tagged(newer.root_element(), "command").map(parse_command));
        let unregistered = rules::UNREGISTERED_ES_ENUMS.iter().map(|row| row.0.to_owned());
        Registry {
            commands: commands.map(|command| (command.name.clone(), command)).collect(),
            enums: tagged(root, "enums").flat_map(|list| tagged(list, "enum")).filter_map(parse_enum).collect(),
            offers: offers(root),
            extensions: extensions(root).map(name).chain(unregistered).collect(),
            es_enums: es_enums(root),
        }
    }
}
