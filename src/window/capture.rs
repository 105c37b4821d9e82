//! Frames as PNG files: on request, or each presented one under `TILEGL_CAPTURE`.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use once_cell::sync::Lazy;
use tilegl_raster::Image;

use super::transfer::{self, Layout};
use crate::settings::{self, print_line};

static DIRECTORY: Lazy<Option<PathBuf>> =
    Lazy::new(|| settings::read("TILEGL_CAPTURE", "a directory", |text| Some(text.into())));

static FRAME_LIMIT: Lazy<Option<u64>> =
    Lazy::new(|| settings::read("TILEGL_FRAMES", "a number from 1", |text| text.parse().ok().filter(|&n| n > 0)));

/// Writes red, green and blue. Alpha is left out, as it is on a screen. The texels must have at most four bytes.
pub fn save_png(image: &Arc<Image>, path: &Path) -> io::Result<()> {
    let (layout, extent) = (Layout::of(image), image.extent());
    let mut texels = vec![0; layout.len(image)];
    transfer::read(&mut transfer::spare_renderer(), image, layout, &mut texels);
    let rows = texels.chunks(layout.stride.max(1));
    let texels = rows.flat_map(|row| row.chunks_exact(layout.pixel_bytes).take(extent.width as usize));
    let [red, green, blue, _] = image.format().channels;
    let colors = texels.flat_map(|texel| {
        let word = texel.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
        [red, green, blue].map(|channel| {
            let max = (1 << channel.bits) - 1;
            (((word >> channel.offset & max) * 255 + max / 2) / max) as u8
        })
    });
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), extent.width, extent.height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&colors.collect::<Vec<u8>>())?;
    Ok(writer.finish()?)
}

/// Counts a frame that the program has presented.
pub fn presented(image: &Arc<Image>) {
    static FRAMES: AtomicU64 = AtomicU64::new(0);
    let frame = FRAMES.fetch_add(1, Ordering::Relaxed) + 1;
    if let Some(directory) = &*DIRECTORY {
        let path = directory.join(format!("frame-{frame:06}.png"));
        if let Err(error) = std::fs::create_dir_all(directory).and_then(|()| save_png(image, &path)) {
            print_line(format_args!("cannot write {}: {error}", path.display()));
        }
    }
    if *FRAME_LIMIT == Some(frame) {
        crate::abi::guard::exit_at_once();
    }
}
