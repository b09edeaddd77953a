#version 450
// The whole surface as surface.vert places it, with nothing to interpolate.
#include "clip.glsl"

layout(location = 0) in vec4 vertex;

void main() {
    emit_position(world_position(frame.transform, HEIGHT, vertex), vec3(0.0));
}
