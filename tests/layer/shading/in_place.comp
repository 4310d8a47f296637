#version 460

layout(binding = 0) buffer Target { uint value; } target;
layout(binding = 1) buffer Source { uint value; } source;

void main()
{
    target.value = source.value;
}
