//! The Coq development, which an installed binary must have at hand for `archive --coq`.

/// Each file's path under `formal/`, and its text.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/development.rs"));
