/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A lab's name, directory and lock. The directory holds the hosts file, the
 * layout that runs and, during a change or after a crash in one, the next.
 * It is made before any namespace and removed after the last.
 */
#ifndef LAB_LAYOUT_LAB_H
#define LAB_LAYOUT_LAB_H

#include "base/command.h"
#include "lab/layout/layout.h"

#define LABS_DIRECTORY	"/run/ftroute-labs"
#define LAB_VARIABLE	"FTROUTE_LAB"

#define LAB_FLAG { .name = "--lab", .values = "NAME",					\
		   .help = "the lab to use (default: $" LAB_VARIABLE ", or else 'default')" }

extern const struct flag lab_flags[];	/* --lab alone */

enum lab_access {
	LAB_USE,	/* shared; the lab must be up */
	LAB_CHANGE,	/* exclusive; the lab must be up */
	LAB_CREATE,	/* exclusive; the directory is made if need be, and nothing is loaded */
	LAB_REMOVE,	/* exclusive; nothing is loaded, and @lock is -1 if there is no lab */
};

struct lab {
	const char *name;
	char *directory;
	char *current;
	char *next;
	char *hosts;
	char *prefix;		/* of its namespaces' names, and of no other lab's */
	bool fresh;		/* this process made the directory */
	int lock;		/* flock() on @directory: guards its files and the namespaces */
	struct layout layout;	/* the current one */
};

/* Call lab_close() in any case. */
int lab_open(struct lab *lab, const char *name, enum lab_access access);
void lab_close(struct lab *lab);

/* Releases the lock early, so that a long command does not block `lab down`. */
void lab_unlock(struct lab *lab);

/* Opens the lab that @args or the environment name, and runs @command on it. */
int lab_command(const struct args *args, enum lab_access access,
		int (*command)(struct lab *lab, const struct args *args));

#endif
