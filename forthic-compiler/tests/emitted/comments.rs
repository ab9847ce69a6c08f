//! A definition's text stays text.

use forthic_compiler::pretty;
use quote::quote;

use crate::{rust, tokens};

fn comments(rust: &str) -> Vec<&str> {
    rust.lines().filter(|line| line.trim_start().starts_with("//")).collect()
}

#[test]
fn nothing_ends_a_comment_or_reorders_it() {
    let rust = rust(": A 'x\rfn y() {} */ \u{202e}\u{2028}\0 é' CONCAT\r\n/N CONCAT ; A");
    let first = r"// : A 'x\rfn y() {} */ \u{202e}\u{2028}\u{0} é' CONCAT";
    assert_eq!(comments(&rust), [first, "// /N CONCAT ;"]);
    assert!(!rust.contains(['\r', '\0', '\u{202e}', '\u{2028}']));
}

#[test]
fn no_text_becomes_documentation() {
    let forthic = ": A '''\n```\n! panic!()\n```\n\n    indented''' CONCAT ; A";
    let expected =
        ["// : A '''", "// ```", "// ! panic!()", "// ```", "//", "//     indented''' CONCAT ;"];
    assert_eq!(comments(&rust(forthic)), expected);
    assert!(!tokens(forthic).to_string().contains("doc"));
}

#[test]
fn a_comment_is_indented_like_its_function() {
    let items = tokens("{inner\n  : A\n    1 - ;\n  A\n}");
    let rust = pretty(quote!(mod program { #items }));
    assert!(
        rust.contains("    }\n\n    // : A\n    //   1 - ;\n    #[inline]\n    fn a("),
        "{rust}"
    );
}

#[test]
fn a_definition_from_a_string_is_shown_as_one() {
    let rust = rust("'HALF' '2 /' MEMO HALF");
    assert_eq!(comments(&rust), ["// @: HALF 2 / ;"]);
}

#[test]
fn a_long_definition_stands_once() {
    let calls: String = (0..20).map(|number| format!("'{number} -' RUN ")).collect();
    let rust = rust(&format!(": RUN  # {}\n INTERPRET ; {calls}", "long ".repeat(50)));
    let count = |start| comments(&rust).iter().filter(|line| line.starts_with(start)).count();
    assert_eq!(count("// : RUN"), 1);
    assert!(count("// The definition above `run_2`") >= 19, "{rust}");
}
