/* SPDX-License-Identifier: GPL-2.0-only */
/* Functions that were renamed in Linux 6.2 and 6.16. */
#ifndef FTR_COMPAT_LINUX_TIMER_H
#define FTR_COMPAT_LINUX_TIMER_H

#include <linux/version.h>
#include_next <linux/timer.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define timer_delete_sync del_timer_sync
#endif

#ifndef timer_container_of
#define timer_container_of from_timer
#endif

#endif
