//! The two colours that a partition's texels lie between (Khronos Data Format §23.14).

type Color = [i32; 4];

/// A base and a signed offset, from two values in which the offset lends the base its top bit.
fn base_and_offset(base: i32, offset: i32) -> (i32, i32) {
    (base >> 1 | offset & 0x80, offset << 25 >> 26)
}

/// Colours given in the wrong order were stored with red and green twice as far from blue.
fn ordered(first: Color, second: Color) -> [Color; 2] {
    let sum = |color: Color| color[0] + color[1] + color[2];
    let contract = |[red, green, blue, alpha]: Color| [(red + blue) >> 1, (green + blue) >> 1, blue, alpha];
    if sum(second) >= sum(first) { [first, second] } else { [contract(second), contract(first)] }
}

/// The values that a mode takes.
pub fn value_count(mode: u32) -> usize {
    2 * (mode as usize / 4 + 1)
}

/// `None` for a mode of high dynamic range.
pub fn decode(mode: u32, values: &[u8]) -> Option<[Color; 2]> {
    let value = |index: usize| i32::from(values[index]);
    let grey = |level: i32, alpha: i32| [level, level, level, alpha];
    let direct =
        |channel: usize| if 2 * channel < values.len() { [0, 1].map(|end| value(2 * channel + end)) } else { [255; 2] };
    let offset = |channel: usize| {
        let [first, second] = direct(channel);
        let (base, offset) = if 2 * channel < values.len() { base_and_offset(first, second) } else { (255, 0) };
        [base, base + offset]
    };
    let colors = |channels: [[i32; 2]; 4]| ordered(channels.map(|ends| ends[0]), channels.map(|ends| ends[1]));
    let ends = match mode {
        0 | 4 => [0, 1].map(|end| grey(direct(0)[end], direct(1)[end])),
        1 => {
            let low = value(0) >> 2 | value(1) & 0xc0;
            [grey(low, 255), grey(low + (value(1) & 0x3f), 255)]
        }
        5 => [0, 1].map(|end| grey(offset(0)[end], offset(1)[end])),
        6 | 10 => {
            let ([red, green, blue], alpha) = ([0, 1, 2].map(value), direct(2));
            let scaled = |channel: i32| (channel * value(3)) >> 8;
            [[scaled(red), scaled(green), scaled(blue), alpha[0]], [red, green, blue, alpha[1]]]
        }
        8 | 12 => colors([0, 1, 2, 3].map(direct)),
        9 | 13 => colors([0, 1, 2, 3].map(offset)),
        _ => return None,
    };
    Some(ends.map(|color| color.map(|channel| channel.clamp(0, 255))))
}
