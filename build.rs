//! Generates the C boundary from Khronos's registry and the methods of `Context`.

#[path = "src/abi/generator/enums.rs"]
mod enums;
#[path = "src/abi/generator/methods.rs"]
mod methods;
#[path = "src/abi/generator/offers.rs"]
mod offers;
#[path = "src/abi/generator/pattern.rs"]
mod pattern;
#[path = "src/abi/generator/registry.rs"]
mod registry;
#[path = "src/abi/generator/rules.rs"]
mod rules;
#[path = "src/abi/generator/shims.rs"]
mod shims;
#[path = "src/abi/generator/twins.rs"]
mod twins;
#[path = "src/abi/generator/unregistered.rs"]
mod unregistered;
#[path = "src/abi/generator/window_enums.rs"]
mod window_enums;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=src/gl");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libGL.so.1,-Bsymbolic,-z,nodelete,-rpath,$ORIGIN");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut registry = registry::Registry::load();
    let mut methods = methods::scan(Path::new("src/gl"));
    twins::add(&mut registry, &mut methods);
    for (name, text) in [
        ("enums.rs", enums::generate(&registry)),
        ("extensions.rs", offers::generate(&registry)),
        ("shims.rs", shims::generate(&registry, &methods) + &unregistered::generate(&registry)),
        ("egl_enums.rs", window_enums::generate(khronos_api::EGL_XML)),
        ("glx_enums.rs", window_enums::generate(khronos_api::GLX_XML)),
    ] {
        fs::write(out.join(name), text).expect("OUT_DIR is writable");
    }
}
