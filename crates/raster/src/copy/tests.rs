use std::sync::Arc;

use proptest::prelude::*;
use tilegl_shader::Backend;

use super::*;
use crate::format::{Converter, Encoding, Rounding};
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

/// Each stored format, with one that a program may have.
fn unlike_formats() -> Vec<[Format; 2]> {
    let [float, unorm] = [Encoding::Float, Encoding::Unorm].map(|encoding| move |bits| Format::packed(encoding, bits));
    let (rgb_halves, rgb_bytes) =
        (Format { bytes: 6, ..float([16, 16, 16, 0]) }, Format { bytes: 3, ..unorm([8, 8, 8, 0]) });
    vec![
        [float([16; 4]), float([32; 4])],
        [float([32, 32, 32, 0]), rgb_halves],
        [float([32; 4]), rgb_bytes],
        [float([11, 11, 10, 0]), float([32, 32, 32, 0])],
        [float([16, 0, 0, 0]), unorm([8, 0, 0, 0])],
        [unorm([5, 6, 5, 0]), float([16; 4])],
        [Format::DEPTH24, unorm([32, 0, 0, 0])],
        [Format::packed(Encoding::Sint, [16; 4]), Format::packed(Encoding::Uint, [32; 4])],
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn generated_code_converts_as_the_loops_in_rust_do(
        [stored, own] in prop::sample::select(unlike_formats()),
        (left, bottom, width, flipped, seed) in (0..5, 0..5, 36..41, any::<bool>(), 1..9999u32),
    ) {
        let rect = Rect { left, bottom, right: left + width, top: bottom + 32 };
        let value = |index: u32| (index.wrapping_mul(seed).wrapping_mul(2_654_435_761) >> 12) as f32 / 500_000.0 - 0.3;
        let colors = Vec::from_iter((0..area(rect) as u32).map(|texel| [0, 1, 2, 3].map(|at| value(4 * texel + at).to_bits())));
        let [mut given, mut texels, mut expected] = [(); 3].map(|()| Vec::new());
        own.encode_row(&colors, sized(&mut given, own, rect));
        let [inwards, outwards] = [Converter::new(own, stored, None), Converter::new(stored, own, None)];
        inwards.rounded(Rounding::Given).convert(&given, sized(&mut texels, stored, rect));
        outwards.rounded(Rounding::ReadBack).convert(&texels, sized(&mut expected, own, rect));
        for backend in Backend::available() {
            let mut renderer = Renderer::new(Options { backend, ..renderer().options });
            let target = ImageView::whole(Arc::new(Image::new(stored, Extent::flat(48, 40)).unwrap()));
            let (plain, mut found) = (Plain { flipped, ..Plain::rows(given.len() / 32) }, vec![0; given.len()]);
            renderer.upload(&target, rect, 1, plain, &given, inwards);
            renderer.download(&target, rect, plain, &mut found, outwards);
            prop_assert!(found == expected, "{backend:?}");
            let (beside, mut texel) = (Rect { left: rect.right, right: rect.right + 1, top: bottom + 1, ..rect }, [0; 16]);
            renderer.download(&target, beside, plain, &mut texel, Converter::new(stored, stored, None));
            prop_assert_eq!(texel, [0; 16]);
        }
    }
}
