//! The floating-point mode that the IR's arithmetic assumes.

/// Rounds to nearest, keeps denormals and traps on nothing, until it is dropped. Then the thread has its own mode back.
pub struct DefaultFloatMode {
    host: Option<u32>,
}

impl DefaultFloatMode {
    #[inline]
    pub fn enter() -> DefaultFloatMode {
        let host = Some(register::read()).filter(|mode| mode & register::CONTROL_BITS != register::DEFAULT);
        if host.is_some() {
            register::write(register::DEFAULT);
        }
        DefaultFloatMode { host }
    }
}

impl Drop for DefaultFloatMode {
    #[inline]
    fn drop(&mut self) {
        if let Some(host) = self.host {
            register::write(host);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub const CONTROL_BITS: u32 = 0xffc0;
    pub const DEFAULT: u32 = 0x1f80;

    #[inline]
    pub fn read() -> u32 {
        let mut mode = 0;
        // SAFETY: it writes four bytes to a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
        mode
    }

    #[inline]
    pub fn write(mode: u32) {
        // SAFETY: the mode is either Rust's own or, on the way out, the one that the thread came in with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub const CONTROL_BITS: u32 = u32::MAX;
    pub const DEFAULT: u32 = 0;

    pub fn read() -> u32 {
        let mode: u64;
        // SAFETY: it reads a register.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
        mode as u32
    }

    pub fn write(mode: u32) {
        // SAFETY: the mode is either Rust's own or, on the way out, the one that the thread came in with.
        unsafe { asm!("msr fpcr, {}", in(reg) u64::from(mode), options(nostack)) };
    }
}
