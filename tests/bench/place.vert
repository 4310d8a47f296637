#version 450
layout(binding = 0) uniform Place { vec4 position; };

void main()
{
    gl_Position = position;
    gl_PointSize = 1;
}
