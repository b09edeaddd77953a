// The fragment's side of per_triangle.vert.
#include "g_buffer.glsl"

layout(location = 0) in vec4 point;
layout(location = 1) in vec4 weights_rank_sheet;
layout(location = 2) in vec4 first_gaps;
layout(location = 3) in vec4 last_gaps;

// From 0, if the mesh is cut.
float own_sheet() {
    return round(weights_rank_sheet.w);
}

// The pixel's samples that are on the chosen sheet, so that branch cuts are anti-aliased too.
int samples_on_sheet() {
    mat2x4 first = mat2x4(dFdx(first_gaps), dFdy(first_gaps));
    mat2x4 last = mat2x4(dFdx(last_gaps), dFdy(last_gaps));
    int mask = 0;
    for (int k = 0; k < SAMPLES; k++) {
        vec2 offset = SAMPLES == 4 ? vec2(SAMPLES_ACROSS[k], SAMPLES_DOWN[k]) : vec2(0.0);
        vec4 below = vec4(lessThan(first_gaps + first * offset, vec4(0.0)))
            + vec4(lessThan(last_gaps + last * offset, vec4(0.0)));
        mask |= abs(dot(below, vec4(1.0)) - weights_rank_sheet.z) < 0.5 ? 1 << k : 0;
    }
    return mask;
}

// How much of the pixel the wireframe covers, from 0 to 1.
float wire_cover() {
    vec3 weights = vec3(weights_rank_sheet.xy, 1.0 - weights_rank_sheet.x - weights_rank_sheet.y);
    vec3 across = dFdx(weights);
    vec3 down = dFdy(weights);
    vec3 pixels = weights * inversesqrt(across * across + down * down + 1e-20);
    float nearest = min(pixels.x, min(pixels.y, pixels.z));
    return clamp(0.5 * frame.wire_width + 0.5 - nearest, 0.0, min(frame.wire_width, 1.0));
}
