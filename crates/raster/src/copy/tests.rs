use std::sync::Arc;

use proptest::prelude::*;
use tilegl_shader::Backend;

use super::*;
use crate::format::{Converter, Encoding};
use crate::{Extent, Format, Image, Options};

const SIZE: u32 = 21;
const BGRA: Format = Format::RGBA8.with_red_and_blue_swapped();
const FORMATS: [Format; 3] = [Format::RGBA8, BGRA, Format::packed(Encoding::Float, [32; 4])];

fn renderer() -> Renderer {
    Renderer::new(Options { backend: Backend::Portable, threads: 1, loop_budget: Options::DEFAULT_LOOP_BUDGET })
}

fn image(format: Format, size: u32, samples: u32, color: impl Fn(u32, u32, u32) -> [u8; 4]) -> ImageView {
    let mut image = Image::new(format, Extent { samples, ..Extent::flat(size, size) }).unwrap();
    let (rect, mut region) = (image.rect(), image.layer_mut(0));
    region.spread(rect);
    for sample in 0..samples {
        let colors: Vec<u8> = (0..size * size).flat_map(|index| color(index % size, index / size, sample)).collect();
        let mut texels = Vec::new();
        Converter::new(Format::RGBA8, format, None).convert(&colors, sized(&mut texels, format, rect));
        write_tight(&mut region, rect, sample..sample + 1, &texels);
    }
    ImageView::whole(Arc::new(image))
}

fn pixels(target: &ImageView) -> Vec<[u8; 4]> {
    let rect = target.image.rect();
    let (mut out, how) = (vec![[0; 4]; area(rect)], Converter::new(target.format, Format::RGBA8, None));
    renderer().download(target, rect, Plain::rows(4 * rect.width()), out.as_flattened_mut(), how);
    out
}

proptest! {
    #[test]
    fn a_blit_moves_flips_scales_and_resolves(
        (source_format, target_format, samples) in (0..3usize, 0..3usize, 0..3usize),
        (x, y, scale, flip_x, flip_y) in (-9..9, -9..9, 1..3i32, any::<bool>(), any::<bool>()),
    ) {
        let samples = [1, 4, 8][samples];
        let source = image(FORMATS[source_format], SIZE, samples, |x, y, sample| [x as u8, y as u8, 2 * sample as u8, 9]);
        let target = image(FORMATS[target_format], SIZE, 1, |_, _, _| [255; 4]);
        let ends = |start: i32, flip| if flip { (start + 16, start) } else { (start, start + 16) };
        let ((left, right), (bottom, top)) = (ends(x, flip_x), ends(y, flip_y));
        let to = Rect::of_size(16 * scale as u32, 16 * scale as u32);
        renderer().blit(Blit::new(&source, Rect { left, bottom, right, top }, &target, to));
        for (index, pixel) in pixels(&target).into_iter().enumerate() {
            let origin = |at: i32, start: i32, flip| {
                let step = Some(at / scale).filter(|&step| step < 16)?;
                u8::try_from(start + if flip { 15 - step } else { step }).ok().filter(|&at| at < SIZE as u8)
            };
            let from = origin(index as i32 % SIZE as i32, x, flip_x).zip(origin(index as i32 / SIZE as i32, y, flip_y));
            prop_assert_eq!(pixel, from.map_or([255; 4], |(x, y)| [x, y, samples as u8 - 1, 9]));
        }
    }
}

#[test]
fn a_mipmap_is_the_mean_of_four_texels() {
    for format in FORMATS {
        let source = image(format, 4, 1, |x, y, _| [40 * x as u8, 20 * y as u8, 7, 255]);
        let target = image(format, 2, 1, |_, _, _| [0; 4]);
        renderer().shrink(&source, &target, 1, 0);
        assert_eq!(pixels(&target), [[20, 10, 7, 255], [100, 10, 7, 255], [20, 50, 7, 255], [100, 50, 7, 255]]);
    }
}

#[test]
fn rows_of_three_bytes_go_in_and_come_out_upside_down() {
    let rgb = Format { bytes: 3, ..Format::packed(Encoding::Unorm, [8, 8, 8, 0]) };
    let (target, rows) = (image(BGRA, 2, 1, |_, _, _| [0; 4]), [1, 2, 3, 4, 5, 6, 0, 0, 7, 8, 9, 10, 11, 12]);
    renderer().upload(&target, target.image.rect(), 1, Plain::rows(8), &rows, Converter::new(rgb, BGRA, None));
    assert_eq!(pixels(&target)[2], [7, 8, 9, 255]);
    let (mut out, plain) = ([99; 14], Plain { flipped: true, ..Plain::rows(8) });
    renderer().download(&target, target.image.rect(), plain, &mut out, Converter::new(BGRA, rgb, None));
    assert_eq!(out, [7, 8, 9, 10, 11, 12, 99, 99, 1, 2, 3, 4, 5, 6]);
}
