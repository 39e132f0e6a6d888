//! Why a file is not accepted, and the exit status that follows.

use super::origin::OriginError;
use crate::{CheckError, Reason};
use std::path::{Path, PathBuf};
use tickproof_certificate::FormatError;
use tickproof_certificate::limits::Limit;
use tickproof_certificate::syntax::StoreError;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Every file was accepted.
    Accepted = 0,
    /// A proof is wrong, or is about something else.
    Rejected = 1,
    /// A file or an argument cannot be read.
    BadInput = 2,
    /// A limit was reached, which says nothing about the claim.
    Limit = 3,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("cannot read it: {0}")]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Format(#[from] FormatError),
    #[error(transparent)]
    Check(#[from] CheckError),
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error(transparent)]
    Text(#[from] Reason),
    #[error(transparent)]
    Origin(#[from] OriginError),
    #[error("--at names `{0}`, which is not a variable of the program")]
    UnknownVariable(String),
    #[error("--at names a store of which the certificate says nothing")]
    OutOfScope,
    #[error("{0}: {1}")]
    Source(PathBuf, Box<Failure>),
    #[error("the certificate is about another program than {0}")]
    OtherProgram(PathBuf),
    #[error("the folder is not an archive, as it has no file SHA256SUMS: name the certificates in it instead")]
    NoManifest,
    #[error("line {0} of SHA256SUMS is not a SHA-256 sum, two spaces and the name of a further file")]
    ManifestLine(usize),
    #[error("changed: its SHA-256 sum is not the one in SHA256SUMS")]
    Changed,
    #[error("missing: SHA256SUMS lists it, but it is not there")]
    Missing,
    #[error("unlisted: SHA256SUMS does not list it")]
    Unlisted,
    #[error("it is a symbolic link or a special file, which an archive may not hold")]
    Special,
    #[error("SHA256SUMS lists `{0}`, which points outside the folder")]
    Outside(PathBuf),
    #[error("the archive has no intact {0} to go with it")]
    Unpaired(PathBuf),
    #[error("the archive holds no intact certificate")]
    Empty,
    #[error("the archive is not verified, for the reasons given before")]
    Faulty,
}

impl Failure {
    /// This failure, as one of another file than the one being checked.
    pub fn of(self, path: &Path) -> Self {
        Failure::Source(path.into(), self.into())
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Source(_, failure) => failure.status(),
            Self::Check(CheckError { reason, .. }) | Self::Text(reason) => status_of(reason),
            Self::Limit(_) | Self::Format(FormatError::Limit(_)) | Self::Store(StoreError::Limit(_)) => Status::Limit,
            Self::Io(_)
            | Self::Store(_)
            | Self::Format(_)
            | Self::UnknownVariable(_)
            | Self::OutOfScope
            | Self::NoManifest
            | Self::ManifestLine(_) => Status::BadInput,
            Self::Origin(_)
            | Self::OtherProgram(_)
            | Self::Changed
            | Self::Missing
            | Self::Unlisted
            | Self::Special
            | Self::Outside(_)
            | Self::Unpaired(_)
            | Self::Empty
            | Self::Faulty => Status::Rejected,
        }
    }
}

/// Every reason is a rejection, but for two that say nothing about the proof.
fn status_of(reason: &Reason) -> Status {
    if matches!(reason, Reason::Limit(_)) {
        Status::Limit
    } else if matches!(reason, Reason::Syntax { .. }) {
        Status::BadInput
    } else {
        Status::Rejected
    }
}
