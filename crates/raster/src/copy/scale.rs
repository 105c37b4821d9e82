//! Linear filtering from one size to another, for blits and mipmaps.

use tilegl_device::Uses;

use super::{Source, area, resolve, sized, write_tight};
use crate::format::{Color, Converter};
use crate::{ImageView, Rect, Renderer};

/// Two neighbours along one axis of the source, and the weight of the second.
#[derive(Clone, Copy)]
pub(super) struct Tap {
    pub indices: [i32; 2],
    pub weight: f32,
}

impl Tap {
    /// At `position` texels from the start of an axis that runs from `first` to `last`.
    pub fn new(position: f64, first: i32, last: i32) -> Tap {
        let start = (position - 0.5).floor();
        let steps = [0.0, (position - 0.5 - start).ceil()];
        let indices = steps.map(|step| ((start + step) as i32).clamp(first, last));
        Tap { indices, weight: if indices[0] == indices[1] { 0.0 } else { (position - 0.5 - start) as f32 } }
    }

    pub fn at(index: i32) -> Tap {
        Tap { indices: [index; 2], weight: 0.0 }
    }

    /// Those that have any weight.
    fn weighted(self) -> impl Iterator<Item = (i32, f64)> {
        self.indices
            .into_iter()
            .zip([1.0 - f64::from(self.weight), self.weight.into()])
            .filter(|&(_, weight)| weight > 0.0)
    }
}

/// Makes one row after another.
pub(super) struct Scaler<'a> {
    source: &'a Source<'a>,
    columns: &'a [Tap],
    /// The columns of the source that are read.
    span: Rect,
    texels: Vec<u8>,
    colors: Vec<Color>,
    /// In doubles, so that a flat colour comes out exactly and rounding towards zero does not darken it.
    sums: Vec<f64>,
    byte_sums: Vec<u16>,
    /// The columns within the span, with weights in 256ths.
    byte_taps: Vec<([usize; 2], u64)>,
    /// Each column is the mean of its own two, as in most mipmaps.
    halves: bool,
    lower_row: Vec<u8>,
}

impl<'a> Scaler<'a> {
    pub fn new(source: &'a Source<'a>, columns: &'a [Tap]) -> Scaler<'a> {
        let indices = || columns.iter().flat_map(|tap| tap.indices);
        let span =
            Rect { left: indices().min().unwrap_or(0), right: indices().max().unwrap_or(0) + 1, bottom: 0, top: 1 };
        Scaler {
            source,
            columns,
            span,
            texels: Vec::new(),
            colors: Vec::new(),
            sums: Vec::new(),
            byte_sums: Vec::new(),
            byte_taps: columns
                .iter()
                .map(|tap| (tap.indices.map(|index| (index - span.left) as usize), (tap.weight * 256.0 + 0.5) as u64))
                .collect(),
            halves: (0..).zip(columns).all(|(x, tap)| tap.indices == [2 * x, 2 * x + 1] && tap.weight == 0.5),
            lower_row: Vec::new(),
        }
    }

    pub fn row(&mut self, row: Tap, layer: Tap, how: Converter, out: &mut [u8]) {
        let (format, is_flat) = (self.source.format, layer.weight == 0.0);
        if format.is_unorm8() && is_flat && format.bytes == 4 && self.halves && row.weight == 0.5 && how.is_copy() {
            self.halved_row(row, layer.indices[0], out);
        } else if format.is_unorm8() && is_flat {
            self.byte_row(row, layer.indices[0], how, out);
        } else {
            self.float_row(row, layer, how, out);
        }
    }

    fn read(&mut self, y: i32, layer: i32) {
        let rect = Rect { bottom: y, top: y + 1, ..self.span };
        let rows = self.source.rows(rect, layer as u32);
        resolve::read(self.source, rows, sized(&mut self.texels, self.source.format, rect));
    }

    /// What `byte_row` would give, two texels to a word.
    fn halved_row(&mut self, row: Tap, layer: i32, out: &mut [u8]) {
        const EVEN: u64 = 0x00ff_00ff_00ff_00ff;
        self.read(row.indices[0], layer);
        std::mem::swap(&mut self.texels, &mut self.lower_row);
        self.read(row.indices[1], layer);
        let pairs = self.lower_row.as_chunks().0.iter().zip(self.texels.as_chunks().0);
        for (texel, (&lower, &upper)) in out.as_chunks_mut().0.iter_mut().zip(pairs) {
            let mean = |shift: u32| {
                let sums = (u64::from_le_bytes(lower) >> shift & EVEN) + (u64::from_le_bytes(upper) >> shift & EVEN);
                ((sums + (sums >> 32)) as u32 + 0x2_0002) >> 2 & EVEN as u32
            };
            *texel = (mean(0) | mean(8) << 8).to_le_bytes();
        }
    }

    /// Filters the bytes as they are, with 8-bit weights.
    fn byte_row(&mut self, row: Tap, layer: i32, how: Converter, out: &mut [u8]) {
        let weight = (row.weight * 256.0 + 0.5) as u16;
        self.read(row.indices[0], layer);
        self.byte_sums.clear();
        self.byte_sums.extend(self.texels.iter().map(|&byte| u16::from(byte) * (256 - weight)));
        self.read(row.indices[1], layer);
        self.byte_sums.iter_mut().zip(&self.texels).for_each(|(sum, &byte)| *sum += u16::from(byte) * weight);
        self.texels.resize(self.columns.len() * usize::from(self.source.format.bytes), 0);
        match self.source.format.bytes {
            1 => self.mix_byte_columns::<1>(),
            2 => self.mix_byte_columns::<2>(),
            _ => self.mix_byte_columns::<4>(),
        }
        how.convert(&self.texels, out);
    }

    fn mix_byte_columns<const BYTES: usize>(&mut self) {
        let sums = self.byte_sums.as_chunks::<BYTES>().0;
        for (texel, &([from, to], weight)) in self.texels.as_chunks_mut::<BYTES>().0.iter_mut().zip(&self.byte_taps) {
            // Two channels to a multiplication.
            let [from, to] =
                [from, to].map(|index| sums[index].iter().rev().fold(0, |word, &sum| word << 16 | u64::from(sum)));
            let [even, odd] = [0, 16].map(|shift| {
                const HALVES: u64 = 0xffff_0000_ffff;
                ((from >> shift & HALVES) * (256 - weight) + (to >> shift & HALVES) * weight + 0x8000_0000_8000) >> 16
                    & 0xff_0000_00ff
            });
            let joined = even | odd << 8;
            texel.copy_from_slice(&((joined | joined >> 16) as u32).to_le_bytes()[..BYTES]);
        }
    }

    fn float_row(&mut self, row: Tap, layer: Tap, how: Converter, out: &mut [u8]) {
        self.colors.resize(self.span.width(), [0; 4]);
        self.sums.clear();
        self.sums.resize(4 * self.colors.len(), 0.0);
        for (layer, layer_weight) in layer.weighted() {
            for (y, weight) in row.weighted() {
                self.read(y, layer);
                self.source.format.decode_row(&self.texels, &mut self.colors);
                let values = self.colors.as_flattened().iter().map(|&bits| f64::from(f32::from_bits(bits)));
                self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * (weight * layer_weight));
            }
        }
        self.colors.clear();
        self.colors.extend(self.columns.iter().map(|tap| {
            let [from, to] = tap.indices.map(|index| self.sums.as_chunks::<4>().0[(index - self.span.left) as usize]);
            let weight = f64::from(tap.weight);
            let mix = |channel: usize| from[channel] * (1.0 - weight) + to[channel] * weight;
            std::array::from_fn(|channel| (if weight == 0.0 { from[channel] } else { mix(channel) } as f32).to_bits())
        }));
        how.encode(&mut self.colors, out);
    }
}

impl Renderer {
    /// Fills `layers` layers of `target` from the larger `source`. Along the first `framed_axes` axes the outermost texels
    /// are a border, which is filtered apart.
    pub fn shrink(&mut self, source: &ImageView, target: &ImageView, layers: u32, framed_axes: usize) {
        let [from, to] = [source, target].map(|side| side.image.extent()).map(|e| [e.width, e.height, e.layers]);
        let tap = move |axis: usize, index: i32| {
            let (frame, from, to) = (i32::from(axis < framed_axes), from[axis] as i32, to[axis] as i32);
            if index < frame || index >= to - frame {
                return Tap::at(if index == 0 { 0 } else { from - 1 });
            }
            let scale = f64::from(from - 2 * frame) / f64::from(to - 2 * frame);
            Tap::new((f64::from(index - frame) + 0.5) * scale + f64::from(frame), frame, from - 1 - frame)
        };
        let columns: Vec<Tap> = (0..to[0] as i32).map(|x| tap(0, x)).collect();
        let how = Converter::new(source.format, target.format, None);
        let is_flat = !columns.is_empty() && (0..layers as i32).all(|layer| tap(2, layer).weight == 0.0);
        let kernel = is_flat.then(|| self.scaling_kernel(true, (0, &columns), how)).flatten();
        let (uses, source, target) =
            (Uses::default().reading(&source.image).writing(&target.image), source.clone(), target.clone());
        self.start_copy(uses, [area(target.image.rect()) * layers as usize, 0], move |crew| {
            let source = &crew.source(&source);
            crew.write_bands(&target, target.image.rect(), layers, &|region, band, layer| {
                let layer = tap(2, layer as i32);
                if let Some(kernel) = &kernel {
                    return kernel.scale((source, layer.indices[0] as u32), region, band, &columns, |y| tap(1, y));
                }
                let (mut scaler, mut out) = (Scaler::new(source, &columns), Vec::new());
                for row in band.bands(1) {
                    scaler.row(tap(1, row.bottom), layer, how, sized(&mut out, target.format, row));
                    write_tight(region, row, 0..1, &out);
                }
            });
        });
    }
}
