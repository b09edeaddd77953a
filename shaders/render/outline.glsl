// Draws silhouettes, and the lines where two sheets only seem to meet, from the G-buffer. The result has
// premultiplied alpha. docs/pictures.md, "Outlines", has the method.
//
// `draw.matrix` is the unprojection, and `draw.width` the length that a difference of 1 in depth
// stands for.
#extension GL_EXT_control_flow_attributes : require

layout(location = 0) out vec4 colour;

// What the functions below need of the uniforms, read once.
ivec2 last_pixel = ivec2(draw.viewport) - 1;
int reach = int(ceil(frame.outline_width - 0.3));
// The change in depth, and in the stored part over its scale, that a slope of 1 makes over the reach.
float pixel_step = float(reach) * max(draw.pixel_size, 1e-6);
float depth_step = pixel_step / draw.width;
vec3 zero_and_radius = frame.zero_and_radius;
float u_scale = frame.stores_u != 0 ? frame.domain.z : 0.0;

ivec2 beside(ivec2 offset) {
    return clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), last_pixel);
}

// Compares sample k, which has that `depth` and `stored` part, with the same sample `offset` pixels away
// on both sides. Says whether it is on the near side of a silhouette, and whether it is beside a crossing.
vec2 edges_along(ivec2 offset, int k, float depth, vec2 stored, float scale) {
    vec2 rises = vec2(depth_at(beside(offset), k), depth_at(beside(-offset), k)) - depth;
    // On a smooth sheet the two changes cancel. At an edge, one of them is most of their sum.
    bool is_silhouette = rises.x + rises.y > max(3.0 * depth_step, 0.6 * max(abs(rises.x), abs(rises.y)));

    vec2 ahead = values_at(beside(offset), k).xy - stored, behind = values_at(beside(-offset), k).xy - stored;
    bool is_ahead = norm2(ahead) > norm2(behind);
    vec2 jump = is_ahead ? ahead : behind;
    bool is_other_sheet = norm2(ahead + behind) > max(0.64 * norm2(jump), 36.0 * pixel_step * pixel_step * scale * scale);
    // The two sheets cross if the other one, continued to here, is behind this one.
    float rise = is_ahead ? rises.x : rises.y;
    float continued = 2.0 * rise - (depth_at(beside(is_ahead ? 2 * offset : -2 * offset), k) - depth);
    bool crosses = is_other_sheet && max(rises.x, rises.y) + depth < 1.0 && !is_silhouette
        && continued > -0.5 * depth_step && abs(rise) < 24.0 * depth_step;
    // Only one of the two sheets draws the line.
    return vec2(is_silhouette, crosses && dot(jump, vec2(0.6, 0.8)) > 0.0);
}

void main() {
    vec2 cover = vec2(0.0);
    float nearest = 1.0;
    int diagonal = int(0.7071 * float(reach) + 0.5);
    [[dont_unroll]] for (int k = 0; k < SAMPLES; k++) {
        float depth = depth_at(beside(ivec2(0)), k);
        vec2 stored = values_at(beside(ivec2(0)), k).xy;
        float scale = u_scale > 0.0 ? u_scale : clamp(distance(stored, zero_and_radius.xy), 0.1 * zero_and_radius.z, zero_and_radius.z);
        vec2 edges = vec2(0.0);
        // A wide line needs the diagonals too, or it would be thinner along them.
        int turn = 0;
        do {
            ivec2 offset = turn < 2 ? reach * ivec2(1 - turn, turn) : diagonal * ivec2(1, 5 - 2 * turn);
            edges = max(edges, edges_along(offset, k, depth, stored, scale));
        } while (++turn < (reach > 2 ? 4 : 2));
        cover += depth < 1.0 ? vec2(edges.x, edges.y * (1.0 - edges.x)) / float(SAMPLES) : vec2(0.0);
        nearest = min(nearest, depth);
    }
    cover *= min(frame.outline_width / float(reach), 1.0);

    // Light and dark dashes, which no true edge has. Crossings mostly run outwards from the branch points.
    vec4 position = draw.matrix * vec4(gl_FragCoord.xy, nearest - 0.5, 1.0);
    float along = length(position.xyz / position.w) / (7.0 * draw.pixels_per_point * draw.pixel_size);
    float dash = clamp(0.5 + 7.0 * (0.3 - abs(fract(along) - 0.5)), 0.0, 1.0);
    colour = cover.x * vec4(vec3(0.06), 0.8) + cover.y * mix(vec4(0.0, 0.0, 0.0, 0.45), vec4(0.85), dash);
}
