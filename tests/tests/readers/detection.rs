//! Telling the language from a file's name or its text.

use crate::read;
use std::path::Path;
use tickproof_certificate::Dialect::{Imp, Pgcl, Pw};
use tickproof_readers::{ReadOptions, dialect_of_path};

#[test]
fn by_extension() {
    for (name, dialect) in [("a.PW", Some(Pw)), ("a.Imp", Some(Imp)), ("a.imp.pgcl", Some(Pgcl)), ("imp", None)] {
        assert_eq!(dialect_of_path(Path::new(name)), dialect);
    }
}

#[test]
fn by_content() {
    for (text, dialect) in [
        ("# def f():\nnat := 1; def := {1: 0}", Pw),
        ("proc f() {\n  var a;\n  tick(a)\n}\nf()", Pw),
        ("# a walk\nvar x\n\ndef f():\n  tick x", Imp),
        ("while x > 0:\n  x = x - 1", Imp),
        ("// a walk\nnat x;\nx := x - 1", Pgcl),
        ("const c := true\nskip", Pgcl),
    ] {
        let source = read(text, &ReadOptions::default());
        assert_eq!(source.original().map_or(Pw, |original| original.dialect), dialect, "{text}");
    }
}
