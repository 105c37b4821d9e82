//! The extensions that each kind of context advertises.

mod desktop;
mod es;
mod formats;
mod shading;

use super::Profile;
use super::offer::Offer;

/// Names with a space between them, and the contexts that have those.
type Rows = &'static [(Offer, &'static str)];

const TOPICS: [Rows; 4] = [desktop::ROWS, es::ROWS, formats::ROWS, shading::ROWS];

// `Extension` has a variant for each name in the registry, in the order of `NAMES`. `EXTENSION_ENUMS` pairs a place
// in that order with each enum that the extension brings to OpenGL ES.
include!(concat!(env!("OUT_DIR"), "/extensions.rs"));

pub struct ExtensionSet([u64; NAMES.len().div_ceil(64)]);

impl ExtensionSet {
    /// A name that the registry lacks brings nothing.
    pub fn of(names: impl Iterator<Item = &'static str>) -> ExtensionSet {
        let mut set = ExtensionSet([0; _]);
        names.flat_map(|name| NAMES.binary_search(&name)).for_each(|index| set.0[index / 64] |= 1 << (index % 64));
        set
    }

    #[inline]
    pub fn has(&self, extension: Extension) -> bool {
        self.has_place(extension as usize)
    }

    #[inline]
    fn has_place(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 != 0
    }
}

pub fn advertised(profile: Profile, version: [u32; 2]) -> impl Iterator<Item = &'static str> {
    let none = ExtensionSet([0; _]);
    TOPICS
        .into_iter()
        .flatten()
        .filter(move |row| row.0.is_met(profile, version, &none))
        .flat_map(|row| row.1.split(' '))
}

/// The enums that a context can be given at all, of those below 65,536.
pub struct EnumSet(Box<[u64; 1024]>);

impl EnumSet {
    /// OpenGL ES has those that the registry lists for it. On the desktop, tables alone decide.
    pub fn of(profile: Profile, extensions: &ExtensionSet) -> EnumSet {
        let own = match profile {
            Profile::Core | Profile::Compatibility => return EnumSet(Box::new([u64::MAX; _])),
            Profile::Es => ES_ENUMS,
            Profile::Es1 => ES1_ENUMS,
        };
        let brought = EXTENSION_ENUMS.iter().filter(|row| extensions.has_place(row.0.into())).map(|row| &row.1);
        let mut words = Box::new([0; _]);
        own.iter().chain(brought).for_each(|&name| words[usize::from(name / 64)] |= 1 << (name % 64));
        EnumSet(words)
    }

    #[inline]
    pub fn has(&self, name: u32) -> bool {
        self.0.get(name as usize / 64).is_none_or(|word| word >> (name % 64) & 1 != 0)
    }
}
