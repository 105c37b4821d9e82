//! What a context lets its shaders use.

use once_cell::sync::OnceCell;

use super::extensions::Extension;
use super::features::Feature;
use super::{Api, Profile};

impl Api {
    /// Everything that the GLSL compiler is told about a context.
    pub fn language(&self) -> tilegl_glsl::Offer {
        static KNOWN: [OnceCell<tilegl_glsl::Offer>; Profile::COUNT] = [const { OnceCell::new() }; _];
        *KNOWN[self.profile as usize].get_or_init(|| self.describe_language())
    }

    fn describe_language(&self) -> tilegl_glsl::Offer {
        use tilegl_glsl::{Profile as Dialect, Version};
        let own = (100 * self.version[0] + 10 * self.version[1]) as u16;
        let (desktop, es) = match self.profile {
            Profile::Es | Profile::Es1 => (0, own),
            _ if self.has_extension(Extension::ARB_ES3_2_compatibility) => (own, 320),
            _ if self.has_extension(Extension::ARB_ES3_1_compatibility) => (own, 310),
            _ if self.has_extension(Extension::ARB_ES3_compatibility) => (own, 300),
            _ => (own, 100),
        };
        let dialect = if self.has(Feature::FixedFunction) { Dialect::Compatibility } else { Dialect::Core };
        // ES shaders on the desktop get these, though only an ES context advertises them.
        const FOR_ES: [&str; 3] =
            ["GL_OES_standard_derivatives", "GL_OES_sample_variables", "GL_OES_shader_image_atomic"];
        // By name, since the registry lacks some that only add to the language.
        let offered: Vec<_> = self.extensions().chain(FOR_ES).collect();
        let is_offered = |name: &str| offered.contains(&name);
        tilegl_glsl::Offer::from(dialect).up_to(Version::desktop(desktop)).up_to(Version::es(es)).keeping(is_offered)
    }
}
