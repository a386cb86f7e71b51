// SPDX-License-Identifier: GPL-2.0-only
#include <linux/sort.h>

#include "control/avoid.h"
#include "control/parse.h"
#include "datapath/hold.h"
#include "datapath/source.h"
#include "link/port.h"
#include "node/extack.h"
#include "node/offer.h"

static void *zeroed(size_t count, size_t size)
{
	return kvcalloc(count, size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
}

static int parse_table(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	struct ftr_bytes bytes = ftr_blob_bytes(gen->parts.table);
	const char *problem;
	size_t size;

	problem = ftr_table_measure(bytes, &size);
	if (!problem) {
		gen->table = zeroed(1, size);
		if (!gen->table)
			return ftr_no_memory(extack);
		problem = ftr_table_parse(bytes, gen->table);
	}
	return problem ? ftr_refuse(extack, -EINVAL, problem) : 0;
}

static int parse_directory(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	struct ftr_bytes bytes = ftr_blob_bytes(gen->parts.directory);
	const char *problem;
	size_t size;

	problem = ftr_directory_measure(bytes, &size);
	if (!problem) {
		gen->directory = zeroed(1, size);
		if (!gen->directory)
			return ftr_no_memory(extack);
		problem = ftr_directory_parse(bytes, gen->directory);
	}
	if (!problem && gen->directory->fingerprint != ftr_fingerprint(gen))
		problem = "the table and the directory are of different generations";
	return problem ? ftr_refuse(extack, -EINVAL, problem) : 0;
}

static int compare_uses(const void *left, const void *right)
{
	const struct ftr_use *a = left, *b = right;

	return memcmp(a->name, b->name, IFNAMSIZ) ?: a->port - b->port;
}

/* So that equal lists compare equal, and names can be searched. */
static void sort_uses(struct ftr_parts *parts)
{
	unsigned int i, kept = 0;

	sort(parts->uses, parts->use_count, sizeof(*parts->uses), compare_uses, NULL);
	for (i = 0; i < parts->use_count; i++)
		if (!kept || compare_uses(&parts->uses[kept - 1], &parts->uses[i]))
			parts->uses[kept++] = parts->uses[i];
	parts->use_count = kept;
}

static int build(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	int err = parse_table(gen, extack) ?: parse_directory(gen, extack);
	void *source;

	if (err)
		return err;
	gen->id = gen->table->generation;
	gen->ports_by_key = zeroed(gen->table->port_count, sizeof(*gen->ports_by_key));
	gen->next_hops = zeroed(gen->table->port_count, sizeof(*gen->next_hops));
	gen->bindings = zeroed(gen->table->port_count, sizeof(*gen->bindings));
	gen->routes = zeroed(gen->directory->count, sizeof(*gen->routes));
	gen->offers = zeroed(gen->directory->shared.count, sizeof(*gen->offers));
	if (!gen->offers || !gen->ports_by_key || !gen->next_hops || !gen->bindings || !gen->routes)
		return ftr_no_memory(extack);
	if (gen->table->params.protected_classes) {
		gen->first_stream = get_random_u32();
		gen->sequences = zeroed(gen->directory->count, sizeof(*gen->sequences));
		if (!gen->sequences)
			return ftr_no_memory(extack);
	}
	source = zeroed(1, ftr_source_size(gen->table, gen->directory));
	if (!source)
		return ftr_no_memory(extack);
	gen->source = ftr_source_init(source, gen->table, gen->directory,
				      &ftr_kernel_source_ops, gen);
	sort_uses(&gen->parts);
	return ftr_ports_init(gen, extack);
}

struct ftr_generation *ftr_generation_new(struct ftr_parts *parts, struct netlink_ext_ack *extack)
{
	struct ftr_generation *gen = zeroed(1, sizeof(*gen));
	int err;

	if (!gen) {
		ftr_parts_free(parts);
		return ERR_PTR(ftr_no_memory(extack));
	}
	gen->parts = *parts;
	gen->loaded = ftr_now();
	gen->state = FTROUTE_GENERATION_STATE_UNLOADED;
	INIT_LIST_HEAD(&gen->avoided);
	ftr_hold_init(&gen->hold);
	err = build(gen, extack);
	if (err) {
		ftr_generation_free(gen);
		return ERR_PTR(err);
	}
	return gen;
}

void ftr_parts_free(struct ftr_parts *parts)
{
	kvfree(parts->table.data);
	kvfree(parts->directory.data);
	kvfree(parts->note.data);
	kvfree(parts->uses);
}

void ftr_generation_free(struct ftr_generation *gen)
{
	if (gen->source)
		ftr_source_destroy(gen->source);
	ftr_avoided_free_all(gen);
	kvfree(gen->source);
	kvfree(gen->sequences);
	kvfree(gen->offers);
	kvfree(gen->routes);
	kvfree(gen->bindings);
	kvfree(gen->next_hops);
	kvfree(gen->ports_by_key);
	kvfree(gen->directory);
	kvfree(gen->table);
	ftr_parts_free(&gen->parts);
	kvfree(gen);
}

bool ftr_generation_equal(const struct ftr_generation *a, const struct ftr_generation *b)
{
	const struct ftr_parts *x = &a->parts, *y = &b->parts;

	return ftr_blob_equal(x->table, y->table) && ftr_blob_equal(x->directory, y->directory) &&
	       ftr_blob_equal(x->note, y->note) && x->use_count == y->use_count &&
	       !memcmp(x->uses, y->uses, x->use_count * sizeof(*x->uses));
}
