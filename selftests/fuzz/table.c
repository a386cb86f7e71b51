// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever passes validation must be safe to forward and to plan routes with.
 * Input: dead ports; a table, a directory and a link's label, each after its
 * length; a packet.
 */
#include "base/memory.h"
#include "core/source/avoid.h"
#include "core/source/owners.h"
#include "core/source/source.h"
#include "support/loose_node.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

static void *allocate(void *context, size_t size)
{
	return malloc(size);
}

static void give_back(void *context, void *memory)
{
	free(memory);
}

static void check_route(void *context, u32 peer, struct ftr_route *route)
{
	if (route && (!ftr_header_valid((void *)route->header, route->len) ||
		      ftr_header_len((void *)route->header) != route->len))
		abort();
}

static void ignore_release(void *context, u32 peer)
{
}

static void *lose_probe(void *context, unsigned int len)
{
	return NULL;
}

static void ignore_fault(void *context, const struct ftr_fault_info *fault, bool learned)
{
}

static void forward(const struct ftr_table *table, struct ftr_source *source, u8 dead,
		    struct ftr_bytes bytes)
{
	void *packet = xmemdup(bytes.data, bytes.len);
	u32 peer;

	if (loose_forward(table, dead, &packet, &bytes.len).action == FTR_RETURNED && source)
		ftr_source_receive(source, packet, bytes.len, 0, &peer);
	free(packet);
}

static void be_source(const struct ftr_table *table, const struct ftr_directory *directory,
		      struct ftr_bytes label, u8 dead, struct ftr_bytes packet)
{
	static const struct ftr_source_ops ops = {
		allocate, give_back, check_route, ignore_release, lose_probe, ignore_fault, NULL,
	};
	void *memory = xrealloc(NULL, 1, ftr_source_size(table, directory));
	struct ftr_source *source = ftr_source_init(memory, table, directory, &ops, NULL);
	u32 number = ftr_shared_match(&directory->shared, table->address6, true);
	struct ftr_route *route;
	struct ftr_pick pick;
	u32 link;

	if (!ftr_avoid_check(label, table, &link) && !ftr_source_avoid(source, label, 0))
		abort();
	for (u32 round = 0; round < 3; round++) {
		if (directory->count && ftr_source_route(source, 0, 0, &route) == FTR_ROUTE_FOUND)
			forward(table, source, dead,
				(struct ftr_bytes){ route->header, route->len });
		forward(table, source, dead, packet);
		if (number != FTR_NOT_SHARED && ftr_owner_choose(source, number, round, 0, &pick))
			ftr_owner_refused(source, number, pick.peer);
	}
	for (u64 now = 0; now < FTR_HOLD_MS; now += FTR_HOLD_MS / 8)
		ftr_source_tick(source, now);
	ftr_source_destroy(source);
	free(memory);
}

static struct ftr_bytes copy_blob(struct ftr_reader *input)
{
	struct ftr_bytes blob = ftr_read_blob(input, input->left);

	return (struct ftr_bytes){ xmemdup(blob.data, blob.len), blob.len };
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	struct ftr_reader input = { .at = data, .left = len };
	struct ftr_directory *directory = NULL;
	struct ftr_bytes peers, label, packet;
	struct ftr_table *table;
	const char *problem;
	size_t size;
	u8 dead;

	ftr_read_copy(&input, &dead, 1);
	table = loose_table(ftr_read_blob(&input, input.left), &problem);
	peers = copy_blob(&input);
	label = copy_blob(&input);
	packet = ftr_read_bytes(&input, input.left);
	if (table && !ftr_directory_measure(peers, &size))
		directory = xcalloc(1, size);
	if (directory && !ftr_directory_parse(peers, directory))
		be_source(table, directory, label, dead, packet);
	else if (table)
		forward(table, NULL, dead, packet);
	free(directory);
	free((void *)peers.data);
	free((void *)label.data);
	loose_table_free(table);
	return 0;
}
