//! Frames as PNG files: on request, or each presented one under `TILEGL_CAPTURE`.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use once_cell::sync::Lazy;
use tilegl_device::Uses;
use tilegl_raster::Image;

use super::transfer;
use crate::gl::require_room;
use crate::settings::{self, print_line};

static DIRECTORY: Lazy<Option<PathBuf>> =
    Lazy::new(|| settings::read("TILEGL_CAPTURE", "a directory", |text| Some(text.into())));

static FRAME_LIMIT: Lazy<Option<u64>> =
    Lazy::new(|| settings::read("TILEGL_FRAMES", "a number from 1", |text| text.parse().ok().filter(|&n| n > 0)));

/// Writes red, green and blue. Alpha is left out, as it is on a screen.
pub fn save_png(image: &Arc<Image>, path: &Path) -> io::Result<()> {
    let extent = image.extent();
    // The pixels, and the encoder's growing copies of them.
    require_room(extent.width as usize * extent.height as usize, 12).map_err(|_| io::ErrorKind::OutOfMemory)?;
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), extent.width, extent.height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&transfer::rgb_bytes(image))?;
    Ok(writer.finish()?)
}

/// Counts a frame that the program has presented. Its drawing must have been started, and is finished before the process ends.
pub fn presented(image: &Arc<Image>) {
    crate::host::report::note_drawing();
    static FRAMES: AtomicU64 = AtomicU64::new(0);
    let frame = FRAMES.fetch_add(1, Ordering::Relaxed) + 1;
    if let Some(directory) = &*DIRECTORY {
        let path = directory.join(format!("frame-{frame:06}.png"));
        if let Err(error) = std::fs::create_dir_all(directory).and_then(|()| save_png(image, &path)) {
            print_line(format_args!("cannot write {}: {error}", path.display()));
        }
    }
    if *FRAME_LIMIT == Some(frame) {
        transfer::spare_renderer().run(Uses::default().writing(image), |_| ());
        crate::host::guard::exit_at_once();
    }
}
