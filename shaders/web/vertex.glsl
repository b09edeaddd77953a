// Places a point of the curve in the web page's world. GLSL ES 3.00.

uniform mat4 viewProjection;
// How far the last sheet is raised, and the first lowered.
uniform float stack;
// Whether the point is a mark that has no one height.
uniform bool onTop;

layout(location = 0) in vec4 point;
layout(location = 1) in vec4 tangent;
layout(location = 2) in float sheet;

out vec2 w;
out vec3 position;
out vec3 normal;
out float inHalf;
flat out float ownSheet;

void main() {
    w = point.zw;
    position = world_position(transform, heightKind, point);
    normal = world_normal(transform, heightKind, point, tangent);
    normal *= inversesqrt(max(dot(normal, normal), 1e-36));
    inHalf = 1.0;
    if (period > 0.0) {
        // Each half moves the jump of the phase into the other, where it is not drawn.
        vec2 value = height_argument(transform, rotated(transform, point).zw);
        inHalf = side * value.y;
        if (side * carg(value) < -0.5 * PI) {
            position.z += side * period;
        }
    }
    position.z = onTop ? 0.999 * bounds.z : position.z;
    ownSheet = sheet;
    float shift = stack * (2.0 * sheet + 1.0 - sheetCount) / max(sheetCount - 1.0, 1.0);
    gl_Position = viewProjection * vec4(position.xy, position.z + shift, 1.0);
    gl_PointSize = max(disc.w, 1.0);
    // A mark is drawn a little nearer, clear of the sheets that meet at it.
    gl_Position.z -= disc.w > 0.0 ? 0.06 * gl_Position.w : 0.0;
}
