/* An app's life: its environment, instance and end. */
#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vkhandoff/vkhandoff.h>

#include "support/internal.h"

#define KHRONOS_LAYER "VK_LAYER_KHRONOS_validation"

static struct app *open_apps;

void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        abort();
    return memory;
}

/* The capacity is the next power of two. */
void *grow(void *items, size_t count, size_t item_size)
{
    if (count & (count - 1))
        return items;
    void *grown = realloc(items, MAX(count * 2, 1) * item_size);
    if (!grown)
        abort();
    return grown;
}

/* Settings are read while the instance is created, so their variables need not outlast that. */
static void export_settings(const struct app_options *options, bool on)
{
    for (size_t i = 0; i < COUNT_OF(options->settings) && options->settings[i]; i++) {
        const char *setting = options->settings[i];
        int key_length = (int)strcspn(setting, "=");
        assert_int_equal(setting[key_length], '=');
        char name[128];
        snprintf(name, sizeof(name), "VK_HANDOFF_OWNERSHIP_%.*s", key_length, setting);
        for (char *c = name; *c; c++)
            *c = (char)toupper(*c);
        assert_int_equal(on ? setenv(name, setting + key_length + 1, 1) : unsetenv(name), 0);
    }
}

static void open_instance(struct app *app)
{
    const struct app_options *options = &app->options;
    const char *layers[] = {KHRONOS_LAYER, VKHANDOFF_LAYER_NAME, KHRONOS_LAYER};
    const char *extensions[3 + COUNT_OF(options->instance_extensions)] = {"VK_EXT_debug_utils"};
    uint32_t extension_count = 1;
    if (options->features & WITH_SWAPCHAIN) {
        extensions[extension_count++] = "VK_KHR_surface";
        extensions[extension_count++] = "VK_EXT_headless_surface";
    }
    for (size_t i = 0; i < COUNT_OF(options->instance_extensions); i++)
        if (options->instance_extensions[i])
            extensions[extension_count++] = options->instance_extensions[i];

    VkDebugUtilsMessengerCreateInfoEXT messenger = inbox_messenger(app), chained = messenger;
    chained.pNext = options->instance_chain;
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = &chained,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = options->api_version},
        .enabledLayerCount = (options->khronos != KHRONOS_ABSENT) + !options->without_layer,
        .ppEnabledLayerNames = options->khronos == KHRONOS_ABOVE ? layers : layers + 1,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions,
    };
    /* Set here and not only by CTest, so that a test also runs alone or in a debugger. */
    const char *driver = options->swiftshader ? SWIFTSHADER_MANIFEST : DRIVER_MANIFEST;
    setenv("VK_DRIVER_FILES", options->lavapipe ? LAVAPIPE_MANIFEST : driver, 1);
    if (options->current_khronos)
        setenv("VK_LAYER_PATH", CURRENT_KHRONOS_MANIFESTS ":" LAYER_MANIFEST_DIR, 1);
    setenv("VK_ADD_LAYER_PATH", LAYER_MANIFEST_DIR, 0);
    export_settings(options, true);
    VkResult result = vkCreateInstance(&info, NULL, &app->instance);
    export_settings(options, false);
    if (options->current_khronos)
        unsetenv("VK_LAYER_PATH");
    assert_vk(result);
    assert_vk(PROC(app, vkCreateDebugUtilsMessengerEXT)(app->instance, &messenger, NULL,
                                                        &app->belongings->messenger));
    /* Lavapipe keeps a block for good, which would count as leaked once it was unloaded. */
    if (options->lavapipe)
        dlopen("libvulkan_lvp.so", RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
    uint32_t count = 1;
    assert_true(vkEnumeratePhysicalDevices(app->instance, &count, &app->physical_device) >= 0);
    assert_int_equal(count, 1);
}

/* The loader skips a layer that it cannot use, and silence would then prove nothing. */
static void assert_layer_loaded(const struct app *app)
{
    void *library = dlopen(OR(app->options.library, LAYER_LIBRARY), RTLD_NOW | RTLD_NOLOAD);
    assert_non_null(library);
    dlclose(library); /* NOLINT(clang-analyzer-core.NonNullParamChecker) */

    /* Other layers that the environment enables come first. */
    if (getenv("VK_INSTANCE_LAYERS") || getenv("VK_LOADER_LAYERS_ENABLE"))
        return;
    Dl_info top;
    assert_true(dladdr((void *)(uintptr_t)app_function(app, "vkQueueSubmit"), &top));
    bool above = app->options.khronos == KHRONOS_ABOVE;
    assert_non_null(strstr(top.dli_fname, above ? "khronos_validation" : "handoff_ownership"));
}

bool has_swiftshader(void)
{
    return *SWIFTSHADER_MANIFEST != '\0';
}

void need_khronos(void)
{
    if (!*CURRENT_KHRONOS_MANIFESTS)
        skip();
}

struct app *app_open(const struct app_options *options)
{
    if (options->swiftshader && !has_swiftshader())
        skip();
    struct app *app = allocate(sizeof(*app));
    app->options = *options;
    if (!*CURRENT_KHRONOS_MANIFESTS) {
        app->options.khronos = KHRONOS_ABSENT;
        app->options.current_khronos = false;
    }
    if (!options->api_version)
        app->options.api_version = VK_API_VERSION_1_3;
    app->inbox = inbox_create();
    app->belongings = allocate(sizeof(*app->belongings));
    app->belongings->next_open = open_apps;
    open_apps = app;

    open_instance(app);
    if (options->group)
        options->group[0] = options->group[1] = app->physical_device;
    open_device(app);
    if (!options->without_layer)
        assert_layer_loaded(app);
    return app;
}

PFN_vkVoidFunction app_function(const struct app *app, const char *name)
{
    bool of_instance = !app->device || strstr(name, "DebugUtils");
    PFN_vkVoidFunction function = of_instance ? NULL : vkGetDeviceProcAddr(app->device, name);
    if (!function)
        function = vkGetInstanceProcAddr(app->instance, name);
    if (!function)
        fail_msg("%s is not available", name);
    return function;
}

void close_device(struct app *app)
{
    if (!app->device)
        return;
    /* The test driver has nothing to wait for, and a wait would tell the layer something. */
    if (app->options.lavapipe || app->options.swiftshader || app->options.khronos != KHRONOS_ABSENT)
        vkDeviceWaitIdle(app->device);
    for (uint32_t family = 0; family < app->family_count; family++)
        vkDestroyCommandPool(app->device, app->pools[family], NULL);
    destroy_owned(app);
    vkDestroyDevice(app->device, NULL);
    app->device = VK_NULL_HANDLE;
}

jmp_buf *out_of_memory_exit;

VkResult unless_out_of_memory(VkResult result)
{
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY && out_of_memory_exit)
        longjmp(*out_of_memory_exit, 1);
    return result;
}

void close_instance(struct app *app)
{
    close_device(app);
    if (!app->instance)
        return;
    if (app->belongings->surface)
        vkDestroySurfaceKHR(app->instance, app->belongings->surface, NULL);
    PROC(app, vkDestroyDebugUtilsMessengerEXT)(app->instance, app->belongings->messenger, NULL);
    vkDestroyInstance(app->instance, NULL);
    app->instance = VK_NULL_HANDLE;
}

int app_teardown(void **state)
{
    (void)state;
    size_t unexpected = 0;
    driver_reset();
    while (open_apps) {
        struct app *app = open_apps;
        open_apps = app->belongings->next_open;
        app->verdict = VK_FALSE;
        close_instance(app);
        unexpected += inbox_print(app->inbox);
        inbox_destroy(app->inbox);
        free(app->belongings->objects);
        free(app->belongings->commands);
        free(app->belongings);
        free(app);
    }
    assert_int_equal(unexpected, 0);
    return 0;
}
