//! Finds the values that a program computes with, and so are likely to be numbers. Nothing relies on
//! the answer: it only says what is worth a test before a loop.

use std::collections::{HashMap, HashSet};

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Comparison, Role, Word};
use forthic_runtime::machine::dictionary::VariableId;

use crate::ir::{
    Argument, Block, FunctionId, Local, Module, Operand, Operation, Selector, Source, Statement,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Root(usize),
    Function(FunctionId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Local(Owner, Local),
    Variable(VariableId),
    Result(FunctionId, usize),
}

/// A value, or the items of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Itself,
    Items,
}

type Node = (Holder, Part);

pub struct NumericUses(HashSet<Node>);

impl NumericUses {
    pub fn of(module: &Module) -> Self {
        let mut graph =
            Graph { module, owner: Owner::Root(0), origins: HashMap::new(), numbers: Vec::new() };
        for (index, root) in module.roots().enumerate() {
            graph.owner = Owner::Root(index);
            graph.block(&root.body);
        }
        for id in module.callees_first() {
            let body = &module.function(id).body;
            graph.owner = Owner::Function(id);
            graph.block(body);
            for (index, result) in body.results.iter().enumerate() {
                graph.flows(result, Holder::Result(id, index));
            }
        }
        let mut found = HashSet::new();
        while let Some(node) = graph.numbers.pop() {
            if found.insert(node) {
                graph.numbers.extend(graph.origins.get(&node).into_iter().flatten());
            }
        }
        Self(found)
    }

    /// The part of what `holder` holds that is used as a number.
    pub fn part_of(&self, holder: Holder) -> Option<Part> {
        [Part::Items, Part::Itself].into_iter().find(|&part| self.0.contains(&(holder, part)))
    }
}

struct Graph<'m> {
    module: &'m Module,
    owner: Owner,
    /// Where the value of each node may come from.
    origins: HashMap<Node, Vec<Node>>,
    numbers: Vec<Node>,
}

impl Graph<'_> {
    fn local(&self, local: Local) -> Holder {
        Holder::Local(self.owner, local)
    }

    fn holder(&self, operand: &Operand) -> Option<Holder> {
        operand
            .as_local()
            .map(|local| self.local(local))
            .or(operand.as_variable().map(Holder::Variable))
    }

    fn link(&mut self, from: Option<Holder>, to: Holder) {
        for (part, from) in [Part::Itself, Part::Items].into_iter().zip([from; 2]) {
            self.origins.entry((to, part)).or_default().extend(from.map(|from| (from, part)));
        }
    }

    fn flows(&mut self, from: &Operand, to: Holder) {
        self.link(self.holder(from), to);
    }

    fn all_flow<'a>(
        &mut self,
        from: impl IntoIterator<Item = &'a Operand>,
        to: impl IntoIterator<Item = &'a Local>,
    ) {
        from.into_iter().zip(to).for_each(|(from, &to)| self.flows(from, self.local(to)));
    }

    fn is_item_of(&mut self, item: Local, container: &Operand) {
        let items = self.holder(container).map(|holder| (holder, Part::Items));
        self.origins.entry((self.local(item), Part::Itself)).or_default().extend(items);
    }

    fn is_number(&mut self, operand: &Operand) {
        self.numbers.extend(self.holder(operand).map(|holder| (holder, Part::Itself)));
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            self.statement(statement);
            let mut blocks = statement.operation.parts().blocks;
            // A word that would have to look below the item is likely to be given an array.
            if matches!(statement.operation, Operation::Choose(Selector::IsArray(_), _)) {
                blocks.retain(|arm| !arm.statements.iter().any(Statement::pops));
            }
            blocks.into_iter().for_each(|inner| with_stack(|| self.block(inner)));
        }
    }

    fn statement(&mut self, Statement { defines, operation, .. }: &Statement) {
        let operands = operation.parts().operands;
        if let Operation::Copy(original) = operation {
            self.flows(original, self.local(defines[0]));
        } else if let Operation::Store(variable, value) | Operation::Bind(variable, value) =
            operation
        {
            self.flows(value, Holder::Variable(*variable));
        } else if let Operation::Word(word, arguments) = operation {
            self.word(word, arguments, &operands, defines);
        } else if let Operation::Call(id, _) = *operation {
            for (argument, &parameter) in
                operands.into_iter().zip(&self.module.function(id).parameters)
            {
                self.flows(argument, Holder::Local(Owner::Function(id), parameter));
            }
            for (index, &result) in defines.iter().enumerate() {
                self.link(Some(Holder::Result(id, index)), self.local(result));
            }
        } else if let Operation::Choose(_, arms) = operation {
            arms.iter().for_each(|Block { results, .. }| self.all_flow(results, defines));
        } else if let Operation::Loop(cycle) = operation {
            let carried = || cycle.carried.iter().map(|(local, _)| local);
            self.all_flow(cycle.carried.iter().map(|(_, first)| first), carried());
            self.all_flow(&cycle.body.results, carried());
            if let Source::Items(items) | Source::Values(items) = &cycle.source {
                self.is_item_of(cycle.items[0], items);
            }
        }
    }

    fn word(
        &mut self,
        word: &Word,
        arguments: &[Argument],
        operands: &[&Operand],
        results: &[Local],
    ) {
        let code = arguments.iter().find_map(Argument::closure);
        let is_text = |it: &Operand| it.as_constant().is_some_and(|it| it.as_str().is_some());
        match word.role {
            Role::Comparison(Comparison::Equal | Comparison::NotEqual) => {}
            Role::Comparison(_) if operands.iter().any(|it| is_text(it)) => {}
            Role::Arithmetic(_) | Role::Numeric(_) | Role::Comparison(_) => {
                operands.iter().for_each(|it| self.is_number(it))
            }
            Role::Nth | Role::Last => {
                self.is_item_of(results[0], operands[0]);
                operands[1..].iter().for_each(|index| self.is_number(index));
            }
            Role::Map | Role::Select | Role::Count | Role::Foreach | Role::Reduce
                if let Some((&item, carried)) =
                    code.and_then(|code| code.parameters.split_last()) =>
            {
                self.is_item_of(item, operands[0]);
                self.all_flow(operands[1..].iter().copied(), carried);
            }
            _ => {}
        }
    }
}
