/* Swapchains, whose images are images like any other. These need the device's lock. */
#pragma once

#include "objects/context.h"

void swapchain_create(struct context *context, VkSwapchainKHR handle,
                      const VkSwapchainCreateInfoKHR *info);
/* The application has asked for the first `count` images. */
void swapchain_add_images(struct context *context, VkSwapchainKHR handle, uint32_t count,
                          const VkImage *images);
/* `image` is bound to a swapchain image's memory, and stands in for it. */
void swapchain_bind_image(struct context *context, struct resource *image,
                          const VkBindImageMemorySwapchainInfoKHR *info);
