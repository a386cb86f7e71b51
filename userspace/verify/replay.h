/* SPDX-License-Identifier: GPL-2.0-only */
/* Links and cases, as a user would type them. */
#ifndef VERIFY_REPLAY_H
#define VERIFY_REPLAY_H

#include "verify/judge.h"

/* Two names that net_find_links() takes for @link and no other; free() both. */
void name_link(const struct graph *graph, u32 link, char *names[2]);

/* The `trace` command for a POSIX shell that shows @scenario; free() it. */
char *replay_command(const struct judge *judge, const char *net_path,
		     const struct scenario *scenario);

#endif
