//! The extensions of the registry, and which versions and extensions bring each command and each enum of OpenGL ES.

use std::collections::BTreeSet;

use crate::registry::{Offer, Registry};

fn variant(extension: &str) -> String {
    let name = extension.trim_start_matches("GL_");
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("_{name}") } else { name.to_owned() }
}

pub fn generate(registry: &Registry) -> String {
    let names: Vec<&String> = registry.extensions.iter().collect();
    let variants: Vec<String> = names.iter().map(|name| variant(name)).collect();
    let values = |owner: &str| -> BTreeSet<u16> {
        let names = registry.es_enums.get(owner).into_iter().flatten();
        names.filter_map(|name| u16::try_from(*registry.enums.get(name)?).ok()).collect()
    };
    let [es1, es] = ["gles1", "gles2"].map(|api| Vec::from_iter(values(api)));
    let brought: Vec<(usize, u16)> = names
        .iter()
        .enumerate()
        .flat_map(|(index, name)| values(name).into_iter().map(move |value| (index, value)))
        .collect();
    format!(
        "#[allow(non_camel_case_types)] #[derive(Clone, Copy)] pub enum Extension {{ {} }}\n\
         const NAMES: &[&str] = &{names:?};\n\
         const ES1_ENUMS: &[u16] = &{es1:?};\n\
         const ES_ENUMS: &[u16] = &{es:?};\n\
         const EXTENSION_ENUMS: &[(u16, u16)] = &{brought:?};\n",
        variants.join(", ")
    )
}

/// The `Offer` of a command, whose method also serves the other `names` that follow its own.
pub fn expression(registry: &Registry, names: &[&str], is_on_every_desktop: bool) -> String {
    let none = Offer::default();
    let offers: Vec<&Offer> = names.iter().map(|&name| registry.offers.get(name).unwrap_or(&none)).collect();
    let since = [0, 1, 2, 3].map(|kind| match offers.iter().filter_map(|offer| offer.since[kind]).min() {
        _ if kind == 0 && offers[0].is_removed_from_core => "Since::Never".to_owned(),
        _ if kind < 2 && is_on_every_desktop => "Since::Version(0)".to_owned(),
        Some(version) => format!("Since::Version({version})"),
        None => "Since::Extension".to_owned(),
    });
    let extensions: BTreeSet<&String> = offers.iter().flat_map(|offer| &offer.extensions).collect();
    let extensions: Vec<String> = extensions.into_iter().map(|name| format!("Extension::{}", variant(name))).collect();
    format!("Offer {{ since: [{}], extensions: &[{}] }}", since.join(", "), extensions.join(", "))
}
