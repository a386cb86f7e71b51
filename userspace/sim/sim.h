/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The network in miniature: the core's forwarding step and source, run on the
 * serialised tables and real header bytes. Nothing here searches the graph.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "core/source.h"
#include "net/net.h"

enum outcome {
	OUTCOME_DELIVERED,
	OUTCOME_UNREACHABLE,
	OUTCOME_UNDECIDED,
	OUTCOME_DROPPED,	/* never, unless the tables are wrong */
};

/* One sending of a packet. */
struct attempt {
	u32 first_hop;		/* index in the walk of the node that it starts from */
	u32 tree;
	enum ftr_role role;
	u8 scale;
	u32 legs;
	u32 header_bytes;
	/* If it was turned: */
	u32 turn_hop;
	u32 dead_link;		/* NO_LINK if it was not */
	u32 far;		/* the node behind that link */
	u8 label;		/* FTR_LABEL_FOLLOWS, FTR_LABEL_LOST or 0 */
	bool fetched;		/* from a sibling */
	u32 reports;		/* packets */
	u32 label_bytes;
};

struct hop {
	u32 node;
	u32 link;		/* that led here; NO_LINK at the start */
};

/* Everywhere that one packet goes, the way back included. */
struct walk {
	enum outcome outcome;
	struct hop *hops;
	u32 hop_count;
	struct attempt *attempts;
	u32 attempt_count;
	u32 bounces;
	u64 length;		/* in weights */
};

struct journey {
	struct walk first;	/* from a source that knows of no fault */
	struct walk settled;	/* once it has learned and probed */
};

/* It caches tables, and serves one thread. */
struct sim;

struct sim *sim_new(struct net *net);
void sim_free(struct sim *sim);

/*
 * Sends two packets with the links in @dead down. With @known, the source holds
 * their labels from the start. Call journey_free() in any case.
 */
int sim_run(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known,
	    struct journey *journey);
void journey_free(struct journey *journey);

/*
 * The steps of sim_run(), for runs of other shapes. A run lasts until the next
 * starts, and @dead may change between its steps. Time passes only in waiting,
 * and while a packet is held.
 */
int sim_start(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known);
int sim_send(struct sim *sim, struct walk *walk);
int sim_wait(struct sim *sim, unsigned int ms);
struct ftr_source *sim_source(struct sim *sim);
void walk_free(struct walk *walk);

/* Sees every packet at every node before the node does; it may change it, or lose it with false. */
typedef bool sim_tap_fn(void *context, u32 node, struct ftr_header *header, unsigned int len);
void sim_tap(struct sim *sim, sim_tap_fn *tap, void *context);

/* For people, and for the "reason" of an undelivered packet. */
const char *outcome_text(enum outcome outcome);

#endif
