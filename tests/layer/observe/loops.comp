#version 460
#extension GL_GOOGLE_include_directive : require
#define HAS_RESULT
#include "rig.glsl"

uint word(uint at)
{
    return pool.at[at];
}

// Loops that count, in the ways that the rewriter foresees and in some that look alike. The top
// byte of `count` chooses one. test_observed_loops.c has the words that each reads.
void main()
{
    uint turns = count & 0xffffff, sum = 0, at = index;
    switch (count >> 24) {
    case 0:
        for (uint i = 0; i < turns; i++)
            sum += pool.at[index + i];
        break;
    case 1:
        Words copy = address;
        for (int i = -3; i < int(turns) - 3; i++) {
            int word = int(index) + 3 + i;
            sum += copy.at[word];
        }
        break;
    case 2:
        for (uint i = 0; i < turns; i++) {
            if (i % 3 == 1)
                continue;
            sum += pool.at[index + i];
        }
        break;
    case 3:
        for (uint i = 0; i < turns; i++) {
            sum += pool.at[at];
            if (i % 4 == 3)
                at++;
            at++;
        }
        break;
    case 4:
        for (uint i = 0; i < turns; i++)
            for (uint j = 0; j < 2; j++)
                sum += pool.at[index + 4 * i + j];
        break;
    case 5:
        for (uint i = 0; i < turns; i++)
            if (i % 2 == 0)
                sum += pool.at[index];
        break;
    case 6:
        for (uint i = turns; i > 0; i--)
            sum += address.at[index + i - 1];
        break;
    case 7:
        sum = word(index) + (turns > 1 ? word(index + 2) : 0) + (turns > 2 ? word(index + 4) : 0);
        break;
    default:
        for (uint i = 0; i < turns; i++) {
            uint carry, low = uaddCarry(uvec2(address).x, 4 * index + 12 * i, carry);
            Words words = Words(uvec2(low, uvec2(address).y + carry));
            sum += words.at[1];
        }
    }
    result.at[0] = sum;
}
