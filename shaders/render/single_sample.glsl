// Reads a G-buffer of one sample to the pixel as if it had four equal ones. multisample.glsl has
// the same functions.
#extension GL_EXT_samplerless_texture_functions : require
#include "g_buffer.glsl"

layout(set = 0, binding = 10) uniform utexture2D stored_parts;
layout(set = 0, binding = 11) uniform texture2D depths;

float depth_at(ivec2 pixel, int k) {
    return texelFetch(depths, pixel, 0).x;
}

vec4 values_at(ivec2 pixel, int k) {
    return decode_sample(texelFetch(stored_parts, pixel, 0));
}

vec4 sample_depths() {
    return vec4(depth_at(ivec2(gl_FragCoord.xy), 0));
}
