#version 460

layout(binding = 1) uniform sampler2D picture;

void main()
{
    gl_FragDepth = texture(picture, gl_FragCoord.xy).r;
}
