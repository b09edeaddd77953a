#version 450
// The whole surface, into the G-buffer.
#include "g_buffer.glsl"

layout(location = 0) in vec2 stored;
layout(location = 0) out uvec4 texel;

void main() {
    texel = encode_sample(stored, 0.0, 0u);
}
