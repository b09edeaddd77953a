// The sheets that are not chosen, as a faint grey veil with a line along the domain's border. It has one
// colour, so the order of drawing does not matter.
#include "per_triangle.glsl"
#include "shade.glsl"

layout(location = 0) out vec4 colour;

void main() {
    mat2x4 steps = mat2x4(dFdx(point), dFdy(point));
    Shading shading = frame_shading();
    vec4 on_curve = point;
    vec4 tangent = unit_tangent(steps[0]);
    correct(shading, on_curve, tangent);
    vec3 normal = world_normal(frame.transform, HEIGHT, on_curve, tangent);
    float grazing = 1.0 - abs(dot(normal, draw.back)) * inversesqrt(max(dot(normal, normal), 1e-36));

    // The line keeps clear of the border itself, whose pixels are not smoothed.
    float pixels = pixels_to_border(frame.domain, point.xy, steps[0].xy, steps[1].xy);
    float width = max(0.8 * draw.pixels_per_point, 1.0);
    float line = clamp(min(pixels, width + 1.0 - pixels), 0.0, 1.0);
    // Over the chosen sheet the veil is thinner, so that its colours stay clear.
    vec4 depths = sample_depths();
    vec4 shares = vec4(lessThan(vec4(gl_FragCoord.z), depths)) * mix(vec4(0.6), vec4(1.0), equal(depths, vec4(1.0)));
    float alpha = min(0.3 / sqrt(frame.sheet_count), 0.16) * (0.55 + 1.3 * grazing * grazing) + 0.5 * line;
    colour = vec4(0.45, 0.45, 0.45, 1.0) * alpha * dot(shares, vec4(0.25));
    gl_SampleMask[0] = samples_on_sheet();
}
