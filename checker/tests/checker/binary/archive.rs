use super::{Folder, PROGRAM};
use crate::notation::{certificate, edited};
use crate::rules::loops::COUNTDOWN;
use insta::assert_snapshot;
use sha2::{Digest, Sha256};
use std::fs;
use tickproof_certificate::{Certificate, Dialect, Original};

const FILES: [&str; 3] = ["README.md", "certificates/a/b.pw.json", "sources/a/b.pw"];

impl Folder {
    /// A folder with an archive in `out`.
    fn with_archive() -> Self {
        let folder = Folder::new();
        for (name, contents) in FILES.iter().zip(["Read me", &certificate(COUNTDOWN).to_json(), PROGRAM]) {
            folder.write(&format!("out/{name}"), contents);
        }
        folder.seal(&FILES);
        folder
    }

    fn seal(&self, names: &[&str]) {
        let sum = |name| Sha256::digest(fs::read(self.path("out").join(name)).unwrap());
        self.write("out/SHA256SUMS", names.iter().map(|name| format!("{:x}  {name}\n", sum(name))).collect::<String>());
    }

    fn edit_manifest(&self, edit: impl Fn(String) -> String) {
        self.write("out/SHA256SUMS", edit(fs::read_to_string(self.path("out/SHA256SUMS")).unwrap()));
    }
}

/// The verdict on a fresh archive after a change, without the theorem.
fn after(what: &str, change: impl Fn(&Folder)) -> String {
    let folder = Folder::with_archive();
    change(&folder);
    let output = folder.run(&["out"]);
    let kept = output.lines().filter(|line| line.starts_with(['!', 'e']) || *line == "out: accepted");
    format!("# {what}\n{}\n", kept.collect::<Vec<_>>().join("\n"))
}

#[test]
fn accepts_an_intact_archive() {
    let folder = Folder::with_archive();
    assert_snapshot!("intact", folder.run(&["out"]) + &folder.run(&["out", "--json"]));
    assert!(folder.run(&["absent", "out"]).contains("out: accepted"));
}

#[test]
fn reads_the_forms_of_sha256sum() {
    let folder = Folder::with_archive();
    folder.edit_manifest(|sums| sums[..64].to_uppercase() + &sums[64..].replace("  ", " *./").replace('\n', "\r\n"));
    assert_eq!(folder.status(&["out"]), 0);
}

#[test]
fn names_each_flaw() {
    let resealed = |name: &'static str, contents: String| {
        move |folder: &Folder| {
            folder.write(&format!("out/{name}"), &contents);
            folder.seal(&FILES);
        }
    };
    let without = |name: &'static str| {
        move |folder: &Folder| {
            fs::remove_file(folder.path("out").join(name)).unwrap();
            folder.seal(&FILES.into_iter().filter(|file| *file != name).collect::<Vec<_>>());
        }
    };
    let verdicts = [
        after("a changed file", |folder| folder.write("out/README.md", "Read you")),
        after("a changed source", |folder| folder.write("out/sources/a/b.pw", "skip")),
        after("a missing file and an unlisted one", |folder| {
            fs::remove_file(folder.path("out/README.md")).unwrap();
            folder.write("out/reports/.hidden", "");
        }),
        after("another source", resealed(FILES[2], "skip".into())),
        after(
            "a false claim",
            resealed(FILES[1], certificate(&edited(COUNTDOWN, &[("bound ⟨x⟩", "bound 0")])).to_json()),
        ),
        after("no source", without(FILES[2])),
        after("no certificate", without(FILES[1])),
        after("an empty manifest", |folder| folder.seal(&[])),
        after("no manifest", |folder| fs::remove_file(folder.path("out/SHA256SUMS")).unwrap()),
        after("a malformed line", |folder| folder.edit_manifest(|sums| sums + "0123  short\n")),
        after("a file listed twice", |folder| folder.seal(&[&FILES[..], &FILES[..1]].concat())),
        after("an entry above the folder", |folder| {
            folder.seal(&[&FILES[..], &["sources/../../countdown.json"]].concat())
        }),
        after("an absolute entry", |folder| folder.edit_manifest(|sums| sums.replace("README.md", "/README.md"))),
    ];
    assert_snapshot!("flaws", verdicts.join("\n"));
}

#[cfg(unix)]
#[test]
fn follows_no_symbolic_link() {
    let linked = |name: &'static str| {
        move |folder: &Folder| {
            fs::rename(folder.path("out").join(name), folder.path("moved")).unwrap();
            std::os::unix::fs::symlink(folder.path("moved"), folder.path("out").join(name)).unwrap();
        }
    };
    assert_snapshot!("links", ["README.md", "sources", "SHA256SUMS"].map(|name| after(name, linked(name))).join("\n"));
}

#[test]
fn what_a_file_manager_leaves_is_a_note() {
    let folder = Folder::with_archive();
    for name in [".DS_Store", "sources/Thumbs.db", "__MACOSX/certificates/._b.pw.json"] {
        folder.write(&format!("out/{name}"), "litter");
    }
    let output = folder.run(&["out"]);
    assert!(output.starts_with("exit 0") && output.matches("was ignored").count() == 3, "{output}");
    assert!(folder.run(&["out", "--json"]).contains(r#""ignored":[".DS_Store","#));
    folder.seal(&[&FILES[..], &[".DS_Store"]].concat());
    folder.write("out/.DS_Store", "changed");
    assert_eq!(folder.status(&["out"]), 1, "a listed file is never ignored");
}

#[test]
fn the_last_line_does_not_vouch_for_a_recorded_original() {
    let folder = Folder::with_archive();
    let original = Some(Original { dialect: Dialect::Imp, text: "tick x".into(), options: Vec::new() });
    folder.write(&format!("out/{}", FILES[1]), Certificate { original, ..certificate(COUNTDOWN) }.to_json());
    folder.write(&format!("out/{}", FILES[2]), "tick x");
    folder.seal(&FILES);
    for output in [folder.run(&["out"]), folder.run(&["out", "--json"])] {
        let last = output.lines().last().unwrap();
        assert!(output.starts_with("exit 0") && last.contains("recorded, not verified"), "{output}");
        assert!(!last.contains("about its source"), "{output}");
    }
}
