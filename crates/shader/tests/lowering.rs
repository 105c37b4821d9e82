//! What lowering makes of the routines in `lowering/`. A file's comments list operations that must come in that order, after
//! `has:`, and that must not, after `lacks:`.

use std::fs;

use tilegl_shader::Routine;
use tilegl_shader::ir::Function;

#[test]
fn each_file_lowers_as_it_says() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lowering")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        let function: Function = text.parse().unwrap();
        assert!(function.verify().is_ok(), "{text}");
        let listing = Routine::listing(&function, 16);
        let occur = |label: &str| {
            let wanted = text.lines().find_map(|line| line.strip_prefix(label)).expect("each file has both lists");
            let mut words = listing.split_whitespace();
            wanted.split_whitespace().all(|op| words.any(|word| word == op))
        };
        assert!(occur("; has:") && !occur("; lacks:"), "{text}\nbecame\n{listing}");
    }
}
