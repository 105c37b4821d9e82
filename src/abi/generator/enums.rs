//! A constant for each enum, and the names that messages use.

use std::collections::BTreeMap;

use crate::registry::Registry;

pub fn generate(registry: &Registry) -> String {
    let mut text = String::new();
    let mut best_names: BTreeMap<u64, &str> = BTreeMap::new();
    for (name, &value) in &registry.enums {
        let ty = if u32::try_from(value).is_ok() { "u32" } else { "u64" };
        text += &format!("pub const {}: {ty} = {value:#x};\n", name.to_uppercase());
        // Small numbers and bits have too many names for any one to help.
        if (0x100..0x10000).contains(&value) && !name.contains("_BIT_") && !name.ends_with("_BIT") {
            let best = best_names.entry(value).or_insert(name);
            *best = if name.len() < best.len() { name } else { best };
        }
    }
    let values: Vec<u64> = best_names.keys().copied().collect();
    let names: Vec<&str> = best_names.into_values().collect();
    text += &format!("static NAMED_VALUES: [u16; {}] = {values:?};\n", values.len());
    let ends = names.iter().scan(0, |end, name| {
        *end += name.len();
        Some(*end)
    });
    let bounds: Vec<usize> = [0].into_iter().chain(ends).collect();
    text += &format!("static NAME_BOUNDS: [u32; {}] = {bounds:?};\n", bounds.len());
    text + &format!("static NAMES: &str = {:?};\n", names.concat())
}
