//! Clearing the vector registers. They keep the last limbs that a kernel worked on, and the last
//! bytes that `memcpy` moved, for as long as nothing else needs them. A core dump has them all.

/// Sets every vector register to zero.
#[cfg(x86)]
pub fn clear_vector_registers() {
    use std::arch::asm;

    // SAFETY: each instruction is used only on a CPU that has it, and writes only registers that
    // this calling convention lets a callee change.
    unsafe {
        if is_x86_feature_detected!("avx512f") {
            asm!(
                ".irp n, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31",
                r"vpxord zmm\n, zmm\n, zmm\n",
                ".endr",
                clobber_abi("sysv64"),
            );
        }
        if is_x86_feature_detected!("avx") {
            asm!("vzeroall", clobber_abi("sysv64"));
        } else {
            asm!(
                ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
                r"pxor xmm\n, xmm\n",
                ".endr",
                clobber_abi("sysv64"),
            );
        }
    }
}

/// Sets every vector register to zero.
#[cfg(arm)]
pub fn clear_vector_registers() {
    // SAFETY: it writes only registers that are declared as changed. The compiler keeps the halves
    // of v8 to v15 that a callee must.
    unsafe {
        std::arch::asm!(
            ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15",
            r"movi v\n\().2d, #0",
            ".endr",
            ".irp n, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31",
            r"movi v\n\().2d, #0",
            ".endr",
            clobber_abi("C"),
        );
    }
}

/// This build has no code for the CPU's registers.
#[cfg(not(any(x86, arm)))]
pub fn clear_vector_registers() {}
