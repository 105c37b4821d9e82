//! The condition under which a context has a command, a feature or an extension.

use super::Profile;
use super::extensions::{Extension, ExtensionSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Since {
    /// Ten times the major number, plus the minor one.
    Version(u8),
    /// No version has it, but an extension may bring it.
    Extension,
    /// Not even an extension does.
    Never,
}

#[derive(Clone, Copy)]
pub struct Offer {
    /// By [`Profile`].
    pub since: [Since; Profile::COUNT],
    /// Any one of these brings it to an earlier version.
    pub extensions: &'static [Extension],
}

impl Offer {
    pub const ALL: Offer = Offer::new([Since::Version(0); _]);

    pub const DESKTOP: Offer = Offer::new([Since::Version(0), Since::Version(0), Since::Never, Since::Never]);

    pub const COMPATIBILITY: Offer = Offer::new([Since::Never, Since::Version(0), Since::Never, Since::Never]);

    /// OpenGL ES 2.0 and later.
    pub const ES: Offer = Offer::NONE.and_es(20);

    pub const ES1: Offer = Offer::NONE.and_es1();

    const NONE: Offer = Offer::new([Since::Never; _]);

    /// Any context has it that has one of the extensions.
    pub const fn extension(extensions: &'static [Extension]) -> Offer {
        Offer { since: [Since::Extension; _], extensions }
    }

    pub const fn new(since: [Since; Profile::COUNT]) -> Offer {
        Offer { since, extensions: &[] }
    }

    /// Both desktop profiles have it from this version on, or with one of the extensions.
    pub const fn desktop(version: u8, extensions: &'static [Extension]) -> Offer {
        Offer { since: [Since::Version(version), Since::Version(version), Since::Never, Since::Never], extensions }
    }

    /// OpenGL ES has it too, from this version on.
    pub const fn and_es(mut self, version: u8) -> Offer {
        self.since[Profile::Es as usize] = Since::Version(version);
        self
    }

    pub const fn and_es1(mut self) -> Offer {
        self.since[Profile::Es1 as usize] = Since::Version(0);
        self
    }

    #[inline(always)]
    pub(super) fn is_met(&self, profile: Profile, [major, minor]: [u32; 2], present: &ExtensionSet) -> bool {
        match self.since[profile as usize] {
            Since::Version(first) if u32::from(first) <= 10 * major + minor => true,
            Since::Never => false,
            _ => self.extensions.iter().any(|&extension| present.has(extension)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_or_an_extension_meets_an_offer() {
        let offer = Offer {
            since: [Since::Version(45), Since::Never, Since::Extension, Since::Never],
            extensions: &[Extension::ARB_clip_control],
        };
        let (with, without) = (ExtensionSet::of(["GL_ARB_clip_control"].into_iter()), ExtensionSet::of([].into_iter()));
        assert!(offer.is_met(Profile::Core, [4, 5], &without) && !offer.is_met(Profile::Core, [4, 4], &without));
        assert!(offer.is_met(Profile::Core, [4, 1], &with) && !offer.is_met(Profile::Compatibility, [4, 6], &with));
        assert!(offer.is_met(Profile::Es, [2, 0], &with) && !offer.is_met(Profile::Es, [3, 2], &without));
    }
}
