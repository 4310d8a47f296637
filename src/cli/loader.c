#include "cli/loader.h"

#include <dlfcn.h>
#include <string.h>

PFN_vkGetInstanceProcAddr loader_open(void)
{
    void *library = dlopen("libvulkan.so.1", RTLD_LAZY | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, "vkGetInstanceProcAddr") : NULL;
    PFN_vkGetInstanceProcAddr function;
    memcpy(&function, &symbol, sizeof(function));
    return function;
}

uint32_t loader_version(void)
{
    PFN_vkGetInstanceProcAddr find = loader_open();
    if (!find)
        return 0;
    PFN_vkEnumerateInstanceVersion enumerate =
        (PFN_vkEnumerateInstanceVersion)find(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (enumerate)
        enumerate(&version);
    return version;
}
