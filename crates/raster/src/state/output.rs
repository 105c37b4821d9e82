//! The tests and blending that a fragment meets after its shader.

use tilegl_interface::AdvancedBlend;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DepthTest {
    pub compare: Compare,
    pub write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StencilTest {
    pub compare: Compare,
    /// When the stencil test fails, when the depth test does, and when both pass.
    pub ops: [StencilOp; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlendFactor {
    Zero,
    One,
    Source,
    OneMinusSource,
    SourceAlpha,
    OneMinusSourceAlpha,
    Destination,
    OneMinusDestination,
    DestinationAlpha,
    OneMinusDestinationAlpha,
    Constant,
    OneMinusConstant,
    ConstantAlpha,
    OneMinusConstantAlpha,
    Second,
    OneMinusSecond,
    SecondAlpha,
    OneMinusSecondAlpha,
    AlphaSaturate,
}

impl BlendFactor {
    pub fn is_complement(self) -> bool {
        use BlendFactor::*;
        matches!(self, OneMinusSource | OneMinusSourceAlpha | OneMinusDestination | OneMinusDestinationAlpha)
            || matches!(self, OneMinusConstant | OneMinusConstantAlpha | OneMinusSecond | OneMinusSecondAlpha)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
    /// It is for colour and alpha together, and takes no factors.
    Advanced(AdvancedBlend),
}

/// Each pair is for colour, then alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blend {
    pub equation: [BlendEquation; 2],
    pub source: [BlendFactor; 2],
    pub destination: [BlendFactor; 2],
}

/// The blend that replaces the destination.
impl Default for Blend {
    fn default() -> Blend {
        Blend { equation: [BlendEquation::Add; 2], source: [BlendFactor::One; 2], destination: [BlendFactor::Zero; 2] }
    }
}

impl Blend {
    pub fn advanced(&self) -> Option<AdvancedBlend> {
        if let BlendEquation::Advanced(equation) = self.equation[0] { Some(equation) } else { None }
    }

    pub fn uses_second_source(&self) -> bool {
        use BlendFactor::*;
        self.advanced().is_none()
            && self
                .source
                .iter()
                .chain(&self.destination)
                .any(|factor| matches!(factor, Second | OneMinusSecond | SecondAlpha | OneMinusSecondAlpha))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct OutputModes {
    pub depth: Option<DepthTest>,
    /// Front, then back.
    pub stencil: Option<[StencilTest; 2]>,
    pub alpha_test: Option<Compare>,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub sample_shading: bool,
    pub clamp_colors: bool,
    /// A depth that the shader writes is clamped to [0, 1], though the buffer holds floats.
    pub clamp_written_depth: bool,
    /// Every target gets the shader's first colour.
    pub broadcast_color: bool,
    /// A truth table. From bit 0: source and destination, source alone, destination alone, neither.
    pub logic_op: Option<u8>,
    pub blends: [Option<Blend>; crate::MAX_COLOR_TARGETS],
    pub masks: [[bool; 4]; crate::MAX_COLOR_TARGETS],
}
