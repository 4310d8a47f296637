#version 460
#extension GL_EXT_buffer_reference : require

layout(buffer_reference) buffer Word { uint value; };
layout(binding = 1) buffer Table { Word word; } table;

void main()
{
    table.word.value = 1;
}
