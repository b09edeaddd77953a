#version 450
// A translucent sheet's share of McGuire and Bavoil's weighted blended transparency: sums and a
// product, which do not depend on the order of drawing.
#include "per_triangle.glsl"
#include "shade.glsl"

// The weighted colour is added; what lies behind is multiplied by 1 - alpha.
layout(location = 0) out vec4 colour_sum;
layout(location = 1) out vec4 weight_sum;

void main() {
    // The more opaque the sheets, the more the nearer one counts. Half floats bound the range.
    float nearness = dot(world_position(frame.transform, HEIGHT, point), draw.back);
    float weight = exp2(clamp(6.0 * frame.opacity * frame.opacity * nearness, -10.0, 10.0));
    Shading shading = frame_shading();
    mat2x4 steps = mat2x4(dFdx(point), dFdy(point));
    vec4 on_curve = point;
    vec4 tangent = unit_tangent(steps[0]);
    correct(shading, on_curve, tangent);
    vec3 colour = shade(shading, point.xy, on_curve, tangent, steps, own_sheet());
    colour_sum = vec4(weight * with_wire(colour, wire_cover()), frame.opacity);
    weight_sum = vec4(weight, 0.0, 0.0, 0.0);
    gl_SampleMask[0] = samples_on_sheet();
}
