//! Files of the kinds that people have.

use std::num::NonZeroUsize;

use forthic_runtime::formats::tables::{Choices, Separated};
use forthic_runtime::{Value, json};

use crate::Reading;

const TYPED: Choices = Choices { delimiter: None, header_line: None, is_typed: true };

fn csv(text: &str) -> Reading {
    Reading::of(text, Separated::Commas, Choices::default())
}

fn tsv(text: &str) -> Reading {
    Reading::of(text, Separated::Tabs, Choices::default())
}

fn from_line(line: usize, text: &str) -> Reading {
    let choices = Choices { header_line: NonZeroUsize::new(line), ..Choices::default() };
    Reading::of(text, Separated::Commas, choices)
}

fn split_at(delimiter: u8, text: &str) -> Reading {
    Reading::of(
        text,
        Separated::Commas,
        Choices { delimiter: Some(delimiter), ..Choices::default() },
    )
}

impl Reading {
    #[track_caller]
    fn gives(&self, records: &str) {
        assert!(self.warnings.is_empty() && self.errors.is_empty(), "{self:?}");
        assert_eq!(self.json(), records);
    }

    #[track_caller]
    fn warns(&self, records: &str, parts: &[&str]) {
        let ([warning], []) = (&self.warnings[..], &self.errors[..]) else { panic!("{self:?}") };
        assert!(parts.iter().all(|part| warning.contains(part)), "{warning}");
        assert_eq!(self.json(), records);
    }

    #[track_caller]
    fn fails(&self, parts: &[&str]) {
        let is_named = |error: &String| parts.iter().all(|part| error.contains(part));
        assert!(self.errors.first().is_some_and(is_named), "{self:?}");
    }
}

const TABLE: &str = "id,by\n7,Al\n";
const RECORDS: &str = r#"[{"id":"7","by":"Al"}]"#;

#[test]
fn a_title_that_is_set_off_is_skipped_in_silence() {
    let comments = "# setting\n".repeat(30);
    for title in
        ["Staff\n\n", "Staff\n \n", "Staff,\nMay,\n,\n", "\"A\" team\n\n", "# note\n", &comments]
    {
        csv(&format!("{title}{TABLE}")).gives(RECORDS);
    }
    tsv("##version 4\n#id\tby\n7\tAl\n").gives(r##"[{"#id":"7","by":"Al"}]"##);
}

#[test]
fn any_other_title_is_reported_until_the_header_is_named() {
    for (title, line) in [
        ("Staff\n", 2),
        ("Staff,\nMay,\n", 3),
        ("Staff, all\n\n", 3),
        ("# made on Monday, at night\n", 2),
        ("# a\n# b,c,d\n", 3),
    ] {
        let text = format!("{title}{TABLE}");
        csv(&text).warns(RECORDS, &["skipped line", &format!("`--header-line {line}`")]);
        from_line(line, &text).gives(RECORDS);
    }
    csv("a,b\n1,2\n\nx,y,z\n3,4,5\n").warns(r#"[{"x":"3","y":"4","z":"5"}]"#, &["lines 1 to 3"]);
    csv("Sales,,\nby,2023,2024\nAl,1,2\n")
        .warns(r#"[{"by":"Al","2023":"1","2024":"2"}]"#, &["line 1"]);
    csv("name,\n,\nBo,moved\nCy,\n").warns(r#"[{"Bo":"Cy","moved":""}]"#, &["`--header-line 1`"]);
    csv("firm\n\nA,Inc\n\nB,Ltd\n").warns(r#"[{"A":"B","Inc":"Ltd"}]"#, &["`--header-line 1`"]);
}

#[test]
fn a_header_that_may_be_none_is_reported() {
    csv("#made,today\nid,by\n7,Al\n").warns(
        r##"[{"#made":"id","today":"by"},{"#made":"7","today":"Al"}]"##,
        &["line 1", "`--header-line 2`"],
    );
    csv("Staff, all\nid,by\n7,Al\n")
        .warns(r#"[{"Staff":"id","all":"by"},{"Staff":"7","all":"Al"}]"#, &["`--header-line 2`"]);
    csv("a,b\n1,2\n\nc,d\n3,4\n").warns(
        r#"[{"a":"1","b":"2"},{"a":"c","b":"d"},{"a":"3","b":"4"}]"#,
        &["`--header-line 1` or `--header-line 4`"],
    );
    csv("1,2\n3,4\n").warns(r#"[{"1":"3","2":"4"}]"#, &["looks like data", "`--header-line 1`"]);
    from_line(1, "1,2\n3,4\n").gives(r#"[{"1":"3","2":"4"}]"#);
    csv("7,Al\n8,Bo\n").warns(r#"[{"7":"8","Al":"Bo"}]"#, &["line 1", "looks like data"]);
    csv("2024-01-05\n2024-01-06\n").warns(r#"[{"2024-01-05":"2024-01-06"}]"#, &["line 1"]);
    csv("by,2024\nAl,7\n").gives(r#"[{"by":"Al","2024":"7"}]"#);
    csv("#,by\n7,Al\n8,Bo\n").gives(r##"[{"#":"7","by":"Al"},{"#":"8","by":"Bo"}]"##);
    csv("id,by\n\n7,Al\n").gives(RECORDS);
}

#[test]
fn rows_above_a_wider_row_are_no_title_if_that_is_data() {
    csv("name,\nAnn,1\nBo,2\n").fails(&["line 2", "name each column"]);
    csv("name,\nAnn,\nBo,moved\nCy,\n").fails(&["line 3", "name each column"]);
    csv("firm\nAcme\nDelta, Inc\nEps, Ltd\n").fails(&["line 3", "`--delimiter 'tab'`"]);
    csv(&format!("{}{TABLE}", "note\n".repeat(40))).fails(&["`--header-line 41`"]);
    csv("sum\n1,5\n2,5\n").fails(&["line 2", "`--delimiter 'tab'`"]);
    split_at(b'\t', "sum\n1,5\n2,5\n").gives(r#"[{"sum":"1,5"},{"sum":"2,5"}]"#);
}

#[test]
fn the_header_line_counts_every_line() {
    from_line(4, "sep=:\nto,\"be\n\nid:by\n7:Al\n").gives(RECORDS);
    from_line(2, "Staff\n,\nid,by\n").fails(&["`--header-line 2`", "blank"]);
    from_line(9, TABLE).fails(&["the last line is line 2"]);
}

#[test]
fn text_after_a_closing_quote_is_an_error_in_a_csv() {
    let reading = csv("id,by\n6,\"Bo\n7,\"Al\"\n");
    reading.fails(&["on line 2", "runs on to line 3"]);
    assert_eq!(reading.json(), RECORDS);
    csv("id,by\n7,\"a \\\"b\\\"\"\n").fails(&["line 2", "text follows"]);
    csv("\"i\"d,by\nx,y\n7,Al\n").fails(&["line 1", "text follows"]);
    csv("\"id\" ,by\n7,\"Al\" \n").gives(RECORDS);
}

#[test]
fn a_quote_in_a_tsv_wraps_its_cell_or_is_plain() {
    tsv("a\tb\n\"x\" y\t\"z\n\"p\tq\"\t\"r\"\"\"\n")
        .gives(r#"[{"a":"\"x\" y","b":"\"z"},{"a":"p\tq","b":"r\""}]"#);
    tsv("a\tb\n1\t\"x\ny\"\n").gives(r#"[{"a":"1","b":"x\ny"}]"#);
    tsv("a\tb\n1\t\"x\n2\t9\"\n").warns(r#"[{"a":"1","b":"x\n2\t9"}]"#, &["lines 2 to 3"]);
}

#[test]
fn quotes_that_wrap_several_rows_are_reported() {
    csv("a,b\n1,\"x\n2,y\n3,9\"\n").warns(r#"[{"a":"1","b":"x\n2,y\n3,9"}]"#, &["lines 2 to 4"]);
    csv("a,b\n1,\"x\ny, z\"\n").gives(r#"[{"a":"1","b":"x\ny, z"}]"#);
}

#[test]
fn a_header_among_the_rows_is_reported() {
    csv("a,b\na,b\na,b\n")
        .warns(r#"[{"a":"a","b":"b"},{"a":"a","b":"b"}]"#, &["line 2", "repeats"]);
}

#[test]
fn the_inside_of_a_long_cell_is_no_table() {
    for (read, delimiter) in [(csv as fn(&str) -> Reading, ','), (tsv, '\t')] {
        let cell = format!("x\n\n{}", format!("p{delimiter}q\n").repeat(20));
        let records = format!(r#"[{{"a":{}}}]"#, json::to_string(&cell.as_str().into()).unwrap());
        read(&format!("a\n\"{cell}\"\n")).gives(&records);
    }
}

#[test]
fn ordinary_exports_are_read() {
    for text in
        ["id,by\n7,Al,\n", "\"id\", \"by\"\n7,  \"Al\"\n", "id|by\n7|Al\n", "id | by\n7  | Al\n"]
    {
        csv(text).gives(RECORDS);
        tsv(text).gives(RECORDS);
    }
    csv("id,by\n7, Al\n").gives(r#"[{"id":"7","by":" Al"}]"#);
    csv("a, b\n1, \"x, y\"\n").gives(r#"[{"a":"1","b":"x, y"}]"#);
    csv("tag,id,tag\nx,1,y\n,2,y\n,3,\n")
        .gives(r#"[{"tag":["x","y"],"id":"1"},{"tag":["y"],"id":"2"},{"tag":[],"id":"3"}]"#);
}

#[test]
fn a_delimiter_at_the_end_of_only_some_rows_may_be_in_a_cell() {
    csv("by,note\nAl,x\nDoe, J,\n").fails(&["line 3", "quote a cell"]);
    csv("by,note\nDoe,J,\nAl,x\nBo,y\n").warns(
        r#"[{"by":"Doe","note":"J"},{"by":"Al","note":"x"},{"by":"Bo","note":"y"}]"#,
        &["line 2", "line 3"],
    );
}

#[test]
fn a_pipe_separates_only_where_nothing_else_does_as_well() {
    csv("a|b,c\n1|2,3\n").warns(r#"[{"a|b":"1|2","c":"3"}]"#, &["`,` or `|`", "--delimiter"]);
    split_at(b'|', "a|b,c\n1|2,3\n").gives(r#"[{"a":"1","b,c":"2,3"}]"#);
    csv("tags\na|b\nc|d\n").warns(r#"[{"tags":"a|b"},{"tags":"c|d"}]"#, &["`--delimiter '|'`"]);
    csv("y|n\ny\n").gives(r#"[{"y|n":"y"}]"#);
}

#[test]
fn the_one_column_of_a_tsv_keeps_its_commas() {
    tsv("by\nDoe, J\nRoe, K\n").gives(r#"[{"by":"Doe, J"},{"by":"Roe, K"}]"#);
    tsv("by\n \na,b\n1,2\n")
        .warns(r#"[{"by":" "},{"by":"a,b"},{"by":"1,2"}]"#, &["`--delimiter ','`"]);
}

#[test]
fn a_typed_cell_is_a_number_only_if_that_loses_nothing() {
    let typed = |cell: &str| {
        let reading = Reading::of(&format!("a\tb\n{cell}\tx\n"), Separated::Tabs, TYPED);
        format!("{:?}", reading.records[0].as_record().unwrap().values()[0])
    };
    let long = "123456789012345678901234567890";
    for number in ["0", "-7", long, "1.50", "-0.0", "1e-05", "2.5E3", "0.30000000000000004"] {
        assert_eq!(typed(number), format!("{:?}", json::parse(number).unwrap()));
    }
    assert_eq!(typed("-.5"), format!("{:?}", Value::Float(-0.5)));
    assert_eq!(typed(""), format!("{:?}", Value::Null));
    let codes = ["01234", "00.5", "-0", "+1", "12e3", "1_000", "1,5", "1.", "1.2.3", "0x1f", "٣"];
    let others =
        ["NaN", "inf", "true", " 7", "7 ", "-", "1.0e999", "1e-999", "0.12345678901234567891"];
    for text in codes.into_iter().chain(others) {
        assert_eq!(typed(text), format!("{:?}", Value::from(text)));
    }
    Reading::of("a;b\n1.234;5.678\n", Separated::Commas, TYPED)
        .warns(r#"[{"a":1.234,"b":5.678}]"#, &["1.234 on line 2", "`--typed`"]);
}
