#version 450
// The sheets that are not chosen, for a G-buffer of four samples to the pixel.
#include "multisample.glsl"
#include "ghost.glsl"
