//! Stages, versions and extensions, and which features each brings.

mod extension;
pub mod feature;
mod offer;
mod stage;

pub use extension::{Extension, Extensions};
pub use feature::Feature;
pub use offer::{Family, Offer, Profile, Version};
pub use stage::Stage;

/// The dialect that a shader is written in.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub stage: Stage,
    pub version: Version,
    pub offer: Offer,
    /// Whether `#version` keeps what 1.40 removed.
    pub keeps_removed: bool,
    pub enabled: Extensions,
}

impl Language {
    /// As a `#version` with no profile leaves it.
    pub fn new(stage: Stage, version: Version, offer: Offer) -> Language {
        let mut language = Language { stage, version, offer, keeps_removed: false, enabled: Extensions::NONE };
        language.keeps_removed = language.has(feature::KEEPS_REMOVED)
            || (language.has(feature::CONTEXT_DECIDES_REMOVED) && offer.profile == Profile::Compatibility);
        // This extension is on until a shader turns it off.
        language.enabled = language.extensions().filter(|&extension| extension == Extension::RECTANGLE).collect();
        language
    }

    /// Only for rules that hold in every version of one language. The rest are features.
    pub fn is_es(&self) -> bool {
        self.version.family == Family::Es
    }

    pub fn is_translated(&self) -> bool {
        self.offer.is_translated
    }

    pub fn has(&self, feature: Feature) -> bool {
        feature.is_in(self.version, self.enabled)
    }

    pub fn has_fixed_function(&self) -> bool {
        self.keeps_removed || self.enabled.contains(Extension::COMPATIBILITY)
    }

    pub fn has_old_names(&self) -> bool {
        self.has(feature::OLD_NAMES) || self.has_fixed_function()
    }

    /// Those that this dialect may enable.
    pub fn extensions(&self) -> impl Iterator<Item = Extension> + use<> {
        let family = self.version.family;
        self.offer.extensions.iter().filter(move |extension| extension.is_for(family))
    }

    pub fn extension(&self, name: &str) -> Option<Extension> {
        self.extensions().find(|extension| extension.name() == name)
    }
}
