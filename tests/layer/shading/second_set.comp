#version 460

layout(set = 1, binding = 1) buffer Used { uint value; } used;
shared uint copy;

void main()
{
    copy = used.value;
}
