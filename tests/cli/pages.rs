//! Follows the worked pages of the manual, as a reader would, and compares the architecture with the code.
//!
//! A block after "Save this as `NAME`:" becomes that file. In a `console` block each `$` line runs in a shell, must
//! succeed, and must print the lines below it, in which `...` stands for any text.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::support::{Folder, Run, project};

/// A folder with the part of the project that the pages use.
fn workplace() -> Folder {
    let folder = Folder::new();
    ["proofs/paper", "tests/cases"].into_iter().for_each(|part| folder.copy(&project(part), part));
    folder
}

/// Runs a page. Blocks that mention a word of `without` are passed over.
fn follow(page: &str, without: Option<&str>) {
    let (page, folder) = (std::fs::read_to_string(project(page)).unwrap(), workplace());
    let (pieces, mut commands): (Vec<&str>, _) = (page.split("```").collect(), 0);
    for [prose, block] in pieces.as_chunks().0 {
        let (language, body) = block.split_once('\n').unwrap();
        let saved = prose.trim_end().strip_suffix("`:").and_then(|prose| prose.rsplit_once("this as `"));
        if let Some((_, name)) = saved {
            folder.write(name, body);
        } else if language == "console" && without.is_none_or(|words| !words.split(' ').any(|word| body.contains(word)))
        {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                run(&folder, step);
                commands += 1;
            }
        }
    }
    assert!(commands > 0, "the page has no example");
    if without.is_none() {
        assert_eq!(commands, page.matches("\n$ ").count(), "a command stands outside a `console` block");
    }
}

fn run(folder: &Folder, step: &str) {
    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
    let programs = Path::new(env!("CARGO_BIN_EXE_trigsat")).parent().unwrap();
    assert!(programs.join("trigsat-check").exists(), "build the checker first: `cargo test` builds both programs");
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}")).current_dir(folder.path("")).env("PATH", path);
    let run = Run::from(shell.env_remove("TPTP").output().unwrap()).exits(0);
    assert!(fits(expected.trim_end(), run.stdout.trim_end()), "$ {command}\n{}\nis not\n{expected}", run.stdout);
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once("...") else { return pattern == text };
    text.strip_prefix(start)
        .is_some_and(|text| (0..=text.len()).any(|at| text.get(at..).is_some_and(|text| fits(pattern, text))))
}

#[test]
fn the_readme_and_the_reference_pages() {
    for page in ["README.md", "spec/schedule.md", "spec/closure.md", "spec/commands.md", "spec/triggers.md"] {
        follow(page, None);
    }
}

#[test]
fn the_tutorial() {
    follow("spec/tutorial.md", None);
}

#[test]
fn the_contents_list_every_page() {
    let contents = std::fs::read_to_string(project("spec/README.md")).unwrap();
    for entry in project("spec").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(!name.ends_with(".md") || name == "README.md" || contents.contains(&format!("({name})")), "{name}");
    }
}

#[test]
fn the_audit_page_without_a_peer() {
    follow("spec/audit.md", Some("eprover z3"));
}

#[test]
#[ignore = "needs eprover 2.6 and z3"]
fn the_audit_page() {
    follow("spec/audit.md", None);
}

#[test]
fn the_artifact_page() {
    follow("spec/artifact.md", None);
}

#[test]
fn the_ci_page_without_pre_commit() {
    follow("spec/ci.md", Some("pre-commit"));
}

#[test]
#[ignore = "needs git and pre-commit"]
fn the_ci_page() {
    follow("spec/ci.md", None);
}

#[test]
fn the_explain_page() {
    follow("spec/explain.md", None);
}

/// The parts of a page that are no code block.
fn prose(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The name by which a link reaches a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let manual = project("spec").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.chain([project("README.md"), project("checker/README.md")]);
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let text = prose(&page);
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            if !heading.is_empty() {
                let found = prose(&target).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
                assert!(found, "{}: {link}", page.display());
            }
        }
    }
}

/// The text of a module's files, without their tests.
fn sources(path: &Path) -> String {
    if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "testing") {
        return String::new();
    }
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| sources(&entry.unwrap().path())).collect();
    }
    std::fs::read_to_string(path).unwrap().split("\nmod tests {").next().unwrap().into()
}

#[test]
fn the_architecture_lists_every_folder_and_none_uses_a_later_one() {
    let page = std::fs::read_to_string(project("spec/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Folder of `src/`")).skip(2);
    let mut known = Vec::new();
    for row in rows.take_while(|row| !row.is_empty()) {
        let folder = row.split('`').nth(1).unwrap().trim_end_matches('/');
        known.push(folder);
        for path in sources(&project("src").join(folder)).split("crate::").skip(1) {
            let used = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            assert!(known.contains(&used), "{folder} uses `{used}`, which is not above it in the table");
        }
    }
    let entries = std::fs::read_dir(project("src")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut present: Vec<String> = entries.map(|name| name.into_string().unwrap()).collect();
    present.retain(|name| !["lib.rs", "main.rs"].contains(&name.as_str()));
    present.sort();
    known.sort_unstable();
    assert_eq!(present, known);
}
