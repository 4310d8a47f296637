#version 450
// Gives each texel its own number.

layout(binding = 0, rgba8) writeonly uniform image2D result;

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    imageStore(result, at, unpackUnorm4x8(at.y * imageSize(result).x + at.x));
}
