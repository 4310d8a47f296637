#version 460
#extension GL_GOOGLE_include_directive : require
#define HAS_RESULT
#include "rig.glsl"

// An invocation that may end in any turn of a long loop.
void main()
{
    for (uint i = 0; i < count; i++) {
        if (pool.at[index + i] == 12345)
            return;
        result.at[0] = i + 1;
    }
}
