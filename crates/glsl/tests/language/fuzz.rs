//! Seeded mutations of valid text must give a log or sound IR, and never panic.
//!
//! `FUZZ_SECONDS` makes a run long, `FUZZ_SEED` makes it different, and `FUZZ_CORPUS` names a directory of more text.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Instant;
use std::{env, fs};

use tilegl_glsl::assembly::{Target, assemble};

use super::*;

const SHADERS: [(Stage, &str); 12] = [
    (Stage::Compute, include_str!("seeds/memory.comp")),
    (Stage::Vertex, include_str!("seeds/layouts.vert")),
    (Stage::Fragment, include_str!("seeds/flow.frag")),
    (Stage::Vertex, include_str!("seeds/state.vert")),
    (Stage::Geometry, include_str!("seeds/streams.geom")),
    (Stage::TessControl, include_str!("seeds/patch.tesc")),
    (Stage::Fragment, include_str!("seeds/es100.frag")),
    (Stage::Fragment, include_str!("seeds/es300.frag")),
    (Stage::Geometry, include_str!("seeds/es310.geom")),
    (Stage::TessControl, include_str!("seeds/es320.tesc")),
    (Stage::Compute, include_str!("seeds/longs.comp")),
    (Stage::Fragment, include_str!("seeds/shader4.frag")),
];
const PROGRAMS: [(Target, &str); 2] =
    [(Target::Vertex, include_str!("seeds/skin.vp")), (Target::Fragment, include_str!("seeds/fog.fp"))];

const ROUNDS: usize = 6000;
const EDGES: [&str; 10] =
    ["0", "-1", "31", "32", "65536", "2147483647", "2147483648", "4294967295u", "99999999999", "1e39"];

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    /// Swaps words for words and copies whole lines most often, since those tend to get past the parser.
    fn mutate(&mut self, text: &str) -> Vec<u8> {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let mut pieces: Vec<_> =
            text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)).map(<[u8]>::to_vec).collect();
        let lines: Vec<_> = text.lines().collect();
        for _ in 0..=self.below(3) {
            if pieces.is_empty() {
                break;
            }
            let (at, mut other) = (self.below(pieces.len()), self.below(pieces.len()));
            let class = |piece: &[u8]| (piece.first().map(is_word), piece.first().map(u8::is_ascii_digit));
            while class(&pieces[other]) != class(&pieces[at]) {
                other = (other + 1) % pieces.len();
            }
            match self.below(12) {
                0 => pieces[at] = vec![self.below(256) as u8],
                1 => drop(pieces.drain(at..pieces.len().min(at + 1 + self.below(8)))),
                2..=4 => {
                    let end = pieces[at..].iter_mut().find(|piece| *piece == b"\n");
                    end.into_iter().for_each(|end| end.extend(lines[self.below(lines.len())].bytes()));
                }
                5 | 6 => {
                    let number = pieces[at..].iter_mut().find(|piece| class(piece).1 == Some(true));
                    number.into_iter().for_each(|number| *number = EDGES[self.below(EDGES.len())].into());
                }
                _ => pieces[at] = pieces[other].clone(),
            }
        }
        pieces.concat()
    }
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|text| text.parse().unwrap())
}

/// Adds the files under `path` that `kind_of` knows, by their extension and their text.
fn read_corpus<T>(path: &Path, kind_of: fn(&str, &str) -> Option<T>, seeds: &mut Vec<(T, String)>) {
    if let Ok(entries) = fs::read_dir(path) {
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.iter().for_each(|path| read_corpus(path, kind_of, seeds));
    } else if let (Some(extension), Ok(text)) = (path.extension(), fs::read_to_string(path)) {
        let kind = kind_of(&extension.to_string_lossy(), &text).filter(|_| text.lines().count() > 2);
        seeds.extend(kind.map(|kind| (kind, text)));
    }
}

/// `accepts` checks one mutation of one seed, and says whether it was valid.
fn fuzz<T: Copy>(own: &[(T, &str)], kind_of: fn(&str, &str) -> Option<T>, accepts: fn(T, &[u8]) -> bool) {
    own.iter().for_each(|&(kind, seed)| assert!(accepts(kind, seed.as_bytes()), "{seed}"));
    let mut seeds: Vec<_> = own.iter().map(|&(kind, seed)| (kind, seed.to_owned())).collect();
    env::var_os("FUZZ_CORPUS").iter().for_each(|path| read_corpus(Path::new(path), kind_of, &mut seeds));
    let (mut random, seconds) = (Random(setting("FUZZ_SEED").unwrap_or(1)), setting("FUZZ_SECONDS"));
    let (start, mut rounds, mut valid, mut findings) = (Instant::now(), 0, 0, BTreeMap::new());
    while seconds.map_or(rounds < ROUNDS, |seconds| start.elapsed().as_secs() < seconds) {
        let (kind, seed) = &seeds[random.below(if rounds % 3 == 0 { own.len() } else { seeds.len() })];
        let text = random.mutate(seed);
        match catch_unwind(AssertUnwindSafe(|| accepts(*kind, &text))) {
            Ok(is_valid) => valid += usize::from(is_valid),
            Err(panic) => {
                let message = panic.downcast_ref().cloned().or(panic.downcast_ref::<&str>().map(|it| it.to_string()));
                findings.entry(message).or_insert(text);
            }
        }
        rounds += 1;
    }
    findings.iter().for_each(|(message, text)| println!("{message:?} on\n{}", String::from_utf8_lossy(text)));
    println!("{rounds} mutations of {} texts, of which {valid} were valid; {} findings", seeds.len(), findings.len());
    assert!(findings.is_empty() && (rounds / 50..rounds).contains(&valid));
}

#[test]
fn mutated_shaders() {
    let stage_of = |extension: &str, _: &str| {
        ["vert", "tesc", "tese", "geom", "frag", "comp"]
            .iter()
            .position(|&known| known == extension)
            .map(|at| Stage::ALL[at])
    };
    fuzz(&SHADERS, stage_of, |stage, text| {
        let settings = LinkSettings { separable: true, ..LinkSettings::default() };
        let includes = strings(&[("/lib/a", "#include \"b\"\n"), ("/lib/b", "const int seven = 7;")], &["/lib"]);
        let outcome = tilegl_glsl::compile_including(stage, text, Profile::Compatibility.into(), &includes)
            .and_then(|unit| tilegl_glsl::link(&[&unit], &settings));
        match &outcome {
            Ok(program) => {
                assert_eq!(program.stages[stage as usize].as_ref().unwrap().shader.function.verify(), Ok(()))
            }
            Err(log) => assert!(log.contains("error: ")),
        }
        outcome.is_ok()
    });
}

#[test]
fn mutated_assembly() {
    let target_of =
        |_: &str, text: &str| PROGRAMS.iter().find(|(_, seed)| text.starts_with(&seed[..10])).map(|it| it.0);
    fuzz(&PROGRAMS, target_of, |target, text| {
        let outcome = assemble(target, text);
        match &outcome {
            Ok(assembled) => assert_eq!(assembled.shader.function.verify(), Ok(())),
            Err(error) => assert!(error.position <= text.len()),
        }
        outcome.is_ok()
    });
}
