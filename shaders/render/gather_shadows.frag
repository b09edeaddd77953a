#version 450
// Puts each square of four depths of the shadow maps into one texel, so that one fetch can filter them.
#extension GL_EXT_samplerless_texture_functions : require

layout(set = 0, binding = 11) uniform texture2D depths;
layout(location = 0) out vec4 square;

float depth_at(ivec2 offset) {
    return texelFetch(depths, min(ivec2(gl_FragCoord.xy) + offset, textureSize(depths, 0) - 1), 0).x;
}

void main() {
    square = vec4(depth_at(ivec2(0, 0)), depth_at(ivec2(1, 0)), depth_at(ivec2(0, 1)), depth_at(ivec2(1, 1)));
}
