//! Lists the files of the Coq development for `src/cli/development.rs`, from its `_CoqProject`, and
//! says how the binary is linked.

use std::path::{Path, PathBuf};
use std::process::Command;

const PROJECT: &str = "formal/_CoqProject";
const LAYOUT: &str = "layout.ld";

fn main() -> std::io::Result<()> {
    link_at_fixed_address();
    keep_usual_code_together()?;
    list_development()
}

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

fn in_output_folder(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join(name)
}

/// Relocating the binary's tables at every start would take a thirtieth of a short analysis. The libraries, the
/// heap and the stack still lie at random addresses, and the checker's binary does too.
fn link_at_fixed_address() {
    let is_dynamic = !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if setting("TARGET").ends_with("-linux-gnu") && is_dynamic {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

/// A short analysis runs a third of the code. Strewn over the binary, that takes nearly twice the page faults.
fn keep_usual_code_together() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={LAYOUT}");
    if setting("PROFILE") == "release" && setting("TARGET").ends_with("-linux-gnu") && is_linked_by_lld()? {
        println!("cargo::rustc-link-arg-bins=-T{}/{LAYOUT}", setting("CARGO_MANIFEST_DIR"));
    }
    Ok(())
}

/// Whether an empty program gets LLD's mark. Some linkers read no scripts, and GNU ld does not finish with this one.
fn is_linked_by_lld() -> std::io::Result<bool> {
    const MARK: &[u8] = b"Linker: LLD";
    let (source, binary) = (in_output_folder("empty.rs"), in_output_folder("empty"));
    std::fs::write(&source, "fn main() {}")?;
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.arg(source).arg("-o").arg(&binary).args(["--target", &setting("TARGET")]);
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    rustc.args(std::env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let is_linked = rustc.output().is_ok_and(|output| output.status.success());
    Ok(is_linked && std::fs::read(binary)?.windows(MARK.len()).any(|bytes| bytes == MARK))
}

fn list_development() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={PROJECT}");
    let project = std::fs::read_to_string(PROJECT)?;
    let proofs = project.lines().filter(|line| line.ends_with(".v"));
    let entry =
        |name| format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/formal/{name}\"))),\n");
    let entries: String = ["README.md", "_CoqProject", "check"].into_iter().chain(proofs).map(entry).collect();
    std::fs::write(in_output_folder("development.rs"), format!("&[\n{entries}]"))
}
