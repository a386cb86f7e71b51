/* SPDX-License-Identifier: GPL-2.0-only */
/* Named network namespaces, kept where and how `ip netns` keeps them. */
#ifndef LAB_SYSTEM_NETNS_H
#define LAB_SYSTEM_NETNS_H

#include "base/error.h"

#define NETNS_DIRECTORY "/run/netns"

/* False for the empty file that a crash in netns_create() can leave. */
bool netns_exists(const char *name);
int netns_create(const char *name);

/* It is no error if there is none. The namespace lasts for as long as something uses it. */
int netns_delete(const char *name);

int netns_open(const char *name, int *fd);

/* Moves this thread into the namespace, and leaves it there. */
int netns_enter(const char *name);

/* Calls @visit with this thread in the namespace, or where it is if @name is NULL. */
int netns_visit(const char *name, int (*visit)(void *context), void *context);

/* An IPv6 or IPv4 socket that belongs to the namespace, or to this one if @name is NULL. */
int netns_socket(const char *name, int family, int type, int *fd);

#endif
