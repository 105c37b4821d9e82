//! Versions, and which of them and of the extensions a context offers.

use std::fmt;

use super::extension::{Extension, Extensions};
use super::{Feature, feature};

/// GLSL and GLSL ES number their versions apart, so a number means nothing without one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Desktop,
    Es,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub family: Family,
    pub number: u16,
}

impl Version {
    /// Those that the compiler implements.
    pub const ALL: &[Version] = &[
        Version::es(100),
        Version::es(300),
        Version::es(310),
        Version::es(320),
        Version::desktop(110),
        Version::desktop(120),
        Version::desktop(130),
        Version::desktop(140),
        Version::desktop(150),
        Version::desktop(330),
        Version::desktop(400),
        Version::desktop(410),
        Version::desktop(420),
        Version::desktop(430),
        Version::desktop(440),
        Version::desktop(450),
        Version::desktop(460),
    ];

    pub const fn desktop(number: u16) -> Version {
        Version { family: Family::Desktop, number }
    }

    pub const fn es(number: u16) -> Version {
        Version { family: Family::Es, number }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let profile = if feature::ES_PROFILE.is_in(*self, Extensions::NONE) { " es" } else { "" };
        write!(out, "#version {}{profile}", self.number)
    }
}

/// The profile of the context that compiles a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Core,
    Compatibility,
}

/// What a context lets its shaders use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offer {
    pub(crate) profile: Profile,
    /// By family.
    pub(crate) highest: [u16; 2],
    pub(crate) extensions: Extensions,
    /// Only [`crate::compile_translated`] sets it.
    pub(crate) is_translated: bool,
}

/// Every version and extension that the compiler implements for that profile.
impl From<Profile> for Offer {
    fn from(profile: Profile) -> Offer {
        let suits = |&extension: &Extension| extension != Extension::COMPATIBILITY || profile == Profile::Compatibility;
        Offer {
            profile,
            highest: [u16::MAX; 2],
            extensions: Extension::all().filter(suits).collect(),
            is_translated: false,
        }
    }
}

impl Offer {
    /// Withdraws the later versions of that family. Zero withdraws them all.
    pub fn up_to(mut self, version: Version) -> Offer {
        self.highest[version.family as usize] = version.number;
        self
    }

    /// Withdraws the extensions that the context does not advertise.
    pub fn keeping(self, is_advertised: impl Fn(&str) -> bool) -> Offer {
        Offer {
            extensions: self.extensions.iter().filter(|extension| is_advertised(extension.name())).collect(),
            ..self
        }
    }

    pub fn profile(self) -> Profile {
        self.profile
    }

    /// The number of the last version of that family, or zero if there is none.
    pub fn highest(self, family: Family) -> u16 {
        self.versions().filter(|version| version.family == family).last().map_or(0, |version| version.number)
    }

    pub fn extension_names(self) -> impl Iterator<Item = &'static str> {
        self.extensions.iter().map(Extension::name)
    }

    pub fn versions(self) -> impl Iterator<Item = Version> {
        Version::ALL.iter().copied().filter(move |version| version.number <= self.highest[version.family as usize])
    }

    /// All that may follow `#version`, the newest first. The empty one stands for having no directive.
    pub fn directives(self) -> Vec<String> {
        let mut all = Vec::from_iter((self.default_version().family == Family::Desktop).then(String::new));
        for version in self.versions() {
            let has = |feature: Feature| feature.is_in(version, Extensions::NONE);
            let profiles: &[&str] = match (has(feature::PROFILES), self.profile) {
                (true, Profile::Core) => &[" core"],
                (true, Profile::Compatibility) => &[" core", " compatibility"],
                _ if has(feature::ES_PROFILE) => &[" es"],
                _ => &[""],
            };
            all.extend(profiles.iter().map(|profile| format!("{}{profile}", version.number)));
        }
        all.reverse();
        all
    }

    /// What a shader with no `#version` is written in.
    pub(crate) fn default_version(self) -> Version {
        self.versions().find(|version| version.family == Family::Desktop).unwrap_or(Version::es(100))
    }
}
