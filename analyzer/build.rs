//! Lists the files of the Coq development for `src/cli/development.rs`, from its `_CoqProject`, and
//! says how the binary is linked.

use std::path::Path;

const PROJECT: &str = "formal/_CoqProject";

fn main() -> std::io::Result<()> {
    link_at_fixed_address();
    list_development()
}

/// Relocating the binary's tables at every start would take a thirtieth of a short analysis. The libraries, the
/// heap and the stack still lie at random addresses, and the checker's binary does too.
fn link_at_fixed_address() {
    let setting = |name| std::env::var(name).unwrap_or_default();
    let is_dynamic = !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if setting("TARGET").ends_with("-linux-gnu") && is_dynamic {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn list_development() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={PROJECT}");
    let project = std::fs::read_to_string(PROJECT)?;
    let proofs = project.lines().filter(|line| line.ends_with(".v"));
    let entry =
        |name| format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/formal/{name}\"))),\n");
    let entries: String = ["README.md", "_CoqProject", "check"].into_iter().chain(proofs).map(entry).collect();
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join("development.rs"), format!("&[\n{entries}]"))
}
