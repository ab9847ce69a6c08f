//! Hovers, hints, completions and colours.

use forthic_compiler::editor::{Class, Description};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, Documentation, Hover, HoverContents,
    HoverParams, InlayHint, InlayHintKind, InlayHintLabel, InlayHintParams, MarkupContent,
    MarkupKind, Position, SemanticToken, SemanticTokens, SemanticTokensParams, TextEdit,
};

use super::Answer;
use super::positions::Lines;
use super::workspace::Workspace;

pub const TOKEN_TYPES: [&str; 9] = [
    "comment",
    "string",
    "operator",
    "keyword",
    "number",
    "function",
    "variable",
    "namespace",
    "property",
];
pub const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "readonly"];

/// A block that nothing in `text` can end.
fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(text.split(|it| it != '`').map(str::len).fold(2, usize::max) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

fn markdown(parts: impl IntoIterator<Item = String>) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value: Vec::from_iter(parts).join("\n\n") }
}

/// A built-in word's text is Markdown, and a user's comment is not.
fn documentation(description: &Description) -> Vec<String> {
    let Some(word) = description.word else {
        return Vec::from_iter(
            (!description.comment.is_empty()).then(|| fenced("text", &description.comment)),
        );
    };
    let options =
        (!word.options.is_empty()).then(|| format!("Options: `{}`", word.options.join("`, `")));
    let printed = word.example.stdout.lines().map(|line| format!("\n# prints: {line}"));
    let outcome: String =
        printed.chain(word.example.stack.map(|stack| format!("\n# stack: {stack}"))).collect();
    let text = word.doc.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    [text]
        .into_iter()
        .chain(options)
        .chain([fenced("forthic", &format!("{}{outcome}", word.example.source))])
        .collect()
}

pub fn hover(workspace: &Workspace, parameters: HoverParams) -> Answer<Option<Hover>> {
    let at = parameters.text_document_position_params;
    let document = workspace.asked_for(&at.text_document)?;
    let source = workspace.source(&document.name);
    let lines = Lines::of(source.text());
    let Some(description) = workspace.index(document).describe(lines.offset(at.position)) else {
        return Ok(None);
    };
    let shown = |shapes: &[String]| {
        if shapes.is_empty() { "(empty)".to_owned() } else { shapes.join("  ") }
    };
    let stacks = description.stacks.as_ref().map(|[before, after]| {
        fenced("text", &format!("before  {}\nafter   {}", shown(before), shown(after)))
    });
    let heading = description.heading.as_ref().map(|heading| fenced("forthic", heading));
    let contents = markdown(heading.into_iter().chain(stacks).chain(documentation(&description)));
    Ok(Some(Hover {
        contents: HoverContents::Markup(contents),
        range: Some(lines.range(description.span)),
    }))
}

pub fn effects(workspace: &Workspace, parameters: InlayHintParams) -> Answer<Vec<InlayHint>> {
    let document = workspace.asked_for(&parameters.text_document)?;
    let source = workspace.source(&document.name);
    let lines = Lines::of(source.text());
    let asked = lines.span(parameters.range);
    let own = workspace
        .index(document)
        .declarations()
        .into_iter()
        .filter(|it| it.location.file == document.name);
    let hints = own
        .filter(|it| (asked.start..=asked.end).contains(&it.location.span.end))
        .filter_map(|declaration| {
            // The name of a word from `DEFINE` is inside quotes.
            let is_quoted = declaration.extent == declaration.location.span;
            Some(InlayHint {
                position: lines.position(declaration.location.span.end),
                label: InlayHintLabel::String(declaration.effect.filter(|_| !is_quoted)?),
                kind: Some(InlayHintKind::TYPE),
                padding_left: Some(true),
                padding_right: None,
                text_edits: None,
                tooltip: None,
                data: None,
            })
        });
    Ok(hints.collect())
}

pub fn completions(
    workspace: &Workspace,
    parameters: CompletionParams,
) -> Answer<Vec<CompletionItem>> {
    let at = parameters.text_document_position;
    let document = workspace.asked_for(&at.text_document)?;
    let source = workspace.source(&document.name);
    let lines = Lines::of(source.text());
    let offset = lines.offset(at.position);
    let offers = workspace.index(document).completions(offset, &workspace.modules_near(document));
    let items = offers.into_iter().enumerate().map(|(rank, offer)| {
        // The protocol wants a range on the cursor's line, and around the cursor.
        let here = lines.position(offset);
        let range = lines.pieces(offer.span).find(|piece| piece.start <= here && here <= piece.end);
        let parts = documentation(&offer.description);
        CompletionItem {
            kind: Some(match offer.class {
                Class::Variable => CompletionItemKind::VARIABLE,
                Class::Constant => CompletionItemKind::CONSTANT,
                Class::Module => CompletionItemKind::MODULE,
                Class::Field => CompletionItemKind::FIELD,
                _ => CompletionItemKind::FUNCTION,
            }),
            detail: offer.description.heading,
            documentation: (!parts.is_empty())
                .then(|| Documentation::MarkupContent(markdown(parts))),
            sort_text: Some(format!("{rank:05}")),
            text_edit: Some(
                TextEdit::new(
                    range.unwrap_or(lsp_types::Range::new(here, here)),
                    offer.name.clone(),
                )
                .into(),
            ),
            label: offer.name,
            ..CompletionItem::default()
        }
    });
    Ok(items.collect())
}

pub fn tokens(workspace: &Workspace, parameters: SemanticTokensParams) -> Answer<SemanticTokens> {
    let document = workspace.asked_for(&parameters.text_document)?;
    let source = workspace.source(&document.name);
    let (lines, mut previous, mut data) =
        (Lines::of(source.text()), Position::default(), Vec::new());
    for token in workspace.index(document).tokens() {
        let name = match token.class {
            Class::Comment => "comment",
            Class::Data => "string",
            Class::Quote | Class::Bracket => "operator",
            Class::Keyword => "keyword",
            Class::Number => "number",
            Class::Definition | Class::Builtin | Class::Host | Class::Unknown => "function",
            Class::Variable | Class::Constant => "variable",
            Class::Module => "namespace",
            Class::Field => "property",
        };
        let modifiers =
            [token.is_declaration, token.class == Class::Builtin, token.class == Class::Constant];
        for piece in lines.pieces(token.span) {
            let line_start = if piece.start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: piece.start.line - previous.line,
                delta_start: piece.start.character - line_start,
                length: piece.end.character - piece.start.character,
                token_type: TOKEN_TYPES.iter().take_while(|&&own| own != name).count() as u32,
                token_modifiers_bitset: modifiers
                    .iter()
                    .rfold(0, |bits, &is_set| bits << 1 | u32::from(is_set)),
            });
            previous = piece.start;
        }
    }
    Ok(SemanticTokens { result_id: None, data })
}
