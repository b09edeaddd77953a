// What the web page's two shaders share. GLSL ES 3.00; it follows the files of shaders/common.

uniform WorldTransform transform;
uniform int heightKind;
// For the height arg y, the distance between two of its branches. Otherwise 0.
uniform float period;
// With a period, the surface is drawn in two halves: 1 for positive phases, -1 for negative.
uniform float side;
// The half-sides of the box at which each sheet is cut off, before it is moved.
uniform vec3 bounds;
uniform float sheetCount;
// For one disc of a mark, its colour and its diameter in pixels. For the surface, 0.
uniform vec4 disc;
