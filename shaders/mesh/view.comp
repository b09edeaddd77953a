#version 450
// Shortens the edges that a level's new vertices allow, until the error on screen is within the
// view's, and then tests their halves. What is out of view keeps the tolerance alone.
#extension GL_EXT_control_flow_attributes : require
#include "../common/projection.glsl"
#include "edge.glsl"
#include "tolerance.glsl"

const int MAX_VIEWPORTS = 4; // Shared with Rust.
// A viewport's four sides, and the two height limits.
const int VIEW_PLANES = 6; // Shared with Rust.

layout(set = 0, binding = 17, std140) uniform ViewUniforms {
    WorldTransform transform;
    // For each viewport, the planes that bound what it shows, with unit normals that point inwards.
    vec4 planes[VIEW_PLANES * MAX_VIEWPORTS];
    // For each viewport, the error allowed at a point p of the world is errors[i] . (p, 1).
    vec4 errors[MAX_VIEWPORTS];
    // The least that this can be inside the scene's box.
    float least_error;
    int height_kind;
    // The distance between branches of arg y, or 0.
    float period;
} view;

int viewport_count = state.viewport_count;

// How far p is outside every viewport, and the error allowed there.
vec2 outside_and_error(vec3 p) {
    vec2 least = vec2(1e30);
    [[dont_unroll]] for (int i = 0; i < viewport_count; i++) {
        float outside = 0.0;
        [[unroll]] for (int j = 0; j < VIEW_PLANES; j++) {
            outside = max(outside, -dot(view.planes[VIEW_PLANES * i + j], vec4(p, 1.0)));
        }
        least = min(least, vec2(outside, dot(view.errors[i], vec4(p, 1.0))));
    }
    return vec2(least.x, max(least.y, view.least_error));
}

// For the sheet through `point`: its `max_edge`, and the longest edge that may be refined on it.
// `path` has the length at which its chords meet the tolerance.
vec2 limits_of(vec4 point, vec4 path) {
    WorldTransform transform = view.transform;
    vec4 pq = rotated(transform, point);
    vec3 p = vec3(pq.xy, height_of(transform, view.height_kind, pq.zw));
    vec2 seen = outside_and_error(p);
    if (view.period > 0.0) {
        // The sheet may go over one end of the range of arg y, and come back at the other.
        seen = min(seen, outside_and_error(p - vec3(0.0, 0.0, sign(p.z - transform.height.y) * view.period)));
    }
    float error = seen.y;

    // `gain` is the most that the height changes for a change in q.
    float value = max(modulus(height_argument(transform, pq.zw)), 1e-18);
    int function = height_function(view.height_kind);
    float stretch = compression_stretch(transform, view.height_kind, pq.zw);
    float gain = transform.height.x / (function > HEIGHT_ABS ? value : stretch);
    vec4 weights = vec4(1.0, 1.0, gain, gain), motion = transform.rotation * vec4(1.0, 0.0, path.xy);
    float flat_speed = modulus(motion.xy), rise = modulus(motion.zw), speed = modulus(vec2(flat_speed, gain * rise));
    // World units to a unit of x and of y. Colours and the borders of sheets depend on y even where
    // the height does not.
    float x_scale = max(length(weights * transform.rotation[0]), 1e-3);
    float y_scale = max(length(weights * transform.rotation[2]), 1.0 / settings.height);

    // The chord of length L is about (L / path.w)^2 times this from the sheet, in y.
    float size = modulus(point.zw), slope = modulus(path.xy);
    float sagitta = settings.tolerance * modulus(scene_scales(size, slope));
    float bend = sagitta / modulus(vec2(1.0 / y_scale, slope / x_scale)) / path.w / path.w;
    // The moduli and the phase bend a sheet too, the more so the nearer it comes to a zero.
    float to_zero = function == HEIGHT_LINEAR ? UNLIMITED : value / max(transform.height.z * rise, 1e-30);
    // Compression bends it as a logarithm would.
    to_zero = view.height_kind == function ? to_zero : min(to_zero, transform.compression.x / max(gain * rise, 1e-30));
    bend += view.height_kind == HEIGHT_LINEAR ? 0.0 : gain * rise * flat_speed / (8.0 * to_zero * speed);
    float shortest = 0.5 * error * settings.width;
    float max_edge = max(sqrt(error / max(bend, 1e-30)), shortest);
    float longest = min(in_segments(max_edge), max(0.7 * to_zero, in_segments(shortest)));

    // How far x must move for the sheet to come into view. No triangle reaches the view if its
    // edges are shorter than that at every corner.
    float acceleration = 4.0 * sagitta * y_scale / path.w / path.w;
    float to_view = 2.0 * seen.x / (speed + modulus(vec2(speed, 2.0 * sqrt(acceleration) * sqrt(seen.x))));
    // Near a pole the range of floats may run out, far from anything that is shown.
    bool is_measured = is_within(bend, 1e36) && is_within(to_view, 1e36);
    float tolerated = tolerated_edge(point.zw, slope, path.w);
    vec2 limits = !is_measured ? vec2(UNLIMITED) : 2.0 * to_view < longest ? vec2(max_edge, longest) : vec2(UNLIMITED, to_view);
    return min(limits, vec2(tolerated, in_segments(tolerated)));
}

void main() {
    if (invocation_index() >= vertex_count || gl_WorkGroupID.y > 0 || is_halted(imprecise_count)) {
        return;
    }
    Vertex v = vertex_at(first_vertex + invocation_index());
    vec2 least = vec2(UNLIMITED);
    for (int k = 0; k < sheet_count; k++) {
        uint point = v.index * sheet_count + k;
        vec2 limits = limits_of(vec4(v.base.x, y_at(point)), paths[point]);
        paths[point].w = limits.x;
        least = min(least, limits);
    }
    if (v.base.delta > 0.0) {
        v.base.max_edge = min(least.x, least.y);
        v.extra.max_refined = v.extra.max_refined > 0.0 ? refined_limit(v.base.x, v.base.max_edge, least.y) : v.extra.max_refined;
        store_vertex(v);
    }
    if (current.level > 0) {
        uvec2 parents = links[v.index];
        test_halves(vertex_at(parents.x), v, vertex_at(parents.y & ~WAYPOINT), parents.y >= WAYPOINT);
    }
    write_flags();
}
