//! However a file was saved, the answer and the certificate are those of the clean file.

use std::io::Write;

use crate::support::Folder;

const PROBLEMS: [&str; 2] = [
    "% Gödel\nfof(a, axiom,\n  ![X]: (p(X) => p(f(X)))).\nfof(b, conjecture, p(f(a))). % end\n",
    "; Gödel\n(declare-const |p\nq| Bool)\n(assert |p\nq|)\n(check-sat) ; end\n",
];

fn variants(text: &str) -> [Vec<u8>; 8] {
    let marked = format!("\u{feff}{text}");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.chars().map(|c| c as u8).collect(),
        packed.finish().unwrap(),
    ]
}

#[test]
fn every_variant_gives_the_same_certificate_from_a_file_and_from_a_pipe() {
    for text in PROBLEMS {
        let folder = Folder::with("clean", text);
        folder.run("clean --certificate clean.ron --expect sat").exits(0);
        for bytes in variants(text) {
            folder.write("variant.txt", &bytes);
            for file in ["variant.txt", "-"] {
                folder.run_with_input(&format!("{file} --check --expect sat --certificate c.ron"), &bytes).exits(0);
                assert_eq!(folder.read("c.ron"), folder.read("clean.ron"));
            }
        }
    }
}
