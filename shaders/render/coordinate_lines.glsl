// Lines of constant Re x and Im x, or of constant |x| and arg x. `coordinate_lines.rs` fills the arguments.
#include "../common/complex.glsl"

const int LINES_NONE = 0; // Shared with Rust.
const int LINES_CARTESIAN = 1; // Shared with Rust.
const int LINES_POLAR = 2; // Shared with Rust.
// The same where x = 0 is far outside the domain.
const int LINES_DISTANT_POLAR = 3; // Shared with Rust.

// How much of the pixel lines `width` pixels wide cover. `across` and `down` are the changes of u from one
// pixel to the next. The two coordinates are multiplied by steps.xy and steps.zw is added, so that the
// lines are at whole numbers.
//
// origin.xy is the u of x = 0, or for distant polar lines that of the domain's centre. For those, x is a
// multiple of 1 + origin.zw (u - origin.xy).
float coordinate_lines(int kind, vec4 origin, vec4 steps, vec2 u, vec2 across, vec2 down, float width) {
    vec2 coordinates = u - origin.xy;
    if (kind != LINES_CARTESIAN) {
        vec2 t = kind == LINES_POLAR ? coordinates : cmul(origin.zw, coordinates);
        vec2 x = kind == LINES_POLAR ? t : vec2(1.0, 0.0) + t;
        float radius = max(length(x), 1e-18);
        // Far away it is |x| - 1, without the cancellation.
        coordinates = vec2(kind == LINES_POLAR ? radius : (2.0 * t.x + norm2(t)) / (radius + 1.0), carg(x));
        vec2 turn = cmul(kind == LINES_POLAR ? vec2(1.0, 0.0) : origin.zw, conj(x)) / radius;
        across = cmul(across, turn) * vec2(1.0, 1.0 / radius);
        down = cmul(down, turn) * vec2(1.0, 1.0 / radius);
    }
    across *= steps.xy;
    down *= steps.xy;
    vec2 spacing = inversesqrt(across * across + down * down + 1e-30);
    vec2 pixels = abs(fract(coordinates * steps.xy + steps.zw + 0.5) - 0.5) * spacing;
    vec2 cover = clamp(0.5 * max(width, 1.0) + 0.5 - pixels, 0.0, 1.0) * min(width, 1.0);
    // Lines fade before they are close enough together for moire.
    cover *= clamp(spacing / (3.0 * max(width, 1.0)) - 0.7, 0.0, 1.0);
    return max(cover.x, cover.y);
}
