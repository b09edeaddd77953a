#version 450
// Draws silhouettes and crossings, for a G-buffer of four samples to the pixel.
#include "multisample.glsl"
#include "outline.glsl"
