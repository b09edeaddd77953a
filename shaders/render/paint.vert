#version 450
// Flat triangles: lettering, the legend and the window's interface.

layout(push_constant) uniform Placement {
    // From points to clip space.
    vec2 scale;
    vec2 offset;
} placement;

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 coordinates;
layout(location = 2) in vec4 colour;
layout(location = 0) out vec2 texel;
layout(location = 1) out vec4 tint;

void main() {
    texel = coordinates;
    tint = colour;
    gl_Position = vec4(position * placement.scale + placement.offset, 0.0, 1.0);
}
