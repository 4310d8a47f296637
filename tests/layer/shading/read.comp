#version 460

layout(binding = 0) buffer Unused { uint value; } unused;
layout(binding = 1) buffer Used { uint value; } used;
shared uint copy;

void main()
{
    copy = used.value;
}
