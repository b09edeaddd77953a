//! The compiled shaders, and the Rust side of their structs and constants. `build.rs` generates it
//! all, and `build/generate.rs` has the table of what becomes what.

// Everything that a shader declares is generated, whether or not the host names it.
#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));

const _: () = assert!(
    render::SHEET_ORDER_SLOPE == monodrome_math::curve::SHEET_ORDER_SLOPE as f32,
    "the shaders must number sheets as the mathematics does"
);

/// The `WorldTransform` of one folder's `module`, filled from the scene's. Each module has its own copy
/// of that struct.
macro_rules! world_transform {
    ($module:ident, $transform:expr) => {{
        let (rotation, vectors) = $transform.uniform();
        let [shift, pivot, height, compression] = vectors.map(Into::into);
        $module::WorldTransform {
            rotation: rotation.to_cols_array_2d(),
            shift,
            pivot,
            height,
            compression,
        }
    }};
}
pub(crate) use world_transform;
