//! Words that ask the operating system.

use crate::{Error, ErrorKind, Result, Value};

/// Where a login leaves the user's name.
const USER_VARIABLES: [&str; 3] = ["LOGNAME", "USER", "USERNAME"];

words!(
    /// Gives the login name of the user who runs the program.
    #[word(
        "CURRENT-USER",
        "( -- name:string )",
        example("CURRENT-USER LENGTH 0 >", "[true]"),
        impure()
    )]
    pub fn current_user() -> Result<Value> {
        let named = |variable| std::env::var(variable).ok().filter(|name| !name.is_empty());
        let name = USER_VARIABLES.into_iter().find_map(named).map_or_else(whoami::username, Ok);
        name.map(Value::from).map_err(|cause| {
            Error::of_word(ErrorKind::Io, format!("cannot find the user's name: {cause}"))
        })
    }
);
