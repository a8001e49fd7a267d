//! End-to-end tests of the program `trigsat`, one module for each subject.

mod cases;
mod includes;
mod limits;
mod solve;
mod support;
mod variants;
