//! The open documents, and the files around them. Each is known by its path, or else by its URI.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use forthic_compiler::editor::Index;
use forthic_compiler::{Analysis, Settings, analyze};
use forthic_runtime::formats::{Sample, read_source, with_line_feeds};
use forthic_runtime::{Error, ErrorKind, Result, Source};
use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentIdentifier, Uri,
};

use super::positions::Lines;
use super::{Answer, uris};
use crate::arguments::{Start, Strictness};
use crate::check;
use crate::config::{self, Config};

/// A search of a project looks at no more entries of folders.
const MOST_ENTRIES: usize = 50_000;

pub struct Document {
    pub name: String,
    pub version: i32,
    /// As the editor has it, with its line ends.
    pub written: String,
    checked: OnceCell<Checked>,
    index: OnceCell<Index>,
}

pub struct Checked {
    pub analysis: Analysis,
    pub settings: Settings,
    /// Why the project's settings could not all be used.
    pub problems: Vec<String>,
}

pub struct Workspace {
    /// The folders that the editor has open.
    pub roots: Vec<PathBuf>,
    given: Config,
    documents: BTreeMap<String, Document>,
    /// The same, as the compiler would read them. Its imports look here first.
    sources: Rc<RefCell<HashMap<String, Source>>>,
    /// As the editor spells them.
    uris: HashMap<String, String>,
    /// Those whose messages the editor does not have yet.
    stale: BTreeSet<String>,
}

fn name_of(uri: &Uri) -> String {
    uris::path_of(uri.as_str())
        .map_or_else(|| uri.as_str().to_owned(), |path| path.display().to_string())
}

impl Workspace {
    pub fn new(given: Config) -> Self {
        let (roots, documents, sources, uris, stale) = Default::default();
        Self { roots, given, documents, sources, uris, stale }
    }

    pub fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: opened }: DidOpenTextDocumentParams,
    ) {
        let name = name_of(&opened.uri);
        self.uris.insert(name.clone(), opened.uri.as_str().to_owned());
        self.replace(name, opened.version, opened.text);
    }

    pub fn change(
        &mut self,
        DidChangeTextDocumentParams { text_document, content_changes }: DidChangeTextDocumentParams,
    ) {
        let name = name_of(&text_document.uri);
        let Some(mut text) = self.documents.get(&name).map(|document| document.written.clone())
        else {
            return;
        };
        for change in content_changes {
            let replaced =
                change.range.map_or(0..text.len(), |range| Lines::of(&text).span(range).range());
            text.replace_range(replaced, &change.text);
        }
        self.replace(name, text_document.version, text);
    }

    pub fn close(
        &mut self,
        DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams,
    ) {
        let name = name_of(&text_document.uri);
        if self.documents.remove(&name).is_some() {
            self.sources.borrow_mut().remove(&name);
            self.forget_users_of(name);
        }
    }

    fn replace(&mut self, name: String, version: i32, written: String) {
        let source = Source::file(&name, with_line_feeds(written.clone()));
        self.sources.borrow_mut().insert(name.clone(), source);
        let (checked, index) = Default::default();
        self.documents.insert(
            name.clone(),
            Document { name: name.clone(), version, written, checked, index },
        );
        self.forget_users_of(name);
    }

    /// A document that mentions the file's module may be about to find it.
    fn forget_users_of(&mut self, name: String) {
        let module = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
        let mentions = |checked: &Checked| {
            let mut files = checked.analysis.imported_files().chain([checked.analysis.source()]);
            files.any(|file| file.name() == Some(&name) || file.text().contains(&*module))
        };
        self.forget(|document| document.checked.get().is_none_or(mentions));
        self.stale.insert(name);
    }

    /// Any file may have changed on disk.
    pub fn forget_files(&mut self) {
        self.forget(|_| true);
    }

    fn forget(&mut self, is_affected: impl Fn(&Document) -> bool) {
        for document in self.documents.values_mut().filter(|document| is_affected(document)) {
            (document.checked, document.index) = Default::default();
            self.stale.insert(document.name.clone());
        }
    }

    pub fn take_stale(&mut self) -> Option<String> {
        self.stale.pop_first()
    }

    pub fn document(&self, name: &str) -> Option<&Document> {
        self.documents.get(name)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    pub fn asked_for(&self, identifier: &TextDocumentIdentifier) -> Answer<&Document> {
        self.document(&name_of(&identifier.uri)).ok_or_else(|| {
            (ErrorCode::InvalidParams, format!("{} is not open", identifier.uri.as_str()))
        })
    }

    pub fn uri(&self, name: &str) -> Uri {
        let uri = self.uris.get(name).cloned().unwrap_or_else(|| uris::uri_of(name));
        uri.parse().expect("it was a URI, or has been encoded")
    }

    /// The text that offsets count in: that in the editor, or else that on disk.
    pub fn source(&self, name: &str) -> Source {
        let open = self.sources.borrow().get(name).cloned();
        open.or_else(|| read_source(name.as_ref()).ok()).unwrap_or_else(|| Source::file(name, ""))
    }

    pub fn checked<'a>(&self, document: &'a Document) -> &'a Checked {
        document.checked.get_or_init(|| {
            let (settings, problems) = self.settings(&document.name);
            Checked {
                analysis: analyze(self.source(&document.name), &settings),
                settings,
                problems,
            }
        })
    }

    pub fn index<'a>(&self, document: &'a Document) -> &'a Index {
        document.index.get_or_init(|| {
            Index::new(self.source(&document.name), &self.checked(document).settings)
        })
    }

    fn config(&self, name: &str) -> Result<Config> {
        self.given.clone().with_project_of(Some(name.as_ref()))
    }

    fn settings(&self, name: &str) -> (Settings, Vec<String>) {
        let mut problems = Vec::new();
        let config = self.config(name).unwrap_or_else(|error| {
            problems.push(error.message());
            self.given.clone()
        });
        let start = Start { inputs: 1, ..Start::default() };
        let mut settings =
            check::settings(&config, &start, Strictness::default()).unwrap_or_default();
        config.trust.iter().for_each(|module| settings.hosts.trust(module));
        for path in &config.host {
            match regular(path).and_then(read_source) {
                Ok(file) => problems.extend(settings.hosts.declare(&file).iter().map(|fault| {
                    format!(
                        "{}:{}: {}",
                        path.display(),
                        file.line_and_column(fault.span.start).0,
                        fault.message
                    )
                })),
                Err(error) => problems.push(error.message()),
            }
        }
        let (files, sources) = (config.module_files(), Rc::clone(&self.sources));
        settings.modules = Some(Rc::new(move |module, importer| {
            let read = |path: PathBuf| {
                let open = path.to_str().and_then(|name| sources.borrow().get(name).cloned());
                open.map(Ok).or_else(|| path.is_file().then(|| read_source(&path)))
            };
            files
                .paths(module, importer)
                .iter()
                .map(|path| uris::normalized(path))
                .find_map(read)
                .transpose()
        }));
        settings.sample_reader = Some(Rc::new(|file, program, options| {
            Sample::read(
                regular(&Path::new(program.unwrap_or_default()).with_file_name(file))?,
                options,
            )
        }));
        (settings, problems)
    }

    /// The modules that `document` could import from files.
    pub fn modules_near(&self, document: &Document) -> Vec<String> {
        let own = Path::new(&document.name);
        let mut folders = self.config(&document.name).unwrap_or_default().include;
        folders.extend(own.parent().map(Path::to_owned));
        let folders: Vec<_> = folders.iter().map(|folder| uris::normalized(folder)).collect();
        let saved = folders.iter().flat_map(|folder| entries(folder)).map(|entry| entry.path());
        let open = self
            .documents
            .keys()
            .map(PathBuf::from)
            .filter(|path| folders.iter().any(|it| Some(&**it) == path.parent()));
        let programs = saved.chain(open).filter(|path| is_program(path) && path != own);
        programs.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()
    }

    /// The other programs of its project that may import something, whether they are open or not.
    pub fn importers(&self, document: &Document) -> Vec<Index> {
        let own = Path::new(&document.name);
        let root = config::project_folder(Some(own))
            .or_else(|| self.roots.iter().find(|root| own.starts_with(root)).cloned())
            .or_else(|| own.parent().map(Path::to_owned));
        let mut folders = self.config(&document.name).unwrap_or_default().include;
        folders.extend(root);
        let (mut names, mut budget) =
            (BTreeSet::from_iter(self.documents.keys().cloned()), 0..MOST_ENTRIES);
        while let Some(folder) = folders.pop() {
            for (entry, _) in entries(&uris::normalized(&folder)).zip(budget.by_ref()) {
                let is_skipped = entry.file_name().to_str().is_none_or(|it| {
                    it.starts_with('.') || matches!(it, "target" | "node_modules")
                });
                let path = entry.path();
                if entry.file_type().is_ok_and(|it| it.is_dir()) && !is_skipped {
                    folders.push(path);
                } else if is_program(&path) && path.is_file() {
                    names.insert(path.display().to_string());
                }
            }
        }
        names.remove(&document.name);
        let sources = names.iter().map(|name| (self.source(name), name));
        let importers = sources.filter(|(source, _)| source.text().contains("MODULES"));
        importers.map(|(source, name)| Index::new(source, &self.settings(name).0)).collect()
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

fn is_program(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "forthic")
}

/// Reading a pipe or a device might never end.
fn regular(path: &Path) -> Result<&Path> {
    let refusal = || {
        Error::new(
            ErrorKind::Io,
            format!("cannot read `{}`: there is no such regular file", path.display()),
        )
    };
    path.is_file().then_some(path).ok_or_else(refusal)
}
