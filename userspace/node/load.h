/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing what a node runs. The addresses, routes and tunnels follow each change. */
#ifndef NODE_LOAD_H
#define NODE_LOAD_H

#include "base/command.h"
#include "netfile/net.h"
#include "node/kernel.h"
#include "node/route_plan.h"

/* The module's ranges and defaults. The tool checks first, to name the flag or the line. */
#define MIN_HELLO_MS		10
#define MAX_HELLO_MS		30000
#define DEFAULT_HELLO_MS	100
#define MIN_MULTIPLIER		2
#define MAX_MULTIPLIER		255
#define DEFAULT_MULTIPLIER	3

struct attachment {
	const char *interface;
	u16 port;		/* the one port that it may serve, or FTR_NO_PORT for any */
};

enum polls {
	POLLS_UNCHANGED,
	POLLS_ON,
	POLLS_OFF,
};

struct load {
	struct net *net;
	const char *path;	/* of the NET file, or NULL; it names nodes outside @peers */
	u32 node;
	const struct attachment *attachments;
	u32 attachment_count;
	const u32 *peers;	/* rising; NULL for every node */
	u32 peer_count;
	u32 hello_ms;		/* 0 leaves it as it is */
	u32 hello_multiplier;	/* likewise */
	enum polls polls;
	struct placement placement;
	bool resets_placement;	/* what @placement leaves open is the default, not as it was */
	struct tunnel_plan tunnels;	/* each is among the attachments too */
	u8 private_key[KEY_BYTES];	/* if @tunnels has a path for it */
	bool stage;
	bool allow_missing;	/* an interface that does not exist yet is worth only a warning */
};

/* --hello-interval and --hello-multiplier. */
extern const struct flag hello_flags[];

/* On failure nothing has changed. */
int kernel_load(struct kernel *kernel, const struct load *load);

int kernel_activate(struct kernel *kernel);
int kernel_rollback(struct kernel *kernel);

/* It is no error if nothing is loaded. */
int kernel_unload(struct kernel *kernel);

/* Removes the staged or previous generation, if there is one. */
int kernel_unload_inactive(struct kernel *kernel);

#endif
