//! The kind of context that a program asks for, whichever door it comes through.

use super::refusal::{Refusal, require};
use crate::gl::{Api, ContextOptions, Profile};

/// The bits of the profile mask and of the flags, which EGL and GLX number alike.
pub const CORE_PROFILE: i32 = 1;
pub const COMPATIBILITY_PROFILE: i32 = 2;
const FLAGS: [i32; 3] = [1, 2, 4];

pub struct Request {
    pub version: [i32; 2],
    pub profile_mask: i32,
    pub options: ContextOptions,
    /// They add to the options, in whichever order the list has them.
    pub flags: i32,
}

#[derive(Clone, Copy)]
pub enum Fault {
    /// No such version of OpenGL, or of OpenGL with these flags, was ever defined.
    Undefined,
    TooNew,
    BadProfile,
}

impl Default for Request {
    fn default() -> Request {
        Request { version: [1, 0], profile_mask: CORE_PROFILE, options: ContextOptions::default(), flags: 0 }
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
        let Request { version: version @ [major, minor], profile_mask, mut options, flags } = self;
        let switches = [&mut options.debug, &mut options.forward_compatible, &mut options.robust];
        switches.into_iter().zip(FLAGS).for_each(|(switch, bit)| *switch |= flags & bit != 0);
        let newest = Api::VERSION.map(|number| number as i32);
        let offer = format!("on offer: up to {}.{}, core or compatibility", newest[0], newest[1]);
        let defined = matches!(version, [1, 0..=5] | [2, 0..=1] | [3, 0..=3] | [4, 0..=6]);
        require!(defined, Fault::Undefined, "there is no OpenGL {major}.{minor}; {offer}");
        require!(
            !options.forward_compatible || version >= [3, 0],
            Fault::Undefined,
            "a forward-compatible OpenGL {major}.{minor} was asked for, and the flag needs 3.0 or later"
        );
        require!(
            !(options.no_error && (options.debug || options.robust)),
            Fault::Undefined,
            "a no-error context cannot also be a debug or a robust one"
        );
        require!(
            version < [3, 2] || [CORE_PROFILE, COMPATIBILITY_PROFILE].contains(&profile_mask),
            Fault::BadProfile,
            "the profile mask is {profile_mask:#x}; on offer: core (1) or compatibility (2)"
        );
        require!(version <= newest, Fault::TooNew, "OpenGL {major}.{minor} was asked for; {offer}");
        let core = if version < [3, 2] { options.forward_compatible } else { profile_mask == CORE_PROFILE };
        Ok(ContextOptions { profile: if core { Profile::Core } else { Profile::Compatibility }, ..options })
    }
}
