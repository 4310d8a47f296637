#version 460
#extension GL_EXT_samplerless_texture_functions : require

layout(binding = 0) uniform Constants { vec4 value; } constants;
layout(binding = 1) uniform sampler2D combined;
layout(binding = 2) uniform texture2D sampled;
layout(binding = 3, rgba8) uniform image2D storage;
layout(binding = 4) uniform textureBuffer texels;
layout(binding = 5, rgba8) uniform imageBuffer storage_texels;
layout(binding = 6) uniform sampler2D measured;
shared vec4 sum;

void main()
{
    ivec2 at = textureSize(measured, 0) / 2;
    sum = constants.value + texelFetch(combined, at, 0) + texelFetch(sampled, at, 0) +
          imageLoad(storage, at) + texelFetch(texels, 0) + imageLoad(storage_texels, 0);
}
