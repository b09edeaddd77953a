#version 450
// The sheets that are not chosen, for a G-buffer of one sample to the pixel.
#include "single_sample.glsl"
#include "ghost.glsl"
