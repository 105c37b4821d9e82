//! The enums of EGL and GLX, from their registries.

use std::collections::BTreeMap;

use roxmltree::Document;

pub fn generate(registry: &[u8]) -> String {
    let document = Document::parse(std::str::from_utf8(registry).expect("the registry is UTF-8")).expect("it is XML");
    let enums = document.descendants().filter(|node| node.has_tag_name("enum")).filter_map(|node| {
        let (name, value) = (node.attribute("name")?, node.attribute("value")?);
        let value = value.strip_prefix("0x").map_or_else(|| value.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
        (name == name.to_uppercase()).then_some((name, value as i32))
    });
    let sorted: BTreeMap<&str, i32> = enums.collect();
    sorted.iter().map(|(name, value)| format!("pub const {name}: i32 = {value};\n")).collect()
}
