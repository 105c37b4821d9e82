//! Blending in integers, for targets of four bytes. Each product is exactly rounded.

use tilegl_shader::{Handle, Int};

use crate::Format;
use crate::format::Channel;
use crate::state::{Blend, BlendEquation, BlendFactor};

pub fn suits(blend: &Blend, format: Format) -> bool {
    let [red, green, blue, alpha] = format.channels;
    let has_three_colors = [0, 8, 16].iter().all(|&offset| [red, green, blue].contains(&Channel { offset, bits: 8 }));
    format.is_unorm8()
        && format.bytes == 4
        && (alpha.bits == 0 || alpha.offset == 24)
        && has_three_colors
        && blend.equation == [BlendEquation::Add; 2]
        && !blend.uses_second_source()
        && ![blend.source, blend.destination].as_flattened().contains(&BlendFactor::AlphaSaturate)
}

/// The source keeps its alpha even if the target has none.
pub fn with_alpha(format: Format) -> Format {
    let [red, green, blue, _] = format.channels;
    Format { channels: [red, green, blue, Channel { offset: 24, bits: 8 }], ..format }
}

/// Bytes 0 and 2, and bytes 1 and 3, each in a half of its own.
type Halves<'b> = [Int<'b>; 2];

fn halves(bytes: Int) -> Halves {
    [0, 1].map(|first| bytes.pick_bytes([Some(first), None, Some(first + 2), None]))
}

/// Divides each half by 255, and joins them.
fn bytes(products: Halves) -> Int {
    let [even, odd] = products.map(|product| product.add16(0x0080_0080).mul_high16(0x0101_0101));
    even | (odd << 8)
}

/// `operands` are the source, the destination and the constant.
fn factor<'b>(factor: BlendFactor, operands: [Int<'b>; 3]) -> Halves<'b> {
    use BlendFactor::*;
    let alpha = |operand: usize| [operands[operand].pick_bytes([Some(3), None, Some(3), None]); 2];
    let plain = match factor {
        Source | OneMinusSource => halves(operands[0]),
        SourceAlpha | OneMinusSourceAlpha => alpha(0),
        Destination | OneMinusDestination => halves(operands[1]),
        DestinationAlpha | OneMinusDestinationAlpha => alpha(1),
        Constant | OneMinusConstant => halves(operands[2]),
        ConstantAlpha | OneMinusConstantAlpha => alpha(2),
        _ => [operands[0].builder().int(0); 2],
    };
    plain.map(|half| if factor.is_complement() || factor == One { half ^ 0x00ff_00ff } else { half })
}

/// Whether they always add up to one, so that the sum of the products cannot overflow.
fn are_complements(a: BlendFactor, b: BlendFactor) -> bool {
    use BlendFactor::*;
    let pairs = [(One, Zero), (SourceAlpha, OneMinusSourceAlpha), (ConstantAlpha, OneMinusConstantAlpha)];
    pairs.contains(&(a, b)) || pairs.contains(&(b, a))
}

pub fn blend<'b>(blend: &Blend, operands: [Int<'b>; 3]) -> Int<'b> {
    let sides = [blend.source, blend.destination];
    let products = |side: usize| {
        let (values, [[even, odd], [_, alpha]]) = (halves(operands[side]), sides[side].map(|it| factor(it, operands)));
        let odd = if sides[side][0] == sides[side][1] { odd } else { (odd & 0xff) | (alpha & 0x00ff_0000) };
        [values[0].mul16(even), values[1].mul16(odd)]
    };
    if (0..2).all(|part| are_complements(blend.source[part], blend.destination[part])) {
        return bytes([0, 1].map(|half| products(0)[half].add16(products(1)[half])));
    }
    let terms = (0..2).filter_map(|side| match sides[side] {
        [BlendFactor::Zero, BlendFactor::Zero] => None,
        [BlendFactor::One, BlendFactor::One] => Some(operands[side]),
        _ => Some(bytes(products(side))),
    });
    terms.reduce(Int::add_saturating8).unwrap_or(operands[0].builder().int(0))
}
