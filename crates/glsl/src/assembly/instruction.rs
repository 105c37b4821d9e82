//! Instructions.

use tilegl_interface::{Ask, Dimensions, Lod, Request, Sampler, TexelType, TextureOp, TextureRequest};
use tilegl_shader::{Float, Handle};

use super::{Assembler, Result, Target, Vec4};
use crate::error::{ensure, fail};
use crate::limits::TEXTURE_IMAGE_UNITS;

type Compute = for<'b> fn(&[Vec4<'b>]) -> Vec4<'b>;

#[derive(Clone, Copy)]
pub enum Opcode {
    /// This many vector operands.
    Vector(usize, Compute),
    Scalar(usize, Compute),
    Swizzle,
    LoadAddress,
    Kill,
    Sample,
    SampleProjected,
    SampleBiased,
}

fn each<'b>(apply: impl Fn(usize) -> Float<'b>) -> Vec4<'b> {
    [0, 1, 2, 3].map(apply)
}

fn one(like: Float) -> Float {
    like.builder().float(1.0)
}

fn lighting(source: Vec4) -> Vec4 {
    let (diffuse, specular, power) = (source[0].max(0.0), source[1].max(0.0), source[3].clamp(-128.0, 128.0));
    [one(power), diffuse, diffuse.gt(0.0).select(specular.pow(power), 0.0), one(power)]
}

fn logarithm(x: Float) -> Vec4 {
    let exponent = ((x.as_int() >> 23) - 127).to_float();
    [exponent, ((x.as_int() & 0x7f_ffff) | 1f32.to_bits()).as_float(), x.log2(), one(x)]
}

fn cross<'b>(a: Vec4<'b>, b: Vec4<'b>) -> Vec4<'b> {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], one(a[0])]
}

fn opcode(target: Target, name: &str) -> Option<Opcode> {
    use Opcode::{Scalar, Vector};
    Some(match (name, target) {
        ("ABS", _) => Vector(1, |s| s[0].map(Float::abs)),
        ("ADD", _) => Vector(2, |s| each(|i| s[0][i] + s[1][i])),
        ("DP3", _) => Vector(2, |s| [Float::dot(&s[0][..3], &s[1]); 4]),
        ("DP4", _) => Vector(2, |s| [Float::dot(&s[0], &s[1]); 4]),
        ("DPH", _) => Vector(2, |s| [Float::dot(&s[0][..3], &s[1]) + s[1][3]; 4]),
        ("DST", _) => Vector(2, |s| [one(s[0][0]), s[0][1] * s[1][1], s[0][2], s[1][3]]),
        ("EX2", _) => Scalar(1, |s| [s[0][0].exp2(); 4]),
        ("FLR", _) => Vector(1, |s| s[0].map(Float::floor)),
        ("FRC", _) => Vector(1, |s| s[0].map(Float::fract)),
        ("LG2", _) => Scalar(1, |s| [s[0][0].abs().log2(); 4]),
        ("LIT", _) => Vector(1, |s| lighting(s[0])),
        ("MAD", _) => Vector(3, |s| each(|i| s[0][i].fma(s[1][i], s[2][i]))),
        ("MAX", _) => Vector(2, |s| each(|i| s[0][i].max(s[1][i]))),
        ("MIN", _) => Vector(2, |s| each(|i| s[0][i].min(s[1][i]))),
        ("MOV", _) => Vector(1, |s| s[0]),
        ("MUL", _) => Vector(2, |s| each(|i| s[0][i] * s[1][i])),
        ("POW", _) => Scalar(2, |s| [s[0][0].pow(s[1][0]); 4]),
        ("RCP", _) => Scalar(1, |s| [1.0 / s[0][0]; 4]),
        ("RSQ", _) => Scalar(1, |s| [s[0][0].abs().inverse_sqrt(); 4]),
        ("SGE", _) => Vector(2, |s| each(|i| s[0][i].ge(s[1][i]).to_float())),
        ("SLT", _) => Vector(2, |s| each(|i| s[0][i].lt(s[1][i]).to_float())),
        ("SUB", _) => Vector(2, |s| each(|i| s[0][i] - s[1][i])),
        ("SWZ", _) => Opcode::Swizzle,
        ("XPD", _) => Vector(2, |s| cross(s[0], s[1])),
        ("ARL", Target::Vertex) => Opcode::LoadAddress,
        ("EXP", Target::Vertex) => {
            Scalar(1, |s| [s[0][0].floor().exp2(), s[0][0].fract(), s[0][0].exp2(), one(s[0][0])])
        }
        ("LOG", Target::Vertex) => Scalar(1, |s| logarithm(s[0][0].abs())),
        (_, Target::Vertex) => return None,
        ("CMP", _) => Vector(3, |s| each(|i| s[0][i].lt(0.0).select(s[1][i], s[2][i]))),
        ("COS", _) => Scalar(1, |s| [s[0][0].cos(); 4]),
        ("KIL", _) => Opcode::Kill,
        ("LRP", _) => Vector(3, |s| each(|i| s[0][i].fma(s[1][i], s[0][i].fnma(s[2][i], s[2][i])))),
        ("SCS", _) => Scalar(1, |s| [s[0][0].cos(), s[0][0].sin(), s[0][0].builder().float(0.0), one(s[0][0])]),
        ("SIN", _) => Scalar(1, |s| [s[0][0].sin(); 4]),
        ("TEX", _) => Opcode::Sample,
        ("TXB", _) => Opcode::SampleBiased,
        ("TXP", _) => Opcode::SampleProjected,
        _ => return None,
    })
}

impl<'b> Assembler<'_, 'b> {
    /// The operation, and whether it saturates.
    pub(super) fn opcode(&self, word: &str) -> Option<(Opcode, bool)> {
        match word.strip_suffix("_SAT") {
            Some(name) if !self.is_vertex() && name != "KIL" => opcode(self.target, name).map(|opcode| (opcode, true)),
            _ => opcode(self.target, word).map(|opcode| (opcode, false)),
        }
    }

    pub(super) fn instruction(&mut self) -> Result<()> {
        let word = self.tokens.advance();
        ensure!(self, !word.is_empty(), "the program has no `END`");
        let Some((opcode, saturates)) = self.opcode(word) else {
            fail!(self, "`{}` is not an instruction", word.escape_debug())
        };
        self.usage.instructions += 1;
        match opcode {
            Opcode::Kill => {
                let is_negative = self
                    .texture_source()?
                    .into_iter()
                    .fold(self.b.bool(false), |any, component| any | component.lt(0.0));
                self.b.when(is_negative, || self.b.request(Request::Discard));
            }
            Opcode::LoadAddress => {
                self.address_register()?;
                self.tokens.expect(",")?;
                self.address = self.source(true)?[0].floor().to_int();
            }
            _ => {
                let destination = self.destination()?;
                self.tokens.expect(",")?;
                let value = self.value(opcode)?;
                self.write(destination, if saturates { value.map(Float::saturate) } else { value });
            }
        }
        Ok(())
    }

    fn value(&mut self, opcode: Opcode) -> Result<Vec4<'b>> {
        let (count, compute) = match opcode {
            Opcode::Vector(count, compute) | Opcode::Scalar(count, compute) => (count, compute),
            Opcode::Swizzle => return self.extended_swizzle(),
            _ => return self.sample(opcode),
        };
        let mut sources = Vec::new();
        while sources.len() < count {
            if !sources.is_empty() {
                self.tokens.expect(",")?;
            }
            sources.push(self.source(matches!(opcode, Opcode::Scalar(..)))?);
        }
        Ok(compute(&sources))
    }

    fn texture_source(&mut self) -> Result<Vec4<'b>> {
        self.usage.texture_instructions += 1;
        if self.reads_fresh_temporary() {
            self.usage.indirections += 1;
            self.fresh.clear();
        }
        self.source(false)
    }

    /// `texture[n], target`, as an index into the shader's samplers.
    fn sampler(&mut self) -> Result<usize> {
        self.tokens.expect("texture")?;
        let unit = self.tokens.optional_subscript(TEXTURE_IMAGE_UNITS)?;
        self.tokens.expect(",")?;
        let name = self.tokens.advance();
        let shadowed = name.strip_prefix("SHADOW").filter(|_| self.options.shadow);
        let dimensions = match (shadowed.unwrap_or(name), shadowed) {
            ("1D", _) => Dimensions::One,
            ("2D", _) => Dimensions::Two,
            ("RECT", _) => Dimensions::Rectangle,
            ("3D", None) => Dimensions::Three,
            ("CUBE", None) => Dimensions::Cube,
            _ => fail!(self, "`{}` is not a texture target", name.escape_debug()),
        };
        let sampler = Sampler { dimensions, arrayed: false, shadow: shadowed.is_some(), texel: TexelType::Float };
        let index = self.samplers.iter().position(|known| known.0 == unit).unwrap_or(self.samplers.len());
        if index == self.samplers.len() {
            self.samplers.push((unit, sampler));
        }
        ensure!(self, self.samplers[index].1 == sampler, "texture unit {unit} is used with two different targets");
        Ok(index)
    }

    fn sample(&mut self, opcode: Opcode) -> Result<Vec4<'b>> {
        let mut point = self.texture_source()?;
        self.tokens.expect(",")?;
        let index = self.sampler()?;
        let sampler = self.samplers[index].1;
        if matches!(opcode, Opcode::SampleProjected) && sampler.dimensions != Dimensions::Cube {
            point = point.map(|coordinate| coordinate * (1.0 / point[3]));
        }
        let coordinates = point.map(Float::as_int);
        let op = TextureOp::Sample(if matches!(opcode, Opcode::SampleBiased) {
            Lod::Bias(coordinates[3])
        } else {
            Lod::Implicit
        });
        let reference = sampler.shadow.then_some(coordinates[2]);
        Ok(self
            .b
            .texture(TextureRequest { sampler: index as u32, op, coordinates, reference, offset: None })
            .map(|word| word.as_float()))
    }
}
