//! Every instruction that the compiler emits, with the text that it stands for. All are in ARMv8.0.
//!
//! `D`, `N` and `M` in the text are registers, and `I` is the immediate.

#[derive(Clone, Copy)]
pub struct Opcode {
    pub bits: u32,
    /// The bit at which `M` starts.
    pub third: u32,
    /// The immediate's bits, or `None` if the instruction cannot hold it.
    pub field: fn(i32) -> Option<u32>,
}

macro_rules! opcodes {
    ($($field:expr, $third:literal => { $($name:ident $text:literal $bits:literal;)* })*) => {
        $($(pub const $name: Opcode = Opcode { bits: $bits, third: $third, field: $field };)*)*
        #[cfg(test)]
        pub const ALL: &[(&str, Opcode)] = &[$($(($text, $name),)*)*];
    };
}

fn unsigned<const UNIT: i32, const BITS: u32, const AT: u32>(value: i32) -> Option<u32> {
    (value % UNIT == 0 && (0..1 << BITS).contains(&(value / UNIT))).then(|| ((value / UNIT) as u32) << AT)
}

fn signed<const UNIT: i32, const BITS: u32, const AT: u32>(value: i32) -> Option<u32> {
    let fits = value % UNIT == 0 && (-1 << (BITS - 1)..1 << (BITS - 1)).contains(&(value / UNIT));
    fits.then(|| ((value / UNIT) as u32 & ((1 << BITS) - 1)) << AT)
}

fn right_shift(count: i32) -> Option<u32> {
    (1..=32).contains(&count).then(|| ((64 - count) as u32) << 16)
}

fn long_left_shift(count: i32) -> Option<u32> {
    (0..64).contains(&count).then(|| ((64 - count) as u32 % 64) << 16 | ((63 - count) as u32) << 10)
}

fn byte(value: i32) -> Option<u32> {
    u8::try_from(value).ok().map(|byte| u32::from(byte >> 5) << 16 | u32::from(byte & 31) << 5)
}

fn lane_in_memory(lane: i32) -> Option<u32> {
    (0..4).contains(&lane).then_some((lane as u32 >> 1) << 30 | (lane as u32 & 1) << 12)
}

/// One run of ones, in the sign-extended value.
fn run_of_ones(value: i32) -> Option<u32> {
    let (bits, skipped) = (i64::from(value) as u64, value.trailing_zeros());
    let is_run = value != 0 && value != -1 && (bits >> skipped).trailing_ones() == bits.count_ones();
    is_run.then(|| ((64 - skipped) % 64) << 16 | (bits.count_ones() - 1) << 10)
}

fn relative<const UNIT: i32>(distance: i32) -> Option<u32> {
    signed::<UNIT, 21, 0>(distance).map(|bits| (bits & 3) << 29 | (bits >> 2) << 5)
}

opcodes! {
    unsigned::<1, 0, 0>, 16 => {
        FADD "fadd vD.4s, vN.4s, vM.4s" 0x4e20_d400;
        FSUB "fsub vD.4s, vN.4s, vM.4s" 0x4ea0_d400;
        FMUL "fmul vD.4s, vN.4s, vM.4s" 0x6e20_dc00;
        FDIV "fdiv vD.4s, vN.4s, vM.4s" 0x6e20_fc00;
        FMLA "fmla vD.4s, vN.4s, vM.4s" 0x4e20_cc00;
        FMLS "fmls vD.4s, vN.4s, vM.4s" 0x4ea0_cc00;
        FMUL_BY_LANE "fmul vD.4s, vN.4s, vM.s[0]" 0x4f80_9000;
        FMLA_BY_LANE "fmla vD.4s, vN.4s, vM.s[0]" 0x4f80_1000;
        FMLS_BY_LANE "fmls vD.4s, vN.4s, vM.s[0]" 0x4f80_5000;
        FMIN "fmin vD.4s, vN.4s, vM.4s" 0x4ea0_f400;
        FMAX "fmax vD.4s, vN.4s, vM.4s" 0x4e20_f400;
        FMINNM "fminnm vD.4s, vN.4s, vM.4s" 0x4ea0_c400;
        FMAXNM "fmaxnm vD.4s, vN.4s, vM.4s" 0x4e20_c400;
        FSQRT "fsqrt vD.4s, vN.4s" 0x6ea1_f800;
        FRINTN "frintn vD.4s, vN.4s" 0x4e21_8800;
        FRINTM "frintm vD.4s, vN.4s" 0x4e21_9800;
        FRINTP "frintp vD.4s, vN.4s" 0x4ea1_8800;
        FRINTZ "frintz vD.4s, vN.4s" 0x4ea1_9800;
        FCVTZS "fcvtzs vD.4s, vN.4s" 0x4ea1_b800;
        FCVTNS "fcvtns vD.4s, vN.4s" 0x4e21_a800;
        SCVTF "scvtf vD.4s, vN.4s" 0x4e21_d800;
        FCMEQ "fcmeq vD.4s, vN.4s, vM.4s" 0x4e20_e400;
        FCMGE "fcmge vD.4s, vN.4s, vM.4s" 0x6e20_e400;
        FCMGT "fcmgt vD.4s, vN.4s, vM.4s" 0x6ea0_e400;
        FACGT "facgt vD.4s, vN.4s, vM.4s" 0x6ea0_ec00;
        FCVTL "fcvtl vD.4s, vN.4h" 0x0e21_7800;
        FCVTL2 "fcvtl2 vD.4s, vN.8h" 0x4e21_7800;
        FCVTN "fcvtn vD.4h, vN.4s" 0x0e21_6800;

        FADD_2D "fadd vD.2d, vN.2d, vM.2d" 0x4e60_d400;
        FSUB_2D "fsub vD.2d, vN.2d, vM.2d" 0x4ee0_d400;
        FMUL_2D "fmul vD.2d, vN.2d, vM.2d" 0x6e60_dc00;
        FDIV_2D "fdiv vD.2d, vN.2d, vM.2d" 0x6e60_fc00;
        FMLA_2D "fmla vD.2d, vN.2d, vM.2d" 0x4e60_cc00;
        FSQRT_2D "fsqrt vD.2d, vN.2d" 0x6ee1_f800;
        FRINTN_2D "frintn vD.2d, vN.2d" 0x4e61_8800;
        FRINTM_2D "frintm vD.2d, vN.2d" 0x4e61_9800;
        FRINTP_2D "frintp vD.2d, vN.2d" 0x4ee1_8800;
        FRINTZ_2D "frintz vD.2d, vN.2d" 0x4ee1_9800;
        FCMEQ_2D "fcmeq vD.2d, vN.2d, vM.2d" 0x4e60_e400;
        FCMGE_2D "fcmge vD.2d, vN.2d, vM.2d" 0x6e60_e400;
        FCMGT_2D "fcmgt vD.2d, vN.2d, vM.2d" 0x6ee0_e400;

        ADD "add vD.4s, vN.4s, vM.4s" 0x4ea0_8400;
        SUB "sub vD.4s, vN.4s, vM.4s" 0x6ea0_8400;
        MUL "mul vD.4s, vN.4s, vM.4s" 0x4ea0_9c00;
        NEG "neg vD.4s, vN.4s" 0x6ea0_b800;
        SMIN "smin vD.4s, vN.4s, vM.4s" 0x4ea0_6c00;
        SMAX "smax vD.4s, vN.4s, vM.4s" 0x4ea0_6400;
        UMIN "umin vD.4s, vN.4s, vM.4s" 0x6ea0_6c00;
        UMAX "umax vD.4s, vN.4s, vM.4s" 0x6ea0_6400;
        USHL "ushl vD.4s, vN.4s, vM.4s" 0x6ea0_4400;
        SSHL "sshl vD.4s, vN.4s, vM.4s" 0x4ea0_4400;
        CMEQ "cmeq vD.4s, vN.4s, vM.4s" 0x6ea0_8c00;
        CMGT "cmgt vD.4s, vN.4s, vM.4s" 0x4ea0_3400;
        CMTST "cmtst vD.4s, vN.4s, vM.4s" 0x4ea0_8c00;
        AND "and vD.16b, vN.16b, vM.16b" 0x4e20_1c00;
        BIC "bic vD.16b, vN.16b, vM.16b" 0x4e60_1c00;
        ORR "orr vD.16b, vN.16b, vM.16b" 0x4ea0_1c00;
        EOR "eor vD.16b, vN.16b, vM.16b" 0x6e20_1c00;
        NOT "not vD.16b, vN.16b" 0x6e20_5800;
        BSL "bsl vD.16b, vN.16b, vM.16b" 0x6e60_1c00;
        BIT "bit vD.16b, vN.16b, vM.16b" 0x6ea0_1c00;
        BIF "bif vD.16b, vN.16b, vM.16b" 0x6ee0_1c00;

        ADD_8H "add vD.8h, vN.8h, vM.8h" 0x4e60_8400;
        SUB_8H "sub vD.8h, vN.8h, vM.8h" 0x6e60_8400;
        MUL_8H "mul vD.8h, vN.8h, vM.8h" 0x4e60_9c00;
        SQADD_8H "sqadd vD.8h, vN.8h, vM.8h" 0x4e60_0c00;
        SQRDMULH_8H "sqrdmulh vD.8h, vN.8h, vM.8h" 0x6e60_b400;
        SHL8_8H "shl vD.8h, vN.8h, #8" 0x4f18_5400;
        USHR8_8H "ushr vD.8h, vN.8h, #8" 0x6f18_0400;
        SSHR8_8H "sshr vD.8h, vN.8h, #8" 0x4f18_0400;
        UQADD_16B "uqadd vD.16b, vN.16b, vM.16b" 0x6e20_0c00;
        UMULL "umull vD.4s, vN.4h, vM.4h" 0x2e60_c000;
        UMULL2 "umull2 vD.4s, vN.8h, vM.8h" 0x6e60_c000;
        SMULL "smull vD.4s, vN.4h, vM.4h" 0x0e60_c000;
        SMULL2 "smull2 vD.4s, vN.8h, vM.8h" 0x4e60_c000;
        RSHRN15 "rshrn vD.4h, vN.4s, #15" 0x0f11_8c00;
        RSHRN15_2 "rshrn2 vD.8h, vN.4s, #15" 0x4f11_8c00;
        SQXTN "sqxtn vD.4h, vN.4s" 0x0e61_4800;
        SQXTN2 "sqxtn2 vD.8h, vN.4s" 0x4e61_4800;
        SQXTUN "sqxtun vD.8b, vN.8h" 0x2e21_2800;
        SQXTUN2 "sqxtun2 vD.16b, vN.8h" 0x6e21_2800;
        XTN_8B "xtn vD.8b, vN.8h" 0x0e21_2800;
        UXTL_8H "uxtl vD.8h, vN.8b" 0x2f08_a400;
        UXTL "uxtl vD.4s, vN.4h" 0x2f10_a400;
        UXTL2 "uxtl2 vD.4s, vN.8h" 0x6f10_a400;

        ZIP1 "zip1 vD.4s, vN.4s, vM.4s" 0x4e80_3800;
        ZIP2 "zip2 vD.4s, vN.4s, vM.4s" 0x4e80_7800;
        ZIP1_2D "zip1 vD.2d, vN.2d, vM.2d" 0x4ec0_3800;
        ZIP2_2D "zip2 vD.2d, vN.2d, vM.2d" 0x4ec0_7800;
        UZP1 "uzp1 vD.4s, vN.4s, vM.4s" 0x4e80_1800;
        UZP2 "uzp2 vD.4s, vN.4s, vM.4s" 0x4e80_5800;
        UZP1_8H "uzp1 vD.8h, vN.8h, vM.8h" 0x4e40_1800;
        UZP2_8H "uzp2 vD.8h, vN.8h, vM.8h" 0x4e40_5800;
        TRN1 "trn1 vD.4s, vN.4s, vM.4s" 0x4e80_2800;
        TRN2 "trn2 vD.4s, vN.4s, vM.4s" 0x4e80_6800;
        TRN1_16B "trn1 vD.16b, vN.16b, vM.16b" 0x4e00_2800;
        TBL "tbl vD.16b, {vN.16b}, vM.16b" 0x4e00_0000;
        TBX "tbx vD.16b, {vN.16b}, vM.16b" 0x4e00_1000;
        TBL_TWO "tbl vD.16b, {vN.16b-vN+1.16b}, vM.16b" 0x4e00_2000;
        TBL_FOUR "tbl vD.16b, {vN.16b-vN+3.16b}, vM.16b" 0x4e00_6000;
        DUP "dup vD.4s, wN" 0x4e04_0c00;
        ADDV_8H "addv hD, vN.8h" 0x4e71_b800;
        ADDV_8B "addv bD, vN.8b" 0x0e31_b800;
        UMINV "uminv sD, vN.4s" 0x6eb1_a800;
        CNT "cnt vD.8b, vN.8b" 0x0e20_5800;
        FMOV_TO_VECTOR "fmov dD, xN" 0x9e67_0000;
        FMOV_TO_GENERAL "fmov wD, sN" 0x1e26_0000;

        LD1R "ld1r {vD.4s}, [xN]" 0x4d40_c800;
        LDR_Q_INDEXED "ldr qD, [xN, wM, uxtw]" 0x3ce0_4800;
        STR_Q_INDEXED "str qD, [xN, wM, uxtw]" 0x3ca0_4800;
        LDR_D_INDEXED "ldr dD, [xN, xM, lsl #3]" 0xfc60_7800;
        LDR_S_INDEXED "ldr sD, [xN, wM, uxtw]" 0xbc60_4800;
        LDAXR "ldaxr wD, [xN]" 0x885f_fc00;
        STLXR "stlxr wM, wD, [xN]" 0x8800_fc00;
        DMB "dmb ish" 0xd503_3bbf;

        ADD_X_WORD "add xD, xN, wM, uxtw" 0x8b20_4000;
        SUB_X "sub xD, xN, xM" 0xcb00_0000;
        MUL_X "mul xD, xN, xM" 0x9b00_7c00;
        AND_X "and xD, xN, xM" 0x8a00_0000;
        ORR_X "orr xD, xN, xM" 0xaa00_0000;
        MOV_X "mov xD, xM" 0xaa00_03e0;
        RBIT "rbit xD, xN" 0xdac0_0000;
        CLZ "clz xD, xN" 0xdac0_1000;
        CMP_X "cmp xN, xM" 0xeb00_001f;
        CMP_W "cmp wN, wM" 0x6b00_001f;
        CSETM_EQ "csetm wD, eq" 0x5a9f_13e0;
        CSETM_NE "csetm wD, ne" 0x5a9f_03e0;
        CSETM_LT "csetm wD, lt" 0x5a9f_a3e0;
        CSETM_GE "csetm wD, ge" 0x5a9f_b3e0;
        BR "br xN" 0xd61f_0000;
        RET "ret" 0xd65f_03c0;
    }
    unsigned::<1, 5, 16>, 16 => { SHL "shl vD.4s, vN.4s, #I" 0x4f20_5400; }
    right_shift, 16 => {
        USHR "ushr vD.4s, vN.4s, #I" 0x6f00_0400;
        SSHR "sshr vD.4s, vN.4s, #I" 0x4f00_0400;
    }
    unsigned::<1, 2, 19>, 16 => {
        DUP_LANE "dup vD.4s, vN.s[I]" 0x4e04_0400;
        UMOV "umov wD, vN.s[I]" 0x0e04_3c00;
    }
    lane_in_memory, 16 => {
        LD1_LANE "ld1 {vD.s}[I], [xN]" 0x0d40_8000;
        ST1_LANE "st1 {vD.s}[I], [xN]" 0x0d00_8000;
    }
    byte, 16 => {
        MOVI_BYTES "movi vD.16b, #I" 0x4f00_e400;
        MOVI "movi vD.4s, #I" 0x4f00_0400;
        MOVI_TOP "movi vD.4s, #I, lsl #24" 0x4f00_6400;
    }
    unsigned::<16, 12, 10>, 16 => {
        LDR_Q "ldr qD, [xN, #I]" 0x3dc0_0000;
        STR_Q "str qD, [xN, #I]" 0x3d80_0000;
    }
    unsigned::<8, 12, 10>, 16 => {
        LDR_D "ldr dD, [xN, #I]" 0xfd40_0000;
        STR_D "str dD, [xN, #I]" 0xfd00_0000;
        LDR_X "ldr xD, [xN, #I]" 0xf940_0000;
        STR_X "str xD, [xN, #I]" 0xf900_0000;
    }
    unsigned::<4, 12, 10>, 16 => {
        LDR_S "ldr sD, [xN, #I]" 0xbd40_0000;
        LDR_W "ldr wD, [xN, #I]" 0xb940_0000;
        STR_W "str wD, [xN, #I]" 0xb900_0000;
    }
    unsigned::<2, 12, 10>, 16 => {
        LDRH "ldrh wD, [xN, #I]" 0x7940_0000;
        STRH "strh wD, [xN, #I]" 0x7900_0000;
    }
    unsigned::<1, 12, 10>, 16 => {
        LDRB "ldrb wD, [xN, #I]" 0x3940_0000;
        STRB "strb wD, [xN, #I]" 0x3900_0000;
        ADD_IMMEDIATE "add xD, xN, #I" 0x9100_0000;
        SUB_IMMEDIATE "sub xD, xN, #I" 0xd100_0000;
        CMP_IMMEDIATE "cmp xN, #I" 0xf100_001f;
    }
    unsigned::<4096, 12, 10>, 16 => { ADD_PAGES "add xD, xN, #I/4096, lsl #12" 0x9140_0000; }
    signed::<16, 7, 15>, 10 => {
        LDP_Q "ldp qD, qM, [xN, #I]" 0xad40_0000;
        STP_Q "stp qD, qM, [xN, #I]" 0xad00_0000;
    }
    signed::<8, 7, 15>, 10 => {
        LDP_D "ldp dD, dM, [xN, #I]" 0x6d40_0000;
        STP_D "stp dD, dM, [xN, #I]" 0x6d00_0000;
        LDP_X "ldp xD, xM, [xN, #I]" 0xa940_0000;
        STP_X "stp xD, xM, [xN, #I]" 0xa900_0000;
    }
    unsigned::<1, 6, 10>, 16 => { ADD_X "add xD, xN, xM, lsl #I" 0x8b00_0000; }
    long_left_shift, 16 => { LSL "lsl xD, xN, #I" 0xd340_0000; }
    unsigned::<1, 6, 16>, 16 => { LSR "lsr xD, xN, #I" 0xd340_fc00; }
    run_of_ones, 16 => { AND_IMMEDIATE "and xD, xN, #I" 0x9240_0000; }
    unsigned::<1, 16, 5>, 16 => {
        MOVZ "movz xD, #I" 0xd280_0000;
        MOVN "movn xD, #I" 0x9280_0000;
        MOVK_HIGH "movk xD, #I, lsl #16" 0xf2a0_0000;
    }
    signed::<4, 26, 0>, 16 => { B "b .+I" 0x1400_0000; }
    signed::<4, 19, 5>, 16 => {
        B_EQ "b.eq .+I" 0x5400_0000;
        B_NE "b.ne .+I" 0x5400_0001;
        B_GE "b.ge .+I" 0x5400_000a;
        B_LT "b.lt .+I" 0x5400_000b;
        CBZ "cbz xD, .+I" 0xb400_0000;
        CBNZ "cbnz xD, .+I" 0xb500_0000;
    }
    relative::<1>, 16 => { ADR "adr xD, .+I" 0x1000_0000; }
}
