// The colour of the surface at a pixel.
#include "../common/lighting.glsl"
#include "jet.glsl"
#include "reference.glsl"

vec3 shade(vec4 point) {
    vec4 across = dFdx(point);
    vec4 down = dFdy(point);
    // Any direction within the triangle spans its complex tangent, to the mesh's tolerance.
    vec4 tangent = across * inversesqrt(max(dot(across, across), 1e-36));
    if (REFINED) {
        refine(jet_at(point), look.metric, point, tangent);
    }
    vec3 colour = colour_at(point.zw, across.zw, down.zw);
    return LIT ? lit(colour, normal_at(look.stage, HEIGHT, point, tangent), draw.back, draw.light) : colour;
}
