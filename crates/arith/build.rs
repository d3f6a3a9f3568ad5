//! Sets some `cfg` names that are not built in.
//!
//! - `unoptimised`: the optimiser is off.
//! - `x86`, `arm` and `wasm`: the vector instructions of x86-64, of NEON or of WebAssembly may be
//!   used.
//! - `lanes`: any of those.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has = |name: &str, value: &str| {
        env::var(name).is_ok_and(|found| found.split(',').any(|one| one == value))
    };
    let wanted = env::var_os("CARGO_CFG_PRIMELAB_NO_VECTOR").is_none();
    let is_for = |architecture: &str| wanted && has("CARGO_CFG_TARGET_ARCH", architecture);
    let x86 = is_for("x86_64");
    let arm = is_for("aarch64") && has("CARGO_CFG_TARGET_ENDIAN", "little");
    // An engine refuses a whole module that has one instruction which it lacks, so this cannot be
    // left to run time.
    let wasm = is_for("wasm32") && has("CARGO_CFG_TARGET_FEATURE", "simd128");
    for (name, holds) in [
        ("unoptimised", has("OPT_LEVEL", "0")),
        ("x86", x86),
        ("arm", arm),
        ("wasm", wasm),
        ("lanes", x86 || arm || wasm),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if holds {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
