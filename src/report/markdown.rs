//! Users' Markdown as HTML that can run nothing and load nothing.

use math_core::MathDisplay;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html::push_html};

pub(super) fn blocks(markdown: &str) -> String {
    let options = Options::ENABLE_MATH | Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let mut kept_links = Vec::new();
    let tamed = Parser::new_ext(markdown, options).filter_map(|event| match event {
        Event::Html(raw) | Event::InlineHtml(raw) => Some(Event::Text(raw)),
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::InlineMath(latex) => Some(mathematics(&latex, MathDisplay::Inline)),
        Event::DisplayMath(latex) => Some(mathematics(&latex, MathDisplay::Block)),
        // An image would load by itself, so it becomes a link.
        Event::Start(
            Tag::Link { link_type, dest_url, title, id }
            | Tag::Image { link_type, dest_url, title, id },
        ) => {
            kept_links.push(is_harmless(&dest_url));
            is_harmless(&dest_url).then_some(Event::Start(Tag::Link {
                link_type,
                dest_url,
                title,
                id,
            }))
        }
        Event::End(TagEnd::Link | TagEnd::Image) => {
            kept_links.pop()?.then_some(Event::End(TagEnd::Link))
        }
        other => Some(other),
    });
    let mut html = String::new();
    push_html(&mut html, tamed);
    html
}

/// The same without the paragraph around a single line.
pub(super) fn inline(markdown: &str) -> String {
    let html = blocks(markdown);
    let inside = html.trim_end().strip_prefix("<p>").and_then(|html| html.strip_suffix("</p>"));
    inside.filter(|inside| !inside.contains("<p>")).map_or(html.clone(), str::to_owned)
}

/// Markdown that shows `text` as code, whatever is in it.
pub(super) fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    format!("{fence} {} {fence}", text.replace(['\n', '\r'], " "))
}

/// A relative address, or one of the web or of mail.
fn is_harmless(address: &str) -> bool {
    let scheme = address.split(['/', '?', '#']).next().and_then(|start| start.split_once(':'));
    scheme.is_none_or(|(scheme, _)| {
        ["http", "https", "mailto"].contains(&scheme.to_lowercase().as_str())
    })
}

/// MathML, or the source as code if it does not convert.
fn mathematics(latex: &str, display: MathDisplay) -> Event<'static> {
    match super::math::mathml(latex, display) {
        Some(mathml) => Event::InlineHtml(mathml.into()),
        None => Event::Code(latex.to_owned().into()),
    }
}
