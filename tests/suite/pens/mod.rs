//! Tests of pens.
