//! The compiled shaders with their structs, bindings and specialization ids, from `build.rs`.

// Everything that a shader declares is generated, whether or not the host names it.
#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
