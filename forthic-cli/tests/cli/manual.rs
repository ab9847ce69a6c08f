//! The commands in docs/data.md, run as they stand there.

use std::fs;
use std::process::Command;

use crate::folder::{Folder, Outcome};

const PAGE: &str = include_str!("../../../docs/data.md");
const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

/// A `console` block of the page.
struct Block {
    commands: Vec<String>,
    shown: String,
}

impl Block {
    fn parse(text: &str) -> Self {
        let (mut commands, mut shown) = (Vec::<String>::new(), String::new());
        for line in text.split_inclusive('\n').take_while(|line| line.trim_end() != "```") {
            match (commands.last_mut(), line.strip_prefix("$ ")) {
                (Some(command), _) if command.ends_with("\\\n") => command.push_str(line),
                (_, Some(command)) => commands.push(command.to_owned()),
                (_, None) => shown.push_str(line),
            }
        }
        Self { commands, shown }
    }

    fn uses_parallel(&self) -> bool {
        self.commands.iter().any(|command| command.starts_with("parallel "))
    }

    /// Runs `commands` beside the sample files. Messages count as output, as on a terminal.
    fn assert_printed_by(&self, commands: &[String]) {
        let script = commands.concat();
        if script.contains("forthic build") {
            // Only the first build reports that it compiles the runtime.
            Folder::with_job("");
        }
        let folder = samples();
        let forthic = folder.forthic_command(&[]);
        let mut shell = Command::new("sh");
        shell
            .args(["-ec", &format!("exec 2>&1; forthic() {{ \"$0\" \"$@\"; }}\n{script}")])
            .arg(forthic.get_program())
            .envs(forthic.get_envs().filter_map(|(name, value)| Some((name, value?))))
            .current_dir(folder.path(""));
        let Outcome { status, stdout, .. } = Outcome::of(&mut shell);
        let fails = self.shown.lines().any(|line| line.starts_with("error:"));
        assert_eq!((status, &stdout), (Some(fails.into()), &self.shown), "from\n{script}");
    }
}

fn samples() -> Folder {
    let folder = Folder::with(&[]);
    for name in ["data", "spark"] {
        for entry in fs::read_dir(format!("{EXAMPLES}/{name}")).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
        }
    }
    folder
}

fn blocks_in(text: &str) -> impl Iterator<Item = Block> {
    text.split("```console\n").skip(1).map(Block::parse)
}

/// The page's first section, and the rest.
fn sections() -> (&'static str, &'static str) {
    let (_, sections) = PAGE.split_once("\n## One-liners\n").unwrap();
    sections.split_once("\n## ").unwrap()
}

/// Each has a command of `forthic`, one of another tool, and what both print.
fn one_liners() -> Vec<Block> {
    let blocks: Vec<_> = blocks_in(sections().0).collect();
    assert!(blocks.len() >= 12);
    blocks
}

/// The other blocks, whose commands run one after another.
fn scripts(with_parallel: bool) -> Vec<Block> {
    let blocks: Vec<_> =
        blocks_in(sections().1).filter(|block| block.uses_parallel() == with_parallel).collect();
    assert!(!blocks.is_empty());
    blocks
}

#[test]
fn the_one_liners_print_what_is_shown() {
    one_liners().iter().for_each(|block| block.assert_printed_by(&block.commands[..1]));
}

#[test]
#[ignore = "needs jq and Miller"]
fn jq_and_miller_print_the_same() {
    one_liners().iter().for_each(|block| block.assert_printed_by(&block.commands[1..]));
}

#[test]
fn the_scripts_print_what_is_shown() {
    scripts(false).iter().for_each(|block| block.assert_printed_by(&block.commands));
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_use_of_gnu_parallel_prints_what_is_shown() {
    scripts(true).iter().for_each(|block| block.assert_printed_by(&block.commands));
}
