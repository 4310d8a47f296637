#version 460

layout(set = 0, binding = 0) uniform Fog { float density; };
layout(set = 0, binding = 1, input_attachment_index = 0) uniform subpassInput depth;
layout(location = 0) out vec4 color;

void main()
{
    color = density * subpassLoad(depth);
}
