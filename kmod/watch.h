/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the devices of every namespace, for the interfaces that name them. */
#ifndef FTR_WATCH_H
#define FTR_WATCH_H

struct ftr_instance;

int ftr_watch_start(void);
void ftr_watch_stop(void);

/* Between these two it is its namespace's instance, and hears of the devices there. */
void ftr_watch_add(struct ftr_instance *ftr);
void ftr_watch_remove(struct ftr_instance *ftr);

#endif
