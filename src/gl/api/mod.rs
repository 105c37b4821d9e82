//! What a context offers: its kind, version and extensions, and the tables that those are looked up in.

#[macro_use]
mod typed;
pub mod capabilities;
pub mod extensions;
pub mod features;
pub mod format;
mod language;
pub mod offer;
mod sampling;
pub mod topology;

use extensions::{EnumSet, Extension, ExtensionSet, advertised};
use features::Feature;
use offer::{Offer, Since};
use once_cell::sync::Lazy;

use crate::gl::base::prelude::*;

/// The newest version of each kind of context that can be made.
const VERSIONS: [(Profile, [u32; 2]); Profile::COUNT] =
    [(Profile::Core, [4, 6]), (Profile::Compatibility, [4, 6]), (Profile::Es, [3, 2]), (Profile::Es1, [1, 1])];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    Core,
    #[default]
    Compatibility,
    /// OpenGL ES 2.0 and later.
    Es,
    /// OpenGL ES 1.1, which has fixed function and no shaders.
    Es1,
}

impl Profile {
    pub const COUNT: usize = 4;

    pub fn is_es(self) -> bool {
        matches!(self, Profile::Es | Profile::Es1)
    }

    pub fn newest_version(self) -> [u32; 2] {
        VERSIONS[self as usize].1
    }
}

impl std::fmt::Display for Profile {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(["core", "compatibility", "GLES", "GLES 1"][*self as usize])
    }
}

pub struct Api {
    profile: Profile,
    version: [u32; 2],
    /// Those that it advertises.
    extensions: ExtensionSet,
    /// Those whose commands it runs. Programs call a compatibility extension's commands in a core context too.
    callable: ExtensionSet,
    enums: EnumSet,
    /// A bit for each [`Feature`].
    features: u128,
}

/// A typed enum, with the feature that each of its values needs.
pub trait GlEnum: Copy + 'static {
    const ROWS: &[(u32, Self, Feature)];
}

getters!(Api { profile: Profile, version: [u32; 2] });

impl Api {
    pub fn of(profile: Profile) -> &'static Api {
        static ALL: Lazy<[Api; VERSIONS.len()]> =
            Lazy::new(|| VERSIONS.map(|(profile, version)| Api::new(profile, version)));
        &ALL[profile as usize]
    }

    fn new(profile: Profile, version: [u32; 2]) -> Api {
        let widest = if profile == Profile::Core { Profile::Compatibility } else { profile };
        let [extensions, callable] = [profile, widest].map(|profile| ExtensionSet::of(advertised(profile, version)));
        let enums = EnumSet::of(profile, &extensions);
        let mut api = Api { profile, version, extensions, callable, enums, features: 0 };
        for (bit, offer) in Feature::OFFERS.iter().enumerate() {
            api.features |= u128::from(offer.is_met(profile, version, &api.extensions)) << bit;
        }
        api
    }

    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 != 0
    }

    #[inline(always)]
    pub fn has_command(&self, offer: &Offer) -> bool {
        // The commands for each vertex come here. With a constant offer, this case is one comparison.
        let is_ancient = matches!(offer.since[Profile::Compatibility as usize], Since::Version(..=11));
        (is_ancient && self.profile == Profile::Compatibility)
            || offer.is_met(self.profile, self.version, &self.callable)
    }

    #[inline]
    pub fn has_extension(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn extensions(&self) -> impl Iterator<Item = &'static str> + use<> {
        advertised(self.profile, self.version)
    }

    /// False for an enum that OpenGL ES left out. Every lookup of an argument asks, so tables need not say.
    #[inline]
    pub fn knows(&self, name: u32) -> bool {
        self.enums.has(name)
    }

    pub fn known(&self, argument: &str, name: u32) -> GlResult<u32> {
        if self.knows(name) { Ok(name) } else { Err(GlError::bad_enum(argument, name)) }
    }

    /// The typed value of the enum that an argument holds.
    #[inline]
    pub fn parse<T: GlEnum>(&self, argument: &str, name: u32) -> GlResult<T> {
        let row = T::ROWS.iter().find(|row| row.0 == name && self.has(row.2) && self.knows(name));
        row.map(|row| row.1).ok_or_else(|| GlError::bad_enum(argument, name))
    }
}
