#version 450
// A slice: one segment for each triangle that list_slice.comp has listed.
#include "slice.glsl"
#include "stroke.glsl"

layout(set = 0, binding = 9, std430) readonly buffer SliceLists {
    uvec4 draws[2];
    int listed[];
};

bool is_on_sheet(int triangle, mat3x4 own, vec3 weights) {
    if (!ONE_SHEET) {
        return true;
    }
    if (CUT) {
        return sheet_of(triangle) == draw.sheet;
    }
    int first = triangle - triangle % SHEETS;
    int below = 0;
    for (int k = 0; k < SHEETS; k++) {
        below += int(dot(gaps_to(first + k, own), weights) < 0.0);
    }
    return below == draw.sheet;
}

// Shortens the segment to the part inside the half-spaces. False if there is none.
bool trim(inout vec3 from, inout vec3 to) {
    vec2 kept = vec2(0.0, 1.0);
    for (int k = 0; k < HALF_SPACES; k++) {
        // The allowance keeps a slice that lies in the cutting plane.
        vec2 inside = frame.half_spaces[k] * mat2x4(vec4(from, 1.0), vec4(to, 1.0)) + 1e-4;
        float crossing = inside.x == inside.y ? 2.0 : inside.x / (inside.x - inside.y);
        kept.x = inside.x < 0.0 ? max(kept.x, inside.y < 0.0 ? 2.0 : crossing) : kept.x;
        kept.y = inside.y < 0.0 ? min(kept.y, crossing) : kept.y;
    }
    vec3 run = to - from;
    to = from + kept.y * run;
    from += kept.x * run;
    return kept.x < kept.y && run != vec3(0.0);
}

void main() {
    int triangle = listed[2 * (gl_VertexIndex / 3) + SLICE];
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    segment_position = vec2(0.0);
    segment = line_colour = vec4(0.0);
    if (triangle < 0) {
        return;
    }
    mat3x4 own = corners_of(triangle);
    mat2x3 weights = crossings(sides_of(own));
    mat2x4 ends = own * weights;
    if (REAL_CURVE) {
        // Just above the real axis, so that a negative y has one phase and not two.
        ends[0].w = ends[1].w = frame.real_w + 1e-6;
    }
    vec3 from = world_position(frame.transform, HEIGHT, ends[0]);
    vec3 to = world_position(frame.transform, HEIGHT, ends[1]);
    bool jumps = frame.period > 0.0 && abs(from.z - to.z) > 0.4 * frame.period;
    if (!jumps && is_on_sheet(triangle, own, weights * vec2(0.5)) && trim(from, to)) {
        // One larger triangle holds the segment, which takes half the vertices of a rectangle.
        int k = gl_VertexIndex % 3;
        vec3 shift = shift_of(sheet_of(triangle));
        stroke(from + shift, to + shift, draw.width, draw.slice_colour, k == 0 ? vec2(2.0, 0.0) : vec2(0.0, k == 1 ? 2.0 : -2.0));
    }
}
