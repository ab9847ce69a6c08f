//! The samples that a program is checked against, and the comments that name them.

use forthic_runtime::formats::{Format, SampleOptions};
use forthic_runtime::syntax::TokenKind;
use forthic_runtime::{Source, Span};

use crate::diagnostic::Diagnostic;
use crate::infer::Start;
use crate::settings::Settings;
use crate::sketch::{Sketch, of_sample};

#[derive(Default)]
pub struct Samples {
    pub start: Start,
    /// The files that its comments have named.
    pub files: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// `# forthic: sample [$capture] FILE [--lines] [--typed] [--format FORMAT]`
struct Directive<'a> {
    capture: Option<&'a str>,
    file: &'a str,
    options: SampleOptions,
}

impl<'a> Directive<'a> {
    fn parse(text: &'a str, mut options: SampleOptions) -> Result<Self, String> {
        let named = text.split_once(' ').filter(|(first, _)| first.starts_with('$'));
        let (capture, text) = named.map_or((None, text), |(name, rest)| (Some(name), rest));
        let (file, flags) = text.split_at(text.find(" --").unwrap_or(text.len()));
        let mut flags = flags.split_whitespace();
        while let Some(flag) = flags.next() {
            match flag {
                "--lines" => options.by_lines = true,
                "--typed" => options.reading.table.is_typed = true,
                "--format" if let Some(format) = flags.next().and_then(Format::named) => {
                    options.reading.format = Some(format);
                }
                _ => {
                    return Err(format!(
                        "cannot use `{flag}`: a sample takes `--lines`, `--typed` and `--format FORMAT`"
                    ));
                }
            }
        }
        let file = Some(file.trim().trim_matches('"')).filter(|file| !file.is_empty());
        Ok(Self { capture, file: file.ok_or("this names no file")?, options })
    }
}

/// What follows each `# forthic: sample` among the opening comments.
fn directives(source: &Source) -> impl Iterator<Item = (Span, &str)> {
    let comments = source.tokens(0).take_while(|token| token.kind == TokenKind::Comment);
    comments.filter_map(|comment| {
        let text =
            source.slice(comment.span).strip_prefix('#')?.trim_start().strip_prefix("forthic:")?;
        let rest = text.trim_start().strip_prefix("sample")?;
        (rest.is_empty() || rest.starts_with(char::is_whitespace))
            .then(|| (comment.span, rest.trim()))
    })
}

impl Samples {
    /// Those of the `settings`, or else those that `source` names.
    pub fn of(source: &Source, settings: &Settings) -> Self {
        let mut samples = Self::default();
        let mut by_lines = settings.sample_options.by_lines;
        samples.start.samples = settings.samples.iter().map(|it| (None, of_sample(it))).collect();
        let reader = settings.sample_reader.as_ref().filter(|_| settings.samples.is_empty());
        for ((span, text), read) in directives(source).zip(reader.into_iter().cycle()) {
            let outcome = Directive::parse(text, settings.sample_options).and_then(|directive| {
                by_lines |= directive.options.by_lines;
                let sample = read(directive.file, source.name(), directive.options);
                Ok((directive.capture, sample.map_err(|error| error.message())?))
            });
            samples.start.samples.push(match outcome {
                Ok((capture, sample)) => {
                    samples.files.push(sample.name.clone());
                    (capture.map(str::to_owned), of_sample(&sample))
                }
                Err(cause) => {
                    let warning = Diagnostic::warning("unreadable-sample", span, cause);
                    samples.warnings.push(warning.note("the program is checked without it"));
                    (None, Sketch::any())
                }
            });
        }
        let Start { inputs, samples: sketches, .. } = &mut samples.start;
        // The lines of all the files are one input.
        if by_lines && !sketches.is_empty() {
            *sketches = vec![(None, sketches.drain(..).map(|(_, sketch)| sketch).collect())];
        }
        *inputs = settings.inputs.max(if settings.is_standalone { sketches.len() } else { 0 });
        samples.start.by_lines = by_lines;
        samples
    }
}
