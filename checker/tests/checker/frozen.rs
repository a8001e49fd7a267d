//! What the program says of the frozen certificates, which the solver wrote: one or more for each route.

use std::path::{Path, PathBuf};

use crate::cli::{command, finish};

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/v1")
}

#[test]
fn each_is_verified_with_its_route_and_its_counts() {
    for (version, expected) in [("v1", include_str!("frozen.txt")), ("v2", include_str!("frozen_2.txt"))] {
        let names = expected.lines().filter_map(|line| line.strip_prefix("verified: "));
        let pairs = Vec::from_iter(names).join(" ").replace(" with ", " ");
        let (code, said, _) = finish(&mut command(&fixtures().with_file_name(version), &pairs), "");
        assert_eq!((code, &*said), (0, expected));
    }
}
