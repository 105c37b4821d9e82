//! A cache that is limited by the bytes that it keeps alive.
//!
//! When it is full, entries go at random. A frame asks for the same things in the same order as the last, so dropping the
//! least recently used would miss every time as soon as they did not all fit.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// An insertion looks for dead keys until it has met this many live ones in a row.
const SWEPT: usize = 8;

pub trait Key: Eq + Hash {
    /// False once it can never be asked for again.
    fn is_alive(&self) -> bool {
        true
    }
}

/// The memory that an entry keeps alive, beyond the size of its key and value.
#[derive(Default)]
pub struct Weight {
    pub own_bytes: usize,
    /// The address and bytes of each thing that other entries may hold too. The cache counts it once.
    pub shared: Vec<(usize, usize)>,
}

pub struct Cache<K, V> {
    values: FxHashMap<Arc<K>, V>,
    /// In no order, to sweep and to pick from.
    entries: Vec<(Arc<K>, Weight)>,
    /// How many times the entries hold each shared thing.
    holders: FxHashMap<usize, usize>,
    bytes: usize,
    limit: usize,
    sweep_position: usize,
    random: u64,
}

impl<K: Key, V> Cache<K, V> {
    pub fn new(limit_bytes: usize) -> Self {
        let (values, entries, holders) = Default::default();
        Cache { values, entries, holders, bytes: 0, limit: limit_bytes, sweep_position: 0, random: 1 }
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        self.values.get(key)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn clear(&mut self) {
        *self = Cache::new(self.limit);
    }

    /// The new entry stays even if it alone is past the limit. A key that is already there keeps its value.
    pub fn insert(&mut self, key: K, value: V, mut weight: Weight) {
        self.sweep();
        let key = Arc::new(key);
        let Entry::Vacant(place) = self.values.entry(key.clone()) else { return };
        place.insert(value);
        // A table may be half empty.
        let in_tables = size_of::<(Arc<K>, V)>() + size_of::<(Arc<K>, Weight)>() + size_of_val(&weight.shared[..]);
        weight.own_bytes += size_of::<K>() + 2 * in_tables;
        self.bytes += weight.own_bytes;
        for &(address, bytes) in &weight.shared {
            let holders = self.holders.entry(address).or_default();
            self.bytes += if *holders == 0 { bytes } else { 0 };
            *holders += 1;
        }
        while self.bytes > self.limit && !self.entries.is_empty() {
            self.random = self.random.wrapping_mul(6364136223846793005).wrapping_add(1);
            self.remove((self.random >> 33) as usize % self.entries.len());
        }
        self.entries.push((key, weight));
    }

    /// Each dead key pays for the steps after it, so a mass deletion is cleared at once and an insertion stays cheap.
    fn sweep(&mut self) {
        let mut live = 0;
        while live < SWEPT.min(self.entries.len()) {
            self.sweep_position %= self.entries.len();
            if self.entries[self.sweep_position].0.is_alive() {
                (self.sweep_position, live) = (self.sweep_position + 1, live + 1);
            } else {
                self.remove(self.sweep_position);
                live = 0;
            }
        }
        if self.entries.capacity() > 4 * self.entries.len().max(SWEPT) {
            self.entries.shrink_to_fit();
            self.values.shrink_to_fit();
            self.holders.shrink_to_fit();
        }
    }

    fn remove(&mut self, index: usize) {
        let (key, weight) = self.entries.swap_remove(index);
        self.values.remove(&key);
        self.bytes -= weight.own_bytes;
        for (address, bytes) in weight.shared {
            let holders = self.holders.get_mut(&address).expect("insertion counted it");
            *holders -= 1;
            if *holders == 0 {
                self.holders.remove(&address);
                self.bytes -= bytes;
            }
        }
    }
}
