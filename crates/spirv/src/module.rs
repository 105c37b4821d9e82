//! A module's words, sorted into its sections.

use rustc_hash::FxHashMap;
use spirv::{Capability, Decoration, Op};
use tilegl_system::room;

use crate::{Error, Result, ensure, limits, refuse};

pub type Id = u32;

const HEADER_WORDS: usize = 5;
/// A word may be the start of an instruction, a decoration, a type and a value, each in a table.
const BYTES_PER_WORD: usize = 160;

/// Those that a module may use.
pub const EXTENSIONS: [&std::ffi::CStr; 4] = [
    c"SPV_KHR_shader_atomic_counter_ops",
    c"SPV_KHR_shader_draw_parameters",
    c"SPV_KHR_storage_buffer_storage_class",
    c"SPV_KHR_subgroup_vote",
];

/// Whether it has the size and the first word of a module.
pub fn is_module(binary: &[u8]) -> bool {
    binary.len() >= 4 * HEADER_WORDS
        && binary.len().is_multiple_of(4)
        && binary[..4] == spirv::MAGIC_NUMBER.to_ne_bytes()
}

pub fn words(binary: &[u8]) -> Result<Vec<u32>> {
    ensure!(is_module(binary), "this is not a module");
    ensure!(binary.len() <= limits::MODULE_BYTES, "the module is past the limit of {} bytes", limits::MODULE_BYTES);
    room::require(binary.len() / 4 * BYTES_PER_WORD);
    Ok(binary.as_chunks().0.iter().map(|&bytes| u32::from_ne_bytes(bytes)).collect())
}

#[derive(Clone, Copy)]
pub struct Instruction<'m> {
    pub op: Op,
    pub operands: &'m [u32],
}

impl<'m> Instruction<'m> {
    /// The first `N` operands, and the rest.
    pub fn split<const N: usize>(self) -> Result<([u32; N], &'m [u32])> {
        let Some((first, rest)) = self.operands.split_first_chunk() else { refuse!("Op{:?} is too short", self.op) };
        Ok((*first, rest))
    }

    pub fn first<const N: usize>(self) -> Result<[u32; N]> {
        self.split().map(|(first, _)| first)
    }
}

/// A literal string, and the words after it.
pub fn string(words: &[u32]) -> (Vec<u8>, &[u32]) {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0).collect();
    let rest = words.get(bytes.len() / 4 + 1..).unwrap_or_default();
    (bytes, rest)
}

/// An id, or a member of a structure.
pub type Target = (Id, Option<u32>);

#[derive(Default)]
pub struct Module<'m> {
    pub entry_points: Vec<Instruction<'m>>,
    pub modes: Vec<Instruction<'m>>,
    /// The id of `GLSL.std.450`.
    pub standard_library: Option<Id>,
    /// Types, constants and variables, in order.
    pub globals: Vec<Instruction<'m>>,
    /// From each `OpFunction` to just before its end.
    pub functions: FxHashMap<Id, Vec<Instruction<'m>>>,
    /// With the first operand of each, or zero.
    decorations: FxHashMap<Target, Vec<(Decoration, u32)>>,
}

fn is_offered(capability: Capability) -> bool {
    use Capability::*;
    matches!(capability, Matrix | Shader | Geometry | Tessellation | Float64 | Int64)
        || matches!(capability, AtomicStorage | AtomicStorageOps)
        || matches!(capability, TessellationPointSize | GeometryPointSize | GeometryStreams | TransformFeedback)
        || matches!(capability, ClipDistance | CullDistance | MultiViewport | DrawParameters | SubgroupVoteKHR)
        || matches!(capability, UniformBufferArrayDynamicIndexing | SampledImageArrayDynamicIndexing)
        || matches!(capability, StorageBufferArrayDynamicIndexing | StorageImageArrayDynamicIndexing)
        || matches!(capability, Sampled1D | SampledRect | SampledCubeArray | SampledBuffer | ImageGatherExtended)
        || matches!(capability, Image1D | ImageRect | ImageCubeArray | ImageBuffer | ImageMSArray | ImageQuery)
        || matches!(capability, StorageImageMultisample | StorageImageExtendedFormats | StorageImageWriteWithoutFormat)
        || matches!(capability, StorageImageReadWithoutFormat)
        || matches!(capability, SampleRateShading | DerivativeControl | InterpolationFunction)
}

impl<'m> Module<'m> {
    pub fn read(words: &'m [u32]) -> Result<Module<'m>> {
        ensure!(words[1] >> 16 == 1, "version {:#x} is not supported", words[1]);
        let (mut module, mut rest, mut function) = (Module::default(), &words[HEADER_WORDS..], None);
        while let Some(&first) = rest.first() {
            let Some([_, operands @ ..]) = rest.split_off(..first as usize >> 16) else {
                refuse!("an instruction has an impossible length")
            };
            let Some(op) = Op::from_u32(first & 0xffff) else { refuse!("there is no opcode {}", first & 0xffff) };
            let instruction = Instruction { op, operands };
            match (op, function) {
                (Op::Nop | Op::Line | Op::NoLine, _) => {}
                (Op::FunctionEnd, Some(_)) => function = None,
                (Op::Function, None) => {
                    function = Some(instruction.first::<2>()?[1]);
                    module.functions.extend(function.map(|id| (id, vec![instruction])));
                }
                (_, Some(id)) => module.functions.entry(id).or_default().push(instruction),
                (_, None) => module.add(instruction)?,
            }
        }
        ensure!(function.is_none(), "a function has no end");
        Ok(module)
    }

    fn add(&mut self, instruction: Instruction<'m>) -> Result<()> {
        match instruction.op {
            Op::Source | Op::SourceContinued | Op::SourceExtension | Op::String | Op::ModuleProcessed => {}
            Op::Name | Op::MemberName | Op::DecorationGroup | Op::DecorateString | Op::MemberDecorateString => {}
            Op::Capability => {
                let [number] = instruction.first()?;
                ensure!(Capability::from_u32(number).is_some_and(is_offered), "capability {number} is not supported");
            }
            Op::Extension => {
                let name = string(instruction.operands).0;
                ensure!(
                    EXTENSIONS.iter().any(|it| it.to_bytes() == name),
                    "`{}` is not supported",
                    name.escape_ascii()
                );
            }
            Op::ExtInstImport => {
                let ([id], name) = instruction.split()?;
                ensure!(string(name).0 == b"GLSL.std.450", "the only extended instructions are GLSL.std.450");
                self.standard_library = Some(id);
            }
            Op::MemoryModel => ensure!(instruction.first()? == [0], "addressing must be logical"),
            Op::EntryPoint => self.entry_points.push(instruction),
            Op::ExecutionMode => self.modes.push(instruction),
            Op::Decorate => instruction.split().map(|([id, kind], value)| self.decorate((id, None), kind, value))?,
            Op::MemberDecorate => {
                instruction.split().map(|([id, member, kind], value)| self.decorate((id, Some(member)), kind, value))?
            }
            Op::GroupDecorate | Op::GroupMemberDecorate => {
                let ([group], targets) = instruction.split()?;
                let shared = self.decorations.get(&(group, None)).cloned().unwrap_or_default();
                room::require(targets.len() * size_of_val(&shared[..]));
                for target in targets.chunks(if instruction.op == Op::GroupDecorate { 1 } else { 2 }) {
                    let target = (target[0], target.get(1).copied());
                    shared.iter().for_each(|&(kind, value)| self.decorate(target, kind as u32, &[value]));
                }
            }
            _ => self.globals.push(instruction),
        }
        Ok(())
    }

    fn decorate(&mut self, target: Target, kind: u32, value: &[u32]) {
        // Those of extensions come later, and none of them matters here.
        let Some(kind) = Decoration::from_u32(kind).filter(|&kind| kind <= Decoration::NoContraction) else { return };
        let known = self.decorations.entry(target).or_default();
        known.retain(|other| other.0 != kind);
        known.push((kind, value.first().copied().unwrap_or(0)));
    }

    pub fn decoration(&self, target: Target, kind: Decoration) -> Option<u32> {
        self.decorations.get(&target)?.iter().find(|known| known.0 == kind).map(|known| known.1)
    }

    pub fn has(&self, target: Target, kind: Decoration) -> bool {
        self.decoration(target, kind).is_some()
    }

    /// The operand of this decoration, wherever it stands.
    pub fn everywhere(&self, kind: Decoration) -> impl Iterator<Item = u32> {
        self.decorations.values().flatten().filter(move |known| known.0 == kind).map(|known| known.1)
    }

    /// A `layout(…)` with a value for each of these decorations that the target has, or nothing.
    pub fn layout(&self, target: Target, names: &[(Decoration, &str)]) -> String {
        let given = names
            .iter()
            .filter_map(|&(kind, name)| Some(format!("layout({name} = {}) ", self.decoration(target, kind)?)));
        given.collect()
    }

    /// The word for each of these decorations that the target has.
    pub fn qualifiers(&self, target: Target, words: &[(Decoration, &str)]) -> String {
        words.iter().filter(|(kind, _)| self.has(target, *kind)).flat_map(|&(_, word)| [word, " "]).collect()
    }
}

pub fn known<T>(what: &str, read: fn(u32) -> Option<T>, number: u32) -> Result<T> {
    read(number).ok_or_else(|| Error::refused(format_args!("there is no {what} {number}")))
}
