//! A YAML file's text, and the mistakes found in it, which are reported together.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
    rc::Rc,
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
    included: RefCell<Vec<Rc<Included>>>,
    /// By start and message. A sweep meets one mistake many times, and it is kept once.
    mistakes: RefCell<BTreeMap<(usize, String), Mistake>>,
}

/// A file whose anchors a spec uses. Its bytes are numbered after those of the texts before it.
pub(super) struct Included {
    pub path: PathBuf,
    pub text: String,
    pub offset: usize,
    /// Where it is named.
    named_at: ByteRange,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self::new(path, files::read_text(path)?))
    }

    pub fn new(path: &Path, text: String) -> Self {
        Self {
            path: path.to_owned(),
            text,
            included: RefCell::default(),
            mistakes: RefCell::default(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The folder that the file's own paths are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
    }

    /// Adds the file at `path`, unless it is there already.
    pub fn include(&self, path: &Path, named_at: &ByteRange) -> Result<Option<Rc<Included>>> {
        let name = files::within_project(path);
        let mut paths = self.included_paths().into_iter().chain([self.path.clone()]);
        if paths.any(|known| files::within_project(&known) == name) {
            return Ok(None);
        }
        let mut all = self.included.borrow_mut();
        let offset = 2 + all.last().map_or(self.text.len(), |last| last.offset + last.text.len());
        let (path, named_at) = (files::shown(path).to_owned(), named_at.clone());
        all.push(Rc::new(Included { text: files::read_text(&path)?, path, offset, named_at }));
        Ok(all.last().cloned())
    }

    pub fn included_paths(&self) -> Vec<PathBuf> {
        self.included.borrow().iter().map(|file| file.path.clone()).collect()
    }

    /// Hands `read` the path and the text of the file that has these bytes, and their place there.
    fn at_span<T>(&self, span: &ByteRange, read: impl FnOnce(&Path, &str, ByteRange) -> T) -> T {
        match self.included_with(span) {
            Some(file) => {
                read(&file.path, &file.text, span.start - file.offset..span.end - file.offset)
            }
            None => read(&self.path, &self.text, span.clone()),
        }
    }

    fn included_with(&self, span: &ByteRange) -> Option<Rc<Included>> {
        self.included.borrow().iter().rfind(|file| file.offset <= span.start).cloned()
    }

    /// Whether these bytes are just `text`.
    pub fn spells(&self, span: &ByteRange, text: &str) -> bool {
        self.at_span(span, |_, whole, span| whole.get(span) == Some(text))
    }

    /// Their line in the file itself, or else that which includes them.
    pub fn line(&self, span: &ByteRange) -> usize {
        if let Some(file) = self.included_with(span) {
            return self.line(&file.named_at);
        }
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
        self.at_span(span, |path, text, span| {
            let path = path.display().to_string();
            let snippet =
                Snippet::source(text).path(&path).annotation(AnnotationKind::Primary.span(span));
            Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
        })
    }
}

/// All of some values, or `None` if any is missing. Unlike `collect`, it goes on to the end, so that
/// the mistakes of the later ones are reported too.
pub(super) fn all<T>(values: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let values: Vec<_> = values.into_iter().collect();
    values.into_iter().collect()
}
