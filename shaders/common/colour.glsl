// The colour of a value of y, as stored sRGB. `Palette` in Rust is the same on the CPU, and fills
// the `palette` argument. Free of bindings, and within GLSL ES 3.00.
#ifndef COLOUR_GLSL
#define COLOUR_GLSL

#include "complex.glsl"

const int COLOURS_PAPER = 0; // Shared with Rust.
const int COLOURS_PHASE = 1; // Shared with Rust.
const int COLOURS_NIST = 2; // Shared with Rust.
const int COLOURS_UNIFORM = 3; // Shared with Rust.
const int COLOURS_COLOUR_BLIND = 4; // Shared with Rust.
// The caller samples the image itself, at `image_coordinates`.
const int COLOURS_IMAGE = 5; // Shared with Rust.
const int COLOURS_GREY = 6; // Shared with Rust.
// For these two, `domain_colour` gives the contours on white, and `sheet_colour` what to tint them with.
const int COLOURS_SHEETS = 7; // Shared with Rust.
const int COLOURS_GREY_SHEETS = 8; // Shared with Rust.

const float CONTOURS_PER_UNIT = 12.0 / PI;

// The saturated wheel: red at 0, yellow at 1, and red again at 6.
vec3 hue(float sixths) {
    vec3 turns = fract(sixths / 6.0 + vec3(0.0, 4.0, 2.0) / 6.0);
    return clamp(abs(6.0 * turns - 3.0) - 1.0, 0.0, 1.0);
}

// Bjorn Ottosson's Oklab to sRGB.
vec3 oklab(float lightness, vec2 ab) {
    vec3 cone = lightness + ab.x * vec3(0.39633778, -0.10556135, -0.08948418)
        + ab.y * vec3(0.21580376, -0.06385417, -1.2914855);
    cone = cone * cone * cone;
    vec3 light = cone.x * vec3(4.0767417, -1.268438, -0.00419609)
        + cone.y * vec3(-3.3077116, 2.6097574, -0.7034186)
        + cone.z * vec3(0.23096993, -0.3413194, 1.7076147);
    light = clamp(light, 1e-9, 1.0);
    return mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

// The colour of the sheet `index`, from 0, of `count`. White in a scheme that does not go by sheet.
vec3 sheet_colour(int scheme, float index, float count) {
    if (scheme == COLOURS_GREY_SHEETS) {
        return vec3(0.98 - 0.56 * index / max(count - 1.0, 1.0));
    }
    // A GPU's sine is exact only near 0.
    vec2 angles = 2.0 * PI * (fract(vec2(2.0 * index, 4.4 + 2.4 * index) / (2.0 * PI) + 0.5) - 0.5);
    return scheme == COLOURS_SHEETS ? oklab(0.72 + 0.1 * sin(angles.x), 0.135 * vec2(cos(angles.y), sin(angles.y))) : vec3(1.0);
}

vec3 wheel(int scheme, float phase) {
    if (scheme >= COLOURS_GREY) {
        return vec3(scheme == COLOURS_GREY ? 0.75 + phase / (4.0 * PI) : 1.0);
    }
    if (scheme == COLOURS_NIST) {
        // Red, yellow, cyan and blue at the four quarter turns.
        float quarters = 4.0 * fract(phase / (2.0 * PI));
        return hue(quarters + clamp(quarters - 1.0, 0.0, 1.0) + max(quarters - 3.0, 0.0));
    }
    if (scheme == COLOURS_UNIFORM) {
        return oklab(0.75, 0.125 * vec2(cos(phase + 0.5), sin(phase + 0.5)));
    }
    if (scheme == COLOURS_COLOUR_BLIND) {
        // A circle in lightness and blue-yellow, the two axes that red-green deficiencies keep.
        return oklab(0.7 + 0.24 * cos(phase), sin(phase) * vec2(0.01, 0.135));
    }
    return hue(phase * 3.0 / PI);
}

// 0.7 + 0.3 fract(t), averaged over a pixel `width` periods wide. It fades to its mean before the
// periods are too fine for the pixels.
float sawtooth(float t, float width) {
    width = clamp(width, 1e-6, 1.0);
    float ahead = fract(t + 0.5 * width);
    float mean = ahead - 0.5 * width + max(1.0 - ahead / width, 0.0);
    return 0.85 + 0.3 * (mean - 0.5) * clamp(2.0 - 4.0 * width, 0.0, 1.0);
}

// y is a positive multiple of palette.xy + palette.z * w, and palette.w is that multiple's
// logarithm in contours. `across` and `down` are the changes of w from one pixel to the next:
// unlike those of the phase, they have no seam.
vec3 domain_colour(int scheme, vec4 palette, vec2 w, vec2 across, vec2 down) {
    vec2 y = palette.xy + palette.z * w;
    vec2 polar = clog(y);
    vec3 colour = wheel(scheme, polar.y);
    if (scheme == COLOURS_PHASE) {
        return colour;
    }
    vec2 inverse_y = conj(y) * (CONTOURS_PER_UNIT * palette.z / max(norm2(y), 1e-30));
    vec2 a = cmul(across, inverse_y);
    vec2 b = cmul(down, inverse_y);
    vec2 width = sqrt(a * a + b * b);
    polar *= CONTOURS_PER_UNIT;
    return colour * (sawtooth(polar.x + palette.w, width.x) * sawtooth(polar.y, width.y));
}

// Where w lies in a reference image that repeats. `scale` is `Palette::image_scale`.
vec2 image_coordinates(vec2 scale, vec2 w) {
    return 0.5 + scale * w;
}

#endif
