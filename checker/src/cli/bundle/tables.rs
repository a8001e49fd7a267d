//! Condition 6: the tables are derived again from the manifest, so that they show no result that it lacks.

use std::collections::BTreeMap;
use std::path::Path;

use super::manifest::{Audit, Manifest, Row, Run};
use super::{read, sha256};
use crate::cli::outcome::{Failure, require};

/// The SHA-256 of the part of version 1's `report.html` that holds no result.
const HEAD_DIGEST: &str = "89850038ae673bd0949c7073878f2bba8d9a27b64bb0096768a6acac1bf5207b";

pub fn verify(root: &Path, manifest: &Manifest) -> Result<(), Failure> {
    let verify = |path: &str, fits: &dyn Fn(&[u8]) -> bool| {
        require(fits(&read(root, path)?), (1, format!("{path} does not say what the manifest says")))
    };
    verify("results.csv", &|file| file == csv(manifest).as_bytes())?;
    verify("results.tex", &|file| file == latex(&manifest.problems).as_bytes())?;
    if manifest.version == 1 {
        let (rows, is_head) = (html(manifest), |head: &[u8]| sha256(head) == HEAD_DIGEST);
        verify("report.html", &|file| file.strip_suffix(rows.as_bytes()).is_some_and(is_head))?;
    }
    manifest.pages.iter().try_for_each(|(path, digest)| verify(path, &|file| sha256(file) == *digest))
}

fn cells(row: &Row) -> [String; 5] {
    [row.name.clone(), row.status().into(), row.answers.join(" "), seconds(row.milliseconds), row.note.clone()]
}

/// The cells that version 2 adds.
fn more_cells(row: &Row) -> Vec<String> {
    let checked = row.checked.as_ref().map(|it| [it.routes.join(" "), seconds(it.milliseconds), it.bytes.to_string()]);
    let verdict = |audit: &Audit| format!("{:?}", audit.verdict).to_lowercase();
    let audits = row.audits.iter().flat_map(|it| [it.claims.join(" "), verdict(it), seconds(it.milliseconds)]);
    checked.unwrap_or_default().into_iter().chain(audits).collect()
}

fn csv(Manifest { version, solvers, problems, .. }: &Manifest) -> String {
    let quoted = |cell: String| {
        let cell = cell.replace(char::is_control, " ").replace('"', "\"\"");
        let guard = if cell.starts_with(|c: char| c.is_whitespace() || "=+-@'".contains(c)) { "'" } else { "" };
        format!("\"{guard}{cell}\"")
    };
    let mut text = String::from("problem,status,answers,seconds,note");
    text += if *version == 1 { "" } else { ",route,check_seconds,certificate_bytes" };
    let heads = solvers.iter().flat_map(|it| ["claims", "verdict", "seconds"].map(|of| format!("{}_{of}", it.name)));
    text.extend(heads.map(|head| format!(",{}", quoted(head))));
    for row in problems {
        let more = if *version == 1 { Vec::new() } else { more_cells(row) };
        text += &format!("\n{}", cells(row).into_iter().chain(more).map(quoted).collect::<Vec<_>>().join(","));
    }
    text + "\n"
}

fn latex(rows: &[Row]) -> String {
    let (mut folders, mut total) = (BTreeMap::<&str, [u128; 5]>::new(), [0; 5]);
    for row in rows {
        let (is, solved) = (|status| u128::from(row.status() == status), u128::from(row.is_solved()));
        let shares = [1, solved, is("sat"), is("unsat"), solved * u128::from(row.milliseconds)];
        let folder = row.name.rsplit_once('/').map_or(".", |(folder, _)| folder);
        for sums in [folders.entry(folder).or_default(), &mut total] {
            sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += share);
        }
    }
    let escape = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || "/.+-".contains(c) => c.into(),
        _ if c.is_ascii() => format!("\\symbol{{{}}}", u32::from(c)),
        _ => format!("(U+{:04X})", u32::from(c)),
    };
    let line = |name: &str, [all, solved, sat, unsat, time]: [u128; 5]| {
        format!("{name} & {all} & {solved} & {sat} & {unsat} & {} \\\\\n", seconds(time))
    };
    let typed = |folder: &str| format!("\\texttt{{{}}}", folder.chars().map(escape).collect::<String>());
    let head = "\\begin{tabular}{lrrrrr}\n\\hline\nFolder & Problems & Solved & Sat & Unsat & Seconds \\\\\n\\hline\n";
    let lines: String = folders.into_iter().map(|(folder, sums)| line(&typed(folder), sums)).collect();
    format!("{head}{lines}\\hline\n{}\\hline\n\\end{{tabular}}\n", line("Total", total))
}

/// Version 1's page, after its head.
fn html(Manifest { run, shard, problems, .. }: &Manifest) -> String {
    let entity = |c: char| if "&<>\"'".contains(c) { format!("&#{};", u32::from(c)) } else { c.into() };
    let escape = |text: String| text.replace(char::is_control, " ").chars().map(entity).collect::<String>();
    let rows = String::from_iter(problems.iter().map(|it| format!("<tr><td>{}\n", cells(it).map(escape).join("<td>"))));
    let Run { solver, platform, timeout_ms, memory_mib, threads, jobs } = run;
    let limits = format!("limits {} s and {memory_mib} MiB; threads {threads}; jobs {jobs}", seconds(*timeout_ms));
    let shard = shard.as_ref().map(|shard| format!("; shard {}/{}", shard.index, shard.count)).unwrap_or_default();
    format!("{rows}</table><p id=\"run\">{}; {limits}{shard}</p>\n", escape(format!("{solver} on {platform}")))
}

fn seconds(milliseconds: impl Into<u128>) -> String {
    let milliseconds = milliseconds.into();
    format!("{}.{:03}", milliseconds / 1000, milliseconds % 1000)
}
