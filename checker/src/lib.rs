//! The independent checker of trigsat certificates.
