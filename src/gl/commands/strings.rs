//! What the implementation says that it is: version, renderer and extensions.

use std::ffi::{CStr, CString};

use once_cell::sync::{Lazy, OnceCell};

use crate::gl::api::features::Feature;
use crate::gl::api::{Api, Profile};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::settings::SETTINGS;

pub static RENDERER: Lazy<CString> = Lazy::new(|| {
    let (backend, threads) = (SETTINGS.renderer.backend.name(), SETTINGS.renderer.threads);
    c_string(format!("tilegl ({backend}, {threads} thread{})", if threads == 1 { "" } else { "s" }))
});

/// A kind of context's strings, which outlive every context.
struct Strings {
    version: CString,
    language: CString,
    languages: Vec<CString>,
    extensions: Vec<CString>,
    all_extensions: CString,
}

impl Strings {
    fn of(api: &Api) -> &'static Strings {
        static BY_PROFILE: [OnceCell<Strings>; Profile::COUNT] = [const { OnceCell::new() }; _];
        let ([major, minor], release, profile) = (api.version(), env!("CARGO_PKG_VERSION"), api.profile());
        BY_PROFILE[profile as usize].get_or_init(|| Strings {
            version: c_string(match profile {
                Profile::Es => format!("OpenGL ES {major}.{minor} tilegl {release}"),
                Profile::Es1 => format!("OpenGL ES-CM {major}.{minor} tilegl {release}"),
                _ => format!("{major}.{minor} ({profile:?} Profile) tilegl {release}"),
            }),
            language: c_string(format!("{}{major}.{minor}0", if profile.is_es() { "OpenGL ES GLSL ES " } else { "" })),
            languages: api.language().directives().into_iter().map(c_string).collect(),
            extensions: api.extensions().map(c_string).collect(),
            all_extensions: c_string(api.extensions().flat_map(|name| [name, " "]).collect::<String>()),
        })
    }
}

fn c_string(text: impl Into<Vec<u8>>) -> CString {
    CString::new(text).expect("our own strings hold no NUL")
}

impl Context {
    #[doc(alias = "glGetString")]
    pub fn get_string(&mut self, name: u32) -> GlResult<Address> {
        let text: &CStr = match name {
            GL_PROGRAM_ERROR_STRING_ARB if self.api.has(Feature::AssemblyPrograms) => self.legacy.assembly_error(),
            GL_VENDOR => c"tilegl",
            GL_RENDERER => &RENDERER,
            GL_VERSION => &Strings::of(self.api).version,
            GL_SHADING_LANGUAGE_VERSION if self.api.has(Feature::Shaders) => &Strings::of(self.api).language,
            GL_EXTENSIONS if self.api.has(Feature::ExtensionString) => &Strings::of(self.api).all_extensions,
            _ => return Err(GlError::bad_enum("name", name)),
        };
        Ok(Address(text.as_ptr() as usize))
    }

    #[doc(alias = "glGetStringi")]
    pub fn get_string_indexed(&mut self, name: u32, index: u32) -> GlResult<&'static CStr> {
        let strings = match name {
            GL_EXTENSIONS => &Strings::of(self.api).extensions,
            GL_SHADING_LANGUAGE_VERSION if self.api.has(Feature::LanguageVersions) => &Strings::of(self.api).languages,
            GL_SPIR_V_EXTENSIONS if self.api.has(Feature::SpirvExtensions) => {
                return Ok(tilegl_spirv::EXTENSIONS[below("index", index, tilegl_spirv::EXTENSIONS.len())?]);
            }
            _ => return Err(GlError::bad_enum("name", name)),
        };
        Ok(&strings[below("index", index, strings.len())?])
    }

    /// No reset can happen without a GPU.
    #[doc(alias = "glGetGraphicsResetStatus{,ARB}")]
    pub fn graphics_reset_status(&mut self) -> u32 {
        GL_NO_ERROR
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAJOR_VERSION, |c| c.api.version()[0].into()),
    Row::new(GL_MINOR_VERSION, |c| c.api.version()[1].into()),
    Row::new(GL_NUM_EXTENSIONS, |c| Strings::of(c.api).extensions.len().into()),
    Row::new(GL_NUM_SHADING_LANGUAGE_VERSIONS, |c| Strings::of(c.api).languages.len().into())
        .needs(Feature::LanguageVersions),
    Row::new(GL_NUM_SPIR_V_EXTENSIONS, |_| tilegl_spirv::EXTENSIONS.len().into()).needs(Feature::SpirvExtensions),
    Row::new(GL_CONTEXT_PROFILE_MASK, |c| {
        if c.api.profile() == Profile::Compatibility {
            GL_CONTEXT_COMPATIBILITY_PROFILE_BIT
        } else {
            GL_CONTEXT_CORE_PROFILE_BIT
        }
        .into()
    }),
    Row::new(GL_CONTEXT_FLAGS, |c| {
        let flags = [
            (c.options.forward_compatible, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT),
            (c.options.debug, GL_CONTEXT_FLAG_DEBUG_BIT),
            (c.options.no_error, GL_CONTEXT_FLAG_NO_ERROR_BIT),
            (c.options.robust, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
        ];
        flags.iter().map(|&(on, bit)| u32::from(on) * bit).sum::<u32>().into()
    }),
    Row::new(GL_CONTEXT_RELEASE_BEHAVIOR, |c| {
        if c.options.release_without_flush { GL_NONE } else { GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH }.into()
    }),
    Row::new(GL_CONTEXT_ROBUST_ACCESS, |c| c.options.robust.into()),
    Row::new(GL_RESET_NOTIFICATION_STRATEGY, |c| {
        if c.options.lose_on_reset { GL_LOSE_CONTEXT_ON_RESET } else { GL_NO_RESET_NOTIFICATION }.into()
    }),
];
