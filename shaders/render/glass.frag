#version 450
// A transparent sheet's share of McGuire and Bavoil's weighted blended transparency: sums and a
// product, which do not depend on the order of drawing.
#include "part.glsl"
#include "shade.glsl"

// The weighted colour is added; what lies behind is multiplied by one less the alpha.
layout(location = 0) out vec4 tint;
layout(location = 1) out vec4 total;

void main() {
    // The more opaque the sheets, the more the nearer one counts. Half floats bound the range.
    float nearness = dot(place(look.stage, HEIGHT, point), draw.back);
    float weight = exp2(clamp(6.0 * look.opacity * look.opacity * nearness, -10.0, 10.0));
    tint = vec4(weight * wired(shade(point)), look.opacity);
    total = vec4(weight, 0.0, 0.0, 0.0);
    gl_SampleMask[0] = samples_on_sheet();
}
