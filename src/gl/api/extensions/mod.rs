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

// `Extension` has a variant for each name in the registry, in the order of `NAMES`.
include!(concat!(env!("OUT_DIR"), "/extensions.rs"));

pub struct ExtensionSet([u64; NAMES.len().div_ceil(64)]);

impl ExtensionSet {
    /// A name that the registry lacks brings nothing.
    pub fn of(names: impl Iterator<Item = &'static str>) -> ExtensionSet {
        let mut set = ExtensionSet([0; _]);
        names.flat_map(|name| NAMES.binary_search(&name)).for_each(|index| set.0[index / 64] |= 1 << (index % 64));
        set
    }

    pub fn has_named(&self, name: &str) -> bool {
        NAMES.binary_search(&name).is_ok_and(|index| self.0[index / 64] >> (index % 64) & 1 != 0)
    }

    #[inline]
    pub fn has(&self, extension: Extension) -> bool {
        self.0[extension as usize / 64] >> (extension as usize % 64) & 1 != 0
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
