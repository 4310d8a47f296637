#include <string.h>

#include <vkhandoff/vkhandoff.h>

int main(int argc, char **argv)
{
    return argc != 2 || strcmp(argv[1], VKHANDOFF_VERSION) != 0;
}
