#version 450
// A segment with round ends and a smooth edge.
#include "look.glsl"

layout(location = 0) in vec2 local;
layout(location = 1) flat in vec4 extent;
layout(location = 2) flat in vec4 ink;
layout(location = 0) out vec4 colour;

void main() {
    float along = clamp(local.x, 0.0, extent.x);
    colour = ink * clamp(extent.y + 0.5 - length(local - vec2(along, 0.0)), 0.0, 1.0);
    // Faint lines have no round ends, which would show as beads where they overlap.
    if (draw.strength < 1.0 && extent.x > 0.0 && along != local.x) {
        colour = vec4(0.0);
    }
    gl_FragDepth = mix(extent.z, extent.w, along / max(extent.x, 1e-6));
}
