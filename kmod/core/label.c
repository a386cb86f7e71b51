// SPDX-License-Identifier: GPL-2.0-only
#include "core/label.h"

bool ftr_name_valid(struct ftr_bytes name)
{
	size_t i;

	if (!name.len || name.len > FTR_MAX_NAME)
		return false;
	for (i = 0; i < name.len; i++)
		if (name.data[i] < ' ' || name.data[i] == 0x7f)
			return false;
	return true;
}

struct ftr_bytes ftr_read_name(struct ftr_reader *reader)
{
	struct ftr_bytes name = ftr_read_blob(reader, FTR_MAX_NAME);

	if (!ftr_name_valid(name))
		ftr_read_fail(reader);
	return name;
}

void ftr_read_span(struct ftr_reader *reader, struct ftr_span *span)
{
	span->dfs = ftr_read_varint(reader, FTR_MAX_NODES - 1);
	span->size = ftr_read_varint(reader, FTR_MAX_NODES - 1) + 1;
	span->depth = ftr_read_varint(reader, FTR_MAX_DEPTH);
}

void ftr_read_place(struct ftr_reader *reader, struct ftr_place *place)
{
	ftr_read_span(reader, &place->span);
	place->steps = ftr_read_blob(reader, FTR_MAX_STEP_BYTES);
}

void ftr_read_crossing(struct ftr_reader *reader, struct ftr_crossing *crossing)
{
	size_t left = reader->left;
	int side;

	crossing->bytes.data = reader->at;
	crossing->link = ftr_read_varint(reader, FTR_MAX_LINKS - 1);
	crossing->weight = ftr_read_varint(reader, FTR_MAX_WEIGHT);
	for (side = 0; side < 2; side++) {
		crossing->port[side] = ftr_read_varint(reader, FTR_MAX_DEGREE - 1);
		ftr_read_place(reader, &crossing->end[side]);
	}
	crossing->bytes.len = left - reader->left;
}

bool ftr_read_home(struct ftr_reader *reader, struct ftr_home *home)
{
	if (!reader->left)
		return false;
	home->role = ftr_read_varint(reader, FTR_ROLE_SPARE);
	home->scale = ftr_read_varint(reader, FTR_MAX_SCALE);
	home->tree = ftr_read_varint(reader, U32_MAX);
	ftr_read_place(reader, &home->place);
	return !reader->bad;
}

int ftr_count_steps(struct ftr_bytes steps, unsigned int siblings)
{
	struct ftr_reader reader = ftr_reader(steps);
	unsigned int i;
	int count;

	for (count = 0; reader.left; count++)
		for (i = 0; i <= siblings; i++)
			ftr_read_varint(&reader, U16_MAX);
	return reader.bad || count > FTR_MAX_LIGHT ? -1 : count;
}
