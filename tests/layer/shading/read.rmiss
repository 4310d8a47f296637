#version 460
#extension GL_EXT_ray_tracing : require

layout(binding = 2) buffer Used { uint value; } used;
layout(location = 0) rayPayloadInEXT uint payload;

void main()
{
    payload = used.value;
}
