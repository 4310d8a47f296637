#version 460
#extension GL_GOOGLE_include_directive : require
#define HAS_RESULT
#include "rig.glsl"

layout(local_size_x = 16) in;

// Each group reads four words of the pool, whose indices it looks up in its row of the result.
void main()
{
    uint row = 4 + 4 * (gl_WorkGroupID.x % count);
    atomicAdd(result.at[0], pool.at[result.at[row]] + pool.at[result.at[row + 1]] +
                                pool.at[result.at[row + 2]] + pool.at[result.at[row + 3]]);
}
