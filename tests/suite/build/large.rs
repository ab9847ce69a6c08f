//! Programs that are too large to store. Rust works out what each must give.

use forthic_runtime::Value;

use crate::case::Case;

pub fn programs() -> Vec<Case> {
    vec![table(10_000), script(500), parser(18)]
}

/// A literal table, read at an index from the input.
fn table(length: i64) -> Case {
    let numbers: Vec<_> = (0..length).map(|index| index * 7919 % 10_007 - 5000).collect();
    let literal: Vec<_> = numbers.iter().map(i64::to_string).collect();
    let source = format!(
        ": TABLE [{}] ;\nTABLE SWAP NTH  TABLE LENGTH  TABLE 0 'SWAP 31 * + 1000003 MOD' REDUCE",
        literal.join(" ")
    );
    let index = numbers.len() * 2 / 3;
    let hash = numbers.iter().fold(0, |hash, number| (hash * 31 + number).rem_euclid(1_000_003));
    case("table", source, index as i64, &[numbers[index], length, hash])
}

/// Straight-line code at the top level. Its values repeat every 100 lines, so a few of them are
/// left on the stack along the way.
fn script(lines: usize) -> Case {
    let (mut source, mut x, mut stack) = ("['x'] VARIABLES  x !\n".to_owned(), 5, Vec::new());
    for line in 1..=lines {
        source += "x @ 7 + 3 * 1000 MOD x !\n";
        x = (x + 7) * 3 % 1000;
        if line % 77 == 0 || line == lines {
            source += "x @\n";
            stack.push(x);
        }
    }
    case("script", source, 5, &stack)
}

/// A recursive-descent parser that evaluates its input. The operator `oN` has precedence `N`,
/// groups to the right, and makes `(a * (N + 2) + b) mod 1009` of its operands.
fn parser(levels: i64) -> Case {
    let mut source = format!(
        "['tokens' 'at'] VARIABLES  tokens !  0 at !\n\
         : PEEK  tokens @ at @ NTH ;\n\
         : NEXT  PEEK  at @ 1 + at ! ;\n\
         : LEVEL{levels}  NEXT DUP '(' == 'POP LEVEL0 NEXT POP' '' IF-RUN ;\n"
    );
    for level in (0..levels).rev() {
        let (tighter, factor) = (level + 1, level + 2);
        source += &format!(
            ": LEVEL{level}  LEVEL{tighter}  PEEK 'o{level}' == \
             'NEXT POP {factor} * LEVEL{level} + 1009 MOD' '' IF-RUN ;\n"
        );
    }
    let apply = |level: i64, a: i64, b: i64| (a * (level + 2) + b) % 1009;
    // `( 1 o0 2 o1 3 … ) o17 5 o0 6`, in which each operator in brackets binds tighter than the last.
    let mut tokens: Vec<Value> = vec!["(".into(), 1.into()];
    tokens.extend((0..levels).flat_map(|level| [format!("o{level}").into(), (level + 2).into()]));
    tokens.extend([")".into(), format!("o{}", levels - 1).into(), 5.into(), "o0".into(), 6.into()]);
    let bracket = (0..levels).rev().fold(levels + 1, |right, level| apply(level, level + 1, right));
    case("parser", source + "LEVEL0", tokens, &[apply(0, apply(levels - 1, bracket, 5), 6)])
}

fn case(name: &str, source: String, input: impl Into<Value>, stack: &[i64]) -> Case {
    Case::new(format!("large/{name}"), source)
        .with("inputs", vec![input.into()])
        .with("stack", stack.iter().copied().map(Value::from).collect::<Vec<_>>())
}
