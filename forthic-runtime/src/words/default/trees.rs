//! Words for trees, which they list depth first as records of `depth` and `value`.

use foldhash::HashMap;

use crate::limits::descend;
use crate::machine::builtin::Peek;
use crate::value::KeyList;
use crate::words::common::grouping::field_of;
use crate::{Error, Record, Result, Value, Vm};

struct Traversal<'a> {
    children: Peek<'a>,
    key_list: KeyList,
    nodes: Vec<Value>,
}

impl Traversal<'_> {
    fn visit(&mut self, vm: &mut Vm, value: Value, depth: usize) -> Result<()> {
        let children = (self.children)(vm, &value)?;
        self.nodes
            .push(Record::with_key_list(self.key_list.clone(), vec![depth.into(), value]).into());
        children.expect_items()?.iter().enumerate().try_for_each(|(index, child)| {
            descend(depth, || self.visit(vm, child.clone(), depth + 1))
                .map_err(|error| error.on(format_args!("the child at index {index}")))
        })
    }
}

fn depth_of(node: &Value) -> Result<i64> {
    match field_of(node, &"depth".into())? {
        Some(Value::Int(depth)) => Ok(*depth),
        _ => Err(Error::expected("a node with an integer `depth`", node)),
    }
}

/// The first of `nodes` with its descendants.
fn leading_subtree(nodes: &[Value]) -> Result<&[Value]> {
    let Some(root) = nodes.first() else { return Ok(nodes) };
    let root_depth = depth_of(root)?;
    for (index, node) in nodes.iter().enumerate().skip(1) {
        if depth_of(node)? <= root_depth {
            return Ok(&nodes[..index]);
        }
    }
    Ok(nodes)
}

words!(
    /// Lists a tree from its root, depth first, as records of `depth` and `value`. The code gives a
    /// value's children, as an array or NULL.
    #[word(
        "TRAVERSE-DEPTH-FIRST",
        "( root children:code -- tree:array )",
        example(
            r#"'a' "{'a' ['b']} SWAP REC@" TRAVERSE-DEPTH-FIRST"#,
            r#"[[{"depth":0,"value":"a"},{"depth":1,"value":"b"}]]"#
        ),
        flow(
            "root, children[] -> children, tree[][.value]; scalar -> tree[][.depth];
             children[value] -> whole"
        )
    )]
    pub fn traverse_depth_first(vm: &mut Vm, root: Value, children: Peek<'_>) -> Result<Value> {
        let key_list = KeyList::new(["depth".into(), "value".into()]);
        let mut traversal = Traversal { children, key_list, nodes: Vec::new() };
        traversal.visit(vm, root, 0)?;
        Ok(traversal.nodes.into())
    }

    /// Gives each of some nodes of a listed tree together with its descendants. A node that is not
    /// in the tree gives an empty array.
    #[word(
        "SUBTREES",
        "( tree:array|null roots:array|null -- subtrees:array )",
        example(
            "[{'depth' 0} {'depth' 1} {'depth' 2}] [{'depth' 1}] SUBTREES",
            r#"[[[{"depth":1},{"depth":2}]]]"#
        )
    )]
    pub fn subtrees(tree: &Value, roots: &Value) -> Result<Value> {
        let (tree, roots) = (tree.expect_items()?, roots.expect_items()?);
        // Backwards, so that the first of equal nodes wins.
        let starts: HashMap<&Value, usize> =
            tree.iter().enumerate().rev().map(|(index, node)| (node, index)).collect();
        let subtree = |root| {
            let start = starts.get(root).copied().unwrap_or(tree.len());
            Ok(leading_subtree(&tree[start..])?.to_vec().into())
        };
        roots.iter().map(subtree).collect()
    }
);
