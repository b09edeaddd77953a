// Cuts the surface off and colours it, pixel by pixel, on the web page. GLSL ES 3.00.

uniform vec4 cut;
uniform int scheme;
uniform vec4 palette;
uniform sampler2D image;
uniform vec2 imageScale;
uniform bool bare;
uniform vec3 toEye;
uniform vec3 toLight;
// The colour that leaves the picture unchanged when it is blended in, and the opacity.
uniform vec4 translucency;

in vec2 w;
in vec3 position;
in vec3 normal;
in float inHalf;
flat in float ownSheet;

out vec4 pixel;

void main() {
    // Derivatives come first: they are undefined once a neighbour has been discarded.
    vec3 colour = scheme == COLOURS_IMAGE
        ? texture(image, image_coordinates(imageScale, w)).rgb
        : domain_colour(scheme, palette, w, dFdx(w), dFdy(w));
    if (inHalf < 0.0 || any(greaterThan(abs(position), bounds)) || dot(cut, vec4(position, 1.0)) < 0.0) {
        discard;
    }
    if (disc.w > 0.0) {
        if (distance(gl_PointCoord, vec2(0.5)) > 0.5) {
            discard;
        }
        pixel = vec4(disc.rgb, 1.0);
        return;
    }
    if (scheme >= COLOURS_SHEETS) {
        colour = sheet_colour(scheme, ownSheet, sheetCount) * (0.55 + 0.5 * colour);
    }
    if (!bare) {
        colour = lit(colour, normal, toEye, toLight);
    }
    pixel = vec4(mix(translucency.rgb, colour, translucency.a), 1.0);
}
