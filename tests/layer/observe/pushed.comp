#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require

struct Triple { uint a, b, c; };
layout(buffer_reference, buffer_reference_align = 4) buffer Words { uint at[]; };
layout(buffer_reference, buffer_reference_align = 4) buffer Table { uint unused, scale; Triple at[]; };
layout(push_constant) uniform Values { uvec2 words; uint index, count; Table tables[2]; };
layout(set = 0, binding = 0) readonly buffer Pool { uint at[]; } pool;
layout(set = 0, binding = 1) buffer Result { uint at[]; } result;

// test_observed_indices.c has the words that it reads.
void main()
{
    int back = int(index) - 8;
    uint sum = tables[0].scale + Words(words).at[back] + tables[1].at[back].b;
    sum += pool.at[index] + tables[0].at[index].c + tables[count & 1].at[index].a;
    for (int i = -2; i < int(count); i++)
        sum += tables[1].at[i].c + Words(words).at[i];
    result.at[0] += sum;
}
