//! The imports that a program's text spells out.

use super::{Token, TokenKind};
use crate::Source;

/// Given a module's name and that of the importing file, gives the module's file.
type Finder<'a> = &'a dyn Fn(&str, Option<&str>) -> Option<Source>;

/// Whether `program`, or a file that it imports in the same way, has a literal import of `io`.
///
/// Going by the text gives the interpreter and the compiler the same answer, and no data can change it.
pub fn imports_io(program: &Source, find: Finder<'_>) -> bool {
    let (mut unread, mut seen) = (vec![program.clone()], Vec::new());
    while let Some(file) = unread.pop() {
        for name in literal_imports(&file) {
            if seen.iter().any(|other| other == name) {
                continue;
            }
            seen.push(name.to_owned());
            match find(name, file.name()) {
                Some(imported) => unread.push(imported.or_in(program.dialect())),
                None if program.dialect().rules().gated_modules.contains(&name) => return true,
                None => {}
            }
        }
    }
    false
}

fn literal_imports(source: &Source) -> Vec<&str> {
    if !source.text().contains("MODULES") {
        return Vec::new();
    }
    let tokens: Vec<Token> =
        source.tokens(0).filter(|token| token.kind != TokenKind::Comment).collect();
    let is = |token: &Token, names: &[&str]| names.contains(&source.slice(token.span));
    let mut names = Vec::new();
    for (index, _) in
        tokens.iter().enumerate().filter(|(_, token)| is(token, &["USE-MODULES", "USE_MODULES"]))
    {
        let mut before = &tokens[..index];
        if let [rest @ .., last] = before
            && is(last, &["~>"])
        {
            before = &rest[..rest.len() - last_array(rest).len()];
        }
        let mut depth = 0;
        for pair in last_array(before).windows(2) {
            depth += nesting(pair[0]);
            // The second string of a pair is a prefix.
            if let TokenKind::Text { content } = pair[1].kind
                && (depth == 1 || pair[0].kind == TokenKind::OpenArray)
            {
                names.push(source.slice(content));
            }
        }
    }
    names
}

fn nesting(token: Token) -> i32 {
    i32::from(token.kind == TokenKind::OpenArray) - i32::from(token.kind == TokenKind::CloseArray)
}

/// The array literal that `tokens` end with, if they do.
fn last_array(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let start = tokens.iter().rposition(|&token| {
        depth += nesting(token);
        depth >= 0
    });
    &tokens[start.unwrap_or(tokens.len())..]
}
