//! Reads one large value on several threads, and puts its pieces together.

use std::iter;

use super::cut::{Container, Cutter, Piece};
use super::members::{KeyLists, Member};
use super::read::Parser;
use super::window::Window;
use crate::Value;
use crate::base::parallel::in_order;
use crate::formats::chunks::{Split, append};
use crate::formats::{GaveUp, Projection, Source};

/// Some of a container's entries. An array has no members.
#[derive(Default)]
struct Entries {
    members: Vec<Member>,
    values: Vec<Value>,
}

pub fn read_in_pieces(
    source: Source,
    projection: &'static Projection,
    split: Split,
) -> Result<Value, GaveUp> {
    let mut cutter = Cutter::new(Window::new(source, split.chunk_size)?, projection)?;
    // The first one receives the whole value, in the place of this stand-in.
    let mut open = vec![Entries { values: vec![Value::Null], members: Vec::new() }];
    open.push(Entries::default());
    let mut key_lists = KeyLists::default();
    in_order(
        split.threads,
        iter::from_fn(|| cutter.next_piece().transpose()),
        || {
            let mut parser = Parser::for_input(projection);
            move |piece: Result<_, GaveUp>| read(&mut parser, piece?)
        },
        |piece| match piece? {
            Piece::Run { of, entries, is_unfinished } => {
                let all = open.last_mut().ok_or(GaveUp)?;
                let chunks = if of.depth == 0 && !is_unfinished { split.chunks } else { 1 };
                append(&mut all.values, entries.values, chunks);
                append(&mut all.members, entries.members, 1);
                open.extend(is_unfinished.then(Entries::default));
                Ok(())
            }
            Piece::End(container) => {
                let entries = open.pop().ok_or(GaveUp)?;
                if let Some(value) = finish(container, entries, &mut key_lists)? {
                    *open.last_mut().and_then(|outer| outer.values.last_mut()).ok_or(GaveUp)? =
                        value;
                }
                Ok(())
            }
        },
    )?;
    open.pop().and_then(|mut outermost| outermost.values.pop()).ok_or(GaveUp)
}

fn read(parser: &mut Parser, piece: Piece<Vec<u8>>) -> Result<Piece<Entries>, GaveUp> {
    Ok(match piece {
        Piece::Run { of, entries: text, is_unfinished } => {
            let mut entries = Entries::default();
            parser.run_of_entries(&text, of, &mut entries.members, &mut entries.values)?;
            Piece::Run { of, entries, is_unfinished }
        }
        Piece::End(container) => Piece::End(container),
    })
}

/// None if the container is skipped.
fn finish(
    container: Container,
    Entries { members, values }: Entries,
    key_lists: &mut KeyLists,
) -> Result<Option<Value>, GaveUp> {
    let value = if container.is_object {
        let (record, None) = key_lists.record(&members, values) else { return Err(GaveUp) };
        record.into()
    } else {
        values.into()
    };
    Ok(container.projection.map(|_| value))
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::base::parallel::Threads;
    use crate::json;

    /// Through `Input` a give-up cannot be seen, since the plain reader then gives the same.
    #[test]
    fn nested_containers_are_cut_without_giving_up() {
        let rows = [r#"{"a": "\"],", "b": [1.5, {}], "é": null}"#; 9].join(",\r\n");
        let text = format!(r#" {{"x\"\\" : [[{rows}], 1], "y": {{"z": [{rows}]}}, "n": [ ]}} "#);
        for chunk_size in 1..text.len() {
            let split = Split { threads: Threads::ONE, chunk_size, chunks: 1 };
            let read =
                read_in_pieces(Box::new(Cursor::new(text.clone())), &Projection::Whole, split);
            assert_eq!(read.ok(), json::parse(&text).ok(), "in chunks of {chunk_size}");
        }
    }
}
