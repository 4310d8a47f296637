#include "support/ownership.h"

void expect_fault_at(const char *file, int line, struct app *app, const char *id, const char *words)
{
    bool faulty = is_faulty(app->options.state);
    const struct app_message *message =
        expect_messages_at(file, line, app, faulty ? id : NULL, NULL);
    if (faulty)
        assert_says_at(file, line, message, words);
}

VkCommandBuffer writing(struct app *app, uint32_t family, VkBuffer buffer, VkDeviceSize offset,
                        VkDeviceSize size)
{
    VkCommandBuffer commands = begin_commands(app, family);
    vkCmdFillBuffer(commands, buffer, offset, size, 0);
    return commands;
}

VkCommandBuffer reading(struct app *app, uint32_t family, VkBuffer buffer, VkDeviceSize offset,
                        VkDeviceSize size)
{
    VkCommandBuffer commands = begin_commands(app, family);
    vkCmdCopyBuffer(commands, buffer, make_buffer(app, size), 1, &(VkBufferCopy){offset, 0, size});
    return commands;
}

static const VkBufferImageCopy whole_image = {
    .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, .imageExtent = {16, 16, 1}};

VkCommandBuffer writing_image(struct app *app, uint32_t family, VkImage image)
{
    VkCommandBuffer commands = begin_commands(app, family);
    vkCmdCopyBufferToImage(commands, make_buffer(app, 1024), image, LAYOUT(GENERAL), 1,
                           &whole_image);
    return commands;
}

VkCommandBuffer reading_image(struct app *app, uint32_t family, VkImage image)
{
    VkCommandBuffer commands = begin_commands(app, family);
    vkCmdCopyImageToBuffer(commands, image, LAYOUT(GENERAL), make_buffer(app, 1024), 1,
                           &whole_image);
    return commands;
}

VkCommandBuffer transitioning(struct app *app, uint32_t family, VkImage image, VkImageLayout from,
                              VkImageLayout to)
{
    return barrier_commands(
        app, family,
        (struct barrier){
            .image = image, .from = IGNORED, .to = IGNORED, .old_layout = from, .new_layout = to});
}

VkCommandBuffer releasing(struct app *app, struct barrier move)
{
    return barrier_commands(app, move.from, move);
}

VkCommandBuffer acquiring(struct app *app, struct barrier move)
{
    return barrier_commands(app, move.to, move);
}

void run(struct app *app, VkCommandBuffer commands)
{
    VkFence fence = make_fence(app);
    submit(app, commands, .fence = fence);
    wait_fence(app, fence);
}

void hand_over(struct app *app, struct barrier move)
{
    run(app, releasing(app, move));
    run(app, acquiring(app, move));
}

struct barrier upload_move(struct app *app)
{
    return (struct barrier){.buffer = make_buffer(app, 256), .from = TRANSFER, .to = GRAPHICS};
}
