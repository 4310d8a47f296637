#version 450
// One triangle that covers the target.

layout(location = 0) out vec2 place;

void main()
{
    place = 2 * vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(2 * place - 1, 0, 1);
}
