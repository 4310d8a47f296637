#version 460

layout(set = 0, binding = 0) uniform Plane { float depth; };

void main()
{
    gl_FragDepth = depth;
}
