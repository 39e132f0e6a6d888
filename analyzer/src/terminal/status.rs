//! Exit statuses.

use std::process::ExitCode;

/// How a command, or its work on one file, ended. With several files the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// No bound was found, a claim was not proved, or a certificate was rejected.
    Unproved = 1,
    BadInput = 2,
    Limit = 3,
    /// Tickproof itself went wrong.
    Internal = 4,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(status as u8)
    }
}
