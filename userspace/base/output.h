/* SPDX-License-Identifier: GPL-2.0-only */
/* An output file is replaced atomically, so that a reader never sees it half written. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include <stdio.h>

#include "core/env.h"

struct output {
	FILE *file;		/* Write to this. output_commit() detects write errors. */
	const char *path;	/* This is the path as the user gave it. */
	/* This is the path with symbolic links resolved. It is NULL for a pipe or a device. */
	char *target;
	char *temporary;	/* It is NULL while the file has no name. */
};

/* A @path of "-" is standard output. */
int output_open(struct output *output, const char *path);

/* Both calls close the file and free the output, even if the commit fails. */
int output_commit(struct output *output);
void output_abandon(struct output *output);

#endif
