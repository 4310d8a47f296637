#version 460
#extension GL_GOOGLE_include_directive : require
#define HAS_RESULT
#include "rig.glsl"

layout(constant_id = 7) const uint shift = 0;

void main()
{
    result.at[0] = pool.at[index + shift] + shift;
}
