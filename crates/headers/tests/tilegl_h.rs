//! The committed `tilegl.h` is what cbindgen writes now.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_not_stale() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut fresh = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/abi/offscreen.rs"))
        .generate()
        .unwrap()
        .write(&mut fresh);
    let path = root.join("include/tilegl.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, &fresh).unwrap();
    }
    assert!(fs::read(path).unwrap() == fresh, "run UPDATE_HEADER=1 cargo test -p tilegl-headers");
}
