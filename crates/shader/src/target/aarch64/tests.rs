use std::fmt::Write;
use std::process::Command;

use super::encode::encode;
use super::opcodes::ALL;

const REGISTERS: [[u8; 3]; 3] = [[0, 1, 2], [21, 10, 29], [30, 27, 5]];

fn run(tool: &str, arguments: &[&str]) -> String {
    let output =
        Command::new(format!("aarch64-linux-gnu-{tool}")).args(arguments).output().expect("binutils is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into()
}

/// What the disassembler makes of some assembly, line by line.
fn read_back(source: &str, name: &str) -> Vec<String> {
    let [text, object] =
        ["s", "o"].map(|end| format!("{}/tilegl-{}-{name}.{end}", std::env::temp_dir().display(), std::process::id()));
    std::fs::write(&text, source).unwrap();
    run("as", &["-march=armv8-a", "-o", &object, &text]);
    let listing = run("objdump", &["-d", &object]);
    [text, object].iter().for_each(|file| std::fs::remove_file(file).unwrap());
    listing.lines().skip_while(|line| !line.contains("<.text>:")).skip(1).map(String::from).collect()
}

#[test]
#[ignore = "it needs binutils for AArch64: `make test-aarch64` runs it"]
fn a_disassembler_reads_each_encoding_as_its_text() {
    let powers = (0..31).map(|bit| 1 << bit);
    let immediates: Vec<i32> = powers.flat_map(|power: i32| [power, power - 1, -power, power / 4 * 3]).collect();
    let (mut ours, mut meant) = (String::new(), String::new());
    for &(text, opcode) in ALL {
        let before = meant.len();
        for (&immediate, registers) in immediates.iter().zip(REGISTERS.iter().cycle()) {
            let used: [u8; 3] =
                std::array::from_fn(|index| if text.contains(['D', 'N', 'M'][index]) { registers[index] } else { 0 });
            let Some(word) = encode(opcode, used, immediate) else { continue };
            let [d, n, m] = used.map(i32::from);
            let fields = [("N+1", n + 1), ("N+3", n + 3), ("D", d), ("N", n), ("M", m), ("I", immediate)];
            let line =
                fields.iter().fold(text.to_string(), |line, (name, value)| line.replace(name, &value.to_string()));
            writeln!(meant, "{line}").and(writeln!(ours, ".inst {word:#x}")).unwrap();
        }
        assert!(meant.len() > before, "`{text}` was never tried");
    }
    let [ours, meant] = [read_back(&ours, "ours"), read_back(&meant, "meant")];
    assert!(ours.len() == meant.len() && ours.len() > ALL.len());
    assert_eq!(Vec::from_iter(ours.iter().zip(&meant).filter(|(ours, meant)| ours != meant)), []);
}
