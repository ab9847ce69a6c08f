//! Renders Markdown so that the result is safe to put in a page.

use pulldown_cmark::{Event, Options as Extensions, Parser, Tag, TagEnd, html};

use crate::machine::builtin::Options;
use crate::words::common::strings::text_or_empty;
use crate::{Result, Value, limits};

const SAFE_SCHEMES: [&str; 5] = ["http", "https", "mailto", "tel", "ftp"];

fn render(markdown: &str, is_trusted: bool) -> String {
    let mut open_links_are_safe = Vec::new();
    let events =
        Parser::new_ext(markdown, Extensions::ENABLE_TABLES).filter_map(|event| match event {
            _ if is_trusted => Some(event),
            Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
            Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
            Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
            Event::Start(Tag::Link { ref dest_url, .. } | Tag::Image { ref dest_url, .. }) => {
                let keep = is_safe(dest_url);
                open_links_are_safe.push(keep);
                keep.then_some(event)
            }
            Event::End(TagEnd::Link | TagEnd::Image) => open_links_are_safe.pop()?.then_some(event),
            other => Some(other),
        });
    let mut page = String::with_capacity(markdown.len());
    html::push_html(&mut page, events);
    page.truncate(page.trim_end().len());
    page
}

/// Whether `url` is relative, or has a scheme that runs nothing.
fn is_safe(url: &str) -> bool {
    match url.split_once(':') {
        Some((scheme, _)) if !scheme.contains(['/', '?', '#']) => {
            SAFE_SCHEMES.iter().any(|safe| scheme.eq_ignore_ascii_case(safe))
        }
        _ => true,
    }
}

words!(
    /// Renders CommonMark, with tables, as HTML. HTML in the text is escaped, and a link that could
    /// run a script leaves only its text. `raw_html` keeps both, for text that you trust.
    #[word(
        "MARKDOWN>HTML",
        "( markdown:string|null -- html:string )",
        example("'*a* <b>' MARKDOWN>HTML", r#"["<p><em>a</em> &lt;b&gt;</p>"]"#),
        options(&["raw_html"])
    )]
    pub fn markdown_to_html(text: &Value, options: &Options) -> Result<Value> {
        limits::made_text(render(text_or_empty(text)?, options.is_set("raw_html")))
    }
);
