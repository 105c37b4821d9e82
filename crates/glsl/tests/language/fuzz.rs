//! Seeded mutations of valid text must give a log or sound IR, and never panic. `FUZZ_ROUNDS` makes a run longer.

use tilegl_glsl::assembly::{Target, assemble};

use super::*;

const SHADERS: [(Stage, &str); 4] = [
    (Stage::Fragment, include_str!("seeds/flow.frag")),
    (Stage::Vertex, include_str!("seeds/state.vert")),
    (Stage::Geometry, include_str!("seeds/streams.geom")),
    (Stage::TessControl, include_str!("seeds/patch.tesc")),
];
const PROGRAMS: [(Target, &str); 2] =
    [(Target::Vertex, include_str!("seeds/skin.vp")), (Target::Fragment, include_str!("seeds/fog.fp"))];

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
            let (at, mut other) = (self.below(pieces.len()), self.below(pieces.len()));
            let class = |piece: &[u8]| (piece.first().map(is_word), piece.first().map(u8::is_ascii_digit));
            while class(&pieces[other]) != class(&pieces[at]) {
                other = (other + 1) % pieces.len();
            }
            match self.below(10) {
                0 => pieces[at] = vec![self.below(256) as u8],
                1 => drop(pieces.drain(at..pieces.len().min(at + 1 + self.below(8)))),
                2..=4 if let Some(end) = pieces[at..].iter_mut().find(|piece| *piece == b"\n") => {
                    end.extend(lines[self.below(lines.len())].bytes())
                }
                _ => pieces[at] = pieces[other].clone(),
            }
        }
        pieces.concat()
    }
}

/// `accepts` checks one mutation of one seed, and says whether it was valid.
fn fuzz<T: Copy>(seeds: &[(T, &str)], accepts: fn(T, &[u8]) -> bool) {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let mut random = Random(rounds as u64);
    for &(kind, seed) in seeds {
        assert!(accepts(kind, seed.as_bytes()), "{seed}");
        let valid = (0..rounds).filter(|_| {
            let text = random.mutate(seed);
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| accepts(kind, &text)));
            outcome.unwrap_or_else(|_| panic!("on\n{}", String::from_utf8_lossy(&text)))
        });
        assert!((rounds / 50..rounds).contains(&valid.count()));
    }
}

#[test]
fn mutated_shaders() {
    fuzz(&SHADERS, |stage, text| {
        let settings = LinkSettings { separable: true, ..LinkSettings::default() };
        let outcome = compile(stage, text).and_then(|unit| tilegl_glsl::link(&[&unit], &settings));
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
    fuzz(&PROGRAMS, |target, text| {
        let outcome = assemble(target, text);
        match &outcome {
            Ok(assembled) => assert_eq!(assembled.shader.function.verify(), Ok(())),
            Err(error) => assert!(error.position <= text.len()),
        }
        outcome.is_ok()
    });
}
