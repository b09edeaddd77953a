#version 450
// The whole surface, straight from the mesher's vertex and index buffers.
#include "clip.glsl"
#include "g_buffer.glsl"

layout(location = 0) in vec4 vertex;
layout(location = 0) out vec2 stored;

void main() {
    stored = stored_part(vertex);
    emit_position(world_position(frame.transform, HEIGHT, vertex), vec3(0.0));
    gl_Position.z -= draw.tie_depth * tie_rank(stored);
}
