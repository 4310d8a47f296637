#version 460

layout(binding = 1) buffer Used { uint value; } used[3];
shared uint copy;

void main()
{
    copy = used[2].value;
}
