//! Definitions, references, renaming and outlines.

use std::collections::BTreeMap;
use std::iter::Peekable;

use forthic_compiler::editor::{self, Class, Declaration, Refusal, Usage};
use lsp_server::ErrorCode;
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, GotoDefinitionParams, Location, OneOf, Range,
    ReferenceParams, RenameParams, SymbolKind, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
    WorkspaceSymbol, WorkspaceSymbolParams,
};

use super::Answer;
use super::positions::Lines;
use super::workspace::{Document, Workspace};

fn translated(
    workspace: &Workspace,
    places: impl IntoIterator<Item = editor::Location>,
) -> Vec<Location> {
    let (places, mut locations) = (Vec::from_iter(places), Vec::new());
    for in_file in places.chunk_by(|a, b| a.file == b.file) {
        let (source, uri) = (workspace.source(&in_file[0].file), workspace.uri(&in_file[0].file));
        let lines = Lines::of(source.text());
        locations.extend(
            in_file.iter().map(|place| Location::new(uri.clone(), lines.range(place.span))),
        );
    }
    locations
}

fn cursor<'w>(
    workspace: &'w Workspace,
    at: &TextDocumentPositionParams,
) -> Answer<(&'w Document, usize)> {
    let document = workspace.asked_for(&at.text_document)?;
    Ok((document, Lines::of(workspace.source(&document.name).text()).offset(at.position)))
}

fn with_usage<T>(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
    work: impl FnOnce(Usage) -> Result<T, Refusal>,
) -> Answer<T> {
    let (document, offset) = cursor(workspace, at)?;
    let importers = workspace.importers(document);
    work(Usage::of(workspace.index(document), offset, &Vec::from_iter(&importers))).map_err(
        |Refusal { reason, location }| {
            let place = location.map(|at| {
                let source = workspace.source(&at.file);
                let (line, column) =
                    source.line_and_column(source.text().floor_char_boundary(at.span.start));
                format!(", at {}:{line}:{column}", at.file)
            });
            (
                ErrorCode::RequestFailed,
                format!("cannot rename: {reason}{}", place.unwrap_or_default()),
            )
        },
    )
}

pub fn definitions(
    workspace: &Workspace,
    parameters: GotoDefinitionParams,
) -> Answer<Vec<Location>> {
    let (document, offset) = cursor(workspace, &parameters.text_document_position_params)?;
    Ok(translated(workspace, workspace.index(document).definitions(offset)))
}

pub fn references(workspace: &Workspace, parameters: ReferenceParams) -> Answer<Vec<Location>> {
    with_usage(workspace, &parameters.text_document_position, |usage| {
        let wanted = usage
            .places
            .into_iter()
            .filter(|&(_, declares)| parameters.context.include_declaration || !declares);
        Ok(translated(workspace, wanted.map(|(place, _)| place)))
    })
}

pub fn prepare_rename(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<Range>> {
    with_usage(workspace, &at, |usage| usage.allows_renaming())?;
    let (document, offset) = cursor(workspace, &at)?;
    let source = workspace.source(&document.name);
    Ok(workspace.index(document).name_at(offset).map(|name| Lines::of(source.text()).range(name)))
}

pub fn rename(
    workspace: &Workspace,
    RenameParams { text_document_position: at, new_name, .. }: RenameParams,
) -> Answer<WorkspaceEdit> {
    with_usage(workspace, &at, |usage| {
        usage.allows_renaming().and_then(|()| usage.allows_name(&new_name))?;
        let locations = translated(workspace, usage.places.into_keys());
        let edits = |in_file: &[Location]| {
            (
                in_file[0].uri.clone(),
                in_file.iter().map(|it| TextEdit::new(it.range, new_name.clone())).collect(),
            )
        };
        Ok(WorkspaceEdit::new(locations.chunk_by(|a, b| a.uri == b.uri).map(edits).collect()))
    })
}

fn kind_of(class: Class) -> SymbolKind {
    match class {
        Class::Variable => SymbolKind::VARIABLE,
        Class::Constant => SymbolKind::CONSTANT,
        Class::Module => SymbolKind::MODULE,
        _ => SymbolKind::FUNCTION,
    }
}

pub fn outline(
    workspace: &Workspace,
    parameters: DocumentSymbolParams,
) -> Answer<Vec<DocumentSymbol>> {
    /// JSON is written by recursion.
    const DEEPEST: usize = 16;

    /// Takes those that start before `end`.
    fn nested(
        rest: &mut Peekable<impl Iterator<Item = Declaration>>,
        end: usize,
        depth: usize,
        lines: &Lines,
    ) -> Vec<DocumentSymbol> {
        let next = || {
            let Declaration { name, class, location, extent, effect } =
                rest.next_if(|it| it.extent.start < end)?;
            let children = (depth < DEEPEST)
                .then(|| nested(rest, extent.end, depth + 1, lines))
                .filter(|it| !it.is_empty());
            let (kind, range, selection_range) =
                (kind_of(class), lines.range(extent), lines.range(location.span));
            #[expect(deprecated, reason = "the field has no default")]
            Some(DocumentSymbol {
                name,
                detail: effect,
                kind,
                range,
                selection_range,
                children,
                tags: None,
                deprecated: None,
            })
        };
        std::iter::from_fn(next).collect()
    }

    let document = workspace.asked_for(&parameters.text_document)?;
    let own = workspace
        .index(document)
        .declarations()
        .into_iter()
        .filter(|it| it.location.file == document.name);
    Ok(nested(
        &mut own.peekable(),
        usize::MAX,
        0,
        &Lines::of(workspace.source(&document.name).text()),
    ))
}

/// Among the open documents and all that they import.
pub fn search(
    workspace: &Workspace,
    parameters: WorkspaceSymbolParams,
) -> Answer<Vec<WorkspaceSymbol>> {
    let wanted = parameters.query.to_uppercase();
    let all = workspace.documents().flat_map(|document| workspace.index(document).declarations());
    let found: BTreeMap<_, _> = all
        .filter(|it| it.name.to_uppercase().contains(&wanted))
        .map(|it| (it.location, (it.name, it.class)))
        .collect();
    let locations = translated(workspace, found.keys().cloned());
    let symbol = |((name, class), location)| WorkspaceSymbol {
        name,
        kind: kind_of(class),
        location: OneOf::Left(location),
        container_name: None,
        tags: None,
        data: None,
    };
    Ok(found.into_values().zip(locations).map(symbol).collect())
}
