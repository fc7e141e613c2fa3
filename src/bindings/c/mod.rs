//! The C interface. cbindgen makes `c/include/lattice_planner.h` from these files, with their
//! documentation.

// Each function's comment in the header says what its pointers must be.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod boundary;
mod path;
mod planner;
mod scene;
