//! Lists the files of the Coq development for `src/files/development.rs`, from its `_CoqProject`.

use std::path::Path;

const PROJECT: &str = "formal/_CoqProject";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={PROJECT}");
    let project = std::fs::read_to_string(PROJECT)?;
    let proofs = project.lines().filter(|line| line.ends_with(".v"));
    let entry =
        |name| format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/formal/{name}\"))),\n");
    let entries: String = ["README.md", "_CoqProject", "check"].into_iter().chain(proofs).map(entry).collect();
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join("development.rs"), format!("&[\n{entries}]"))
}
