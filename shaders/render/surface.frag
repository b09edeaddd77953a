#version 450
// The whole surface, opaque. It writes neither depth nor coverage, so the depth test comes first.
#include "shade.glsl"

layout(location = 0) in vec4 point;
layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(shade(point), 1.0);
}
