//! Files as people save them give the clean file's result, or a message that names the cause.

use crate::{WALK_CERTIFICATE, walk};
use tickproof_tests::Sandbox;

const PW: &str = "// café\nwhile (x >= 1) {\n  tick(2 * 1);\n  x := x - 1\n}\n";
const IMP: &str = "# café\ndef f():\n    while x >= 1:\n        tick 2 * 1\n        x = x - 1\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("mark", marked.clone().into()),
        ("utf16le", utf16(&marked, u16::to_le_bytes)),
        ("utf16be", utf16(&marked, u16::to_be_bytes)),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("unended", text.trim_end().into()),
    ]
}

#[test]
fn every_way_of_saving_a_program_gives_the_same_bound_and_a_sound_archive() {
    for (extension, text) in [("pw", PW), ("imp", IMP)] {
        let (sandbox, mut variants) = (Sandbox::default(), encodings(text));
        variants.push(("latin1", latin1(text)));
        variants.push(("spaces", text.replace(' ', "\u{a0}").into()));
        variants.push(("pasted", text.replace(">=", "≥").replace('-', "−").replace('*', "·").into()));
        for (name, bytes) in &variants {
            sandbox.write(&format!("in/{name}.{extension}"), bytes);
        }
        sandbox.write(&format!("in/UPPER.{}", extension.to_uppercase()), text);
        sandbox.write(&format!("in/путь 路.{extension}"), text);
        sandbox.write("in/bare", text);
        let lines = sandbox.run("tickproof analyze in/* --json --at x=5").exits(0).json();
        assert_eq!(lines.len(), variants.len() + 3);
        for line in lines {
            assert_eq!([&line["bound"], &line["values"][0]["upper"]], ["2*max(0, x)", "10"], "{line}");
        }
        sandbox.succeed("tickproof archive in/* -o out && tickproof-check out && cd out && sha256sum -c SHA256SUMS");
        assert_eq!(sandbox.files("out/sources"), sandbox.files("in"));
    }
}

#[test]
fn an_error_has_the_same_place_however_the_file_is_saved() {
    let sandbox = Sandbox::default();
    for (name, bytes) in encodings(&PW.replace("x - 1", "x - ?")) {
        sandbox.write(name, bytes);
        sandbox
            .run(&format!("tickproof analyze {name}"))
            .exits(2)
            .says(&format!("{name}:4:12"))
            .says("4 |   x := x - ?");
    }
}

#[test]
fn names_need_not_be_ascii() {
    let sandbox = Sandbox::default();
    sandbox.write("a.pw", PW.replace('x', "größe"));
    sandbox.run("tickproof analyze a.pw --at größe=2").exits(0).says("2·⟨größe⟩").says("at most 4");
}

#[test]
fn what_cannot_be_decoded_safely_is_named() {
    let sandbox = Sandbox::default();
    sandbox.write("code_page.pw", latin1("skip;\ncafé := 1"));
    sandbox.write("binary.pw", [0x7f, b'E', b'L', b'F', 0, 0, 0, 0]);
    sandbox.run("tickproof analyze code_page.pw").exits(2).says("code_page.pw:2:4").says("UTF-8");
    sandbox.run("tickproof analyze binary.pw").exits(2).says("binary.pw:1:1");
    sandbox.write("unmarked.pw", utf16("tick(1)", u16::to_le_bytes));
    sandbox.run("tickproof analyze unmarked.pw").exits(2).says("save the file as UTF-8");
}

#[test]
fn a_certificate_survives_other_json_tools() {
    let sandbox = walk();
    // `Value` sorts the keys.
    let rewritten = format!("{:#}", WALK_CERTIFICATE.parse::<serde_json::Value>().unwrap());
    let explained = sandbox.succeed("tickproof explain walk.json");
    for (name, bytes) in encodings(&rewritten) {
        sandbox.write(&format!("{name}/walk.json"), bytes);
        sandbox.succeed(&format!("tickproof-check {name}/walk.json --program walk.pw"));
        assert_eq!(sandbox.succeed(&format!("tickproof explain {name}/walk.json")), explained);
    }
}
