//! How a shader names a texture and what it can ask of one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub dimensions: Dimensions,
    pub arrayed: bool,
    pub shadow: bool,
    pub texel: TexelType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dimensions {
    One,
    Two,
    Three,
    Cube,
    /// Two, with coordinates in texels.
    Rectangle,
    Buffer,
    Multisample,
    /// An image from outside GL. It has binding points of its own, and is sampled as `Two`.
    External,
}

impl Dimensions {
    /// The coordinates that it takes, without the layer.
    pub fn coordinates(self) -> usize {
        match self {
            Dimensions::One | Dimensions::Buffer => 1,
            Dimensions::Two | Dimensions::Rectangle | Dimensions::Multisample | Dimensions::External => 2,
            Dimensions::Three | Dimensions::Cube => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TexelType {
    Float,
    Int,
    Uint,
}

#[derive(Clone, Copy, Debug)]
pub struct TextureRequest<V> {
    pub sampler: u32,
    pub op: TextureOp<V>,
    /// Already divided by q, with the layer straight after the others. Integers for `Fetch`, else floats. Spare ones
    /// are ignored.
    pub coordinates: [V; 4],
    /// The depth to compare with. The answer is then in the texture's swizzle, like any other texel.
    pub reference: Option<V>,
    /// In texels.
    pub offset: Option<[V; 3]>,
}

#[derive(Clone, Copy, Debug)]
pub enum TextureOp<V> {
    Sample(Lod<V>),
    /// One texel of a level, or of a sample of a multisample texture.
    Fetch(V),
    /// One component of the four texels that linear filtering would use.
    Gather(u8),
    /// The size of a level, then the number of layers.
    Size(V),
    /// The level that would be sampled, then the level of detail before clamping.
    QueryLod,
    /// The number of levels that can be sampled, or zero if the texture is incomplete.
    Levels,
    /// The number of samples in a multisample texture.
    Samples,
}

#[derive(Clone, Copy, Debug)]
pub enum Lod<V> {
    /// From derivatives in a fragment shader, and zero elsewhere.
    Implicit,
    Bias(V),
    Explicit(V),
    Gradients {
        x: [V; 3],
        y: [V; 3],
    },
}

impl<V: Copy> TextureRequest<V> {
    pub(crate) fn map<W>(&self, mut map: impl FnMut(V) -> W) -> TextureRequest<W> {
        let TextureRequest { sampler, op, coordinates, reference, offset } = *self;
        let op = match op {
            TextureOp::Sample(lod) => TextureOp::Sample(match lod {
                Lod::Implicit => Lod::Implicit,
                Lod::Bias(bias) => Lod::Bias(map(bias)),
                Lod::Explicit(lod) => Lod::Explicit(map(lod)),
                Lod::Gradients { x, y } => Lod::Gradients { x: x.map(&mut map), y: y.map(&mut map) },
            }),
            TextureOp::Fetch(level) => TextureOp::Fetch(map(level)),
            TextureOp::Gather(component) => TextureOp::Gather(component),
            TextureOp::Size(level) => TextureOp::Size(map(level)),
            TextureOp::QueryLod => TextureOp::QueryLod,
            TextureOp::Levels => TextureOp::Levels,
            TextureOp::Samples => TextureOp::Samples,
        };
        let (coordinates, reference) = (coordinates.map(&mut map), reference.map(&mut map));
        TextureRequest { sampler, op, coordinates, reference, offset: offset.map(|offset| offset.map(map)) }
    }
}
