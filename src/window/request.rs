//! The kind of context that a program asks for, whichever door it comes through.

use crate::gl::{Api, ContextOptions, Profile};

/// The bits of the profile mask and of the flags, which EGL and GLX number alike.
pub const CORE_PROFILE: i32 = 1;
pub const COMPATIBILITY_PROFILE: i32 = 2;
const FLAGS: [i32; 3] = [1, 2, 4];

pub struct Request {
    pub version: [i32; 2],
    pub profile_mask: i32,
    pub options: ContextOptions,
}

pub enum Refusal {
    /// No such version of OpenGL, or of OpenGL with these flags, was ever defined.
    Undefined,
    TooNew,
    BadProfile,
}

impl Default for Request {
    fn default() -> Request {
        Request { version: [1, 0], profile_mask: CORE_PROFILE, options: ContextOptions::default() }
    }
}

/// Contexts that share objects must agree on what a reset and an error do to them.
pub fn may_share(a: ContextOptions, b: ContextOptions) -> bool {
    (a.lose_on_reset, a.no_error) == (b.lose_on_reset, b.no_error)
}

impl Request {
    /// Whether all the bits were known.
    pub fn set_flags(&mut self, flags: i32) -> bool {
        let options = &mut self.options;
        [options.debug, options.forward_compatible, options.robust] = FLAGS.map(|bit| flags & bit != 0);
        flags & !FLAGS.iter().sum::<i32>() == 0
    }

    pub fn resolve(self) -> Result<ContextOptions, Refusal> {
        let Request { version, profile_mask, options } = self;
        let defined = matches!(version, [1, 0..=5] | [2, 0..=1] | [3, 0..=3] | [4, 0..=6]);
        if !defined || (options.forward_compatible && version < [3, 0]) {
            return Err(Refusal::Undefined);
        }
        if options.no_error && (options.debug || options.robust) {
            return Err(Refusal::Undefined);
        }
        let core = match profile_mask {
            _ if version < [3, 2] => options.forward_compatible,
            CORE_PROFILE => true,
            COMPATIBILITY_PROFILE => false,
            _ => return Err(Refusal::BadProfile),
        };
        if version > Api::VERSION.map(|number| number as i32) {
            return Err(Refusal::TooNew);
        }
        Ok(ContextOptions { profile: if core { Profile::Core } else { Profile::Compatibility }, ..options })
    }
}
