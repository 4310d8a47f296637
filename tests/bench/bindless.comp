#version 450
#extension GL_EXT_nonuniform_qualifier : require
layout(binding = 0) readonly buffer Item { uint value; } items[];
shared uint sum;

void main()
{
    atomicAdd(sum, items[nonuniformEXT(gl_GlobalInvocationID.x)].value);
}
