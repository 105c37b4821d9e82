//! The enums of EGL and GLX, from their registries.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};

pub fn generate(registry: &[u8]) -> String {
    let document = Document::parse(std::str::from_utf8(registry).expect("the registry is UTF-8")).expect("it is XML");
    let enums = document.descendants().filter(|node| node.has_tag_name("enum")).filter_map(|node| {
        let (name, value) = (node.attribute("name")?, node.attribute("value")?);
        let value = value.strip_prefix("0x").map_or_else(|| value.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
        (name == name.to_uppercase()).then_some((name, value as i32))
    });
    let sorted: BTreeMap<&str, i32> = enums.collect();
    let constants: String = sorted.iter().map(|(name, value)| format!("pub const {name}: i32 = {value};\n")).collect();
    // Bits and error codes have namespaces of their own. Of the names that share a value, the first is the plainest.
    let is_plain = |node: &Node| matches!(node.attribute("namespace"), Some("EGL" | "GLX" | "GLXAttribute"));
    let plain = document.descendants().filter(is_plain).flat_map(|group| group.children());
    let named = plain.filter_map(|node| sorted.get_key_value(node.attribute("name")?));
    let mut names = BTreeMap::new();
    named.for_each(|(name, value)| _ = names.entry(value).or_insert(name));
    format!("{constants}pub const NAMES: &[(i32, &str)] = &{:?};\n", Vec::from_iter(names))
}
