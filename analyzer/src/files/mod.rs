//! Reading and writing files.

pub mod certificate;
pub mod development;
pub mod folder;
pub mod input;
pub mod manifest;
pub mod output;
pub mod program;
