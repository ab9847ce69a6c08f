//! The other languages that the command runs and builds.

use std::path::Path;

use clap::builder::styling::Style;
use forthic_compiler::{Diagnostic, Severity, pretty};
use forthic_guest::compiler::{Finding, Guest, Remark, Translation};
use forthic_runtime::cli::{self, RunOptions};
use forthic_runtime::formats::read_source;
use quote::quote;

use crate::arguments::{Checking, Command, Reporting, Strictness};
use crate::check;
use crate::failure::{Failure, Result};
use crate::native::{self, Destination, Extent, Rust};

static GUESTS: [&Guest; 2] = [&forthic_plorth::PLORTH, &forthic_phoo::PHOO];

pub fn of(file: &Path) -> Option<&'static Guest> {
    GUESTS
        .into_iter()
        .find(|guest| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(guest.extension)))
}

/// `None` if the command is not about a guest. `check` takes several files, and asks for each.
pub fn perform(command: &Command) -> Option<Result<()>> {
    let refuse = |what: &str| Err(Failure::Usage(format!("{what} is only for Forthic programs")));
    Some(match command {
        Command::Run { program, options, native, remotes, checking } => {
            let (file, guest) = program.file.as_deref().and_then(|file| Some((file, of(file)?)))?;
            if remotes.options.urls.is_empty() {
                run(guest, file, options, native.then_some(*checking))
            } else {
                refuse("`--remote`")
            }
        }
        Command::Build {
            file,
            output,
            project: None,
            server: false,
            remotes,
            checking,
            reporting,
            ..
        } if remotes.urls.is_empty() => {
            build(of(file)?, file, output.as_deref(), *checking, *reporting)
        }
        Command::Build { file, .. } => {
            of(file).map(|_| refuse("a build with `--project`, `--server` or `--remote`"))?
        }
        Command::Serve { file, .. } => of(file).map(|_| refuse("`serve`"))?,
        Command::Emit { file, checking, .. } => {
            let guest = of(file)?;
            accept(guest, file, *checking, Reporting::default())
                .and_then(|it| Ok(cli::print(&whole_program(guest, it).text)?))
        }
        Command::Words { pattern, language: Some(language), .. } => words(
            GUESTS.into_iter().find(|guest| guest.name == language)?,
            pattern.as_deref().unwrap_or_default(),
        ),
        _ => return None,
    })
}

/// With `checking`, it is compiled first.
fn run(
    guest: &'static Guest,
    file: &Path,
    options: &RunOptions,
    checking: Option<Checking>,
) -> Result<()> {
    let given = options.to_arguments();
    if let Some(option) = given.first().filter(|first| *first != "--") {
        return Err(Failure::Usage(format!("`{}` is only for Forthic programs", option.display())));
    }
    let Some(checking) = checking else {
        let (source, arguments) =
            (read_source(file)?, given[1..].iter().map(|it| it.to_string_lossy().into_owned()));
        return Ok(forthic_guest::run(arguments.collect(), |console| {
            (guest.interpret)(source, console)
        })?);
    };
    native::run(&whole_program(guest, accept(guest, file, checking, Reporting::default())?), &given)
}

fn build(
    guest: &'static Guest,
    file: &Path,
    output: Option<&Path>,
    checking: Checking,
    reporting: Reporting,
) -> Result<()> {
    let translation = accept(guest, file, checking, reporting)?;
    let destination = Destination::new(file, output.map(Path::to_owned))?;
    destination.spare(translation.imports.iter().map(String::as_str))?;
    native::build(&whole_program(guest, translation), &destination)
}

/// The translation of a program that may be compiled.
pub fn accept(
    guest: &Guest,
    file: &Path,
    checking: Checking,
    reporting: Reporting,
) -> Result<Translation> {
    let source = check::read(file, reporting.format)?;
    let mut translation = (guest.translate)(source.clone());
    translation
        .remarks
        .sort_by_key(|remark| (remark.place.source.name() != source.name(), remark.place.span));
    for Remark { place, sentence, .. } in translation.remarks.iter().filter(|_| reporting.explain) {
        reporting.format.decision(&place.source, place.span, sentence)?;
    }
    let diagnostics =
        if checking.no_check { Vec::new() } else { diagnostics(&translation, checking.strictness) };
    check::show(&source, &diagnostics, reporting.format).map(|()| translation)
}

fn diagnostics(translation: &Translation, strictness: Strictness) -> Vec<Diagnostic> {
    let denied = translation
        .remarks
        .iter()
        .filter(|remark| remark.is_interpreted && strictness.deny_dynamic);
    let denied: Vec<_> = denied
        .map(|it| Finding::at(&it.place, "dynamic-code", it.sentence.clone(), None))
        .collect();
    let diagnostic = |Finding { place, code, message, help, doubt }: &Finding| {
        let mut diagnostic = Diagnostic::error(code, place.span, message);
        (diagnostic.file, diagnostic.help) = (Some(place.source.clone()), help.clone());
        diagnostic.notes.extend(doubt.map(str::to_owned));
        if doubt.is_some() && !strictness.deny_warnings {
            diagnostic.severity = Severity::Warning;
        }
        diagnostic
    };
    let mut all: Vec<_> = translation.findings.iter().chain(&denied).map(diagnostic).collect();
    let place = |it: &Diagnostic| {
        (it.file.as_ref().and_then(|file| file.name().map(str::to_owned)), it.span)
    };
    all.sort_by_key(|it| (place(it), it.severity));
    all.dedup_by_key(|it| place(it));
    all
}

fn whole_program(guest: &'static Guest, Translation { rust, .. }: Translation) -> Rust {
    let text = pretty(quote! {
        #[global_allocator]
        static ALLOCATOR: forthic_runtime::cli::Allocator = forthic_runtime::cli::Allocator;

        fn main() -> std::process::ExitCode {
            forthic_guest::main(program::run)
        }

        mod program {
            #rust
        }
    });
    Rust {
        text,
        extent: Extent::Basic,
        packages: vec![&forthic_guest::compiler::COMMON, &guest.package],
    }
}

/// Those with `pattern` in their name, or else in their description.
fn words(guest: &Guest, pattern: &str) -> Result<()> {
    let (wanted, all) = (pattern.to_lowercase(), (guest.words)());
    let is_in_a_name = all.iter().any(|(_, word)| word.name.contains(&wanted));
    let mut found: Vec<_> = all
        .iter()
        .filter(|(_, word)| {
            if is_in_a_name { word.name } else { word.doc }.to_lowercase().contains(&wanted)
        })
        .collect();
    if found.is_empty() {
        return Err(Failure::new(format!(
            "no word of {} has `{pattern}` in its name or description",
            guest.name
        )));
    }
    found.sort_by_key(|(_, word)| word.name != wanted);
    let bold =
        if cli::wants_color(&std::io::stdout()) { Style::new().bold() } else { Style::new() };
    let entries = found.iter().map(|(group, word)| {
        let result = word.result.replace('\n', "\n             ");
        format!(
            "{bold}{}{bold:#} {}  in {group}\n    {}\n    Example: {}\n      gives: {result}\n",
            word.name, word.effect, word.doc, word.example
        )
    });
    Ok(cli::print(&entries.collect::<Vec<_>>().join("\n"))?)
}
