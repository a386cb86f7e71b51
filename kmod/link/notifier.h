/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the devices of every namespace, for the interfaces that name them. */
#ifndef FTR_LINK_NOTIFIER_H
#define FTR_LINK_NOTIFIER_H

struct ftr_instance;

int ftr_notifier_start(void);
void ftr_notifier_stop(void);

/* Make @ftr the instance of its namespace, which gets the device events there, and undo that. */
void ftr_notifier_add(struct ftr_instance *ftr);
void ftr_notifier_remove(struct ftr_instance *ftr);

#endif
