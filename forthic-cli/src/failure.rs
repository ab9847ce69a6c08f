//! The ways in which a command fails.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use forthic_runtime::{Error, ErrorKind, cli};

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    /// A fault in the program, its input or the surroundings.
    Fault(Error),
    /// The arguments ask for something that cannot be done.
    Usage(String),
    /// The messages are already out.
    Reported(ExitCode),
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self::Fault(Error::new(ErrorKind::Io, message))
    }

    /// Says what went wrong, and gives the exit status.
    pub fn report(self) -> ExitCode {
        match self {
            Self::Fault(error) => cli::exit_status(Err(error)),
            Self::Usage(message) => {
                Self::new(message).report();
                ExitCode::from(2)
            }
            Self::Reported(status) => status,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

/// For `map_err`: "cannot {action} `{path}`: {cause}".
pub fn cannot(action: &str, path: &Path) -> impl FnOnce(io::Error) -> Failure {
    move |cause| Failure::new(format!("cannot {action} `{}`: {cause}", path.display()))
}
