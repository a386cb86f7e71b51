/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the messages that dumps and events share. */
#ifndef KERNEL_REPLY_H
#define KERNEL_REPLY_H

#include "kernel/request.h"
#include "kernel/state.h"

void generation_parse(struct nlmsghdr *reply, struct generation_state *generation);

void port_parse(struct nlmsghdr *reply, struct port_state *port);
void port_free(struct port_state *port);

/* An end that the module cannot name is NULL until fault_name_ends(), which asks the module. */
void fault_parse(struct nlmsghdr *reply, struct fault_state *fault);
void fault_name_ends(struct kernel *kernel, struct fault_state *fault);
void fault_free(struct fault_state *fault);

/* What is kept with an avoided link, for fault_parse() to find. */
void fault_write_note(const char *near, const char *far, u32 ordinal, struct buffer *note);

#endif
