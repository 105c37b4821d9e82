//! Exports for the functions that only libglvnd knows.

use crate::registry::Registry;

const NAMES: &str = include_str!("unregistered.txt");

/// None reads its arguments, which the caller owns in the C calling convention.
pub fn generate(registry: &Registry) -> String {
    let names = NAMES.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace);
    let export = |name| format!("#[unsafe(no_mangle)] extern \"C\" fn {name}() -> usize {{ unsupported({name:?}) }}\n");
    names.filter(|&name| !registry.commands.contains_key(name)).map(export).collect()
}
