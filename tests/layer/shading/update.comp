#version 460

layout(binding = 0) buffer Unused { uint value; } unused;
layout(binding = 1) buffer Used { uint value; } used;

void main()
{
    atomicAdd(used.value, 1);
}
