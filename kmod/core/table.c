// SPDX-License-Identifier: GPL-2.0-only
/* Checks a serialised table and indexes it. Forwarding trusts what passes here. */
#include "core/hash.h"
#include "core/header.h"
#include "core/table.h"

/* Compiled tables stay far below this. Without it, a crafted one could make lookups slow. */
#define MAX_COLLISIONS 256

/* A path is its ports and at most four other numbers, of up to three bytes each. */
#define MAX_PATH_BYTES (3UL * (FTR_MAX_PATH_PORTS + 4))

struct counts {
	u32 ports;
	u32 trees;
	u32 children;
	u32 choices;
	u32 slots;
};

const char *ftr_read_params(struct ftr_reader *reader, struct ftr_params *params)
{
	unsigned int version = ftr_read_magic(reader, FTR_TABLE_MAGIC);

	if (!ftr_version_known(version))
		return version ? "the table's format is newer than this module; upgrade it" :
				 "this is not a table";
	*params = (struct ftr_params){ .version = version };
	params->fingerprint = ftr_read_u64(reader);
	params->seed = ftr_read_u64(reader);
	params->nodes = ftr_read_varint(reader, FTR_MAX_NODES);
	params->siblings = ftr_read_varint(reader, FTR_MAX_F);
	params->mtu = ftr_read_varint(reader, FTR_MAX_MTU);
	params->header_bytes = ftr_read_varint(reader, FTR_MAX_HEADER);
	params->cut_bytes = ftr_read_varint(reader, FTR_MAX_CUT_BYTES);
	if (version > 1) {
		params->light_steps = ftr_read_varint(reader, FTR_MAX_LIGHT);
		params->repairs = ftr_read_varint(reader, 1);
		params->first_twin_tree = ftr_read_varint(reader, U32_MAX - 2 * FTR_MAX_NODES);
		if (params->first_twin_tree)
			params->protected_classes = ftr_read_u64(reader);
	}
	if (reader->bad || !params->nodes || !params->siblings || params->mtu < FTR_MIN_MTU)
		return "the table's parameters are cut short or out of range";
	return NULL;
}

static u16 read_port_number(struct ftr_reader *reader, const struct ftr_table *table)
{
	if (!table->port_count)
		ftr_read_fail(reader);
	return ftr_read_varint(reader, table->port_count - 1);
}

static const char *read_ports(struct ftr_reader *reader, struct ftr_table *table)
{
	u32 i;

	table->port_count = ftr_read_varint(reader, FTR_MAX_DEGREE);
	for (i = 0; i < table->port_count && !reader->bad; i++) {
		struct ftr_port port = { .far_bits = 1 };

		port.link = ftr_read_varint(reader, FTR_MAX_LINKS - 1);
		port.neighbor = ftr_read_varint(reader, table->params.nodes - 1);
		port.ordinal = ftr_read_varint(reader, i);
		port.weight = ftr_read_varint(reader, FTR_MAX_WEIGHT);
		port.name = ftr_read_name(reader);
		if (table->params.version > 1) {
			port.far_port = ftr_read_varint(reader, FTR_MAX_DEGREE - 1);
			port.far_bits = ftr_port_bits(ftr_read_varint(reader, FTR_MAX_DEGREE));
			port.bypass = ftr_read_blob(reader, MAX_PATH_BYTES);
		}
		if (!port.weight || port.neighbor == table->node)
			ftr_read_fail(reader);
		if (table->ports) {
			port.key = ftr_name_key(port.name.data, port.name.len);
			table->ports[i] = port;
		}
	}
	return reader->bad ? "a port in the table is cut short or out of range" : NULL;
}

/* @children may be NULL. Returns whether the tree's choices follow. */
static bool read_tree(struct ftr_reader *reader, const struct ftr_table *table,
		      struct ftr_tree *tree, struct ftr_tree_info *info,
		      struct ftr_child *children)
{
	unsigned int flag_bits = table->params.version > 1 ? 2 : 1, i;
	unsigned int shape = ftr_read_varint(reader, ((FTR_MAX_CHILDREN + 1) << flag_bits) - 1);
	u32 end = 1;

	*info = (struct ftr_tree_info){ .labelled = shape & 1 };
	if (info->labelled)
		info->scale = ftr_read_varint(reader, FTR_MAX_SCALE);
	ftr_read_place(reader, &info->place);
	tree->dfs = info->place.span.dfs;
	tree->size = info->place.span.size;
	tree->parent = tree->dfs ? read_port_number(reader, table) : FTR_NO_PORT;
	tree->child_count = shape >> flag_bits;
	for (i = 0; i < tree->child_count; i++) {
		u16 port = read_port_number(reader, table);

		end += ftr_read_varint(reader, FTR_MAX_NODES - 1) + 1;
		if (children)
			children[i] = (struct ftr_child){ .end = end, .port = port };
	}
	tree->children_end = end;
	if (end > tree->size || tree->dfs + tree->size > table->params.nodes)
		ftr_read_fail(reader);
	if (info->labelled)
		info->cuts = ftr_read_blob(reader, FTR_MAX_TABLE_BYTES);
	else if (table->params.version > 1)
		info->swap = ftr_read_blob(reader, MAX_PATH_BYTES);
	return flag_bits > 1 && shape & 2;
}

/* @choices may be NULL. */
static void read_choices(struct ftr_reader *reader, const struct ftr_table *table,
			 struct ftr_tree *tree, struct ftr_choice *choices)
{
	unsigned int shape, i;

	tree->rank = ftr_read_varint(reader, U16_MAX);
	tree->dominated = ftr_read_varint(reader, U16_MAX);
	shape = ftr_read_varint(reader, FTR_MAX_CHOICES << 2 | 3);
	tree->choice_count = shape >> 2;
	tree->trail = shape & 3;
	if (tree->parent == FTR_NO_PORT || tree->trail > FTR_LONG_TRAIL)
		ftr_read_fail(reader);
	for (i = 0; i < tree->choice_count; i++) {
		u16 port = i ? read_port_number(reader, table) : tree->parent;
		u16 rank = ftr_read_varint(reader, U16_MAX);

		if (choices)
			choices[i] = (struct ftr_choice){ port, rank };
	}
}

static bool cuts_valid(struct ftr_bytes cuts, u32 longest)
{
	struct ftr_reader reader = ftr_reader(cuts);
	unsigned int count = 0;

	while (reader.left) {
		ftr_read_varint(&reader, FTR_MAX_LINKS - 1);
		if (!ftr_read_blob(&reader, longest).len ||
		    ++count > 1 + FTR_MAX_CHILDREN + FTR_MAX_F)
			return false;
	}
	return !reader.bad;
}

static const char *read_trees(struct ftr_reader *reader, struct ftr_table *table,
			      struct counts *counts)
{
	u64 next_id = 0;
	u32 i;

	table->tree_count = ftr_read_varint(reader, reader->left);
	for (i = 0; i < table->tree_count; i++) {
		struct ftr_tree tree = {
			.first_child = counts->children,
			.first_choice = counts->choices,
		};
		struct ftr_tree_info info;
		int light;

		next_id += ftr_read_varint(reader, U32_MAX);
		if (next_id > U32_MAX)
			return "a tree's number is out of range";
		tree.id = next_id++;
		tree.record = table->bytes.len - reader->left;
		if (read_tree(reader, table, &tree, &info,
			      table->trees ? table->children + counts->children : NULL))
			read_choices(reader, table, &tree,
				     table->trees ? table->choices + counts->choices : NULL);
		if (reader->bad)
			return "a tree in the table is cut short or out of range";
		light = ftr_count_steps(info.place.steps,
					info.labelled ? table->params.siblings : 0);
		if (light < 0)
			return "a tree label in the table is damaged";
		if (!cuts_valid(info.cuts, table->params.cut_bytes))
			return "a link label in the table is damaged";
		tree.light = light;
		tree.swap = info.swap.len ? info.swap.data - table->bytes.data : 0;
		tree.swap_len = info.swap.len;
		counts->children += tree.child_count;
		counts->choices += tree.choice_count;
		if (table->trees)
			table->trees[i] = tree;
	}
	return reader->bad ? "the table is cut short" : NULL;
}

/* Fills the table's arrays too, if it has them. */
static const char *read_table(struct ftr_bytes bytes, struct ftr_table *table,
			      struct counts *counts)
{
	struct ftr_reader reader = ftr_reader(bytes);
	const char *problem;

	*counts = (struct counts){};
	if (bytes.len > FTR_MAX_TABLE_BYTES)
		return "the table is too large";
	problem = ftr_read_params(&reader, &table->params);
	if (problem)
		return problem;
	table->bytes = bytes;
	table->generation = cpu_to_be32((u32)table->params.fingerprint);
	table->node = ftr_read_varint(&reader, table->params.nodes - 1);
	ftr_read_copy(&reader, table->address6, sizeof(table->address6));
	ftr_read_copy(&reader, table->address4, sizeof(table->address4));
	table->name = ftr_read_name(&reader);
	if (reader.bad)
		return "the table's own node is cut short or out of range";
	table->key = ftr_name_key(table->name.data, table->name.len);
	problem = read_ports(&reader, table) ?: read_trees(&reader, table, counts);
	if (problem)
		return problem;
	if (table->params.version > 1) {
		table->escapes = ftr_read_blob(&reader, FTR_MAX_NODE_LABEL);
		if (!ftr_skip_extensions(&reader))
			return "the table needs a feature that this module lacks; upgrade it";
		if (reader.bad)
			return "the table is cut short";
	}
	counts->ports = table->port_count;
	counts->trees = table->tree_count;
	for (counts->slots = 1; counts->slots <= 2 * counts->trees;)
		counts->slots *= 2;
	return reader.left ? "the table has bytes after its end" : NULL;
}

const char *ftr_table_measure(struct ftr_bytes bytes, size_t *size)
{
	struct ftr_table table = {};
	struct counts counts;
	const char *problem = read_table(bytes, &table, &counts);

	*size = sizeof(table) + counts.ports * sizeof(struct ftr_port) +
		counts.slots * sizeof(void *) + counts.trees * sizeof(struct ftr_tree) +
		counts.children * sizeof(struct ftr_child) +
		counts.choices * sizeof(struct ftr_choice);
	return problem;
}

const char *ftr_table_parse(struct ftr_bytes bytes, struct ftr_table *table)
{
	struct counts counts;
	const char *problem = read_table(bytes, table, &counts);
	u32 i;

	if (problem)
		return problem;
	table->ports = (struct ftr_port *)(table + 1);
	table->slots = (const struct ftr_tree **)(table->ports + counts.ports);
	table->trees = (struct ftr_tree *)(table->slots + counts.slots);
	table->children = (struct ftr_child *)(table->trees + counts.trees);
	table->choices = (struct ftr_choice *)(table->children + counts.children);
	table->slot_mask = counts.slots - 1;
	read_table(bytes, table, &counts);

	for (i = 0; i < table->tree_count; i++) {
		u32 slot = ftr_tree_slot(table->trees[i].id), skipped = 0;

		while (table->slots[(slot + skipped) & table->slot_mask])
			if (++skipped > MAX_COLLISIONS)
				return "too many of the table's tree numbers collide";
		table->slots[(slot + skipped) & table->slot_mask] = &table->trees[i];
	}
	return NULL;
}

void ftr_tree_info(const struct ftr_table *table, const struct ftr_tree *tree,
		   struct ftr_tree_info *info)
{
	struct ftr_reader reader = ftr_reader(table->bytes);
	struct ftr_tree again;

	ftr_read_bytes(&reader, tree->record);
	read_tree(&reader, table, &again, info, NULL);
}

struct ftr_bytes ftr_find_cut(const struct ftr_tree_info *info, u32 link)
{
	struct ftr_reader reader = ftr_reader(info->cuts);

	while (reader.left) {
		u32 found = ftr_read_varint(&reader, FTR_MAX_LINKS - 1);
		struct ftr_bytes label = ftr_read_blob(&reader, FTR_MAX_CUT_BYTES);

		if (found == link)
			return label;
	}
	return (struct ftr_bytes){};
}
