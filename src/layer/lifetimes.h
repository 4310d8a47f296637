/* Ways into a device for the calls that concern one object alone. They use the thread's bay where
 * they can, and the device's lock otherwise. */
#pragma once

#include "layer/device.h"

/* As device_enter(). Sets *bay, or to NULL if it has taken the lock. */
bool device_enter_bay(struct device *device, struct bay **bay);
/* Leaves the bay, if it is in one, for the lock. False as for device_enter(), with neither held. */
bool device_need_lock(struct device *device, struct bay **bay, enum command command);
void device_leave_bay(struct device *device, struct bay *bay);

/* Enters, and creates an object of a kind that lingers. Unless that gives NULL, the caller fills it
 * in and calls device_leave_bay(). */
void *device_create(struct device *device, struct bay **bay, enum command command,
                    const struct object_class *type, uint64_t handle);
/* Destroys the object of any kind that has this handle, if there is one. */
void device_forget(struct device *device, enum object_kind kind, uint64_t handle);
