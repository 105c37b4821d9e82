//! Formats that hold blocks of texels. An image holds them decoded, so only uploads and queries come here.
//!
//! The encoders are quick and plain, since programs that care for quality bring their own blocks.

mod astc;
mod bptc;
mod bptc_float;
mod bptc_partitions;
mod eac;
mod etc;
mod s3tc;
#[cfg(test)]
mod tests;

use bytemuck::{bytes_of, pod_read_unaligned};

use super::{Encoding, Format};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Dxt1,
    /// The fourth colour of a three-colour block is transparent.
    Dxt1Alpha,
    Dxt3,
    Dxt5,
    Rgtc {
        channels: u8,
        signed: bool,
    },
    /// RGTC's blocks, as luminance and alpha.
    Latc {
        channels: u8,
        signed: bool,
    },
    Bptc,
    BptcFloat {
        signed: bool,
    },
    Etc2,
    /// With one bit of alpha.
    Etc2Punchthrough,
    Etc2Alpha,
    Eac {
        channels: u8,
        signed: bool,
    },
    /// The low dynamic range profile. `size` is the width and height of a block.
    Astc {
        size: [u8; 2],
        srgb: bool,
    },
}

/// The texels of a block row by row.
type Block = [[u8; 4]; 16];

impl Compression {
    /// The width and height of a block.
    pub fn block_size(self) -> [u32; 2] {
        if let Compression::Astc { size, .. } = self { size.map(u32::from) } else { [4; 2] }
    }

    pub fn has_encoder(self) -> bool {
        !matches!(self, Compression::Astc { .. })
    }

    /// Whether its numbers have a sign, if the same blocks can be taken either way.
    pub fn signed(self) -> Option<bool> {
        match self {
            Compression::Rgtc { signed, .. } | Compression::Eac { signed, .. } | Compression::BptcFloat { signed } => {
                Some(signed)
            }
            _ => None,
        }
    }

    pub fn block_bytes(self) -> usize {
        match self {
            Compression::Dxt1 | Compression::Dxt1Alpha | Compression::Etc2 | Compression::Etc2Punchthrough => 8,
            Compression::Rgtc { channels, .. }
            | Compression::Latc { channels, .. }
            | Compression::Eac { channels, .. } => 8 * usize::from(channels),
            _ => 16,
        }
    }

    /// Of a box of this width, height and depth.
    pub fn bytes_of(self, [width, height, depth]: [u32; 3]) -> usize {
        let [across, up] = self.block_size();
        let blocks = (width.div_ceil(across) as usize * height.div_ceil(up) as usize).saturating_mul(depth as usize);
        blocks.saturating_mul(self.block_bytes())
    }

    /// Of the texels that `decode` gives and `encode` takes.
    pub fn block_format(self) -> Format {
        let fixed = |signed| if signed { Encoding::Snorm } else { Encoding::Unorm };
        match self {
            Compression::Rgtc { signed, .. } => Format::packed(fixed(signed), [8; 4]),
            Compression::Latc { channels, signed } => {
                let rgtc = Compression::Rgtc { channels, signed }.block_format();
                let [red, green, ..] = rgtc.channels;
                Format { channels: [red, red, red, if channels == 2 { green } else { Default::default() }], ..rgtc }
            }
            Compression::Eac { signed, .. } => Format::packed(fixed(signed), [16, 16, 0, 0]),
            Compression::BptcFloat { .. } => Format::packed(Encoding::Float, [16, 16, 16, 0]),
            _ => Format::RGBA8,
        }
    }

    /// Writes the texels of a block, row by row.
    pub fn decode(self, block: &[u8], texels: &mut [u8]) {
        let half = |index: usize| u64::from_be_bytes(block.as_chunks().0[index]);
        let whole = || u128::from_le_bytes(block.as_chunks().0[0]);
        match self {
            Compression::Astc { size, srgb } => {
                astc::decode(whole(), size.map(usize::from), srgb, texels.as_chunks_mut().0)
            }
            Compression::Latc { channels, signed } => Compression::Rgtc { channels, signed }.decode(block, texels),
            Compression::Bptc => texels.copy_from_slice(bytes_of(&bptc::decode(whole()))),
            Compression::BptcFloat { signed } => texels.copy_from_slice(bytes_of(&bptc_float::decode(whole(), signed))),
            Compression::Etc2 | Compression::Etc2Punchthrough => {
                texels.copy_from_slice(bytes_of(&etc::decode(half(0), self == Compression::Etc2Punchthrough)));
            }
            Compression::Etc2Alpha => {
                texels.copy_from_slice(bytes_of(&etc::decode(half(1), false)));
                let alphas = eac::Kind::Alpha.decode(half(0));
                texels.chunks_mut(4).zip(alphas).for_each(|(texel, alpha)| texel[3] = alpha as u8);
            }
            Compression::Eac { channels, signed } => {
                for channel in 0..usize::from(channels) {
                    for (texel, value) in texels.chunks_mut(4).zip(eac::Kind::wide(signed).decode(half(channel))) {
                        texel.as_chunks_mut().0[channel] = (value as u16).to_le_bytes();
                    }
                }
            }
            _ => texels.copy_from_slice(bytes_of(&self.decode_s3tc(block))),
        }
    }

    /// The format must have an encoder.
    pub fn encode(self, texels: &[u8], block: &mut [u8]) {
        let bytes = || pod_read_unaligned::<Block>(texels);
        match self {
            Compression::Astc { .. } => unreachable!("ASTC has no encoder"),
            Compression::Latc { channels, signed } => Compression::Rgtc { channels, signed }.encode(texels, block),
            Compression::Bptc => block.copy_from_slice(&bptc::encode(&bytes()).to_le_bytes()),
            Compression::BptcFloat { signed } => {
                block.copy_from_slice(&bptc_float::encode(&pod_read_unaligned(texels), signed).to_le_bytes());
            }
            Compression::Etc2 | Compression::Etc2Punchthrough => {
                block.copy_from_slice(&etc::encode(&bytes(), self == Compression::Etc2Punchthrough).to_be_bytes());
            }
            Compression::Etc2Alpha => {
                let halves = [eac::Kind::Alpha.encode(bytes().map(|it| it[3].into())), etc::encode(&bytes(), false)];
                block.copy_from_slice(halves.map(u64::to_be_bytes).as_flattened());
            }
            Compression::Eac { signed, .. } => {
                let widen = |word: u16| if signed { i32::from(word as i16) } else { word.into() };
                for (channel, half) in block.as_chunks_mut().0.iter_mut().enumerate() {
                    let values = pod_read_unaligned::<[[u16; 2]; 16]>(texels).map(|texel| widen(texel[channel]));
                    *half = eac::Kind::wide(signed).encode(values).to_be_bytes();
                }
            }
            _ => self.encode_s3tc(&bytes(), block),
        }
    }
}

fn closest(distances: impl Iterator<Item = i64>) -> usize {
    distances.enumerate().min_by_key(|&(_, distance)| distance).map_or(0, |(index, _)| index)
}

fn pack_indices(indices: [usize; 16], bits: u32) -> u64 {
    indices.iter().rev().fold(0, |packed, &index| packed << bits | index as u64)
}

fn distance<const N: usize>(a: [i32; N], b: [i32; N]) -> i64 {
    a.into_iter().zip(b).map(|(a, b)| i64::from(a - b).pow(2)).sum()
}

/// Two texels for the ends of a line that the others lie near.
fn far_apart<const N: usize>(texels: impl Iterator<Item = [i32; N]> + Clone) -> [[i32; N]; 2] {
    let furthest = |from| texels.clone().max_by_key(|&texel| distance(from, texel)).unwrap_or([0; N]);
    let first = furthest(texels.clone().next().unwrap_or([0; N]));
    [first, furthest(first)]
}

/// A number of so many bits as a byte, with its top bits repeated below it.
fn to_byte(value: i32, bits: u32) -> i32 {
    value << (8 - bits) | value << (8 - bits) >> bits
}

fn sign_extended(value: i32, bits: u32) -> i32 {
    value << (32 - bits) >> (32 - bits)
}
