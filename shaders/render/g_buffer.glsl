// What the visibility pass keeps of each sample: its depth, and one of u and w in full precision.
// The depth gives p, and p the other. docs/pictures.md, "Shading", has the method.
#ifndef G_BUFFER_GLSL
#define G_BUFFER_GLSL

#include "uniforms.glsl"

// The standard pattern of four samples, in pixels from the pixel's centre.
const vec4 SAMPLES_ACROSS = vec4(-1.0, 3.0, -3.0, 1.0) / 8.0;
const vec4 SAMPLES_DOWN = vec4(-3.0, -1.0, 1.0, 3.0) / 8.0;

// The coordinate that is stored: w, unless the exchange has laid it nearly flat.
vec2 stored_part(vec4 point) {
    return frame.stores_u != 0 ? point.xy : point.zw;
}

// Where sheets coincide, as y and -y do in |y|, the later sheet is shown and not a mixture of both.
// Taking this many times `draw.tie_depth` from z in clip space brings it forward by less than a pixel.
float tie_rank(vec2 stored) {
    return dot(stored, vec2(1.0, 1e-2)) * inversesqrt(norm2(stored) + 1e-4);
}

// The two floats in halves. The wireframe's cover of the pixel takes the three lowest bits of each, and
// the sheet's number the three above those.
uvec4 encode_sample(vec2 stored, float wire_cover, uint sheet) {
    uvec2 bits = floatBitsToUint(stored);
    if (WIREFRAME) {
        uint level = uint(63.0 * wire_cover + 0.5);
        bits = (bits & ~7u) | uvec2(level & 7u, level >> 3u);
    }
    if (BY_SHEET) {
        bits = (bits & ~56u) | uvec2(sheet & 7u, sheet >> 3u) << 3u;
    }
    return uvec4(bits & 0xffffu, bits >> 16u);
}

// The stored part, the wireframe's cover and the sheet.
vec4 decode_sample(uvec4 texel) {
    float level = WIREFRAME ? float((texel.x & 7u) | (texel.y & 7u) << 3u) : 0.0;
    float sheet = BY_SHEET ? float((texel.x >> 3u & 7u) | (texel.y & 56u)) : 0.0;
    return vec4(uintBitsToFloat(texel.xy | texel.zw << 16u), level / 63.0, sheet);
}

#endif
