/* Memory, and the buffers and images bound to it. Only mapped memory has any bytes. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "compat/chain.h"
#include "driver/internal.h"

enum {
    ALIGNMENT = 256,
    ALL_MEMORY_TYPES = 7
};

static VkDeviceSize aligned(VkDeviceSize size)
{
    return (size + ALIGNMENT - 1) & ~(VkDeviceSize)(ALIGNMENT - 1);
}

/* Addresses are never used again, and a gap follows each range. */
static struct node *create_sized(VkDevice device, VkDeviceSize size)
{
    static _Atomic uint64_t next_address = 1ull << 32;
    struct node *node = node_create(device);
    node->size = size;
    node->address = atomic_fetch_add(&next_address, aligned(MIN(size, 1ull << 48)) + 65536);
    return node;
}

static VkResult AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                               const void *allocator, void **memory)
{
    RETURN_IF_CHOSEN();
    const VkImportMemoryFdInfoKHR *import =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR);
    if (import && import->handleType && import->fd > STDERR_FILENO)
        close(import->fd);
    *memory = create_sized(device, info->allocationSize);
    return VK_SUCCESS;
}

static VkResult MapMemory(VkDevice device, VkDeviceMemory handle, VkDeviceSize offset,
                          VkDeviceSize size, VkFlags flags, void **data)
{
    struct node *memory = node_of(handle);
    if (!memory->bytes)
        memory->bytes = calloc(1, memory->size);
    if (!memory->bytes)
        return VK_ERROR_MEMORY_MAP_FAILED;
    *data = (char *)memory->bytes + offset;
    return VK_SUCCESS;
}

static VkResult MapMemory2(VkDevice device, const VkMemoryMapInfoKHR *info, void **data)
{
    return MapMemory(device, info->memory, info->offset, info->size, info->flags, data);
}

static VkResult CreateBuffer(VkDevice device, const VkBufferCreateInfo *info, const void *allocator,
                             void **buffer)
{
    RETURN_IF_CHOSEN();
    /* Any other gets its address when it is bound. */
    bool sparse = info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
    struct node *node = sparse ? create_sized(device, info->size) : node_create_loose();
    node->size = info->size;
    *buffer = node;
    return VK_SUCCESS;
}

static VkDeviceSize image_size(const VkImageCreateInfo *info)
{
    VkDeviceSize texels = (VkDeviceSize)info->extent.width * info->extent.height *
                          info->extent.depth * info->arrayLayers;
    return texels * (info->mipLevels > 1 ? 8 : 4);
}

static VkResult CreateImage(VkDevice device, const VkImageCreateInfo *info, const void *allocator,
                            void **image)
{
    RETURN_IF_CHOSEN();
    *image = create_sized(device, image_size(info));
    return VK_SUCCESS;
}

static VkMemoryRequirements requirements_for(VkDeviceSize size)
{
    return (VkMemoryRequirements){aligned(size), ALIGNMENT, ALL_MEMORY_TYPES};
}

static void get_requirements(VkDevice device, void *resource, VkMemoryRequirements *out)
{
    *out = requirements_for(node_of(resource)->size);
}

/* The image's structure has the same layout. */
static void get_requirements2(VkDevice device, const VkBufferMemoryRequirementsInfo2 *info,
                              VkMemoryRequirements2 *out)
{
    get_requirements(device, info->buffer, &out->memoryRequirements);
}

static void GetDeviceBufferMemoryRequirements(VkDevice device,
                                              const VkDeviceBufferMemoryRequirements *info,
                                              VkMemoryRequirements2 *out)
{
    out->memoryRequirements = requirements_for(info->pCreateInfo->size);
}

static void GetDeviceImageMemoryRequirements(VkDevice device,
                                             const VkDeviceImageMemoryRequirements *info,
                                             VkMemoryRequirements2 *out)
{
    out->memoryRequirements = requirements_for(image_size(info->pCreateInfo));
}

static VkResult list_nothing(VkDevice device, const void *subject, uint32_t *count, void *out)
{
    *count = 0;
    return VK_SUCCESS;
}

static void GetImageSubresourceLayout(VkDevice device, VkImage image, const void *subresource,
                                      VkSubresourceLayout *layout)
{
    *layout = (VkSubresourceLayout){.size = node_of(image)->size, .rowPitch = 4};
}

static VkResult BindBufferMemory(VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
                                 VkDeviceSize offset)
{
    RETURN_IF_CHOSEN();
    node_of(buffer)->address = node_of(memory)->address + offset;
    return VK_SUCCESS;
}

static void set_status(const void *chain, VkResult result)
{
    const VkBindMemoryStatusKHR *status =
        chain_find(chain, VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS_KHR);
    if (status)
        *status->pResult = result;
}

/* Of several binds, a chosen failure hits the last. */
static VkResult BindBufferMemory2(VkDevice device, uint32_t count,
                                  const VkBindBufferMemoryInfo *infos)
{
    VkResult result = VK_SUCCESS;
    take_result(__func__, &result);
    for (uint32_t i = 0; i < count; i++) {
        node_of(infos[i].buffer)->address =
            node_of(infos[i].memory)->address + infos[i].memoryOffset;
        set_status(infos[i].pNext, i + 1 == count ? result : VK_SUCCESS);
    }
    return result;
}

static VkResult BindImageMemory2(VkDevice device, uint32_t count,
                                 const VkBindImageMemoryInfo *infos)
{
    VkResult result = VK_SUCCESS;
    take_result(__func__, &result);
    for (uint32_t i = 0; i < count; i++)
        set_status(infos[i].pNext, i + 1 == count ? result : VK_SUCCESS);
    return result;
}

static VkResult BindImageMemory(void)
{
    RETURN_IF_CHOSEN();
    return VK_SUCCESS;
}

/* An acceleration structure's query has the same layout. */
static VkDeviceAddress get_address(VkDevice device, const VkBufferDeviceAddressInfo *info)
{
    return node_of(info->buffer)->address;
}

static VkResult CreateAccelerationStructure(VkDevice device,
                                            const VkAccelerationStructureCreateInfoKHR *info,
                                            const void *allocator, void **handle)
{
    RETURN_IF_CHOSEN();
    struct node *structure = node_create(device);
    structure->address = node_of(info->buffer)->address + info->offset;
    *handle = structure;
    return VK_SUCCESS;
}

static VkResult export_fd(VkDevice device, const void *info, int *fd)
{
    *fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
    return *fd < 0 ? VK_ERROR_TOO_MANY_OBJECTS : VK_SUCCESS;
}

/* A fence's structure has the same layout. The standard streams are spared, so that a test may
 * leave `fd` zero. */
static VkResult import_fd(VkDevice device, const VkImportSemaphoreFdInfoKHR *info)
{
    if (info->fd > STDERR_FILENO)
        close(info->fd);
    return VK_SUCCESS;
}

static VkResult export_handle(VkDevice device, const void *info, void **handle)
{
    *handle = (void *)4;
    return VK_SUCCESS;
}

static VkResult GetMemoryFdProperties(VkDevice device, VkFlags type, int fd,
                                      VkMemoryFdPropertiesKHR *properties)
{
    properties->memoryTypeBits = ALL_MEMORY_TYPES;
    return VK_SUCCESS;
}

static VkResult GetMemoryHostPointerProperties(VkDevice device, VkFlags type, const void *pointer,
                                               VkMemoryHostPointerPropertiesEXT *properties)
{
    properties->memoryTypeBits = 1u << DRIVER_HOST_MEMORY;
    return VK_SUCCESS;
}

const struct entry memory_entries[] = {
    ENTRY(AllocateMemory),
    ENTRY_AS(FreeMemory, destroy_any),
    ENTRY(MapMemory),
    ENTRY(MapMemory2),
    ENTRY_AS(UnmapMemory, do_nothing),
    ENTRY_AS(UnmapMemory2, do_nothing),
    ENTRY_AS(FlushMappedMemoryRanges, do_nothing),
    ENTRY_AS(InvalidateMappedMemoryRanges, do_nothing),
    ENTRY(CreateBuffer),
    ENTRY(CreateImage),
    ENTRY_AS(GetBufferMemoryRequirements, get_requirements),
    ENTRY_AS(GetImageMemoryRequirements, get_requirements),
    ENTRY_AS(GetBufferMemoryRequirements2, get_requirements2),
    ENTRY_AS(GetImageMemoryRequirements2, get_requirements2),
    ENTRY(GetDeviceBufferMemoryRequirements),
    ENTRY(GetDeviceImageMemoryRequirements),
    ENTRY_AS(GetImageSparseMemoryRequirements, list_nothing),
    ENTRY_AS(GetImageSparseMemoryRequirements2, list_nothing),
    ENTRY_AS(GetDeviceImageSparseMemoryRequirements, list_nothing),
    ENTRY_AS(GetVideoSessionMemoryRequirements, list_nothing),
    ENTRY(GetImageSubresourceLayout),
    ENTRY(BindBufferMemory),
    ENTRY(BindBufferMemory2),
    ENTRY(BindImageMemory),
    ENTRY(BindImageMemory2),
    ENTRY_AS(GetBufferDeviceAddress, get_address),
    ENTRY_AS(GetAccelerationStructureDeviceAddress, get_address),
    ENTRY(CreateAccelerationStructure),
    ENTRY_AS(CopyMemoryToImage, do_nothing),
    ENTRY_AS(CopyImageToMemory, do_nothing),
    ENTRY_AS(CopyImageToImage, do_nothing),
    ENTRY_AS(TransitionImageLayout, do_nothing),
    ENTRY_AS(GetMemoryFd, export_fd),
    ENTRY_AS(GetSemaphoreFd, export_fd),
    ENTRY_AS(GetFenceFd, export_fd),
    ENTRY_AS(ImportSemaphoreFd, import_fd),
    ENTRY_AS(ImportFenceFd, import_fd),
    ENTRY(GetMemoryFdProperties),
    ENTRY_AS(GetMemoryWin32Handle, export_handle),
    ENTRY_AS(GetSemaphoreWin32Handle, export_handle),
    ENTRY_AS(GetFenceWin32Handle, export_handle),
    ENTRY_AS(ImportSemaphoreWin32Handle, do_nothing),
    ENTRY_AS(ImportFenceWin32Handle, do_nothing),
    ENTRY(GetMemoryHostPointerProperties),
    {0},
};
