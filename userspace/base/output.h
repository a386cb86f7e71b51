/* SPDX-License-Identifier: GPL-2.0-only */
/* A file that appears under its name whole or not at all. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include <stdio.h>

#include "core/env.h"

struct output {
	FILE *file;		/* write here; errors are found on commit */
	const char *path;	/* as the user gave it */
	char *target;		/* with links resolved; NULL for a pipe or a device */
	char *temporary;	/* NULL while the file has no name */
};

/* A @path of "-" is standard output. */
int output_open(struct output *output, const char *path);

/* Either call ends the output's life, whatever it returns. */
int output_commit(struct output *output);
void output_abandon(struct output *output);

#endif
