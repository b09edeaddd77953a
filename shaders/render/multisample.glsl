// Reads a G-buffer that has four samples to the pixel.
#extension GL_EXT_samplerless_texture_functions : require
#include "g_buffer.glsl"

layout(set = 0, binding = 10) uniform utexture2DMS stored_parts;
layout(set = 0, binding = 11) uniform texture2DMS depths;

// The depth of sample k of any pixel, or 1 where there is no surface.
float depth_at(ivec2 pixel, int k) {
    return texelFetch(depths, pixel, k).x;
}

// As `decode_sample` gives them. Undefined where there is no surface.
vec4 values_at(ivec2 pixel, int k) {
    return decode_sample(texelFetch(stored_parts, pixel, k));
}

// Those of this pixel.
vec4 sample_depths() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    return vec4(depth_at(pixel, 0), depth_at(pixel, 1), depth_at(pixel, 2), depth_at(pixel, 3));
}
