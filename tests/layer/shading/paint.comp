#version 460

layout(binding = 1, rgba8) uniform image2D canvas;

void main()
{
    imageStore(canvas, ivec2(gl_GlobalInvocationID), vec4(1));
}
