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

    /// For the rules that earlier releases did not check. Their program binaries must still load, and those offer less
    /// than GLSL ES 3.20.
    pub fn is_strict(&self) -> bool {
        self.offer.highest[Family::Es as usize] >= 320
    }

    pub fn is_strict_es(&self) -> bool {
        self.is_es() && self.is_strict()
    }

    /// Whether the context is one of OpenGL ES, whose API has rules of its own for linking.
    pub fn is_in_es_context(&self) -> bool {
        self.offer.highest[Family::Desktop as usize] == 0
    }

    /// A shader of GLSL ES 1.00 has one, unless the context lets it have more.
    pub fn draw_buffers(&self) -> u32 {
        let is_offered =
            self.extensions().any(|it| matches!(it, Extension::DRAW_BUFFERS_EXT | Extension::DRAW_BUFFERS_NV));
        if self.has(feature::DRAW_BUFFERS) || is_offered { crate::limits::DRAW_BUFFERS } else { 1 }
    }

    /// What a shader could write to get something that it lacks, as the end of a sentence. `None` if no version or extension of
    /// its language has it.
    #[cold]
    pub fn remedy(&self, has_it: impl Fn(&Language) -> bool) -> Option<String> {
        let own = Version::ALL.iter().filter(|version| version.family == self.version.family);
        let mut suiting = own.filter(|&&version| has_it(&Language::new(self.stage, version, self.offer)));
        let later = suiting.clone().find(|version| version.number > self.version.number);
        let extensions = self.extensions().filter(|&it| has_it(&Language { enabled: self.enabled.with(it), ..*self }));
        let ways: Vec<_> =
            later.map(Version::to_string).into_iter().chain(extensions.map(|it| it.name().to_owned())).collect();
        if ways.is_empty() {
            return suiting.next_back().map(|last| format!("was removed after {last}"));
        }
        Some(format!("needs {}", ways.join(" or ")))
    }

    /// Why a feature cannot be used, as the end of a sentence.
    #[cold]
    pub fn lack_of(&self, feature: Feature) -> String {
        let language = if self.is_es() { "GLSL ES" } else { "this context's GLSL" };
        self.remedy(|other| other.has(feature)).unwrap_or_else(|| format!("is not in {language}"))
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
        let version = self.version;
        self.offer.extensions.iter().filter(move |extension| extension.is_for(version))
    }

    pub fn extension(&self, name: &str) -> Option<Extension> {
        self.extensions().find(|extension| extension.name() == name)
    }
}
