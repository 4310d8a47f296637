#version 450

layout(binding = 0, rgba8) writeonly uniform image2D field;
layout(binding = 1) readonly buffer Input { uint texels[]; };

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    imageStore(field, at, unpackUnorm4x8(texels[at.y * imageSize(field).x + at.x]));
}
