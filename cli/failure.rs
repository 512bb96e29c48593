//! Why a command did not end with status 0.

use std::fmt::{self, Display};
use std::process::ExitCode;

use crate::output;

#[derive(Debug)]
pub struct Failure {
    status: u8,
    /// Empty where the command has said it all.
    message: String,
}

impl Failure {
    /// Status 1: nothing was found, or the input is invalid.
    pub fn invalid(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// Status 2: a wrong call, or input that cannot be read.
    pub fn unusable(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// Status 3: the result is incomplete because a site failed.
    pub fn incomplete(message: impl Display) -> Self {
        Self { status: 3, message: message.to_string() }
    }

    pub fn report(self) -> ExitCode {
        if !self.message.is_empty() {
            output::note(format_args!("error: {}", self.message));
        }
        ExitCode::from(self.status)
    }
}

impl From<pdml_portal::Problem> for Failure {
    fn from(problem: pdml_portal::Problem) -> Self {
        Self::unusable(problem)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
