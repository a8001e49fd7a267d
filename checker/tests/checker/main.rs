//! End-to-end tests of the checker.

mod cli;
