/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A lock between the processes of one network namespace. It is a listening
 * abstract socket, so it needs no file and ends with its holder.
 */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

/*
 * Returns a descriptor that holds the lock until it is closed. Anybody can bind
 * an abstract name, so this waits only for root and for the caller's own user.
 * If it cannot have the lock, it warns and returns -1.
 */
int lock_take(const char *name);

#endif
