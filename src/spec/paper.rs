//! `_paper.yaml`: a paper's citation, and its results in their order.

use std::path::{Path, PathBuf};

use tempolab_core::error::Result;

use super::{files::is_yaml, parse::yaml, source::Source};

#[derive(Debug, Clone)]
pub struct Paper {
    /// The folder of its experiments' reports, which is empty at the top.
    pub name: String,
    pub path: PathBuf,
    pub title: String,
    pub authors: String,
    pub venue: Option<String>,
    pub about: Option<String>,
    /// What was found, in a sentence.
    pub finding: Option<String>,
    pub contents: Vec<PaperResult>,
}

/// A theorem, table, figure or example.
#[derive(Debug, Clone)]
pub struct PaperResult {
    pub item: String,
    pub says: Option<String>,
    /// The stems of the specs that cover it.
    pub experiments: Vec<String>,
    /// Why none does, or why they do so only in part.
    pub reason: Option<String>,
    /// Whether it states no result, as a sketch or a motivation does.
    pub is_background: bool,
}

impl Paper {
    pub const FILE: &str = "_paper.yaml";

    pub fn load(path: &Path, name: String) -> Result<Self> {
        let source = Source::read(path)?;
        let beside: Vec<_> = source
            .folder()
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        let stems: Vec<_> = beside
            .iter()
            .filter(|path| is_yaml(path))
            .filter_map(|path| path.file_stem()?.to_str())
            .collect();
        let experiment = |node: &yaml::Node| match source.string(node)? {
            stem if stems.contains(&stem) => Some(stem.to_owned()),
            stem => source
                .fail(node.span.clone(), tempolab_core::error::unknown("experiment", stem, &stems)),
        };
        let finding = |node| {
            let fields =
                source.fields(node, &["item", "says", "experiments", "reason", "background"])?;
            let is_background = fields.value("background").unwrap_or(false);
            if fields.items("experiments").is_empty() && !is_background {
                fields.required("reason");
            }
            let experiments = fields.items("experiments").iter().filter_map(experiment).collect();
            Some(PaperResult {
                item: fields.required_text("item")?,
                says: fields.text("says"),
                experiments,
                reason: fields.text("reason"),
                is_background,
            })
        };
        let root = yaml::parse(&source);
        let paper = root.as_ref().and_then(|root| {
            let fields = source
                .fields(root, &["title", "authors", "venue", "about", "finding", "contents"])?;
            let contents = fields.items("contents").iter().filter_map(finding).collect();
            let (title, authors) =
                fields.required_text("title").zip(fields.required_text("authors"))?;
            Some(Self {
                name,
                path: path.to_owned(),
                title,
                authors,
                venue: fields.text("venue"),
                about: fields.text("about"),
                finding: fields.text("finding"),
                contents,
            })
        });
        source.finish(paper)
    }
}
