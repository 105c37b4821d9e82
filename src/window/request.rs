//! The kind of context that a program asks for, whichever door it comes through.

use super::refusal::{Refusal, refusal, require};
use crate::gl::{ContextOptions, Profile};

/// The bits of the profile mask and of the flags, which EGL and GLX number alike.
pub const CORE_PROFILE: i32 = 1;
pub const COMPATIBILITY_PROFILE: i32 = 2;
/// Only GLX asks for OpenGL ES as a profile.
pub const ES_PROFILE: i32 = 4;
const FLAGS: [i32; 3] = [1, 2, 4];

pub struct Request {
    pub version: [i32; 2],
    pub is_es: bool,
    pub profile_mask: i32,
    pub options: ContextOptions,
    /// They add to the options, in whichever order the list has them.
    pub flags: i32,
}

#[derive(Clone, Copy)]
pub enum Fault {
    /// No such version of OpenGL, or of OpenGL with these flags, was ever defined.
    Undefined,
    BadProfile,
}

impl Default for Request {
    fn default() -> Request {
        Request {
            version: [1, 0],
            is_es: false,
            profile_mask: CORE_PROFILE,
            options: ContextOptions::default(),
            flags: 0,
        }
    }
}

/// Contexts that share objects must agree on what a reset and an error do to them.
pub fn may_share(a: ContextOptions, b: ContextOptions) -> bool {
    (a.lose_on_reset, a.no_error) == (b.lose_on_reset, b.no_error)
}

pub const SHARING_RULE: &str = "contexts that share objects need the same reset strategy and no-error mode";
pub const FLAGS_ON_OFFER: &str = "debug (1), forward-compatible (2) and robust (4)";

impl Request {
    /// Whether all the bits were known.
    pub fn set_flags(&mut self, flags: i32) -> bool {
        self.flags = flags;
        flags & !FLAGS.iter().sum::<i32>() == 0
    }

    pub fn resolve(self) -> Result<ContextOptions, Refusal<Fault>> {
        let mut options = self.options;
        let switches = [&mut options.debug, &mut options.forward_compatible, &mut options.robust];
        switches.into_iter().zip(FLAGS).for_each(|(switch, bit)| *switch |= self.flags & bit != 0);
        require!(
            !(options.no_error && (options.debug || options.robust)),
            Fault::Undefined,
            "a no-error context cannot also be a debug or a robust one"
        );
        if self.is_es {
            return Ok(ContextOptions { profile: self.es_profile()?, forward_compatible: false, ..options });
        }
        Ok(ContextOptions { profile: self.desktop_profile(options.forward_compatible)?, ..options })
    }

    fn es_profile(&self) -> Result<Profile, Refusal<Fault>> {
        match self.version {
            [1, 0..=1] => Ok(Profile::Es1),
            [2, 0] | [3, 0..=2] => Ok(Profile::Es),
            [major, minor] => {
                Err(refusal!(Fault::BadProfile, "there is no OpenGL ES {major}.{minor}; on offer: 1.1, and 2.0 to 3.2"))
            }
        }
    }

    fn desktop_profile(&self, forward_compatible: bool) -> Result<Profile, Refusal<Fault>> {
        let Request { version: version @ [major, minor], profile_mask, .. } = *self;
        require!(
            matches!(version, [1, 0..=5] | [2, 0..=1] | [3, 0..=3] | [4, 0..=6]),
            Fault::Undefined,
            "there is no OpenGL {major}.{minor}; on offer: up to 4.6, core or compatibility"
        );
        require!(
            !forward_compatible || version >= [3, 0],
            Fault::Undefined,
            "a forward-compatible OpenGL {major}.{minor} was asked for, and the flag needs 3.0 or later"
        );
        require!(
            version < [3, 2] || [CORE_PROFILE, COMPATIBILITY_PROFILE].contains(&profile_mask),
            Fault::BadProfile,
            "the profile mask is {profile_mask:#x}; on offer: core (1) or compatibility (2)"
        );
        let core = if version < [3, 2] { forward_compatible } else { profile_mask == CORE_PROFILE };
        Ok(if core { Profile::Core } else { Profile::Compatibility })
    }
}
