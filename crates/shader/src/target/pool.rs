//! The constants that follow a routine's code.

use rustc_hash::FxHashMap;

use crate::ir::{Op, eval};

#[derive(Default)]
pub struct Pool {
    words: Vec<u32>,
    offsets: FxHashMap<Vec<u32>, u32>,
}

impl Pool {
    /// It starts with the program's data.
    pub fn new(data: &[u32]) -> Pool {
        Pool { words: data.to_vec(), offsets: FxHashMap::default() }
    }

    pub fn words(&self) -> &[u32] {
        &self.words
    }

    pub fn footprint(&self) -> usize {
        2 * size_of_val(&self.words[..]) + 32 * self.offsets.len()
    }

    /// The byte offset of a copy of `words`. It is aligned to its own length, up to a cache line.
    pub fn constant(&mut self, words: &[u32]) -> u32 {
        if let Some(&offset) = self.offsets.get(words) {
            return offset;
        }
        self.words.resize(self.words.len().next_multiple_of(words.len().min(16)), 0);
        let offset = self.words.len() as u32 * 4;
        self.words.extend(words);
        self.offsets.insert(words.to_vec(), offset);
        offset
    }

    /// That of the results of `SetLanes` or `RankLanes` for every eight bits, with a byte for each lane.
    pub fn lanes_of_bits(&mut self, op: Op) -> u32 {
        let lanes = if op == Op::SetLanes { eval::set_lanes } else { eval::rank_lanes };
        let bytes: Vec<u8> = (0..256).flat_map(|bits| lanes(bits).into_iter().take(8)).map(|lane| lane as u8).collect();
        self.constant(&Vec::from_iter(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))))
    }
}
