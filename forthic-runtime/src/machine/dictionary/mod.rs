//! Modules and the names in them.
//!
//! The interpreter and the compiler each keep one of these, so they agree on what a name means.

mod bind;
mod imports;
mod outline;
mod permissions;
mod rounds;

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::IndexSet;

pub use crate::value::VariableId;
pub use bind::{Action, Definition, MemoUse, Op};
pub use imports::imports;
pub(crate) use permissions::Guarded;

use super::Library;
use crate::base::ids;
use crate::machine::builtin::Word;
use crate::syntax::Fault;
use crate::{Dialect, Result, Text, Value};

ids! {
    DefinitionId,
    /// A word that the host provides.
    HostId,
    /// The default is the app module.
    ModuleId,
    /// A stack of open modules. The default holds only the app module.
    ScopeId,
}

/// The modules that can use files, each after its name.
pub type GatedModules = &'static [(&'static str, &'static [Word])];

/// Changes whenever a name may have changed its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    generation: u64,
    scope: ScopeId,
}

#[derive(Clone, Default)]
struct Module {
    /// The names that lead here from the app module.
    path: Vec<Text>,
    words: HashMap<Text, Action>,
    variables: HashMap<Text, VariableId>,
    children: HashMap<Text, ModuleId>,
    exports: IndexSet<Text, foldhash::fast::RandomState>,
}

impl Module {
    fn has(&self, name: &Text) -> bool {
        self.words.contains_key(name) || self.variables.contains_key(name)
    }
}

#[derive(Clone)]
pub struct Dictionary {
    dialect: Dialect,
    /// `None` where only variables are looked up.
    library: Option<&'static dyn Library>,
    /// Empty unless they may be imported.
    io_words: GatedModules,
    modules: Vec<Module>,
    /// Each scope's innermost module, and the scope around it.
    scopes: IndexSet<(ModuleId, Option<ScopeId>), foldhash::fast::RandomState>,
    scope: ScopeId,
    definitions: Vec<Arc<Definition>>,
    variable_count: usize,
    screens: HashMap<Text, Text>,
    generation: u64,
    changed_names: Vec<Text>,
    permissions: Option<Arc<permissions::Permissions>>,
    /// Only for a program that runs more than once.
    rounds: Option<Box<rounds::Rounds>>,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self {
            dialect: Dialect::Default,
            library: None,
            io_words: &[],
            modules: vec![Module::default()],
            scopes: [(ModuleId::default(), None)].into_iter().collect(),
            scope: ScopeId::default(),
            definitions: Vec::new(),
            variable_count: 0,
            screens: HashMap::default(),
            generation: 0,
            changed_names: Vec::new(),
            permissions: None,
            rounds: None,
        }
    }
}

impl Dictionary {
    pub fn new(dialect: Dialect, library: &'static dyn Library) -> Self {
        Self { dialect, library: Some(library), ..Self::default() }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(super) fn change_dialect(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        self.generation += 1;
    }

    pub(crate) fn set_library(&mut self, library: Option<&'static dyn Library>) {
        self.library = library;
    }

    pub fn set_io_words(&mut self, words: GatedModules) {
        self.io_words = words;
    }

    #[inline]
    pub fn stamp(&self) -> Stamp {
        Stamp { generation: self.generation, scope: self.scope }
    }

    /// Goes back to an `earlier` copy of itself.
    pub(crate) fn restore(&mut self, earlier: Self) {
        // What was bound in between must not pass for current.
        if self.generation != earlier.generation || self.scopes.len() != earlier.scopes.len() {
            *self = Self { generation: self.generation + 1, ..earlier };
        } else {
            *self = earlier;
        }
    }

    /// The words, variables, modules and screens that were added or replaced since the last call.
    pub fn take_changed_names(&mut self) -> Vec<Text> {
        std::mem::take(&mut self.changed_names)
    }

    fn changed(&mut self, name: &Text) {
        self.generation += 1;
        self.changed_names.push(name.clone());
    }

    #[inline]
    pub fn scope(&self) -> ScopeId {
        self.scope
    }

    pub fn set_scope(&mut self, scope: ScopeId) {
        self.scope = scope;
    }

    pub fn open(&mut self, module: ModuleId) {
        self.scope = ScopeId::from_index(self.scopes.insert_full((module, Some(self.scope))).0);
    }

    pub fn close(&mut self) -> Result<()> {
        let outer = self.scopes[self.scope.index()].1;
        self.scope = outer.ok_or(Fault::UnopenedModule)?;
        Ok(())
    }

    /// The modules that are open in `scope`, innermost first.
    pub fn modules_of(&self, scope: ScopeId) -> impl Iterator<Item = ModuleId> {
        let scopes = std::iter::successors(Some(scope), |scope| self.scopes[scope.index()].1);
        scopes.map(|scope| self.scopes[scope.index()].0)
    }

    fn open_modules(&self) -> impl Iterator<Item = &Module> {
        self.modules_of(self.scope).map(|module| &self.modules[module.index()])
    }

    pub fn current_module(&self) -> ModuleId {
        self.scopes[self.scope.index()].0
    }

    fn current(&mut self) -> &mut Module {
        let current = self.current_module();
        &mut self.modules[current.index()]
    }

    pub fn module_path(&self, module: ModuleId) -> &[Text] {
        &self.modules[module.index()].path
    }

    /// The module that `{name` opens: one in the current module, or else one in the app module.
    pub fn find_module(&self, name: &Text) -> Option<ModuleId> {
        if name.is_empty() {
            return Some(ModuleId::default());
        }
        let child = |parent: ModuleId| self.modules[parent.index()].children.get(name).copied();
        child(self.current_module()).or_else(|| child(ModuleId::default()))
    }

    /// The module `name` directly inside `parent`, which is made if it is missing.
    pub fn child_module(&mut self, parent: ModuleId, name: &Text) -> ModuleId {
        if let Some(&child) = self.modules[parent.index()].children.get(name) {
            return child;
        }
        let child = ModuleId::from_index(self.modules.len());
        let path = [self.module_path(parent), std::slice::from_ref(name)].concat();
        self.modules.push(Module { path, ..Module::default() });
        self.modules[parent.index()].children.insert(name.clone(), child);
        self.changed(name);
        child
    }

    /// The module that the `{name` at `offset` opens, in a dialect where no name leads to it.
    pub fn module_at(&mut self, offset: usize) -> ModuleId {
        self.child_module(self.current_module(), &format!("at {offset}").into())
    }

    /// Keeps the next program from finding the modules that [`Dictionary::module_at`] has made.
    pub(crate) fn forget_nameless_modules(&mut self) {
        if self.dialect.rules().braces_open_new_modules && self.rounds.is_none() {
            self.modules[0].children.retain(|name, _| !name.starts_with("at "));
        }
    }

    pub(crate) fn open_new_module(&mut self) {
        self.modules.push(Module::default());
        self.open(ModuleId::from_index(self.modules.len() - 1));
    }

    pub(crate) fn forget_module(&mut self, name: &Text) {
        self.modules[0].children.remove(name);
        self.changed(name);
    }

    /// What the program itself exports.
    pub fn exports(&self) -> Vec<Text> {
        self.exports_of(ModuleId::default())
    }

    /// The variable `name` of the current module.
    #[inline]
    pub fn find_variable(&self, name: &Text) -> Option<VariableId> {
        self.variable_in(self.current_module(), name)
    }

    #[inline]
    pub fn variable_in(&self, module: ModuleId, name: &Text) -> Option<VariableId> {
        self.modules[module.index()].variables.get(name).copied()
    }

    pub fn word_in(&self, module: ModuleId, name: &Text) -> Option<&Action> {
        self.modules[module.index()].words.get(name)
    }

    /// The variable `name` of the innermost open module that has one.
    pub fn look_up_variable(&self, name: &Text) -> Option<VariableId> {
        self.open_modules().find_map(|module| module.variables.get(name).copied())
    }

    /// The variable `name` of the current module, which is made if it is missing.
    pub fn declare_variable(&mut self, name: &Text) -> VariableId {
        self.find_variable(name).unwrap_or_else(|| {
            let variable = self.cell_for_variable(name);
            self.name_cell(name, variable);
            variable
        })
    }

    /// Makes `cell` the variable `name` of the current module.
    pub fn name_cell(&mut self, name: &Text, cell: VariableId) {
        self.current().variables.insert(name.clone(), cell);
        self.changed(name);
    }

    pub fn new_cell(&mut self) -> VariableId {
        self.variable_count += 1;
        VariableId::from_index(self.variable_count - 1)
    }

    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    #[inline]
    pub fn definition(&self, id: DefinitionId) -> &Arc<Definition> {
        &self.definitions[id.index()]
    }

    pub fn definition_count(&self) -> usize {
        self.definitions.len()
    }

    /// What the program has bound `name` to in the open modules. A word hides a variable.
    pub fn find(&self, name: &Text) -> Option<Action> {
        self.open_modules().find_map(|module| {
            let variable = || {
                let &variable = module
                    .variables
                    .get(name)
                    .filter(|_| !self.outranks_variables(name, module))?;
                Some(if self.dialect.rules().variable_names_push_values {
                    Action::Variable(variable)
                } else {
                    Action::Push(Value::Variable(variable))
                })
            };
            module.words.get(name).cloned().or_else(variable)
        })
    }

    /// Whether `name` is a built-in word that counts as a word of `module`.
    fn outranks_variables(&self, name: &str, module: &Module) -> bool {
        self.dialect.rules().words_outrank_variables
            && std::ptr::eq(module, &self.modules[0])
            && self.library.is_some_and(|library| library.word(name, self.dialect).is_some())
    }

    /// Whether a new variable `name` in the current module would change what that name means.
    pub fn would_hide(&self, name: &Text) -> bool {
        let module = &self.modules[self.current_module().index()];
        let is_taken = module.variables.contains_key(name)
            || module.words.contains_key(name)
            || self.outranks_variables(name, module);
        !is_taken && !matches!(self.bind_name(name), Action::Fail(_))
    }

    /// Every name that [`Dictionary::find`] would find.
    pub fn visible_names(&self) -> impl Iterator<Item = &Text> {
        self.open_modules().flat_map(|module| module.words.keys().chain(module.variables.keys()))
    }

    /// Every name that [`Dictionary::look_up_variable`] would find.
    pub(super) fn visible_variables(&self) -> impl Iterator<Item = &Text> {
        self.open_modules().flat_map(|module| module.variables.keys())
    }

    /// Every name that [`Dictionary::find_module`] would find.
    pub fn visible_modules(&self) -> impl Iterator<Item = &Text> {
        [self.current_module(), ModuleId::default()]
            .into_iter()
            .flat_map(|parent| self.modules[parent.index()].children.keys())
    }

    /// What each module exports, whether or not it has defined that yet.
    pub fn exported_names(&self) -> impl Iterator<Item = &Text> {
        self.modules.iter().flat_map(|module| &module.exports)
    }

    pub fn screen(&self, name: &Text) -> Option<&Text> {
        self.screens.get(name)
    }

    pub fn set_screen(&mut self, name: &Text, content: &Text) {
        let earlier = self.screens.insert(name.clone(), content.clone());
        if self.rounds.is_none() || earlier.as_ref() != Some(content) {
            self.changed(name);
        }
    }
}
