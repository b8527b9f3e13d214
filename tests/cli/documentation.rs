//! The manual is true: its specs and commands run, its links lead somewhere, its reference is fresh.
//!
//! On each page, a fenced block whose first line is a comment that names a file is written to that
//! file, and the `sh` blocks run in turn in one folder. A block of commands that cannot run here,
//! because they build, download or need a cluster, is marked `console`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::{
    exports::has_latex,
    lab::{Lab, ROOT, files_under, has},
};

fn pages() -> Vec<PathBuf> {
    let docs = files_under(&Path::new(ROOT).join("docs"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|suffix| suffix == "md"));
    docs.chain(["README.md", "CHANGELOG.md"].map(|name| Path::new(ROOT).join(name))).collect()
}

/// Each fenced block's language and text.
fn blocks(markdown: &str) -> Vec<(String, String)> {
    let (mut blocks, mut inside) = (Vec::<(String, String)>::new(), false);
    for event in Parser::new(markdown) {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                blocks.push((language.to_string(), String::new()));
                inside = true;
            }
            Event::End(TagEnd::CodeBlock) => inside = false,
            Event::Text(text) if inside => blocks.last_mut().unwrap().1 += &text,
            _ => {}
        }
    }
    blocks
}

#[test]
fn every_spec_and_command_runs() {
    let mut ran = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        if text.contains("python3")
            && !has(
                "python3 -V",
                &format!("the commands of {}, for want of Python", page.display()),
            )
        {
            continue;
        }
        if text.contains("pdflatex paper") && !has_latex() {
            continue;
        }
        let lab = Lab::new();
        for (number, (language, text)) in blocks(&text).into_iter().enumerate() {
            let file = text
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("# ").or(line.strip_prefix("% ")))
                .filter(|name| name.contains('.') && !name.contains(' '));
            let script = match (language.as_str(), file) {
                ("sh", _) => text.clone(),
                ("yaml", _) if text.contains("\nsolvers:") => {
                    let file = file.map_or(format!("block-{number}.yaml"), str::to_owned);
                    lab.write(&file, &text);
                    format!("tempolab run {file} --out .out --cache .cache")
                }
                (_, Some(file)) => {
                    lab.write(file, &text);
                    continue;
                }
                _ => continue,
            };
            let output = lab.shell(&script).output().unwrap();
            assert!(
                output.status.success(),
                "{}:\n{text}\n{}",
                page.display(),
                String::from_utf8_lossy(&output.stderr)
            );
            ran += 1;
        }
    }
    assert!(ran >= 2);
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        for event in Parser::new(&fs::read_to_string(&page).unwrap()) {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
                let file = dest_url.split('#').next().unwrap();
                assert!(
                    file.contains("://") || page.with_file_name(file).exists() || file.is_empty(),
                    "{}: {dest_url}",
                    page.display()
                );
            }
        }
    }
}

#[test]
fn the_reference_is_the_catalogs() {
    let committed = fs::read_to_string(Path::new(ROOT).join("docs/reference.md")).unwrap();
    assert!(
        committed == Lab::new().exits(0, "describe --all").out,
        "docs/reference.md is stale; run `cargo xtask docs`"
    );
}
