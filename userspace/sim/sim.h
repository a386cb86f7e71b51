/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulator. It runs the core's forwarding step and source on the serialised
 * tables and on real header bytes. Nothing here searches the graph.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "core/source/source.h"
#include "core/source/twin.h"
#include "graph/owner_set.h"
#include "netfile/net.h"
#include "sim/walk.h"

/* It caches tables, and serves one thread. */
struct sim;

struct sim *sim_new(struct net *net);

/* A simulator for another thread, which shares the parsed tables of @first. */
struct sim *sim_new_beside(const struct sim *first);
void sim_free(struct sim *sim);

/* The flow label of all data from now on. It is 0 in a new simulator. */
void sim_set_flow(struct sim *sim, u32 flow);

/* Data from now on is this copy of a twin, or plain data, as in a new simulator. */
#define PLAIN_DATA FTR_COPIES
void sim_set_copy(struct sim *sim, unsigned int copy);

/*
 * Runs from now on are for a shared prefix in place of their destination, or with NULL are not.
 * The set must last as long, and its owners may withdraw or offer between steps.
 */
void sim_set_owners(struct sim *sim, const struct owner_set *owners);

/*
 * Sends two packets with the links in @dead down. With @known, the source holds
 * their labels from the start. Call journey_free() in any case.
 */
int sim_run(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known,
	    struct journey *journey);

/*
 * The steps of sim_run(), for runs of other shapes. A run lasts until the next
 * starts, and @dead may change between its steps. Time passes only in waiting,
 * and while a packet is held.
 */
int sim_start(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known);
int sim_send(struct sim *sim, struct walk *walk);
int sim_wait(struct sim *sim, unsigned int ms);
struct ftr_source *sim_source(struct sim *sim);

/* Sees every packet at every node before the node does; it may change it, or lose it with false. */
typedef bool sim_tap_fn(void *context, u32 node, struct ftr_header *header, unsigned int len);
void sim_tap(struct sim *sim, sim_tap_fn *tap, void *context);

#endif
