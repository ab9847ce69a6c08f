//! The systems that some built programs are to beat. They are installed apart from this package.

use std::process::{Command, Stdio};

use crate::tools;

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    LuaJit,
    DuckDb,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::LuaJit => "LuaJIT",
            Self::DuckDb => "DuckDB",
        }
    }

    pub fn is_installed(self) -> bool {
        let (program, arguments) = match self {
            Self::LuaJit => ("luajit", ["-e", "return"]),
            Self::DuckDb => ("python3", ["-c", "import duckdb"]),
        };
        let status = Command::new(program).args(arguments).stderr(Stdio::null()).status();
        status.is_ok_and(|status| status.success())
    }

    /// Whether its command prints its own time, which leaves out starting Python.
    pub fn times_itself(self) -> bool {
        self == Self::DuckDb
    }

    /// A command that lacks only the path of the input.
    pub fn command(self, program: &str) -> Command {
        let (interpreter, script, argument) = match self {
            Self::LuaJit => ("luajit", format!("peers/luajit/{program}.lua"), None),
            Self::DuckDb => ("python3", "peers/query.py".to_owned(), Some(program)),
        };
        let mut command = Command::new(interpreter);
        command.arg(tools::file(&script)).args(argument);
        command
    }
}
