//! `forthic.toml`, in which a project states once what each command would otherwise be told.

use std::path::{Path, PathBuf};
use std::{env, fs};

use forthic_runtime::embed::ModuleFiles;
use forthic_runtime::formats::read_source;
use forthic_runtime::{Dialect, Error, ErrorKind, Result};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

pub const FILE_NAME: &str = "forthic.toml";

/// What the file says, or the command line.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(deserialize_with = "dialect_named")]
    pub dialect: Option<Dialect>,
    pub include: Vec<PathBuf>,
    pub host: Vec<PathBuf>,
    pub trust: Vec<String>,
}

fn dialect_named<'de, D: Deserializer<'de>>(
    name: D,
) -> std::result::Result<Option<Dialect>, D::Error> {
    let name = String::deserialize(name)?;
    let known = Dialect::ALL.map(|dialect| dialect.rules().name).join("`, `");
    Dialect::named(&name).map(Some).ok_or_else(|| {
        D::Error::custom(format!("unknown dialect `{name}`, expected one of `{known}`"))
    })
}

/// The nearest folder with the file, at or above that of `program` or the current one.
pub fn project_folder(program: Option<&Path>) -> Option<PathBuf> {
    let own = program.and_then(Path::parent).filter(|folder| *folder != Path::new(""));
    let own = own.unwrap_or(Path::new("."));
    let start = if own.is_absolute() { own.to_owned() } else { fs::canonicalize(own).ok()? };
    let folder = start.ancestors().find(|folder| folder.join(FILE_NAME).is_file())?;
    // Messages and binaries name imported files, so those stay as relative as the program is.
    let current = env::current_dir().and_then(fs::canonicalize).ok().filter(|_| own.is_relative());
    let relative = |current: PathBuf| {
        let (steps, shared) =
            current.ancestors().enumerate().find(|(_, shared)| folder.starts_with(shared))?;
        Some(
            std::iter::repeat_n("..", steps)
                .collect::<PathBuf>()
                .join(folder.strip_prefix(shared).ok()?),
        )
    };
    Some(current.and_then(relative).unwrap_or_else(|| folder.to_owned()))
}

impl Config {
    /// Adds what the project of `program` states, which comes second.
    pub fn with_project_of(mut self, program: Option<&Path>) -> Result<Self> {
        let Some(folder) = project_folder(program) else { return Ok(self) };
        let file = read_source(&folder.join(FILE_NAME))?;
        let stated: Self = toml::from_str(file.text()).map_err(|error| {
            let (line, column) = file.line_and_column(
                file.text().floor_char_boundary(error.span().map_or(0, |span| span.start)),
            );
            Error::new(
                ErrorKind::Invalid,
                format!("{}:{line}:{column}: {}", file.name().unwrap_or_default(), error.message()),
            )
        })?;
        self.dialect = self.dialect.or(stated.dialect);
        self.include.extend(stated.include.iter().map(|path| folder.join(path)));
        let is_given = |path: &PathBuf| {
            self.host.iter().any(|own| {
                fs::canonicalize(own)
                    .ok()
                    .is_some_and(|own| fs::canonicalize(path).ok() == Some(own))
            })
        };
        let hosts: Vec<_> = stated
            .host
            .iter()
            .map(|path| folder.join(path))
            .filter(|path| !is_given(path))
            .collect();
        self.host.extend(hosts);
        self.trust.extend(stated.trust);
        Ok(self)
    }

    /// For a command that has nothing to provide a host's words.
    pub fn without_hosts(self) -> Self {
        Self { host: Vec::new(), trust: Vec::new(), ..self }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    pub fn module_files(&self) -> ModuleFiles {
        ModuleFiles { folders: self.include.clone(), ..ModuleFiles::default() }
    }
}
