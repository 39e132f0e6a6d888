//! Why a file is not accepted, and the exit status that follows.

use std::path::{Path, PathBuf};
use tickproof_certificate::limits::Limit;
use tickproof_certificate::{DecodeError, FormatError};
use tickproof_checker::{CheckError, Reason};

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Accepted = 0,
    Rejected = 1,
    BadInput = 2,
    Limit = 3,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("cannot read it: {0}")]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Format(#[from] FormatError),
    #[error(transparent)]
    Check(#[from] CheckError),
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error(transparent)]
    Text(#[from] Reason),
    #[error("--at names `{0}`, which is not a variable of the program")]
    UnknownVariable(String),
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
            Self::Check(CheckError { reason, .. }) | Self::Text(reason) => match reason {
                Reason::Limit(_) => Status::Limit,
                Reason::Syntax { .. } => Status::BadInput,
                _ => Status::Rejected,
            },
            Self::Limit(_) | Self::Format(FormatError::Limit(_)) => Status::Limit,
            Self::Io(_) | Self::Decode(_) | Self::Format(_) | Self::UnknownVariable(_) => Status::BadInput,
            Self::NoManifest | Self::ManifestLine(_) => Status::BadInput,
            _ => Status::Rejected,
        }
    }
}
