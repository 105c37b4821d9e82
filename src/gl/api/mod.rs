//! What a context offers: its kind, version and extensions, and the tables that those are looked up in.

#[macro_use]
mod typed;
pub mod capabilities;
pub mod extensions;
pub mod features;
pub mod format;
pub mod offer;
pub mod topology;

use extensions::{Extension, ExtensionSet, advertised};
use features::Feature;
use offer::{Offer, Since};
use once_cell::sync::Lazy;

use crate::gl::base::prelude::*;

/// The newest version of each kind of context that can be made.
const VERSIONS: [(Profile, [u32; 2]); 2] = [(Profile::Core, Api::VERSION), (Profile::Compatibility, Api::VERSION)];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    Core,
    #[default]
    Compatibility,
    Es,
}

impl std::fmt::Display for Profile {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(["core", "compatibility", "GLES"][*self as usize])
    }
}

pub struct Api {
    profile: Profile,
    version: [u32; 2],
    /// Those that it advertises.
    extensions: ExtensionSet,
    /// Those whose commands it runs. Programs call a compatibility extension's commands in a core context too.
    callable: ExtensionSet,
    /// A bit for each [`Feature`].
    features: u64,
}

/// A typed enum, with the feature that each of its values needs.
pub trait GlEnum: Copy + 'static {
    const ROWS: &[(u32, Self, Feature)];
}

getters!(Api { profile: Profile, version: [u32; 2] });

impl Api {
    /// Of desktop OpenGL.
    pub const VERSION: [u32; 2] = [4, 6];

    pub fn of(profile: Profile) -> &'static Api {
        static ALL: Lazy<[Api; VERSIONS.len()]> =
            Lazy::new(|| VERSIONS.map(|(profile, version)| Api::new(profile, version)));
        ALL.iter()
            .find(|api| api.profile == profile)
            .expect("the window system asks only for kinds that have a version")
    }

    fn new(profile: Profile, version: [u32; 2]) -> Api {
        let widest = if profile == Profile::Core { Profile::Compatibility } else { profile };
        let [extensions, callable] = [profile, widest].map(|profile| ExtensionSet::of(advertised(profile, version)));
        let mut api = Api { profile, version, extensions, callable, features: 0 };
        for (bit, offer) in Feature::OFFERS.iter().enumerate() {
            api.features |= u64::from(offer.is_met(profile, version, &api.extensions)) << bit;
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

    pub fn extensions(&self) -> impl Iterator<Item = &'static str> + use<> {
        advertised(self.profile, self.version)
    }

    /// The typed value of the enum that an argument holds.
    #[inline]
    pub fn parse<T: GlEnum>(&self, argument: &str, name: u32) -> GlResult<T> {
        let row = T::ROWS.iter().find(|row| row.0 == name && self.has(row.2));
        row.map(|row| row.1).ok_or_else(|| GlError::bad_enum(argument, name))
    }

    /// Everything that the GLSL compiler is told about a context.
    pub fn language(&self) -> tilegl_glsl::Offer {
        use tilegl_glsl::{Profile as Dialect, Version};
        let own = (100 * self.version[0] + 10 * self.version[1]) as u16;
        let (desktop, es) = match self.profile {
            Profile::Es => (0, own),
            _ if self.extensions.has(Extension::ARB_ES3_1_compatibility) => (own, 310),
            _ if self.extensions.has(Extension::ARB_ES3_compatibility) => (own, 300),
            _ => (own, 100),
        };
        let dialect = if self.has(Feature::FixedFunction) { Dialect::Compatibility } else { Dialect::Core };
        // ES shaders on the desktop get these, though only an ES context advertises them.
        const FOR_ES: [&str; 3] =
            ["GL_OES_standard_derivatives", "GL_OES_sample_variables", "GL_OES_shader_image_atomic"];
        let is_offered = |name: &str| self.extensions.has_named(name) || FOR_ES.contains(&name);
        tilegl_glsl::Offer::from(dialect).up_to(Version::desktop(desktop)).up_to(Version::es(es)).keeping(is_offered)
    }
}
