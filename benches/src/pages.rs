//! Puts measured passages into the project's pages, between the comments that name them.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::tools;

const PAGES: [&str; 2] = ["../docs/performance.md", "../README.md"];
const END: &str = "<!-- end -->";

fn start(name: &str) -> String {
    format!("<!-- measured: {name} -->\n")
}

/// The passage as a page holds it.
pub fn marked(name: &str, passage: &str) -> String {
    format!("{}{passage}\n{END}", start(name))
}

pub fn write(name: &str, passage: &str) -> Result<()> {
    let mut is_written = false;
    for path in PAGES.map(tools::file) {
        let page = fs::read_to_string(&path)?;
        if let Some((before, rest)) = page.split_once(&start(name)) {
            let (_, after) =
                rest.split_once(END).with_context(|| format!("`{name}` has no end"))?;
            fs::write(path, [before, &marked(name, passage), after].concat())?;
            is_written = true;
        }
    }
    ensure!(is_written, "no page has the line {}", start(name));
    Ok(())
}
