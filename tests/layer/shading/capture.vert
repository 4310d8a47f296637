#version 460

layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out vec4 captured;

void main()
{
    captured = vec4(gl_VertexIndex);
    gl_PointSize = 1;
}
