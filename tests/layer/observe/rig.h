/* A program whose shaders really run, observed, with the current Khronos layer below.
 *
 * Its pool is a buffer of POOL_WORDS that GRAPHICS has filled. A faulty program and its twin differ
 * only in the values that they push, which decide what the shaders touch. */
#pragma once

#include "support/ownership.h"
#include "support/shading.h"

enum {
    POOL_WORDS = 1024,
    POOL_FILL = 0x01020304,
    /* The word that spoil() takes. */
    SPOILED = 256,
};

enum rig_binding {
    BINDING_POOL,
    BINDING_RESULT,
    BINDING_TEXTURES, /* 16, on SwiftShader, partially bound and updated after binding */
    BINDING_PARTS,    /* 4 storage buffers */
    BINDING_TABLE,    /* a dynamic uniform buffer, with the option `table` */
    BINDING_TEXELS,
    BINDING_CANVAS,
};

struct variant {
    bool swiftshader, faulty;
};

extern const struct variant variants[2][2];

#define ON(function, driver, swiftshader)                                                          \
    {#function " (" driver ", valid)", function, NULL, rig_teardown,                               \
     (void *)&variants[swiftshader][0]},                                                           \
    {                                                                                              \
#function " (" driver ", faulty)", function, NULL, rig_teardown,                           \
            (void *)&variants[swiftshader][1]                                                      \
    }
#define ON_LAVAPIPE(function) ON(function, "lavapipe", 0)
#define ON_SWIFTSHADER(function) ON(function, "SwiftShader", 1)
#define ON_BOTH(function) ON_LAVAPIPE(function), ON_SWIFTSHADER(function)

struct rig_options {
    void **state;
    const char *extensions[2];
    const void *device_chain;
    bool table;          /* instead of the textures, which rule it out */
    bool pushed;         /* the set is pushed, and has only the pool and the result */
    const char *library; /* another build of the layer, with no Khronos layer below */
    bool unemulated;     /* the driver's one family */
    uint32_t push_size;  /* zero: that of struct values */
    uint32_t pool_words; /* zero: POOL_WORDS */
    uint32_t set_count;  /* the layout repeats an empty set up to this many */
};

struct rig {
    struct app *app;
    bool faulty;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkDescriptorSet set;
    VkBuffer pool, result;
    VkDeviceAddress pool_address;
    uint32_t *results;       /* mapped */
    uint32_t dynamic_offset; /* of the table */
    struct rig_options options;
};

/* The push constants of rig.glsl. */
struct values {
    uint32_t index, count;
    VkDeviceAddress address; /* zero: the pool's */
};

#define open_rig(...) rig_open(&(struct rig_options){.state = __VA_ARGS__})
struct rig *rig_open(const struct rig_options *options);
/* With graphics pipeline libraries, which also let a stage bring its own code. */
struct rig *open_with_libraries(void **state);
int rig_teardown(void **state);

/* A layout whose first set and push constants are the rig's. */
VkPipelineLayout rig_layout(struct rig *rig, uint32_t set_count, VkDescriptorSetLayout further);
/* A buffer that the host has filled, and that no family has used. */
VkBuffer rig_buffer(struct rig *rig, const void *contents, size_t size, VkFlags usage);
/* An image in the GENERAL layout that `family` has written. */
VkImage rig_image(struct rig *rig, uint32_t family);
/* TRANSFER writes one word of the pool, and keeps it. */
void spoil(struct rig *rig, uint32_t word);
/* In the faulty program it does so with `word`; in the valid one, with all that are not touched. */
void spoil_around(struct rig *rig, const bool touched[POOL_WORDS], uint32_t word);

/* Binds the pipeline, the set and the values. */
void cmd_bind(struct rig *rig, VkCommandBuffer commands, VkPipelineBindPoint point,
              VkPipeline pipeline, struct values values);
void cmd_push(struct rig *rig, VkCommandBuffer commands, struct values values);
/* New command buffers: bound for a dispatch; with one recorded; bound and inside a render pass. */
VkCommandBuffer computing(struct rig *rig, uint32_t family, struct code code, struct values values);
VkCommandBuffer dispatching(struct rig *rig, uint32_t family, struct code code,
                            struct values values);
VkCommandBuffer drawing(struct rig *rig, VkPipeline pipeline, struct values values);
/* Ends the render pass, submits and waits. */
void run_drawing(struct rig *rig, VkCommandBuffer commands);

/* Expects `id` with these words in the faulty program, and silence in the valid one. */
#define expect_verdict(rig, id, words) expect_verdict_at(__FILE__, __LINE__, rig, id, words)
void expect_verdict_at(const char *file, int line, struct rig *rig, const char *id,
                       const char *words);
/* Closes the program, and expects these words in its summary. */
void expect_summary(struct rig *rig, const char *words);
/* The setting that names the log which that reads, and a teardown for it. */
const char *log_setting(void);
int remove_log(void **state);
