//! Programs that can be made in any size, to show how the compiler's own time grows.

pub struct Family {
    /// What the size counts.
    pub name: &'static str,
    pub text: fn(size: usize) -> String,
    /// The smaller size that is checked.
    pub checked: usize,
    /// The smaller size that is built, if any is.
    pub built: Option<usize>,
}

pub const FAMILIES: &[Family] = &[
    Family { name: "levels of a recursive parser", text: parser, checked: 18, built: Some(18) },
    Family { name: "numbers in a literal table", text: table, checked: 10_000, built: Some(2_500) },
    Family { name: "lines of top-level code", text: top_level, checked: 2_500, built: Some(250) },
    Family {
        name: "items of a constant `RANGE`",
        text: |size| format!("# forthic: modern\n1 {size}.0 RANGE"),
        checked: 22_500_000,
        built: Some(22_500_000),
    },
    Family {
        name: "definitions, each one called",
        text: many_definitions,
        checked: 2_500,
        built: Some(50),
    },
    Family {
        name: "definitions that call the one before twice",
        text: |size| definitions(size, |n| format!(": W{n} W{0} W{0} ;", n - 1)),
        checked: 2_500,
        built: None,
    },
    Family {
        name: "the same, through strings",
        text: |size| {
            definitions(size, |n| format!(": W{n} 'W{0}' INTERPRET DUP 'W{0}' '' IF-RUN ;", n - 1))
        },
        checked: 2_500,
        built: None,
    },
    Family {
        name: "definitions with a variable each",
        text: |size| definitions(size, |n| format!(": W{n} .v{n} ! .v{n} @ W{} ;", n - 1)),
        checked: 2_500,
        built: None,
    },
];

pub fn many_definitions(count: usize) -> String {
    definitions(count, |n| {
        format!(": W{n} DUP {n} > '1 -' '[1 2] \"3 *\" MAP LENGTH +' IF-RUN ;  W{n}")
    })
}

/// Recursive descent. Each level calls itself and the next, and the last calls the first.
fn parser(levels: usize) -> String {
    let level =
        |n: usize| format!(": L{n}  L{} PEEK 'op{n}' == 'ADVANCE L{n} +' '' IF-RUN ;\n", n + 1);
    format!(
        "['tokens' 'at'] VARIABLES\n\
         : PEEK  tokens @ at @ NTH ;\n\
         : ADVANCE  at @ 1 + at ! ;\n\
         : L{levels}  PEEK '(' == 'ADVANCE L0 ADVANCE' 'PEEK ADVANCE' IF-RUN ;\n\
         {}tokens !  0 at !  L0",
        (0..levels).rev().map(level).collect::<String>()
    )
}

fn table(numbers: usize) -> String {
    let items: Vec<_> = (0..numbers).map(|n| (n * 7919 % 100_003).to_string()).collect();
    format!("[{}] SWAP NTH", items.join(" "))
}

fn top_level(lines: usize) -> String {
    format!("['x'] VARIABLES  x !\n{}x @", "x @ 7 + 3 * 1000 MOD x !\n".repeat(lines))
}

/// `W0`, then the `definition` of each later word, then a call of the last.
fn definitions(count: usize, definition: fn(usize) -> String) -> String {
    let lines: Vec<_> = (1..count).map(definition).collect();
    format!(": W0 1 - ;\n{}\nW{}", lines.join("\n"), count - 1)
}
