//! Says what is loaded of the top input.

use super::{Blame, Cause};
use crate::ir::{Projection, ProjectionId, Projections};
use crate::tree::{Program, SourceSpan};

const MOST_LISTED: usize = 40;

pub fn explain(
    program: &Program,
    projections: &Projections,
    blame: Option<Blame>,
) -> Option<(SourceSpan, String)> {
    let top = projections.of_top_input();
    let is_whole = projections.of_input_items() == ProjectionId::WHOLE;
    if is_whole && projections.get(top).fields.is_empty() {
        let Blame { cause, at } = blame?;
        return Some((at, format!("loads all of the input, because {}", reason(program, cause))));
    }
    let mut paths = Paths { projections, open: Vec::new(), found: Vec::new() };
    paths.visit(top, "");
    let more = if paths.found.len() > MOST_LISTED { " and more" } else { "" };
    paths.found.truncate(MOST_LISTED);
    let sentence = match paths.found.join(", ") {
        none if none.is_empty() => "loads no field of the input".to_owned(),
        listed => format!("loads only {listed}{more} of the input"),
    };
    Some((SourceSpan::default(), sentence))
}

fn reason(program: &Program, cause: Cause) -> String {
    match cause {
        Cause::Word(word) => return format!("`{}` may use or show all of it", program.token(word)),
        Cause::UnknownPath => "a key here is not known, and may be a path to any part",
        Cause::LeftOnStack => "it may be left on the stack",
        Cause::Interpreter => "the interpreter runs here, and can reach any of it",
        Cause::Host => "the host can reach any of it",
        Cause::TooLarge => "the program is too large to follow",
    }
    .to_owned()
}

/// Lists the loaded parts as `JQ@` writes them.
struct Paths<'p> {
    projections: &'p Projections,
    /// The projections on the way to the current one.
    open: Vec<ProjectionId>,
    found: Vec<String>,
}

impl Paths<'_> {
    fn visit(&mut self, id: ProjectionId, path: &str) {
        if self.found.len() > MOST_LISTED {
            return;
        } else if self.open.contains(&id) {
            return self.found.push(format!("`{path}` (likewise)"));
        }
        let projection = self.projections.get(id);
        let entries = usual_entries(projection);
        let before = self.found.len();
        self.open.push(id);
        for (name, field) in &projection.fields {
            let is_plain = name.chars().all(|it| it.is_alphanumeric() || "_-".contains(it));
            let name = name.as_str();
            let step = if is_plain { format!(".{name}") } else { format!("[{name:?}]") };
            self.visit(*field, &format!("{path}{step}"));
        }
        if let Some(entries) = entries {
            self.visit(entries, &format!("{path}[]"));
        }
        self.open.pop();
        if self.found.len() == before && !path.trim_matches(['[', ']']).is_empty() {
            self.found.push(format!("`{path}`"));
        }
    }
}

/// Leaves out what is loaded only of an array where a record is meant, and the other way round.
fn usual_entries(projection: &Projection) -> Option<ProjectionId> {
    let is_partial = |id: &ProjectionId| *id != ProjectionId::WHOLE;
    if projection.fields.is_empty() {
        projection.items.filter(is_partial).or(projection.others.filter(is_partial))
    } else {
        projection.others.or(projection.items.filter(is_partial))
    }
}
