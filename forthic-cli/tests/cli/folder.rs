//! A user's folder, outside the checkout, in which commands run.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::with_prefix("forthic's folder ").unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// A folder with `job.forthic` and the binary `job`.
    pub fn with_job(program: &str) -> Self {
        let folder = Self::with(&[("job.forthic", program)]);
        folder.forthic(&["build", "job.forthic"]).succeeds();
        folder
    }

    /// The commands that run the job, interpreted and built.
    pub fn job_commands(&self, arguments: &[&str]) -> [Command; 2] {
        [
            self.forthic_command(&[&["run", "job.forthic"], arguments].concat()),
            self.command("job", arguments),
        ]
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `program` with `arguments`. It reads the file `stdin`, if the folder has one.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(self.0.path().join(program));
        command.args(arguments).current_dir(self.0.path());
        if let Ok(file) = File::open(self.path("stdin")) {
            command.stdin(file);
        }
        command
    }

    /// All tests share one cache, so that the runtime is compiled once.
    pub fn forthic_command(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_forthic"), arguments);
        command.env("FORTHIC_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/forthic-cache"));
        command
    }

    pub fn forthic(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.forthic_command(arguments))
    }

    pub fn forthic_without_rust(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.forthic_command(arguments).env("PATH", self.0.path()).env_remove("RUSTC"))
    }

    /// What the built binary `name` does, which `forthic run` must do too.
    #[track_caller]
    pub fn both(&self, name: &str, arguments: &[&str]) -> Outcome {
        let interpreted = self.forthic(&[&["run", &format!("{name}.forthic")], arguments].concat());
        assert_eq!(self.binary(name, arguments), interpreted, "with {arguments:?}");
        interpreted
    }

    pub fn binary(&self, name: &str, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(name, arguments))
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Standard output of a command that must succeed.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, status: i32, messages: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{}", self.stderr);
        for message in messages {
            assert!(self.stderr.contains(message), "no `{message}` in:\n{}", self.stderr);
        }
    }
}
