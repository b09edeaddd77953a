#version 450
// Part of the surface, into the G-buffer.
#include "per_triangle.glsl"

layout(location = 0) out uvec4 texel;

void main() {
    texel = encode_sample(stored_part(point), wire_cover(), uint(own_sheet()));
    gl_SampleMask[0] = samples_on_sheet();
}
