//! Generated sampling against the specification's arithmetic, on every back end.

use std::array::from_fn;
use std::sync::Arc;

use proptest::prelude::*;
use tilegl_device::{Queue, Uses};
use tilegl_shader::{Backend, Routine, Scratch, Width};

use super::*;
use crate::format::{Encoding, srgb};
use crate::{Extent, Image, Rows};

const LANES: usize = 16;
const WRAPS: [Wrap; 8] = [
    Wrap::Repeat,
    Wrap::Mirror,
    Wrap::Edge,
    Wrap::Border,
    Wrap::HalfBorder,
    Wrap::MirrorEdge,
    Wrap::MirrorBorder,
    Wrap::MirrorHalfBorder,
];
/// Those that a fast copy can have.
const COPIED_WRAPS: &[Wrap] = WRAPS.split_at(5).0;
const FILTERS: [Filter; 2] = [Filter::Nearest, Filter::Linear];
const FORMATS: [Format; 2] = [Format::RGBA8, Format::packed(Encoding::Float, [32; 4])];
const BORDER: f32 = 0.2;

/// Its four channels are all `value(x, y, layer)`.
fn image(format: Format, extent: Extent, value: impl Fn(u32, u32, u32) -> f32) -> Arc<Image> {
    let mut image = Image::new(format, extent).unwrap();
    for layer in 0..extent.layers {
        let place = |index| value(index % extent.width, index / extent.width, layer).to_bits();
        let colors: Vec<_> = (0..extent.width * extent.height).map(|index| [place(index); 4]).collect();
        let mut texels = vec![0; colors.len() * usize::from(format.bytes)];
        format.encode_row(&colors, &mut texels);
        let stride = texels.len() / extent.height as usize;
        let rect = image.rect();
        image.layer_mut(layer).write(Rows { rect, layer, sample: 0, stride, flipped: false }, &texels);
    }
    Arc::new(image)
}

fn sampler(dimensions: Dimensions) -> Sampler {
    Sampler { dimensions, arrayed: false, shadow: false, texel: TexelType::Float }
}

fn with_fast_copy(view: &Arc<TextureView>, dimensions: Dimensions) -> Option<TextureView> {
    let (recipe, uses) =
        (view.recipe(&sampler(dimensions))?, view.levels().iter().fold(Uses::default(), Uses::reading));
    Some(
        view.with_pairs(Arc::new(
            Queue::new(1).run(uses, |access| pairs::Pairs::new((access, 1), view.levels(), recipe))?,
        )),
    )
}

/// The blue channel at each lane's coordinates and level of detail, which every back end must agree on.
fn sample(view: &TextureView, dimensions: Dimensions, offset: Option<i32>, lanes: &[[f32; 4]; LANES]) -> [f32; LANES] {
    let inputs = from_fn::<_, 4, _>(|index| lanes.map(|lane| lane[index]));
    let function = |backend: Backend| {
        let b = Builder::new();
        let coordinates = [0, 1, 2, 3].map(|index| b.argument(1).read_lanes(4 * LANES * index));
        let (op, offset) = (TextureOp::Sample(Lod::Explicit(coordinates[3])), offset.map(|offset| [b.int(offset); 3]));
        let request = TextureRequest { sampler: 0, op, coordinates, reference: None, offset };
        let is_wide = backend.lanes() == LANES;
        let place = Place { has_derivatives: false, has_whole_blocks: is_wide, has_half_blocks: !is_wide };
        b.argument(2).store(
            Width::Word,
            0,
            build(&b, &view.key(), sampler(dimensions), b.argument(0), request, place)[2],
        );
        b.finish()
    };
    let run = |backend: Backend| {
        let (routine, mut out) = (Routine::compile(&function(backend), backend), [0u32; LANES]);
        for first in (0..LANES).step_by(backend.lanes()) {
            let arguments = [view.address(), inputs.as_ptr() as usize + 4 * first, out[first..].as_mut_ptr() as usize];
            // SAFETY: the view outlives the call, and both arrays have a word for each lane from `first` on.
            unsafe { routine.run(&arguments, &mut Scratch::default()) };
        }
        out.map(|bits| if f32::from_bits(bits).is_nan() { f32::NAN.to_bits() } else { bits })
    };
    let results: Vec<_> = Backend::available().map(run).collect();
    assert!(results.iter().all(|result| *result == results[0]), "the back ends disagree: {results:?}");
    results[0].map(f32::from_bits)
}

fn pattern(x: u32, y: u32, level: u32) -> f32 {
    ((x * 67 + y * 29 + level * 101) % 256) as f32 / 255.0
}

/// The texels along one axis and their weights. `None` is the border.
fn expected_taps(wrap: Wrap, filter: Filter, size: i32, at: f32, offset: i32) -> Vec<(Option<u32>, f32)> {
    let texels = at * size as f32 + offset as f32;
    let texels = if wrap == Wrap::HalfBorder { texels.clamp(0.0, size as f32) } else { texels };
    let texels = if wrap == Wrap::MirrorHalfBorder { texels.clamp(-size as f32, size as f32) } else { texels };
    let wrapped = |index: i32| match wrap {
        Wrap::MirrorBorder | Wrap::MirrorHalfBorder => Some(index.max(-1 - index)).filter(|&index| index < size),
        Wrap::Repeat => Some(index.rem_euclid(size)),
        Wrap::Mirror => Some(index.rem_euclid(2 * size).min((-1 - index).rem_euclid(2 * size))),
        Wrap::MirrorEdge => Some(index.max(-1 - index).min(size - 1)),
        Wrap::Edge => Some(index.clamp(0, size - 1)),
        Wrap::Border | Wrap::HalfBorder => Some(index).filter(|index| (0..size).contains(index)),
    };
    let (first, weight) = match (filter, wrap) {
        (Filter::Nearest, Wrap::HalfBorder | Wrap::MirrorHalfBorder) => ((texels.floor() as i32).min(size - 1), 0.0),
        (Filter::Nearest, _) => (texels.floor() as i32, 0.0),
        (Filter::Linear, _) => ((texels - 0.5).floor() as i32, (texels - 0.5).rem_euclid(1.0)),
    };
    [(0, 1.0 - weight), (1, weight)].map(|(step, weight)| (wrapped(first + step).map(|i| i as u32), weight)).into()
}

fn mipmapped(format: Format, size: u32, modes: Modes) -> Arc<TextureView> {
    let level = |level| image(format, Extent::flat(size >> level, size >> level), |x, y, _| pattern(x, y, level));
    let sampling = Sampling { modes, border: [BORDER.to_bits(); 4], ..Sampling::default() };
    Arc::new(TextureView::new(format, (0..=size.ilog2()).map(level).collect(), &sampling))
}

proptest! {
    #[test]
    fn trilinear_filtering_follows_the_specification(
        (format, wrap, magnify, minify, size) in (0..2usize, 0..WRAPS.len(), 0..2usize, 0..2usize, 1..20u32),
        offset in proptest::option::of(-9..9),
        // Odd multiples of a power of two never land on the edge of a texel of these sizes.
        places in proptest::array::uniform16((-300..300, -300..300, -1f32..5.0)),
    ) {
        let (wrap, magnify, minify) = (WRAPS[wrap], FILTERS[magnify], FILTERS[minify]);
        let modes = Modes { magnify, minify, mipmap: Some(Filter::Linear), wrap: [wrap; 3], ..Sampling::default().modes };
        let lanes = places.map(|(s, t, lod)| [(2 * s + 1) as f32 / 256.0, (2 * t + 1) as f32 / 256.0, 0.0, lod]);
        let view = mipmapped(FORMATS[format], size, modes);
        let results = sample(&view, Dimensions::Two, offset, &lanes);
        if let Some(fast) = with_fast_copy(&view, Dimensions::Two) {
            prop_assert_eq!(sample(&fast, Dimensions::Two, offset, &lanes), results);
        }
        for ([s, t, _, lod], result) in lanes.into_iter().zip(results) {
            let (filter, position) = (if lod > 0.0 { minify } else { magnify }, lod.clamp(0.0, size.ilog2() as f32));
            let mut expected = 0.0;
            for (level, share) in [(position as u32, 1.0 - position.fract()), (position.ceil() as u32, position.fract())] {
                let taps = |at| expected_taps(wrap, filter, (size >> level) as i32, at, offset.unwrap_or(0));
                for ((x, across), (y, up)) in taps(s).into_iter().flat_map(|x| taps(t).into_iter().map(move |y| (x, y))) {
                    expected += share * across * up * x.zip(y).map_or(BORDER, |(x, y)| pattern(x, y, level));
                }
            }
            prop_assert!((result - expected).abs() < 0.008, "{result} for {expected} at {s}, {t}, {lod}");
        }
    }

    #[test]
    fn any_coordinates_read_only_texels(
        (wrap, minify, dimensions) in (0..5usize, 0..2usize, 0..3usize),
        (framed, seamless, offset) in any::<(bool, bool, Option<i32>)>(),
        lanes in proptest::array::uniform16(proptest::array::uniform4(proptest::num::f32::ANY)),
    ) {
        let (wrap, minify, mipmap) = ([WRAPS[wrap]; 3], FILTERS[minify], Some(Filter::Linear));
        let modes = Modes { minify, mipmap, wrap, framed, seamless, ..Sampling::default().modes };
        let levels = [6, 3].map(|size| image(Format::RGBA8, Extent { layers: 6, ..Extent::flat(size, size) }, |_, _, _| 1.0));
        let sampling = Sampling { modes, border: [1f32.to_bits(); 4], ..Sampling::default() };
        let dimensions = [Dimensions::Two, Dimensions::Three, Dimensions::Cube][dimensions];
        let results = sample(&TextureView::new(Format::RGBA8, levels.into(), &sampling), dimensions, offset, &lanes);
        prop_assert_eq!(results, [1.0; LANES]);
    }
}

proptest! {
    #[test]
    fn any_coordinates_stay_inside_a_fast_copy(
        wrap in proptest::sample::select(COPIED_WRAPS),
        (encoding, bits) in proptest::sample::select(&[
            (Encoding::Unorm, [8; 4]), (Encoding::Unorm, [8, 0, 8, 0]), (Encoding::Unorm, [0, 0, 8, 0]), (Encoding::Srgb, [8; 4]),
        ][..]),
        lanes in proptest::array::uniform16(proptest::array::uniform4(proptest::num::f32::ANY)),
    ) {
        let (format, mipmap) = (Format::packed(encoding, bits), Some(Filter::Linear));
        let modes = Modes { minify: Filter::Linear, mipmap, wrap: [wrap; 3], ..Sampling::default().modes };
        let levels = (0..10).map(|level| image(format, Extent::flat(600 >> level, 1), |_, _, _| 1.0)).collect();
        let sampling = Sampling { modes, border: [1f32.to_bits(); 4], ..Sampling::default() };
        let view = with_fast_copy(&Arc::new(TextureView::new(format, levels, &sampling)), Dimensions::Two).unwrap();
        prop_assert_eq!(sample(&view, Dimensions::Two, None, &lanes), [1.0; LANES]);
    }
}

proptest! {
    #[test]
    fn srgb_is_decoded_before_it_is_filtered(
        (wrap, size) in (0..5usize, 1..20u32),
        lanes in proptest::array::uniform16(proptest::array::uniform4(-2f32..3.0)),
    ) {
        let (magnify, mipmap) = (Filter::Linear, Some(Filter::Linear));
        let modes = Modes { magnify, minify: magnify, mipmap, wrap: [WRAPS[wrap]; 3], ..Sampling::default().modes };
        let view = mipmapped(Format { encoding: Encoding::Srgb, ..Format::RGBA8 }, size, modes);
        let results = sample(&view, Dimensions::Two, None, &lanes);
        prop_assert_eq!(sample(&with_fast_copy(&view, Dimensions::Two).unwrap(), Dimensions::Two, None, &lanes), results);
        let floats = sample(&mipmapped(FORMATS[1], size, modes), Dimensions::Two, None, &lanes);
        for (result, expected) in results.into_iter().zip(floats) {
            prop_assert!((result - expected).abs() < 0.01, "{result} for {expected}");
        }
    }

    #[test]
    fn a_fast_copy_of_a_volume_changes_no_bit(
        wrap in proptest::array::uniform3(proptest::sample::select(&[Wrap::Repeat, Wrap::Edge, Wrap::Border, Wrap::HalfBorder][..])),
        (encoding, bits) in proptest::sample::select(&[(Encoding::Unorm, 8), (Encoding::Unorm, 16), (Encoding::Float, 32)][..]),
        (has_red, seamless) in any::<(bool, bool)>(),
        (dimensions, size) in (proptest::sample::select(&[Dimensions::Two, Dimensions::Three, Dimensions::Cube][..]), 1..7u32),
        lanes in proptest::array::uniform16(proptest::array::uniform4(-1.5f32..2.5)),
    ) {
        let (format, mipmap) = (Format::packed(encoding, [bits * u8::from(has_red), 0, bits, 0]), Some(Filter::Linear));
        let modes = Modes { minify: Filter::Linear, mipmap, wrap, seamless, ..Sampling::default().modes };
        let levels = [2 * size, size].map(|size| image(format, Extent { layers: 6, ..Extent::flat(size, size) }, pattern));
        let view = Arc::new(TextureView::new(format, levels.into(), &Sampling { modes, border: [BORDER.to_bits(); 4], ..Sampling::default() }));
        let fast = with_fast_copy(&view, dimensions).unwrap();
        prop_assert_eq!(sample(&fast, dimensions, None, &lanes), sample(&view, dimensions, None, &lanes));
    }

    #[test]
    fn a_window_filters_as_gathers_do(
        (format, wrap, size, filter) in (0..4usize, 0..5usize, 1..30u32, 0..2usize),
        (s, t, step) in (-0.2f32..1.2, -0.2f32..1.2, -1.3f32..1.3),
    ) {
        let modes = Modes { magnify: FILTERS[filter], wrap: [WRAPS[wrap]; 3], ..Sampling::default().modes };
        let along = |start: f32, pixels: usize| start + step * pixels as f32 / size as f32;
        let lanes = from_fn(|lane| [along(s, lane % 4), along(t, lane / 4), 0.0, 0.0]);
        let narrow = [8, 16].map(|bits| Format::packed(Encoding::Unorm, [0, 0, bits, 0]));
        let format = [FORMATS, narrow].as_flattened()[format];
        let level = image(format, Extent::flat(size, size), pattern);
        let view = TextureView::new(format, vec![level], &Sampling { modes, ..Sampling::default() });
        let scattered = |lane: usize| from_fn(|other| if other == 0 { lanes[lane] } else { [other as f32 / 16.0; 4] });
        let expected: [f32; LANES] = from_fn(|lane| sample(&view, Dimensions::Two, None, &scattered(lane))[0]);
        prop_assert_eq!(sample(&view, Dimensions::Two, None, &lanes), expected);
    }
}

#[test]
fn filtering_keeps_every_srgb_value_apart() {
    let modes = Modes { magnify: Filter::Linear, minify: Filter::Linear, ..Sampling::default().modes };
    let format = Format { encoding: Encoding::Srgb, ..Format::RGBA8 };
    let ramp = image(format, Extent::flat(256, 1), |x, _, _| srgb::decode(x as u8));
    let view = TextureView::new(format, vec![ramp], &Sampling { modes, ..Sampling::default() });
    for first in (0..256).step_by(LANES) {
        let centres = from_fn(|lane| [((first + lane) as f32 + 0.5) / 256.0, 0.5, 0.0, 0.0]);
        let encoded =
            sample(&view, Dimensions::Two, None, &centres).map(|linear| (255.0 * srgb::encode(linear)).round());
        assert_eq!(encoded, from_fn(|lane| (first + lane) as f32));
    }
}

#[test]
fn a_level_with_no_weight_does_not_spoil_an_infinity() {
    let modes = Modes {
        minify: Filter::Nearest,
        magnify: Filter::Nearest,
        mipmap: Some(Filter::Linear),
        ..Sampling::default().modes
    };
    let levels = [2, 1].map(|size| image(FORMATS[1], Extent::flat(size, size), |_, _, _| f32::INFINITY));
    let view = TextureView::new(FORMATS[1], levels.into(), &Sampling { modes, ..Sampling::default() });
    assert_eq!(sample(&view, Dimensions::Two, None, &[[0.3, 0.3, 0.0, 0.0]; LANES]), [f32::INFINITY; LANES]);
}

#[test]
fn a_seamless_cube_mixes_faces_at_edges_and_corners() {
    let modes = Modes { magnify: Filter::Linear, minify: Filter::Linear, seamless: true, ..Sampling::default().modes };
    let value = |face: usize| [0.0, 0.2, 0.4, 0.6, 0.8, 1.0][face];
    for format in FORMATS {
        let faces = image(format, Extent { layers: 6, ..Extent::flat(4, 4) }, |_, _, face| value(face as usize));
        let view = Arc::new(TextureView::new(format, vec![faces], &Sampling { modes, ..Sampling::default() }));
        for index in (0..27).filter(|&index| index != 13) {
            let [x, y, z] = [1, 3, 9].map(|step| (index / step % 3 - 1) as f32);
            let touched = [x, y, z].into_iter().enumerate().filter(|&(_, side)| side != 0.0);
            let values: Vec<f32> = touched.map(|(axis, side)| value(2 * axis + usize::from(side < 0.0))).collect();
            let expected = values.iter().sum::<f32>() / values.len() as f32;
            let result = sample(&view, Dimensions::Cube, None, &[[x, y, z, 0.0]; LANES])[0];
            assert!((result - expected).abs() < 0.004, "{result} for {expected} towards {x}, {y}, {z}");
        }
    }
}
