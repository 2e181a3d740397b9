//! LP and MPS files: what they mean, and what is refused.

use std::io::Write;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use spanwright::milp::ModelFormat::{self, Lp, Mps};
use spanwright::milp::{Column, Milp, Row};
use spanwright::{Status, lp};

use crate::oracle::{Program, Tail};
use crate::threads;

fn optimum(text: &str, format: ModelFormat) -> Option<f64> {
    let milp = Milp::parse(text, format).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let report = milp.solve(&threads(1)).unwrap();
    assert!(matches!(report.status, Status::Optimal | Status::Infeasible), "{text}");
    report.objective
}

#[test]
fn a_written_model_is_read_back_with_its_optimum() {
    for seed in 0..150 {
        let program = Program::random(&mut Xoshiro256PlusPlus::seed_from_u64(seed), Tail::None);
        let mut model = lp::Model::default();
        model.add_constant(-2.5);
        for (&cost, &(lower, upper)) in program.costs.iter().zip(&program.ranges) {
            model.add_column(Column::integer(cost, lower, upper));
        }
        for (row, lower, upper) in &program.rows {
            model.add_row(Row::between(row.iter().copied().enumerate(), *lower, *upper));
        }
        let expected = Some(program.optimum() - 2.5).filter(|value| value.is_finite());
        for &format in ModelFormat::ALL {
            let mut text = Vec::new();
            model.write(format, ["a comment".into()], &mut text).unwrap();
            assert_eq!(optimum(str::from_utf8(&text).unwrap(), format), expected, "seed {seed}");
        }
    }
}

#[test]
fn each_form_of_the_lp_format_has_its_meaning() {
    for (text, expected) in [
        ("\\* name *\\\nMAXIMIZE\n obj: 2x+3 y - -1\nSUBJECT TO\n c: x + y + 1 =< 5\nEND", 13.0),
        ("max\n x\nst\n 2 x\n + x <= 1e1\ngeneral\n x\nend", 3.0),
        ("min\n x[1,2]\ns.t.\n r: -4 <= x[1,2] <= 8\nbounds\n x[1,2] free\nend", -4.0),
        ("min\n x - y\nst\nbounds\n -inf <= y <= -2\n x >= -1e30\n 3 <= x\nend", 5.0),
        ("max\n 2e1e + z\nst\n c: 5 >= z\nbinary\n e\nsemi-continuous\nsos\nend", 25.0),
        ("min\n obj:\nst\n max: x = 2 d: y >= 1\nlazy constraints\n x - y >= 0\nend", 0.0),
        ("max\n x + y\nst\n 0 <= 1\nbounds\n x = 2.5\n y <= 7\nbinaries\n y\nend", 3.5),
    ] {
        assert_eq!(optimum(text, Lp), Some(expected), "{text}");
    }
}

/// Minimises `x` under the one row `r`, which has the type `kind`.
fn mps(head: &str, kind: &str, rest: &str) -> String {
    format!("{head}NAME a b\nROWS\n N c\n {kind} r\nCOLUMNS\n x c 1 r 1\n{rest}\nENDATA\n")
}

#[test]
fn each_form_of_mps_has_its_meaning() {
    let marked = " M 'MARKER' 'INTORG'\n y c -1\n M 'MARKER' 'INTEND'";
    for (text, expected) in [
        (mps("", "G", "RHS\nRHS r 1.5D1 c 4"), 11.0),
        (mps("OBJSENSE\n MAX\n", "L", "RHS\n r 6"), 6.0),
        (mps("OBJSENSE MAXIMIZE\n", "G", "RHS\n s r 6\nRANGES\n s r -2"), 8.0),
        (mps("*SENSE:Maximize\n", "E", "RHS\n s r 6\nRANGES\n s r 2"), 8.0),
        (mps("", "E", "RHS\n s r 6\nRANGES\n s r -2"), 4.0),
        (mps("", "L", "RHS\n s r 6\nRANGES\n s r 9\nBOUNDS\n FR b x"), -3.0),
        (mps("", "G", "RHS\n s r -2.5\nBOUNDS\n MI x\n UI x -1"), -2.0),
        (mps("", "G", "RHS\n s r 0.5\nBOUNDS\n BV b x"), 1.0),
        (mps("", "N", "BOUNDS\n FX b x 3"), 3.0),
        (mps("", "G", marked), -1.0),
        (mps("", "G", &format!("{marked}\nBOUNDS\n UP b y 4.5")), -4.0),
    ] {
        assert_eq!(optimum(&text, Mps), Some(expected), "{text}");
    }
    let milp = Milp::parse(&mps("", "G", marked), Mps).unwrap();
    assert_eq!(milp.notes(), ["took 1 integer column with no entry in BOUNDS as binary"]);
    assert_eq!(milp.name(1), Some("y"));
}

#[test]
fn what_is_not_understood_is_refused_by_name() {
    let lp = |rest: &str| (format!("min\n x\nst\n{rest}\nend"), Lp);
    let mps = |rest: &str| (mps("", "G", rest), Mps);
    for ((text, format), cause) in [
        (lp("c: x + [ x ^ 2 ] <= 4"), "line 4: quadratic terms"),
        (lp("c: b = 1 -> x >= 2"), "indicator rows"),
        (lp("sos\n s: S1:: x:1 y:2"), "special ordered sets"),
        (lp("semi-continuous\n x"), "semi-continuous columns"),
        (lp("c: x >= 1,5"), "no name or number begins with \",\""),
        (lp("c: x >= 2 y\n - z <= 3"), "the end of the line"),
        (lp("c: x y >= 2"), "expected a sign"),
        (lp("c: x + bin >= 2\ngeneral\n bin"), "a column and a heading"),
        (lp("bounds\n x <= -1"), "state its lower bound"),
        (lp("c: 1e999 x >= 1"), "the coefficient inf for x"),
        (("min\n x\nst\n x >= 1".into(), Lp), "the file ends"),
        (mps("QUADOBJ\n x x 2"), "quadratic terms"),
        (mps("SOS\n S1 SOS s 1"), "special ordered sets"),
        (mps("BOUNDS\n SC b x 4"), "semi-continuous columns"),
        (mps("RHS\n s r 1,5"), "line 8: \"1,5\" is no number"),
        (mps("RHS\n s q 1"), "no row named q"),
        (mps("RHS\n s r 1\n t c 2"), "the sets s and t"),
        (mps(" x r 2"), "two coefficients"),
        (mps(" my x r 2"), "names must not have spaces"),
        (mps("BOUNDS\n UP b x 1\n UP b x 2"), "two values for one bound"),
        (mps("BOUNDS\n UP b y 1"), "no column named y"),
        (mps("BOUNDS\n UP b x -1"), "state its lower bound"),
        (("ROWS\n N c\n".into(), Mps), "ends before ENDATA"),
    ] {
        let error = Milp::parse(&text, format).expect_err(&text);
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_file_s_name_gives_its_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Model.LP.gz");
    let file = std::fs::File::create(&path).unwrap();
    let mut packer = flate2::write::GzEncoder::new(file, flate2::Compression::fast());
    packer.write_all(b"max\n caf\xe9 + caf\xe8\nst\n caf\xe9 + caf\xe8 <= 2\nend\n").unwrap();
    packer.finish().unwrap();
    let milp = Milp::read(&path).unwrap();
    assert_eq!((milp.name(0), milp.column_count(), milp.row_count()), (Some("café"), 2, 1));
    for (name, cause) in [("model.txt", "must end in .lp"), ("absent.mps", "cannot be read")] {
        assert!(Milp::read(folder.path().join(name)).unwrap_err().to_string().contains(cause));
    }
}
