// The mesh as storage buffers, for shaders that need a whole triangle or the other lifts of its base.
#include "../common/shape.glsl"
#include "uniforms.glsl"

layout(set = 0, binding = 2, std430) readonly buffer Points { vec4 points[]; };
layout(set = 0, binding = 3, std430) readonly buffer Indices { uint indices[]; };
layout(set = 0, binding = 4, std430) readonly buffer Labels { uint labels[]; };

// A point's label has its component below this bit, and its sheet from there up.
const uint SHEET_SHIFT = 8; // Shared with Rust.
const float SHEET_ORDER_SLOPE = 1e-4; // Shared with Rust.

// The columns are the corners' (u, w).
mat3x4 corners_of(int triangle) {
    int first = 3 * triangle;
    return mat3x4(points[indices[first]], points[indices[first + 1]], points[indices[first + 2]]);
}

bool in_component(int triangle) {
    return frame.component < 0 || (labels[indices[3 * triangle]] & ((1u << SHEET_SHIFT) - 1u)) == uint(frame.component);
}

// From 0. In a mesh that is not cut, every triangle counts as on the first.
int sheet_of(int triangle) {
    return CUT ? int(labels[indices[3 * triangle]] >> SHEET_SHIFT) : 0;
}

// How a sheet is moved once it has been cut off, if the sheets are pulled apart.
vec3 shift_of(int sheet) {
    return vec3(0.0, 0.0, CUT ? frame.sheet_shifts.x + frame.sheet_shifts.y * float(sheet) : 0.0);
}

// How far another lift is above `own` at each corner, in the order of the sheets. The rule is
// `sheet_key` in the mathematics: by Re y, and by Im y where that ties.
vec3 gaps_to(int other, mat3x4 own) {
    mat3x4 gaps = corners_of(other) - own;
    return vec2(1.0, SHEET_ORDER_SLOPE) * mat3x2(gaps[0].zw, gaps[1].zw, gaps[2].zw);
}
