#version 460
#extension GL_EXT_nonuniform_qualifier : require

layout(binding = 1) buffer Used { uint value; } used[];
shared uint copy;

void main()
{
    copy = used[gl_WorkGroupID.x].value;
}
