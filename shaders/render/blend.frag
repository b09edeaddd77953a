#version 450
// Turns the sums of glass.frag into one layer, with premultiplied alpha.

layout(set = 0, binding = 6) uniform sampler2D tints;
layout(set = 0, binding = 7) uniform sampler2D totals;
layout(location = 0) out vec4 colour;

void main() {
    vec4 tint = texelFetch(tints, ivec2(gl_FragCoord.xy), 0);
    float total = texelFetch(totals, ivec2(gl_FragCoord.xy), 0).x;
    colour = (1.0 - tint.a) * vec4(min(tint.rgb / max(total, 1e-6), 1.0), 1.0);
}
