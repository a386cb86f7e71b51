/* SPDX-License-Identifier: GPL-2.0-only */
/* Loads and unpacks a file. The caller adds the file's name to any message. */
#ifndef TOPOLOGY_FILE_H
#define TOPOLOGY_FILE_H

#include "base/buffer.h"

/* What messages call @path. */
const char *file_title(const char *path);

bool file_is_folder(const char *path);

/* Appends all of @path, or of standard input for "-", to @bytes. */
int file_load(const char *path, struct buffer *bytes);

/* Replaces gzipped @bytes by their content. Refuses other archives, and NET files. */
int file_unpack(struct buffer *bytes);

#endif
