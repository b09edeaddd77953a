// From a point (u, w) of the curve to a point in the world. Rust's `WorldTransform` fills the
// struct, and docs/pictures.md derives it. Free of bindings, and within GLSL ES 3.00.
#ifndef PROJECTION_GLSL
#define PROJECTION_GLSL

#include "complex.glsl"

const int HEIGHT_LINEAR = 0; // Shared with Rust.
const int HEIGHT_ABS = 1; // Shared with Rust.
const int HEIGHT_LOG_ABS = 2; // Shared with Rust.
const int HEIGHT_ARG = 3; // Shared with Rust.
// A kind of height is one of those functions, plus this if the height is then compressed.
const int HEIGHT_COMPRESSED = 4; // Shared with Rust.

struct WorldTransform {
    // (p, q) = rotation * (u, w) + shift. p is drawn flat, and the height is a function of q.
    mat4 rotation;
    vec4 shift;
    // The modulus or phase that is drawn is that of pivot.xy + step_size * pivot.zw * q, where
    // |pivot.zw| = 1. In a deep view far from y = 0, pivot.xy is 1 and step_size is tiny.
    vec4 pivot;
    // The height is scale * H + offset. In order: scale, offset, step_size, unused.
    vec4 height;
    // A height h is compressed to x * asinh(h / x) + y.
    vec4 compression;
};

int height_function(int kind) {
    return kind & (HEIGHT_COMPRESSED - 1);
}

// (p, q).
vec4 rotated(WorldTransform transform, vec4 point) {
    return transform.rotation * point + transform.shift;
}

// The value whose modulus or phase is drawn.
vec2 height_argument(WorldTransform transform, vec2 q) {
    return transform.pivot.xy + transform.height.z * cmul(transform.pivot.zw, q);
}

// That value's logarithm over step_size. Far from 0 the value is 1 + t for a tiny t, whose digits
// only the series keeps.
vec2 logarithm(WorldTransform transform, vec2 q) {
    float step_size = transform.height.z;
    vec2 along = cmul(transform.pivot.zw, q);
    vec2 t = step_size * along;
    if (step_size < 1.0 && norm2(t) < 1e-3) {
        return cmul(along, vec2(1.0, 0.0) - 0.5 * t + cmul(t, t) / 3.0);
    }
    return clog(transform.pivot.xy + t) / step_size;
}

float uncompressed_height(WorldTransform transform, int kind, vec2 q) {
    float h = q.x;
    if (height_function(kind) == HEIGHT_ABS) {
        // |a + t| - |a|, without the cancellation.
        float rise = 2.0 * dot(transform.pivot.xy, cmul(transform.pivot.zw, q)) + transform.height.z * norm2(q);
        h = rise / max(length(height_argument(transform, q)) + length(transform.pivot.xy), 1e-30);
    } else if (kind == HEIGHT_LOG_ABS) {
        h = logarithm(transform, q).x;
    } else if (kind == HEIGHT_ARG) {
        h = logarithm(transform, q).y;
    }
    return transform.height.x * h + transform.height.y;
}

// The height over the compression's knee, within a range whose squares floats can hold.
float in_knees(WorldTransform transform, int kind, vec2 q) {
    return clamp(uncompressed_height(transform, kind, q) / transform.compression.x, -1e15, 1e15);
}

// The factor by which compression makes the surface less steep.
float compression_stretch(WorldTransform transform, int kind, vec2 q) {
    return kind < HEIGHT_COMPRESSED ? 1.0 : length(vec2(in_knees(transform, kind, q), 1.0));
}

float height_of(WorldTransform transform, int kind, vec2 q) {
    if (kind < HEIGHT_COMPRESSED) {
        return uncompressed_height(transform, kind, q);
    }
    // The built-in asinh may cancel for negative numbers.
    float t = in_knees(transform, kind, q);
    return transform.compression.x * sign(t) * log(abs(t) + sqrt(t * t + 1.0)) + transform.compression.y;
}

// The factor that keeps z within `limit` of 0.
float clamp_factor(vec2 z, float limit) {
    return limit / max(max(abs(z.x), abs(z.y)), limit);
}

// Near a pole a triangle's corners are so far above and below the box that single precision cannot
// find the part between. So the height beyond the box is scaled down, by a factor that varies
// little across a triangle and so leaves that part in its place.
vec3 world_position(WorldTransform transform, int kind, vec4 point) {
    vec4 pq = rotated(transform, point);
    float height = height_of(transform, kind, pq.zw);
    if (kind == HEIGHT_LINEAR || kind == HEIGHT_ABS) {
        float inside = clamp(height, -2.0, 2.0);
        height = inside + (height - inside) * clamp_factor(transform.height.x * pq.zw, 500.0);
    }
    return vec3(pq.xy * clamp_factor(pq.xy, 1e4), height);
}

// Along t times a complex tangent of the curve, p changes by t * dp and the height by
// Re(t * rise) / run.
struct WorldTangent {
    vec2 dp;
    vec2 rise;
    float run;
};

WorldTangent world_tangent(WorldTransform transform, int kind, vec4 point, vec4 tangent) {
    vec4 d = transform.rotation * tangent;
    vec2 rise = transform.height.x * d.zw;
    float run = 1.0;
    vec2 q = rotated(transform, point).zw;
    if (height_function(kind) != HEIGHT_LINEAR) {
        vec2 value = height_argument(transform, q);
        rise = cmul(cmul(rise, transform.pivot.zw), conj(value));
        rise = kind == HEIGHT_ARG ? vec2(rise.y, -rise.x) : rise;
        run = height_function(kind) == HEIGHT_ABS ? length(value) : norm2(value);
    }
    return WorldTangent(d.xy, rise, run * compression_stretch(transform, kind, q));
}

// A normal, of any length, where the curve has the complex tangent (du, dw).
vec3 world_normal(WorldTransform transform, int kind, vec4 point, vec4 tangent) {
    WorldTangent along = world_tangent(transform, kind, point, tangent);
    return vec3(-cmul(along.dp, conj(along.rise)), along.run * norm2(along.dp));
}

#endif
