//! The advanced blend equations (ES 3.2 §15.1.5.2). Colours come and go premultiplied.

use std::array::from_fn;

use tilegl_interface::AdvancedBlend;
use tilegl_shader::{Float, Handle};

type Rgb<'b> = [Float<'b>; 3];

pub fn blend<'b>(equation: AdvancedBlend, source: [Float<'b>; 4], destination: [Float<'b>; 4]) -> [Float<'b>; 4] {
    let overlap = overlap(equation, unmultiplied(source), unmultiplied(destination));
    let (both, alphas) = (source[3] * destination[3], [source[3], destination[3]]);
    from_fn(|channel| {
        let apart = source[channel].fma(1.0 - alphas[1], destination[channel] * (1.0 - alphas[0]));
        overlap.get(channel).map_or(apart + both, |color| color.fma(both, apart))
    })
}

fn unmultiplied(color: [Float; 4]) -> Rgb {
    from_fn(|channel| color[3].ne(0.0).select(color[channel] / color[3], 0.0))
}

/// The colour where the source lies over the destination.
fn overlap<'b>(equation: AdvancedBlend, source: Rgb<'b>, destination: Rgb<'b>) -> Rgb<'b> {
    use AdvancedBlend::*;
    let each =
        |mix: fn(Float<'b>, Float<'b>) -> Float<'b>| from_fn(|channel| mix(source[channel], destination[channel]));
    match equation {
        Multiply => each(|s, d| s * d),
        Screen => each(|s, d| s.fnma(d, s + d)),
        Overlay => each(|s, d| hard_light(d, s)),
        Darken => each(|s, d| s.min(d)),
        Lighten => each(|s, d| s.max(d)),
        ColorDodge => each(|s, d| d.gt(0.0).select(s.lt(1.0).select((d / (1.0 - s)).min(1.0), 1.0), 0.0)),
        ColorBurn => each(|s, d| d.lt(1.0).select(s.gt(0.0).select(1.0 - ((1.0 - d) / s).min(1.0), 0.0), 1.0)),
        HardLight => each(hard_light),
        SoftLight => each(soft_light),
        Difference => each(|s, d| (d - s).abs()),
        Exclusion => each(|s, d| (s + s).fnma(d, s + d)),
        Hue => with_luminosity(with_saturation(source, destination), destination),
        Saturation => with_luminosity(with_saturation(destination, source), destination),
        Color => with_luminosity(source, destination),
        Luminosity => with_luminosity(destination, source),
    }
}

fn hard_light<'b>(light: Float<'b>, base: Float<'b>) -> Float<'b> {
    light.le(0.5).select(light * base * 2.0, 1.0 - (1.0 - light) * (1.0 - base) * 2.0)
}

fn soft_light<'b>(light: Float<'b>, base: Float<'b>) -> Float<'b> {
    let lighter = base.le(0.25).select(base.polynomial(&[3.0, -12.0, 16.0]) * base, base.sqrt() - base);
    light.fma(2.0, -1.0).fma(light.le(0.5).select(base * (1.0 - base), lighter), base)
}

fn luminosity(color: Rgb) -> Float {
    Float::dot(&color, &[0.30, 0.59, 0.11].map(|weight| color[0].builder().float(weight)))
}

fn extremes([red, green, blue]: Rgb) -> [Float; 2] {
    [red.min(green).min(blue), red.max(green).max(blue)]
}

fn with_saturation<'b>(color: Rgb<'b>, model: Rgb<'b>) -> Rgb<'b> {
    let ([least, most], [low, high]) = (extremes(color), extremes(model));
    let scale = most.gt(least).select((high - low) / (most - least), 0.0);
    color.map(|channel| (channel - least) * scale)
}

/// A colour that would leave the range is drawn towards the grey of the same luminosity.
fn with_luminosity<'b>(color: Rgb<'b>, model: Rgb<'b>) -> Rgb<'b> {
    let (grey, own) = (luminosity(model), luminosity(color));
    let shifted = color.map(|channel| channel + (grey - own));
    let [least, most] = extremes(shifted);
    let for_least = (least.lt(0.0) & least.lt(grey)).select(grey / (grey - least), 1.0);
    let for_most = (most.gt(1.0) & most.gt(grey)).select((1.0 - grey) / (most - grey), 1.0);
    shifted.map(|channel| (channel - grey).fma(for_least * for_most, grey))
}
