#version 460
#extension GL_GOOGLE_include_directive : require
#include "rig.glsl"

layout(location = 0) out vec4 color;

// Opaque if `count` is one, and clear if it is zero.
void main()
{
    color = vec4(vec3(pool.at[index]), count);
}
