//! A checked shader. Names are resolved, conversions are explicit and constant expressions are folded.
//!
//! Nodes live in arenas, so that dropping a deep tree does not recurse.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_interface::{Domain, Primitive, Spacing};

use crate::builtin::{Access, Intrinsic, Source, TextureFunction};
use crate::decoration::{Decoration, MemoryQualifiers};
use crate::eval::{BinaryOp, Evaluator, Operation};
use crate::language::{Language, Stage};
use crate::limits;
use crate::types::Type;

macro_rules! arena_index {
    ($($name:ident indexes $field:ident: $item:ty;)*) => {
        $(#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl std::ops::Index<$name> for Unit {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$field[id.0]
            }
        }

        impl std::ops::IndexMut<$name> for Unit {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self.$field[id.0]
            }
        })*
    };
}

arena_index! {
    ExprId indexes expressions: Expr;
    BlockId indexes blocks: Vec<Statement>;
    VariableId indexes variables: Variable;
    FunctionId indexes functions: Function;
}

/// One compiled shader.
#[derive(Debug)]
pub struct Unit {
    pub(crate) language: Language,
    pub(crate) expressions: Vec<Expr>,
    pub(crate) blocks: Vec<Vec<Statement>>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) functions: Vec<Function>,
    /// A function that gives globals their first values, where those are not constant.
    pub(crate) initializer: Body,
    pub(crate) layout: StageLayout,
    pub(crate) warnings: String,
    pub(crate) included: Vec<String>,
}

impl Unit {
    /// The full paths of the strings that it includes.
    pub fn included(&self) -> &[String] {
        &self.included
    }

    pub fn warnings(&self) -> &str {
        &self.warnings
    }

    /// The variable that an expression is a part of.
    pub(crate) fn root_variable(&self, mut id: ExprId) -> Option<VariableId> {
        loop {
            match self[id].kind {
                ExprKind::Variable(variable) => return Some(variable),
                ExprKind::Member(base, _) | ExprKind::Index(base, _) | ExprKind::Swizzle(base, _) => id = base,
                _ => return None,
            }
        }
    }
}

/// What a shader declares about its stage as a whole.
#[derive(Clone, Debug, Default)]
pub struct StageLayout {
    pub input_vertices: Option<u32>,
    pub output_primitive: Option<Primitive>,
    pub max_vertices: Option<u32>,
    pub invocations: Option<u32>,
    pub patch_vertices: Option<u32>,
    pub domain: Option<Domain>,
    pub spacing: Option<Spacing>,
    pub clockwise: Option<bool>,
    pub point_mode: bool,
    /// `origin_upper_left` and `pixel_center_integer`, if `gl_FragCoord` is redeclared.
    pub frag_coord: Option<(bool, bool)>,
    pub frag_depth: Option<DepthLayout>,
    pub viewport_relative: bool,
    /// The members of a redeclared `gl_PerVertex`, as input and as output.
    pub per_vertex: [Option<Vec<Arc<str>>>; 2],
    pub highest_stream: u32,
    pub precise: bool,
    pub reads_clock: bool,
    pub early_tests: bool,
    pub post_depth_coverage: bool,
    /// It has `#pragma STDGL invariant(all)`.
    pub all_invariant: bool,
    pub blend_support: u16,
    pub views: Option<u32>,
    pub local_size: Option<[u32; 3]>,
    /// Whether it has any `xfb_` qualifier, and so says itself what is captured.
    pub captures: bool,
    /// In bytes.
    pub xfb_strides: [Option<u32>; limits::FEEDBACK_BUFFERS as usize],
}

impl StageLayout {
    /// The length that a per-vertex array must have, if that is known yet.
    pub fn required_vertices(&self, stage: Stage, variable: &Variable) -> Option<u32> {
        match (stage, variable.storage) {
            _ if !variable.is_per_vertex(stage) => None,
            (Stage::Geometry, _) => self.input_vertices,
            (_, Storage::Out) => self.patch_vertices,
            _ => Some(limits::PATCH_VERTICES),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepthLayout {
    Any,
    Greater,
    Less,
    Unchanged,
}

pub type Constant = Arc<[u32]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    /// Parameters too.
    Local,
    Global,
    In,
    Out,
    Uniform,
    Buffer,
    Shared,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Empty for a block with no instance name.
    pub name: Arc<str>,
    pub ty: Type,
    pub storage: Storage,
    pub decoration: Decoration,
    pub builtin: Option<Source>,
    pub read_only: bool,
    pub has_initializer: bool,
    /// A constant initializer.
    pub value: Option<Constant>,
    pub used: bool,
    /// Uses that are more than one element at a constant subscript.
    pub wide_uses: u32,
    /// If it is a block, a bit for each member that is named. Those past the last bit share it.
    pub used_members: u64,
    /// The same for each block of an array of them.
    pub used_instances: u64,
    /// Assignments to it, not counting the initializer.
    pub writes: u32,
    /// Whether an array in it has a subscript that is not constant.
    pub indexed: bool,
    /// One more than the largest constant subscript: of the variable, then of each member if it is a block.
    pub extents: SmallVec<[u32; 2]>,
}

impl Variable {
    pub fn new(name: &str, ty: Type, storage: Storage) -> Variable {
        Variable {
            name: name.into(),
            extents: SmallVec::from_elem(0, 1 + ty.as_block().map_or(0, |block| block.members.len())),
            ty,
            storage,
            decoration: Decoration::default(),
            builtin: None,
            read_only: matches!(storage, Storage::In | Storage::Uniform),
            has_initializer: false,
            value: None,
            used: false,
            wide_uses: 0,
            used_members: 0,
            used_instances: 0,
            writes: 0,
            indexed: false,
        }
    }

    /// Its type without the elements past the last that any use can reach.
    pub fn reached_type(&self) -> Type {
        match self.ty {
            Type::Array(ref element, _) if self.wide_uses == 0 && self.extents[0] > 0 => {
                Type::Array(element.clone(), self.extents[0])
            }
            ref whole => whole.clone(),
        }
    }

    /// `instance` is `None` if a subscript is not constant.
    pub fn use_member(&mut self, instance: Option<u32>, index: usize) {
        self.used_instances |= instance.map_or(u64::MAX, |instance| 1 << instance.min(63));
        self.used_members |= 1 << index.min(63);
    }

    pub fn uses_member(&self, index: usize) -> bool {
        self.used && self.used_members & 1 << index.min(63) != 0
    }

    /// What other shaders know it by.
    pub fn link_name(&self) -> &Arc<str> {
        self.ty.as_block().map_or(&self.name, |block| &block.name)
    }

    pub fn is_in_per_vertex(&self) -> bool {
        self.builtin == Some(Source::PerVertex) || crate::builtin::variables::per_vertex_slot(&self.name).is_some()
    }

    /// The type of one vertex's worth.
    pub fn carried(&self, stage: Stage) -> &Type {
        if self.is_per_vertex(stage) { self.ty.element() } else { &self.ty }
    }

    /// Whether it is an array with an element for each vertex of a primitive or patch.
    pub fn is_per_vertex(&self, stage: Stage) -> bool {
        let arrayed = match self.storage {
            Storage::In => stage.reads_primitives(),
            Storage::Out => stage == Stage::TessControl,
            _ => false,
        };
        arrayed && !self.decoration.patch && matches!(self.builtin, None | Some(Source::PerVertex))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub ty: Type,
    pub direction: Direction,
    pub constant: bool,
    pub memory: MemoryQualifiers,
}

impl Parameter {
    pub fn new(ty: Type, direction: Direction) -> Parameter {
        Parameter { ty, direction, constant: false, memory: MemoryQualifiers::NONE }
    }

    pub fn input(ty: Type) -> Parameter {
        Parameter::new(ty, Direction::In)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub result: Type,
    pub parameters: Vec<Parameter>,
}

#[derive(Debug)]
pub struct Function {
    pub name: Arc<str>,
    pub signature: Signature,
    pub body: Option<Body>,
    /// The subroutine types that it implements.
    pub subroutine_types: Vec<Arc<str>>,
    pub subroutine_index: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Body {
    pub parameters: Vec<VariableId>,
    pub statements: Vec<Statement>,
    /// The first statement that holds a `return`, unless that is just the last statement.
    pub early_return: Option<usize>,
    pub globals: Vec<VariableId>,
    pub calls: Vec<FunctionId>,
    /// The subroutine types that it calls through.
    pub indirect_calls: Vec<Arc<str>>,
    pub cost: u32,
}

pub type Arguments = SmallVec<[ExprId; 3]>;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// An array's length here may be unknown. The linked variable has the real one.
    pub ty: Type,
    pub has_effects: bool,
    /// Those of the variable or member that it is a part of.
    pub memory: MemoryQualifiers,
    pub height: u32,
    /// A rough count of instructions.
    pub cost: u32,
}

#[derive(Debug)]
pub enum ExprKind {
    Constant(Constant),
    Variable(VariableId),
    Member(ExprId, usize),
    Index(ExprId, ExprId),
    Swizzle(ExprId, Swizzle),
    Apply(Operation, Arguments),
    /// Also `&&` and `||`.
    Select(ExprId, ExprId, ExprId),
    Sequence(ExprId, ExprId),
    Assign {
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
        gives_old_value: bool,
    },
    Call(FunctionId, Arguments),
    /// The first argument is the subroutine uniform.
    CallIndirect(Box<Signature>, Arguments),
    /// A built-in function with `out` parameters.
    CallBuiltin(Evaluator, Box<Signature>, Arguments),
    Texture(TextureFunction, Arguments),
    Intrinsic(Intrinsic, Arguments),
    Access(Access, Arguments),
}

pub type Swizzle = SmallVec<[u8; 4]>;

#[derive(Debug)]
pub enum Statement {
    Expr(ExprId),
    Declare(VariableId, Option<ExprId>),
    If(ExprId, BlockId, BlockId),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    /// A block of a translated shader, with its number if a `Leave` jumps to its end.
    Numbered(Option<u32>, BlockId),
    Leave(u32),
    Break,
    Continue,
    Return(Option<ExprId>),
    Discard,
    /// Discards a fragment, which then runs on as a helper.
    Demote,
}

#[derive(Debug)]
pub struct Loop {
    pub condition: Option<ExprId>,
    pub tests_first: bool,
    pub body: BlockId,
    pub step: Option<ExprId>,
    pub has_break: bool,
    pub has_continue: bool,
    /// A local scalar that the step assigns and nothing else in the loop does.
    pub counter: Option<VariableId>,
    pub cost: u32,
}

#[derive(Debug)]
pub struct Switch {
    pub selector: ExprId,
    pub cases: Vec<Case>,
    /// Whether there is a `break` other than those that end cases, which are left out.
    pub has_break: bool,
}

#[derive(Debug)]
pub struct Case {
    /// `None` is `default`.
    pub labels: Vec<Option<u32>>,
    pub body: BlockId,
    pub falls_through: bool,
}

impl Expr {
    /// An operand up to this cost is computed whether or not it is needed, since a branch would cost more.
    pub const CHEAP: u32 = 24;
}
