//! The screens and visuals that the server announces when a client connects.

use tilegl_raster::Format;
use tilegl_raster::format::{Channel, Encoding};

use super::image::ImageRules;
use super::protocol::{half, word};

const TRUE_COLOR: u8 = 4;

pub struct Screen {
    /// Those that we can draw to, with the root's first.
    pub visuals: Vec<Visual>,
    pub root: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Visual {
    pub id: u32,
    pub depth: u8,
    /// The bits that the colours leave over are alpha.
    pub format: Format,
}

impl Visual {
    /// A compositor blends such a window with what is behind it.
    pub fn is_translucent(self) -> bool {
        self.depth == 32
    }
}

fn format(depth: u8, masks: [u32; 3]) -> Option<Format> {
    let bytes = match depth {
        15 | 16 => 2,
        24 | 30 | 32 => 4,
        _ => return None,
    };
    let [red, green, blue] = masks;
    let alpha = if bytes == 4 { !(red | green | blue) } else { 0 };
    let channels = [red, green, blue, alpha]
        .map(|mask| Channel { offset: (mask.trailing_zeros() % 32) as u8, bits: mask.count_ones() as u8 });
    Some(Format { bytes, encoding: Encoding::Unorm, channels })
}

pub(super) fn screens(setup: &[u8], rules: &ImageRules) -> Vec<Screen> {
    let (vendor_len, screen_count, format_count) = (usize::from(half(setup, 24)), setup[28], usize::from(setup[29]));
    let mut rest = &setup[40 + vendor_len.next_multiple_of(4) + 8 * format_count..];
    let mut take = |len: usize| rest.split_off(..len).expect("the setup is whole");
    let mut screen = |_| {
        let (header, mut visuals) = (take(40), Vec::new());
        for _ in 0..header[39] {
            let depth = take(8);
            for visual in take(24 * usize::from(half(depth, 2))).chunks(24).filter(|visual| visual[4] == TRUE_COLOR) {
                let format = format(depth[0], [8, 12, 16].map(|at| word(visual, at)));
                visuals.extend(format.map(|format| Visual { id: word(visual, 0), depth: depth[0], format }));
            }
        }
        visuals.retain(|visual| rules.format(visual.depth).is_some());
        visuals.sort_by_key(|visual| (visual.id != word(header, 32), visual.depth != header[38], visual.depth));
        Screen { visuals, root: word(header, 0) }
    };
    (0..screen_count).map(&mut screen).collect()
}
