/* rewrite_file IN.spv OUT.spv [PUSH_OFFSET [few-turns] [wide]]: rewrites a module's first entry
 * point and prints the result. OUT is written only for "done". */
#include <stdio.h>
#include <stdlib.h>

#include "unit/rewrite/requests.h"

int main(int argc, char **argv)
{
    static uint32_t code[1 << 20];
    FILE *file = argc > 2 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return 2;
    struct rewrite_request request = request_for(code, fread(code, 1, sizeof(code), file));
    fclose(file);
    if (argc > 3)
        request.push_offset = (uint32_t)strtoul(argv[3], NULL, 10);
    for (int i = 4; i < argc; i++)
        *(strcmp(argv[i], "wide") == 0 ? &request.wide : &request.few_turns) = true;

    struct rewritten out = {0};
    enum rewrite_result result = shader_rewrite(&request, &out);
    puts((const char *[]){"done", "needless", "no room", "not understood"}[result]);
    bool failed = false;
    if (result == REWRITE_DONE) {
        file = fopen(argv[2], "wb");
        failed = !file || fwrite(out.code.items, 4, out.code.count, file) != out.code.count;
        failed |= file && fclose(file);
    }
    rewritten_finish(&out);
    return failed;
}
