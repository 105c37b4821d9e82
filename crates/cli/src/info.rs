//! `tilegl info`.

use std::path::Path;

use crate::LIBRARY;
use crate::library::{Library, SIDE};

const TILEGL_OPENGL_ES: u32 = 4;
const GL_RENDERER: u32 = 0x1f01;
const GL_VERSION: u32 = 0x1f02;
const GL_SHADING_LANGUAGE_VERSION: u32 = 0x8b8c;
const LIMITS: [(&str, u32); 12] = [
    ("Extensions", 0x821d),
    ("Viewports", 0x825b),
    ("Viewport size", 0x0d3a),
    ("Texture size", 0x0d33),
    ("3D texture size", 0x8073),
    ("Array layers", 0x88ff),
    ("Texture units", 0x8b4d),
    ("Samples", 0x8d57),
    ("Draw buffers", 0x8824),
    ("Vertex attributes", 0x8869),
    ("Uniform block bytes", 0x8a30),
    ("Tessellation level", 0x8e7e),
];

/// Two rectangles go through the whole pipeline, generated code included, and every pixel is checked.
fn draw_test_frame(library: &Library) -> Result<(), String> {
    let (ground, corner) = ([20, 40, 200, 255], [250, 120, 0, 255]);
    library.draw_rectangle(ground, [-1.0, -1.0, 1.0, 1.0])?;
    library.draw_rectangle(corner, [-1.0, 0.0, 0.0, 1.0])?;
    for (index, pixel) in library.pixels()?.into_iter().enumerate() {
        let (x, y) = (index % SIDE, index / SIDE);
        let expected = if x.max(y) < SIDE / 2 { corner } else { ground };
        if pixel != expected {
            return Err(format!("pixel ({x}, {y}) of the test frame is {pixel:?}, not {expected:?}"));
        }
    }
    Ok(())
}

/// From a string such as `tilegl (avx512, 2 threads)`.
fn back_end_and_threads(renderer: &str) -> Option<(&str, &str)> {
    let (back_end, rest) = renderer.strip_prefix("tilegl (")?.split_once(", ")?;
    Some((back_end, rest.split_once(' ')?.0))
}

pub fn describe(directory: &Path) -> Result<String, String> {
    let embedded = Library::open(&directory.join(LIBRARY), TILEGL_OPENGL_ES)?;
    let (es_version, es_language) = (embedded.string(GL_VERSION)?, embedded.string(GL_SHADING_LANGUAGE_VERSION)?);
    let library = Library::open(&directory.join(LIBRARY), 0)?;
    draw_test_frame(&library)?;
    let renderer = library.string(GL_RENDERER)?;
    let (back_end, threads) = back_end_and_threads(&renderer).ok_or(format!("the renderer is {renderer:?}"))?;
    let mut rows = vec![
        ("Version", env!("CARGO_PKG_VERSION").to_owned()),
        ("OpenGL", library.string(GL_VERSION)?),
        ("GLSL", library.string(GL_SHADING_LANGUAGE_VERSION)?),
        ("OpenGL ES", es_version.trim_start_matches("OpenGL ES ").to_owned()),
        ("GLSL ES", es_language.trim_start_matches("OpenGL ES GLSL ES ").to_owned()),
        ("Back end", back_end.to_owned()),
        ("Threads", threads.to_owned()),
        ("Library directory", directory.display().to_string()),
        ("Test frame", "correct".to_owned()),
    ];
    for (label, name) in LIMITS {
        rows.push((label, library.integer(name)?.to_string()));
    }
    Ok(rows.iter().map(|(label, value)| format!("{:21}{value}\n", format!("{label}:"))).collect())
}
