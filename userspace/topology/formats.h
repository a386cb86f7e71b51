/* SPDX-License-Identifier: GPL-2.0-only */
/* The formats' readers. Each takes the whole of a file, as text_decode() leaves it. */
#ifndef TOPOLOGY_FORMATS_H
#define TOPOLOGY_FORMATS_H

#include "topology/draft.h"

struct format {
	const char *name;
	const char *extensions;			/* separated by spaces */
	bool (*recognizes)(const char *text);	/* or NULL */
	int (*read)(struct draft *draft, const char *text);
};

extern const struct format gml_format, graphml_format, dot_format, json_format, dimacs_format;
extern const struct format rocketfuel_format, caida_format, csv_format, edges_format;
extern const struct format containerlab_format, netlab_format, kathara_format, gns3_format;
extern const struct format sndlib_format, repetita_format;

/* The format that @name names. If that is NULL, the one that @text or else @path shows. */
int format_choose(const char *name, const char *path, const char *text,
		  const struct format **format);

/* Reads a folder that holds the output of "lldpctl -f json" for each machine. */
int read_lldp_folder(struct draft *draft, const char *path, const char *encoding);

#endif
