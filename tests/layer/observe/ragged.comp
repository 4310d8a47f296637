#version 460
#extension GL_GOOGLE_include_directive : require
#define HAS_RESULT
#include "rig.glsl"

layout(local_size_x = 64) in;

// Neighbours leave the loop in different turns, each just after its reads.
void main()
{
    uint i = 0, sum = 0, id = gl_GlobalInvocationID.x;
    do
        sum += address.at[8 * id + i] + address.at[600 - i];
    while (++i <= id % 5);
    result.at[id] = sum;
}
