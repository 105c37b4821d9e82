use tilegl_glsl::assembly::{Target, assemble};
use tilegl_glsl::state_var::{MatrixName, StateVar};
use tilegl_interface::{Host, Inliner, Request};
use tilegl_shader::{Builder, Int};

/// Collects the outputs of a program that reads nothing.
struct Outputs<'b>(&'b Builder, Vec<f32>);

impl<'b> Host<'b> for Outputs<'b> {
    fn answer(&mut self, request: Request<Int<'b>>) -> [Int<'b>; 4] {
        if let Request::Output { value, .. } = request {
            self.1.push(value.as_float().constant().unwrap());
        }
        [self.0.int(0); 4]
    }
}

fn run(body: &str) -> Vec<f32> {
    let assembled =
        assemble(Target::Vertex, format!("!!ARBvp1.0 OUTPUT o = result.position; {body} END").as_bytes()).unwrap();
    let builder = Builder::new();
    let mut outputs = Outputs(&builder, Vec::new());
    Inliner::new(&builder, &assembled.shader).run(&mut outputs);
    outputs.1
}

#[test]
fn instructions_compute() {
    assert_eq!(run("MAD o, {1, 2}, -2, {1, 2, 3, 4}.wzyx;"), [2.0, -1.0, 2.0, -1.0]);
    assert_eq!(run("SWZ o, {1, 2, 3, 4}, -z, 0, -1, x;"), [-3.0, 0.0, -1.0, 1.0]);
    assert_eq!(run("LIT o, {0.5, 0.25, 0, 2};"), [1.0, 0.5, 0.0625, 1.0]);
    assert_eq!(run("LOG o.xy, {-12}.x;"), [3.0, 1.5]);
    assert_eq!(run("TEMP t; MOV t, {1, 2, 3, 4}; MOV t.xy, t.yxzw; DPH o.x, t, {1, 10, 100, 1e3};"), [1312.0]);
    assert_eq!(run("ADDRESS a; PARAM p[] = {1, 2, 3}; ARL a.x, {-0.5}.x; MOV o.x, p[a.x + 2];"), [2.0]);
}

#[test]
fn a_row_is_a_column_of_the_transpose() {
    let text = b"!!ARBvp1.0 PARAM m[] = { state.matrix.mvp.inverse.row[1..2] }; MOV result.color, m[1]; END";
    let expected =
        StateVar::Matrix { matrix: MatrixName::ModelViewProjection, inverse: true, transpose: true, column: 2 };
    assert_eq!(assemble(Target::Vertex, text).unwrap().state.vars(), [expected]);
}

#[test]
fn errors_give_their_position() {
    for (before, rest, cause) in [
        ("MOV result.color, ", "missing; END", "not declared"),
        ("MOV result.color.", "yx, 1; END", "write mask"),
        ("TEMP ", "MUL_SAT; END", "cannot be a name"),
        ("OPTION ARB_fog_exp; OPTION ", "ARB_fog_linear; END", "contradicts"),
        ("TEMP t; TEX t, t, texture, 2D; TEX t, t, texture[0], ", "3D; END", "two different targets"),
        ("TEMP t; # no end\n", "", "no `END`"),
    ] {
        let error = assemble(Target::Fragment, format!("!!ARBfp1.0 {before}{rest}").as_bytes()).unwrap_err();
        assert!(error.message.contains(cause), "{error:?}");
        assert_eq!(error.position, 11 + before.len(), "{error:?}");
    }
}

#[test]
fn an_attribute_cannot_be_bound_under_both_its_names() {
    let bind = |name: &str, index: u32| {
        let text = format!("!!ARBvp1.0 ADD result.color, vertex.{name}, vertex.attrib[{index}]; END");
        assemble(Target::Vertex, text.as_bytes()).map_err(|error| error.message)
    };
    for (name, index) in [("position", 0), ("normal", 2), ("color.secondary", 4), ("texcoord[7]", 15)] {
        assert!(bind(name, index).unwrap_err().contains("aliases"), "{name}");
        assert_eq!(bind(name, 1).err(), None);
    }
}
