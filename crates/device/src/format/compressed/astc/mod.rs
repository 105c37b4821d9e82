//! ASTC blocks of two dimensions and low dynamic range, decoded to eight bits (Khronos Data Format chapter 23).

mod endpoints;
mod partition;
mod sequence;

use partition::Pattern;
use sequence::Range;

/// What an illegal block, or a partition of high dynamic range, reads as.
const ERROR: [u8; 4] = [255, 0, 255, 255];
const MOST_WEIGHTS: usize = 64;
const MOST_COLOR_VALUES: usize = 18;

fn field(block: u128, start: u32, bits: u32) -> u32 {
    (block >> start) as u32 & ((1 << bits) - 1)
}

/// The weights of a block, which may be fewer than its texels.
struct Grid {
    size: [usize; 2],
    /// 2 if one channel has weights of its own.
    planes: usize,
    range: Range,
}

impl Grid {
    /// `None` for a reserved mode.
    fn of_mode(mode: usize) -> Option<Grid> {
        let (a, b) = (mode >> 5 & 3, mode >> 7 & 3);
        let (mut is_fine, mut is_dual) = (mode >> 9 & 1, mode >> 10);
        let (coarseness, size) = match (mode & 3, mode >> 2 & 3) {
            (0, 0) => return None,
            (0, range) => match (b, a) {
                (0, _) => (range, [12, a + 2]),
                (1, _) => (range, [a + 2, 12]),
                (2, _) => {
                    (is_fine, is_dual) = (0, 0);
                    (range, [a + 6, (mode >> 9) + 6])
                }
                (_, 0) => (range, [6, 10]),
                (_, 1) => (range, [10, 6]),
                _ => return None,
            },
            (range, 0) => (range, [b + 4, a + 2]),
            (range, 1) => (range, [b + 8, a + 2]),
            (range, 2) => (range, [a + 2, b + 8]),
            (range, _) if b < 2 => (range, [a + 2, b + 6]),
            (range, _) => (range, [b, a + 2]),
        };
        let range = Range::numbered(2 * coarseness + (mode >> 4 & 1) - 2 + 6 * is_fine);
        Some(Grid { size, planes: 1 + is_dual, range })
    }

    fn count(&self) -> usize {
        self.size[0] * self.size[1] * self.planes
    }

    /// The weight before a texel along one axis of a block, and the sixteenths from there to the texel.
    fn place(&self, axis: usize, index: usize, side: usize) -> (usize, usize) {
        let at = ((1024 + side / 2) / (side - 1) * index * (self.size[axis] - 1) + 32) >> 6;
        (at >> 4, at & 15)
    }

    fn weight(&self, weights: &[u8], plane: usize, (x, across): (usize, usize), (y, up): (usize, usize)) -> i32 {
        let corner = (across * up + 8) >> 4;
        let shares = [16 + corner - across - up, across - corner, up - corner, corner];
        let term = |(index, share): (usize, usize)| {
            let at = ((y + index / 2) * self.size[0] + x + index % 2) * self.planes + plane;
            share * usize::from(weights.get(at).copied().unwrap_or(0))
        };
        (shares.into_iter().enumerate().map(term).sum::<usize>() as i32 + 8) >> 4
    }
}

/// A block of one colour. It also says how far that colour reaches, which must make sense.
fn constant(block: u128) -> Option<[u8; 4]> {
    let [left, right, bottom, top] = [12, 25, 38, 51].map(|start| field(block, start, 13));
    let has_extent = (left < right && bottom < top) || [left, right, bottom, top] == [0x1fff; 4];
    (has_extent && field(block, 9, 1) == 0).then(|| [72, 88, 104, 120].map(|start| field(block, start, 8) as u8))
}

/// The mode of each partition's colours. Some of the bits may be just under `ceiling`, which is then lowered.
fn color_modes(block: u128, partitions: usize, ceiling: &mut u32) -> [u32; 4] {
    let class = field(block, 23, 2);
    if partitions == 1 || class == 0 {
        return [field(block, if partitions == 1 { 13 } else { 25 }, 4); 4];
    }
    let extra = 3 * partitions as u32 - 4;
    *ceiling -= extra;
    let bits = field(block, 25, 4) | field(block, *ceiling, extra) << 4;
    std::array::from_fn(|index| (class - 1 + (bits >> index & 1)) << 2 | bits >> (partitions + 2 * index) & 3)
}

fn decode_legal(block: u128, size: [usize; 2], srgb: bool, texels: &mut [[u8; 4]]) -> Option<()> {
    if field(block, 0, 9) == 0x1fc {
        return constant(block).map(|color| texels.fill(color));
    }
    let (grid, partitions) = (Grid::of_mode(field(block, 0, 11) as usize)?, field(block, 11, 2) as usize + 1);
    let weight_bits = grid.range.bits_of(grid.count() as u32);
    let fits = grid.count() <= MOST_WEIGHTS && grid.size[0] <= size[0] && grid.size[1] <= size[1];
    (fits && (24..=96).contains(&weight_bits) && (grid.planes, partitions) != (2, 4)).then_some(())?;

    let mut ceiling = 128 - weight_bits;
    let modes = color_modes(block, partitions, &mut ceiling);
    let lone_channel = (grid.planes == 2).then(|| {
        ceiling -= 2;
        field(block, ceiling, 2) as usize
    });
    let (mut values, start) = ([0; MOST_COLOR_VALUES], if partitions == 1 { 17 } else { 29 });
    let values = values.get_mut(..modes[..partitions].iter().copied().map(endpoints::value_count).sum())?;
    Range::finest(values.len() as u32, ceiling.checked_sub(start)?)?.read_colors(block >> start, values);
    let (mut ends, mut values) = ([None; 4], &*values);
    for (ends, &mode) in ends.iter_mut().zip(&modes[..partitions]) {
        let widen = |channel: i32| channel << 8 | if srgb { 0x80 } else { channel };
        let own = values.split_off(..endpoints::value_count(mode))?;
        *ends = endpoints::decode(mode, own).map(|colors| colors.map(|color| color.map(widen)));
    }

    let weights = &mut [0; MOST_WEIGHTS][..grid.count()];
    grid.range.read_weights(block.reverse_bits(), weights);
    let pattern = Pattern::new(field(block, 13, 10), partitions, texels.len());
    let columns: [_; 12] = std::array::from_fn(|x| grid.place(0, x, size[0]));
    for (y, row) in texels.chunks_mut(size[0]).enumerate() {
        let up = grid.place(1, y, size[1]);
        for (x, texel) in row.iter_mut().enumerate() {
            let mut shares = [grid.weight(weights, 0, columns[x], up); 4];
            if let Some(channel) = lone_channel {
                shares[channel] = grid.weight(weights, 1, columns[x], up);
            }
            *texel = ends[pattern.at(x, y)].map_or(ERROR, |[first, second]| {
                std::array::from_fn(|at| ((first[at] * (64 - shares[at]) + second[at] * shares[at] + 32) >> 14) as u8)
            });
        }
    }
    Some(())
}

/// `size` is the block's width and height, each from 4 to 12.
pub fn decode(block: u128, size: [usize; 2], srgb: bool, texels: &mut [[u8; 4]]) {
    decode_legal(block, size, srgb, texels).unwrap_or_else(|| texels.fill(ERROR));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn decoded(block: u128, size: [usize; 2]) -> Vec<[u8; 4]> {
        let mut texels = vec![[1; 4]; size[0] * size[1]];
        decode(block, size, false, &mut texels);
        texels
    }

    #[test]
    fn a_constant_block_has_the_top_byte_of_each_channel() {
        let block = 0x4000_30ff_2000_1080_ffff_ffff_ffff_fdfc;
        assert_eq!(decoded(block, [5, 4]), [[0x10, 0x20, 0x30, 0x40]; 20]);
        assert_eq!(decoded(block | 1 << 9, [5, 4]), [ERROR; 20]);
    }

    #[test]
    fn weights_are_read_from_the_top_and_mix_the_ends() {
        // Four by four weights of two bits, between the greys 0 and 255. Each row counts from 0 to 3.
        let block = 0x42 | 255 << 25 | 0xe4e4_e4e4u128.reverse_bits();
        let greys: Vec<u8> = decoded(block, [4, 4]).iter().map(|texel| texel[0]).collect();
        assert_eq!(greys, [[0, 84, 171, 255]; 4].as_flattened());
        assert_eq!(decoded(block, [12, 12])[143], [255; 4]);
    }

    #[test]
    fn a_reserved_mode_is_magenta() {
        assert_eq!(decoded(0, [6, 6]), [ERROR; 36]);
    }

    proptest! {
        #[test]
        fn any_bits_with_any_mode_decode_to_every_texel(rest: u128, width in 4..=12usize, height in 4..=12usize) {
            for mode in (0..1 << 13).step_by(61).map(|mode| (mode ^ rest) & 0x1fff) {
                let (block, mut other) = (rest << 13 | mode, vec![[2; 4]; width * height]);
                decode(block, [width, height], false, &mut other);
                prop_assert_eq!(decoded(block, [width, height]), other);
            }
        }
    }
}
