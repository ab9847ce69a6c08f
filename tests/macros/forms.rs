//! What each way of writing a program means.

use forthic_aot::{Result, Value, Vm, forthic, include_forthic};

/// Asserts that the compiled `tokens` leave what the interpreter makes of `text`.
macro_rules! assert_means {
    ($text:literal, $($tokens:tt)*) => {{
        let compiled: Value = forthic! { $($tokens)* }?;
        let mut vm = Vm::new();
        vm.run($text)?;
        assert_eq!([compiled], vm.stack());
    }};
}

#[test]
#[rustfmt::skip]
fn names_that_rust_splits_are_rejoined() -> Result<()> {
    assert_means!("[09:30 2021-02-18 -5 1.5]", [09:30 2021-02-18 -5 1.5]);
    assert_means!("[] REC 1 'k' <REC! 'k' REC@", [] REC 1 "k" <REC! "k" REC@);
    assert_means!("[[7 8] '+' MAP-w/KEY]", [[7 8] "+" MAP-w/KEY]);
    assert_means!("[7 2 - 1 2 <= 1 2 != .name]", [7 2 - 1 2 <= 1 2 != .name]);
    assert_means!("4", : fn-é? 2 * ; @: TWO 2 ; TWO fn-é?);
    assert_means!("3", {tools : THREE 3 ; } {tools THREE });
    Ok(())
}

#[test]
#[rustfmt::skip]
fn strings_mean_what_they_do_in_rust() -> Result<()> {
    assert_means!(r#"['say "hi"' 'a\b' '\d+']"#, ["say \"hi\"" "a\\b" r"\d+"]);
    assert_means!("['a\nb' '\t' 'é' 'x' '']", ["a\nb" '\t' "\u{e9}" 'x' r""]);
    assert_means!("[\u{10}\"'^\u{10}]", [r#""'^"#]);
    assert_means!("['one']", ["""one"""]);
    Ok(())
}

#[test]
fn comments_of_both_languages_are_skipped() -> Result<()> {
    let numbers: Vec<i64> = forthic! {
        [
            1 // 2
            /// 3
            /** 4 */ 5 /* 6 */
            7 # ( 8 -- 9 )
            10
        ]
    }?;
    assert_eq!(numbers, [1, 5, 7, 10]);
    Ok(())
}

#[test]
fn one_string_is_exact_source() -> Result<()> {
    let raw: Vec<String> = forthic!(r#"['a\n' ^"b"^]  # isn't Rust"#)?;
    assert_eq!(raw, [r"a\n", "\"b\""]);
    let escaped: i64 = forthic!("1 # one\n\"2 +\" INTERPRET")?;
    assert_eq!(escaped, 3);
    Ok(())
}

#[test]
fn a_file_is_found_from_the_manifest() -> Result<()> {
    let answer: i64 = include_forthic!("tests/macros/answer.forthic")?;
    assert_eq!(answer, 42);
    Ok(())
}

#[test]
fn other_macros_can_supply_tokens() -> Result<()> {
    macro_rules! scaled_sum {
        ($factor:expr, $($term:literal)*) => {
            forthic! { [$($term)*] + $factor * }
        };
    }
    let sum: i64 = scaled_sum!(-2, 1 2 3)?;
    assert_eq!(sum, -12);
    Ok(())
}

#[test]
fn each_evaluation_has_a_machine_of_its_own() -> Result<()> {
    let appended = || forthic! { ["seen"] VARIABLES  seen @ [] DEFAULT 1 APPEND seen !  seen @ };
    let runs: [Vec<i64>; 2] = [appended()?, appended()?];
    assert_eq!(runs, [[1], [1]]);
    Ok(())
}

#[test]
fn the_callers_names_are_left_alone() -> Result<()> {
    fn run() -> i64 {
        1
    }
    let (vm, program) = (2, 3);
    let own: i64 = forthic! { : run 4 ; : vm run ; vm }?;
    assert_eq!([run(), vm, program, own], [1, 2, 3, 4]);
    Ok(())
}
