//! Every operation, with its signature.

use super::Type;

/// What a pass may do with an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constant,
    /// Each lane's result depends on that lane's operands alone.
    Lane,
    /// Works on doubles held in neighbouring lanes.
    Pair,
    /// Pure, and may differ between lanes even when its operands do not.
    Across,
    /// Pure, and the same in every lane whatever its operands are.
    Uniform,
    /// A pure read with an address for each lane.
    Gather,
    /// Reads memory that may change.
    Load,
    Store,
    /// Regions, variables, arrays and requests. Lowering removes these.
    Structure,
    /// Labels, jumps and moves. Only lowering makes these.
    Flow,
}

impl Kind {
    pub fn is_pure(self) -> bool {
        matches!(self, Kind::Constant | Kind::Lane | Kind::Pair | Kind::Across | Kind::Uniform | Kind::Gather)
    }
}

macro_rules! operations {
    ($($kind:ident { $($(#[$doc:meta])* $name:ident($($operand:ident),*) -> $result:ident;)* })*) => {
        /// `Void` in a signature stands for no result, or for a type that the instruction decides.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($($(#[$doc])* $name,)*)*
        }

        impl Op {
            pub const ALL: &[Op] = &[$($(Op::$name,)*)*];

            pub fn kind(self) -> Kind {
                const KINDS: &[Kind] = &[$($({ let _ = Op::$name; Kind::$kind },)*)*];
                KINDS[self as usize]
            }

            pub fn operands(self) -> &'static [Type] {
                const OPERANDS: &[&[Type]] = &[$($(&[$(Type::$operand),*],)*)*];
                OPERANDS[self as usize]
            }

            pub fn result(self) -> Type {
                const RESULTS: &[Type] = &[$($(Type::$result,)*)*];
                RESULTS[self as usize]
            }
        }
    };
}

operations! {
    Constant {
        Const() -> Word;
        /// All lanes when `imm` is all ones, none when it is zero.
        MaskConst() -> Mask;
        /// `imm`, sign-extended.
        ScalarConst() -> Scalar;
    }
    Lane {
        FAdd(Word, Word) -> Word;
        FSub(Word, Word) -> Word;
        FMul(Word, Word) -> Word;
        FDiv(Word, Word) -> Word;
        /// `a * b + c`, rounded once.
        Fma(Word, Word, Word) -> Word;
        /// `c - a * b`, rounded once.
        Fnma(Word, Word, Word) -> Word;
        /// `a` if `a < b`, else `b`.
        FMin(Word, Word) -> Word;
        /// `a` if `a > b`, else `b`.
        FMax(Word, Word) -> Word;
        FSqrt(Word) -> Word;
        /// `imm` is 0 for nearest even, 1 for down, 2 for up and 3 for towards zero.
        FRound(Word) -> Word;
        /// Towards zero. NaN and values out of range give `i32::MIN`.
        FToI(Word) -> Word;
        FToINearest(Word) -> Word;
        IToF(Word) -> Word;
        /// From the 16-bit float in the low half.
        HalfToF(Word) -> Word;
        /// A 16-bit float, zero-extended: the nearest, or the next towards zero if the immediate is 3.
        FToHalf(Word) -> Word;
        IAdd(Word, Word) -> Word;
        ISub(Word, Word) -> Word;
        IMul(Word, Word) -> Word;
        And(Word, Word) -> Word;
        Or(Word, Word) -> Word;
        Xor(Word, Word) -> Word;
        /// A count past 31 shifts every bit out.
        Shl(Word, Word) -> Word;
        ShrU(Word, Word) -> Word;
        ShrS(Word, Word) -> Word;
        IMin(Word, Word) -> Word;
        IMax(Word, Word) -> Word;
        UMin(Word, Word) -> Word;
        UMax(Word, Word) -> Word;
        /// This and the next four work on each 16-bit half.
        Add16(Word, Word) -> Word;
        Sub16(Word, Word) -> Word;
        Mul16(Word, Word) -> Word;
        /// The high half of the unsigned product.
        MulHigh16(Word, Word) -> Word;
        /// Signed `(a * b + 0x4000) >> 15`.
        MulRound16(Word, Word) -> Word;
        /// In each half, the saturated sum of the two unsigned bytes of `a` times the signed bytes of `b`.
        DotBytes(Word, Word) -> Word;
        /// Unsigned saturating addition of each byte.
        AddSat8(Word, Word) -> Word;
        /// Each byte of `imm` picks a byte of the operand, or zero if it is 0x80.
        PickBytes(Word) -> Word;
        Select(Mask, Word, Word) -> Word;
        FEq(Word, Word) -> Mask;
        /// True for NaN.
        FNe(Word, Word) -> Mask;
        FLt(Word, Word) -> Mask;
        FLe(Word, Word) -> Mask;
        IEq(Word, Word) -> Mask;
        IGt(Word, Word) -> Mask;
        MaskAnd(Mask, Mask) -> Mask;
        MaskOr(Mask, Mask) -> Mask;
        MaskXor(Mask, Mask) -> Mask;
        /// `!a & b`.
        MaskAndNot(Mask, Mask) -> Mask;
    }
    Pair {
        /// The doubles of the first two lanes of each row, from their low and high words.
        PairFirst(Word, Word) -> Word;
        PairSecond(Word, Word) -> Word;
        /// The low words back from a `PairFirst` and a `PairSecond`.
        PairLow(Word, Word) -> Word;
        PairHigh(Word, Word) -> Word;
        DAdd(Word, Word) -> Word;
        DSub(Word, Word) -> Word;
        DMul(Word, Word) -> Word;
        DDiv(Word, Word) -> Word;
        DFma(Word, Word, Word) -> Word;
        DSqrt(Word) -> Word;
        DRound(Word) -> Word;
        /// All ones where it holds.
        DEq(Word, Word) -> Word;
        DLt(Word, Word) -> Word;
        DLe(Word, Word) -> Word;
    }
    Across {
        /// Sixteen words of the function's data, from index `imm`.
        LaneConst() -> Word;
        /// In each row, two lanes of `a` and then two of `b`, picked by the bit pairs of `imm`.
        Shuffle(Word, Word) -> Word;
        /// In each row, `a0 b0 a1 b1`.
        InterleaveLow(Word, Word) -> Word;
        InterleaveHigh(Word, Word) -> Word;
        /// In each row, the lanes that the bit pairs of `imm` pick. A function that has one needs whole quads of pixels.
        QuadPick(Word) -> Word;
        /// In each row, the words of `a` and then of `b` as halves, saturated with their signs.
        NarrowWords(Word, Word) -> Word;
        /// In each row, the signed halves of `a` and then of `b` as bytes from 0 to 255, which are then transposed: lane `i`
        /// has the `i`th of each four.
        NarrowHalves(Word, Word) -> Word;
        /// Lane `i` takes lane `b[i]` of `a`, modulo the lane count.
        Permute(Word, Word) -> Word;
        /// The indices of the bits of `a` that are set, in order, and then zeros.
        SetLanes(Scalar) -> Word;
        /// Where `a` has a lane's bit set, how many bits are set below it. Elsewhere zero.
        RankLanes(Scalar) -> Word;
        /// The bits past the last lane must be clear.
        BitsToMask(Scalar) -> Mask;
        /// A word for each lane, from `a + imm`.
        ReadLanes(Scalar) -> Word;
        /// Row `r` is the 16 bytes at `a + b[4 * r + imm]`.
        GatherRows(Scalar, Word) -> Word;
        /// `b`. It hints that `b` is offsets from `a` that go on as they do from the first lane to the last, unless that
        /// step is past `imm` bytes.
        Foresee(Scalar, Word) -> Word;
    }
    Uniform {
        /// The routine's argument `imm`.
        Argument() -> Scalar;
        /// Of word `imm` of the function's data.
        DataAddress() -> Scalar;
        /// Of byte `imm` of the routine's private memory.
        ScratchAddress() -> Scalar;
        SAdd(Scalar, Scalar) -> Scalar;
        /// `a + (b << imm)`, with `imm` up to 3.
        SAddShifted(Scalar, Scalar) -> Scalar;
        SSub(Scalar, Scalar) -> Scalar;
        SMul(Scalar, Scalar) -> Scalar;
        SAnd(Scalar, Scalar) -> Scalar;
        SOr(Scalar, Scalar) -> Scalar;
        SShl(Scalar) -> Scalar;
        SShr(Scalar) -> Scalar;
        TrailingZeros(Scalar) -> Scalar;
        CountOnes(Scalar) -> Scalar;
        SEq(Scalar, Scalar) -> Mask;
        SNe(Scalar, Scalar) -> Mask;
        /// Signed.
        SLt(Scalar, Scalar) -> Mask;
        SGe(Scalar, Scalar) -> Mask;
        MaskToBits(Mask) -> Scalar;
        /// The low 32 bits, in every lane.
        Splat(Scalar) -> Word;
        /// Zero-extended.
        FirstLane(Word) -> Scalar;
        /// The word at `a + imm`, in every lane.
        ReadSplat(Scalar) -> Word;
        Read8(Scalar) -> Scalar;
        Read16(Scalar) -> Scalar;
        Read32(Scalar) -> Scalar;
        Read64(Scalar) -> Scalar;
    }
    Gather {
        /// The word at `a + imm + b`, with `b` unsigned.
        Gather(Scalar, Word) -> Word;
        /// Of the sixteen words at `a + imm`, the one that the low four bits of `b` pick.
        ReadTable(Scalar, Word) -> Word;
        /// The same from the words at `a + imm` if bit 4 of `c` is clear, and else from those at `b + imm`.
        ReadTables(Scalar, Scalar, Word) -> Word;
    }
    Load {
        /// A byte for each lane from `a + imm`, zero-extended.
        Load8(Scalar) -> Word;
        Load16(Scalar) -> Word;
        Load32(Scalar) -> Word;
        LoadGather(Scalar, Word) -> Word;
        /// As `GatherRows`.
        LoadRows(Scalar, Word) -> Word;
        /// The word at `a + imm`, in every lane.
        LoadSplat(Scalar) -> Word;
        /// 32 bits, zero-extended.
        LoadScalar(Scalar) -> Scalar;
    }
    Store {
        /// Each lane must fit in a byte.
        Store8(Scalar, Word) -> Void;
        /// Each lane must fit in 16 bits.
        Store16(Scalar, Word) -> Void;
        Store32(Scalar, Word) -> Void;
        /// Row `r` of `c` goes to the 16 bytes at `a + b[4 * r + imm]`.
        ScatterRows(Scalar, Word, Word) -> Void;
        /// Writes `c` at `a + imm + b`, from the first lane to the last.
        Scatter(Scalar, Word, Word) -> Void;
        /// The low 32 bits.
        StoreScalar(Scalar, Scalar) -> Void;
        StoreScalar8(Scalar, Scalar) -> Void;
        StoreScalar16(Scalar, Scalar) -> Void;
        /// As `Store32`, for the lanes of `c`. The memory of the others is not touched, and need not exist.
        StoreMasked(Scalar, Word, Mask) -> Void;
        /// This and the next two change the aligned word at `a` in one step that every thread sees, and give it as it was.
        FetchAdd(Scalar, Scalar) -> Scalar;
        Swap(Scalar, Scalar) -> Scalar;
        /// Writes `c` if the word equals the low half of `b`.
        CompareSwap(Scalar, Scalar, Scalar) -> Scalar;
        /// Other threads see the accesses before it ahead of those after it.
        Fence() -> Void;
        /// Lets the other vectors of the group run until each has suspended or ended.
        Suspend() -> Void;
    }
    Structure {
        /// `imm` is 1 if it is seldom entered, which changes only speed.
        If(Mask) -> Void;
        Else() -> Void;
        Loop() -> Void;
        Block() -> Void;
        End() -> Void;
        /// Leaves the loop or block `a`.
        Break(Void) -> Void;
        Active() -> Mask;
        /// All lanes if lowering can tell that `a` is the same in every lane, and else none. It only chooses between two ways
        /// to the same result, and the other is dropped.
        IsUniform(Word) -> Mask;
        /// A variable with its first value.
        Declare(Void) -> Void;
        Get(Void) -> Void;
        Set(Void, Void) -> Void;
        /// `imm` words in each lane, all zero.
        DeclareArray() -> Void;
        /// The address of a private word for each lane, for `Load32` and `Store32`. It starts with any value.
        DeclareCell() -> Scalar;
        /// An index past the end stands for the last word.
        ArrayGet(Void, Word) -> Word;
        ArraySet(Void, Word, Word) -> Void;
        /// The word in lane `b`, which must exist, zero-extended.
        PickLane(Word, Scalar) -> Scalar;
        /// The function's request `imm`.
        Request() -> Void;
        /// Word `imm` of the answer to a request.
        Answer(Void) -> Word;
    }
    Flow {
        /// A value that `Move` assigns.
        Phi() -> Void;
        Move(Void, Void) -> Void;
        Copy(Void) -> Void;
        /// With `imm` 1, the code from here to the target of the branch just before it seldom runs.
        Label() -> Void;
        /// To the label whose value is `imm`.
        Jump() -> Void;
        JumpEq(Scalar, Scalar) -> Void;
        JumpNe(Scalar, Scalar) -> Void;
        JumpLt(Scalar, Scalar) -> Void;
        JumpGe(Scalar, Scalar) -> Void;
    }
}

impl Op {
    pub(crate) fn jumps(self) -> bool {
        matches!(self, Op::Jump | Op::JumpEq | Op::JumpNe | Op::JumpLt | Op::JumpGe)
    }

    pub(crate) fn commutes(self) -> bool {
        use Op::*;
        matches!(self, FAdd | FMul | FEq | FNe | IAdd | IMul | And | Or | Xor | IMin | IMax | UMin | UMax | IEq)
            || matches!(self, Add16 | Mul16 | MulHigh16 | MulRound16 | AddSat8 | MaskAnd | MaskOr | MaskXor)
            || matches!(self, SAdd | SMul | SAnd | SOr | SEq | SNe)
    }
}
