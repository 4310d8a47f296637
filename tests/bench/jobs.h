/* Valid programs whose shaders do real work, for the cost of observation. */
#pragma once

#include "support/shading.h"

struct job_state {
    struct app *app;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorSet set;
    struct canvas canvas;
    VkBuffer indices, output;
    const void *results; /* the output, mapped */
    size_t result_size;
    VkDeviceAddress input, second_input, output_address;
    VkCommandBuffer commands;
};

struct job {
    const char *name;
    void (*prepare)(struct job_state *state);
    /* Every call gives a pipeline that no driver has seen. */
    VkPipeline (*compile)(struct job_state *state);
    /* `share` is how much of the work to do, out of one. */
    void (*record)(struct job_state *state, double share);
};

enum {
    JOB_COUNT = 6
};
extern const struct job jobs[JOB_COUNT];

/* The app has WITH_ADDRESSES and WITH_BINDLESS. The state has no pipeline yet. */
struct job_state job_begin(struct app *app, const struct job *job);
/* Records, submits and waits. */
void job_run(struct job_state *state, const struct job *job, double share);
