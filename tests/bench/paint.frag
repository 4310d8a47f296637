#version 450
layout(binding = 1) uniform sampler2D paint;

void main()
{
    if (texture(paint, gl_PointCoord).a == 0)
        discard;
}
