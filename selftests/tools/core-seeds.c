// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: core-seeds option|table DIRECTORY
 *
 * Writes inputs for those two fuzzers: every packet, of every kind, that a node
 * of the sample network sees while two sources find their way round three faults.
 */
#include "base/memory.h"
#include "support/sample.h"

#define TRACE_BYTES 64

struct seeds {
	struct network network;
	const char *directory;
	bool with_table;
	unsigned int count;
};

static void put_part(struct buffer *out, struct buffer *part)
{
	put_blob(out, part->data, part->len);
	buffer_free(part);
}

static void write_seed(struct seeds *seeds, u32 node, const void *packet, unsigned int len)
{
	char *path = xasprintf("%s/%u", seeds->directory, seeds->count++);
	struct buffer seed = {}, part = {};
	FILE *file = fopen(path, "we");

	put_u8(&seed, seeds->count % 2 ? 0 : 1 << seeds->count / 2 % 8);
	if (seeds->with_table) {
		net_table_bytes(seeds->network.net, node, &part);
		put_part(&seed, &part);
		net_directory_bytes(seeds->network.net, (u32[]){ SAMPLE_TO }, 1, &part);
		put_part(&seed, &part);
		net_avoid_bytes(seeds->network.net, seeds->count % SAMPLE_NODES, &part);
		put_part(&seed, &part);
	} else {
		put_u8(&seed, node);
	}
	put_bytes(&seed, packet, len);
	if (!file || fwrite(seed.data, seed.len, 1, file) != 1 || fclose(file)) {
		perror(path);
		exit(STATUS_SYSTEM);
	}
	buffer_free(&seed);
	free(path);
}

/* The simulator sends no traces, so each data packet is also written as one, with a limit. */
static bool write_seeds(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	unsigned int trace_len = ftr_header_len(header) + TRACE_BYTES;
	struct ftr_header *copy = xcalloc(1, trace_len);
	struct seeds *seeds = context;

	write_seed(seeds, node, header, len);
	if (header->kind == FTR_DATA) {
		memcpy(copy, header, ftr_header_len(header));
		copy->kind = FTR_TRACE;
		ftr_set_len(copy, trace_len);
		((struct ftr_trace *)ftr_payload(copy))->limit = node % 3;
		write_seed(seeds, node, copy, trace_len);
	}
	free(copy);
	return true;
}

int main(int argc, char **argv)
{
	struct seeds seeds = {};
	struct link_set dead = {};
	struct owner_set owners;
	struct journey journey;
	int status;

	if (argc != 3) {
		fputs("usage: core-seeds option|table DIRECTORY\n", stderr);
		return STATUS_INPUT;
	}
	seeds.with_table = !strcmp(argv[1], "table");
	seeds.directory = argv[2];
	sample_network(&seeds.network, false, &dead);
	sim_tap(seeds.network.sim, write_seeds, &seeds);
	status = sim_run(seeds.network.sim, SAMPLE_FROM, SAMPLE_TO, &dead, false, &journey);
	journey_free(&journey);
	/* This source has two shortest paths, and both are broken. */
	sim_set_flow(seeds.network.sim, 1);
	if (!status) {
		status = sim_run(seeds.network.sim, SAMPLE_TO - 2, SAMPLE_TO, &dead, false,
				 &journey);
		journey_free(&journey);
	}
	/* The preferred owner has withdrawn. */
	owner_set_init(&owners, &seeds.network.graph, 0);
	owner_set_find(&owners, SAMPLE_TO)->withdrawn = true;
	sim_set_owners(seeds.network.sim, &owners);
	if (!status) {
		status = sim_run(seeds.network.sim, SAMPLE_TO - 2, NO_NODE, &(struct link_set){},
				 false, &journey);
		journey_free(&journey);
	}
	free(owners.owners);
	network_free(&seeds.network);
	free(dead.links);
	return status;
}
