/* SPDX-License-Identifier: GPL-2.0-only */
/* Work that is undone if it does not finish. */
#ifndef LAB_SYSTEM_SUPERVISE_H
#define LAB_SYSTEM_SUPERVISE_H

/*
 * Runs @work in a child process, which prints its own error. If that fails or
 * dies, or if a signal asks us to stop, the child is killed and @undo runs here.
 * The signal then takes its course.
 */
int supervise(int (*work)(void *context), int (*undo)(void *context), void *context);

#endif
