// Shades the G-buffer: once for each sheet that a pixel shows, weighted by its share of the samples.
// The result has premultiplied alpha. docs/pictures.md, "Shading", has the method.
#define VARYING in
#include "deferred_varyings.glsl"
#include "shade.glsl"
#include "shadow.glsl"

layout(location = 0) out vec4 colour;

// Shading needs the slope of the height but not the offset of p, nor the height's unless that is compressed.
Shading unpacked_shading() {
    vec4 turn = vec4(-1.0, 1.0, -1.0, 1.0);
    mat4 rotation = mat4(rotated_u, turn * rotated_u.yxwz, rotated_w, turn * rotated_w.yxwz);
    vec4 height = vec4(shift_and_height.z, HEIGHT < HEIGHT_COMPRESSED ? 0.0 : frame.transform.height.y, shift_and_height.w, 0.0);
    return Shading(WorldTransform(rotation, vec4(0.0, 0.0, shift_and_height.xy), pivot, height, frame.transform.compression), palette, domain,
        newton_metric_and_w_radius.xyz, back_and_pixels_per_point.xyz, light_and_stores_u.xyz, back_and_pixels_per_point.w);
}

bool stores_u() {
    return light_and_stores_u.w != 0.0;
}

// Where a sample was drawn, in the world's homogeneous coordinates. `offset` is from the pixel's centre.
vec4 unproject(vec2 offset, float centred_depth) {
    vec3 sideways = mat2x3(across_and_tie_depth.xyz, down_and_pixel_size.xyz) * (gl_FragCoord.xy + offset);
    return origin + centred_depth * deeper + vec4(sideways, 0.0);
}

// The (u, w) that is drawn at `position` and has that stored part.
vec4 whole_point(vec4 position, vec2 stored) {
    vec2 p = position.xy * (1.0 / position.w);
    vec2 other = cmul(other_factors.xy, p) + cmul(other_factors.zw, stored) + other_offset_and_zero.xy;
    return stores_u() ? vec4(stored, other) : vec4(other, stored);
}

// The changes of (u, w) from one pixel to the next, across and down, within the tangent plane.
mat2x4 pixel_steps(WorldTransform transform, vec4 position, vec4 point, vec4 tangent) {
    WorldTangent along = world_tangent(transform, HEIGHT, point, tangent);
    vec2 dp = along.run * along.dp;
    // The steps in the world for t = run and for t = i run.
    vec3 real = vec3(dp, along.rise.x);
    vec3 imaginary = vec3(-dp.y, dp.x, -along.rise.y);
    vec3 ray = deeper.xyz * position.w - position.xyz * deeper.w;
    // Cramer's rule, for the t whose step differs from a pixel's only along the ray.
    mat2x3 dual = mat2x3(cross(imaginary, ray), cross(ray, real));
    float scale = along.run / max(abs(dot(real, dual[0]) * position.w), 1e-25);
    vec2 across = scale * (across_and_tie_depth.xyz * dual);
    vec2 down = scale * (down_and_pixel_size.xyz * dual);
    return mat2x4(cmul(across, tangent.xy), cmul(across, tangent.zw), cmul(down, tangent.xy), cmul(down, tangent.zw));
}

// `tangent` is the mesh's, for where there is no Newton step.
vec3 shade_sheet(vec4 position, vec2 stored, float sheet, vec4 tangent) {
    Shading shading = unpacked_shading();
    // Back to where it was before ties were broken.
    position += across_and_tie_depth.w * tie_rank(stored) * position.w * deeper;
    vec4 point = whole_point(position, stored);
    vec2 mesh_u = point.xy;
    correct(shading, point, tangent);
    mat2x4 steps = pixel_steps(shading.transform, position, point, tangent);
    vec3 colour = shade(shading, mesh_u, point, tangent, steps, sheet);
    if (SHADOWS) {
        vec3 normal = world_normal(shading.transform, HEIGHT, point, tangent);
        // Paler colours leave room for the shadows to darken them.
        colour = mix(1.1 * colour, vec3(1.0), 0.14);
        colour *= share_of_light(position.xyz / position.w, normal, normalize(across_and_tie_depth.xyz), shading.back);
    }
    return clamp(colour, 0.0, 1.0);
}

// Below, a set of samples is a vec4 with 1 for each member and 0 for the others.

// The set of only the first member.
vec4 first_of(vec4 samples) {
    return max(samples - vec4(0.0, samples.x, samples.x + samples.y, samples.x + samples.y + samples.z), 0.0);
}

// The first member's value, or 0. The others' may be NaN.
float first_value(vec4 values, vec4 samples) {
    return samples.x > 0.0 ? values.x : samples.y > 0.0 ? values.y : samples.z > 0.0 ? values.z : samples.w > 0.0 ? values.w : 0.0;
}

// The first member's stored part and centred depth.
vec3 first_sample(mat4 values, vec4 depth, vec4 samples) {
    return vec3(first_value(values[0], samples), first_value(values[1], samples), first_value(depth, samples));
}

// The mesh's tangent, from the neighbouring pixel that is nearer on the curve and so more likely on
// the same sheet.
vec4 mesh_tangent(vec3 own) {
    vec4 point = whole_point(unproject(vec2(0.0), own.z), own.xy);
    vec4 across = dFdxFine(point);
    vec4 down = dFdyFine(point);
    return unit_tangent(dot(across, across) < dot(down, down) ? across : down);
}

// The samples that can share the colour of `first`. Their stored parts are within about a pixel of
// its, on the scales of both the scene and |y|, and their depths within a steep slope.
vec4 near_to(vec3 first, mat4 values, vec4 depth) {
    float pixel_size = max(down_and_pixel_size.w, 1e-6);
    float w_scale = min(distance(first.xy, other_offset_and_zero.zw), newton_metric_and_w_radius.w);
    float radius = 2.0 * pixel_size * (stores_u() ? domain.z : w_scale);
    vec4 re = values[0] - first.x;
    vec4 im = values[1] - first.y;
    return vec4(lessThanEqual(re * re + im * im, vec4(radius * radius)))
        * vec4(lessThan(abs(depth - first.z), vec4(8.0 * pixel_size)));
}

void main() {
    // Depths are near 1/2, so this is exact, and what follows rounds less.
    vec4 depth = sample_depths() - 0.5;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    mat4 values = transpose(mat4(values_at(pixel, 0), values_at(pixel, 1), values_at(pixel, 2), values_at(pixel, 3)));
    vec4 unshaded = vec4(lessThan(depth, vec4(0.5)));
    vec4 tangent = mesh_tangent(first_sample(values, depth, unshaded));
    vec4 sum = vec4(0.0);
    do {
        vec3 first = first_sample(values, depth, unshaded);
        float number = first_value(values[3], unshaded);
        vec4 alike = near_to(first, values, depth) * (BY_SHEET ? vec4(equal(values[3], vec4(number))) : vec4(1.0));
        vec4 sheet = SAMPLES == 1 ? unshaded : max(unshaded * alike, first_of(unshaded));
        // No subtraction, which the fault `wrong-picture` would turn into an endless loop.
        unshaded *= vec4(equal(sheet, vec4(0.0)));
        // The samples' mean lies on their facet. That of all four is at the pixel's centre.
        float count = dot(sheet, vec4(1.0));
        vec4 weights = sheet * (1.0 / max(count, 1.0));
        vec2 offset = SAMPLES == 1 ? vec2(0.0) : weights * mat2x4(SAMPLES_ACROSS, SAMPLES_DOWN);
        vec3 shaded = shade_sheet(unproject(offset, dot(weights, depth)), first.xy, number, tangent);
        sum += 0.25 * count * vec4(WIREFRAME ? with_wire(shaded, dot(weights, values[2])) : shaded, 1.0);
    } while (SAMPLES > 1 && dot(unshaded, vec4(1.0)) > 0.0);
    colour = sum;
}
