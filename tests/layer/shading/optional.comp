#version 460

layout(constant_id = 0) const bool wanted = false;
layout(binding = 0) buffer Unused { uint value; } unused;
layout(binding = 1) buffer Used { uint value; } used;
shared uint copy;

void main()
{
    if (wanted)
        copy = used.value;
}
