/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the devices of every namespace, for the interfaces that name them. */
#ifndef FTR_WATCH_H
#define FTR_WATCH_H

int ftr_watch_start(void);
void ftr_watch_stop(void);

#endif
