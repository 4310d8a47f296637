#version 460

layout(location = 0) in vec4 position;
layout(location = 1) in vec4 shift;
layout(location = 2) in vec4 unused;

void main()
{
    gl_Position = position + shift;
    gl_PointSize = 1;
}
