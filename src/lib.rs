//! A solver for quantified first-order formulas whose every answer comes with a certificate.
