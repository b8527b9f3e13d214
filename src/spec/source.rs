//! A YAML file's text, and the mistakes found in it, which are reported together.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use tempolab_core::error::{Error, Result, counted};

use crate::files;

const MAX_SHOWN: usize = 50;

/// Some bytes of a spec's text.
pub(super) type ByteRange = Range<usize>;

/// A value, and where it is written.
#[derive(Debug, Clone)]
pub(super) struct Spanned<T> {
    pub value: T,
    pub span: ByteRange,
}

/// What is wrong with a spec, and where.
#[derive(Debug, Clone)]
pub(super) struct Mistake {
    pub span: ByteRange,
    pub message: String,
}

impl Mistake {
    pub fn new(span: ByteRange, message: impl ToString) -> Self {
        Self { span, message: message.to_string() }
    }
}

#[derive(Clone)]
pub(super) struct Source {
    pub path: PathBuf,
    text: String,
    /// By start and message. A sweep meets one mistake many times, and it is kept once.
    mistakes: RefCell<BTreeMap<(usize, String), Mistake>>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self::new(path, files::read_text(path)?))
    }

    pub fn new(path: &Path, text: String) -> Self {
        Self { path: path.to_owned(), text, mistakes: RefCell::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The folder that the file's own paths are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
    }

    pub fn line(&self, span: &ByteRange) -> usize {
        1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    pub fn report(&self, span: ByteRange, message: impl ToString) {
        let mistake = Mistake::new(span, message);
        self.mistakes.borrow_mut().insert((mistake.span.start, mistake.message.clone()), mistake);
    }

    /// Reports a mistake, in place of the value that it spoils.
    pub fn fail<T>(&self, span: ByteRange, message: impl ToString) -> Option<T> {
        self.report(span, message);
        None
    }

    /// The value, or its error as a mistake at `span`.
    pub fn at<T>(&self, span: &ByteRange, result: Result<T, impl ToString>) -> Option<T> {
        result.map_err(|message| self.report(span.clone(), message)).ok()
    }

    /// `value` if the file is sound, or else every mistake with its snippet.
    pub fn finish<T>(&self, value: Option<T>) -> Result<T> {
        let mistakes = self.mistakes.borrow();
        if let Some(value) = value.filter(|_| mistakes.is_empty()) {
            return Ok(value);
        }
        let mut report: Vec<_> =
            mistakes.values().take(MAX_SHOWN).map(|mistake| self.render(mistake)).collect();
        if mistakes.len() > 1 {
            let count = counted(mistakes.len(), "mistake");
            report.push(format!("{} has {count}", self.path.display()));
        }
        Err(Error::new(report.join("\n\n").trim_start_matches("error: ")))
    }

    fn render(&self, Mistake { span, message }: &Mistake) -> String {
        let path = self.path.display().to_string();
        let marked = AnnotationKind::Primary.span(span.clone());
        let snippet = Snippet::source(&self.text).path(&path).annotation(marked);
        Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
    }
}

/// All of some values, or `None` if any is missing. Unlike `collect`, it goes on to the end, so that
/// the mistakes of the later ones are reported too.
pub(super) fn all<T>(values: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let values: Vec<_> = values.into_iter().collect();
    values.into_iter().collect()
}
