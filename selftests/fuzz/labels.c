// SPDX-License-Identifier: GPL-2.0-only
/*
 * An input that begins with '{' is a line for `decode --batch`. Any other input is a sequence of
 * labels without checksums, each preceded by a 16-bit little-endian length. The checksums are added
 * here, because otherwise no mutated label would reach a decoder.
 */
#include "base/memory.h"
#include "labels/scheme.h"
#include "labels/text.h"

#define MAX_LABELS 12

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void decode_line(const u8 *data, size_t size)
{
	json_t *question = json_loadb((const char *)data, size, 0, NULL), *reply = NULL;

	if (question && !decode_json(NULL, question, &reply))
		assert(json_object_get(reply, "connected"));
	json_decref(question);
	json_decref(reply);
}

static void decode_unsealed(struct ftr_reader reader)
{
	struct ftr_bytes labels[MAX_LABELS];
	struct label_result result = {};
	size_t count = 0;

	for (; reader.left >= 2 && count < MAX_LABELS; count++) {
		const u8 *len = ftr_read_bytes(&reader, 2).data;
		struct ftr_bytes bytes = ftr_read_bytes(&reader, min_t(size_t, len[0] | len[1] << 8,
								       reader.left));
		struct buffer label = {};

		put_bytes(&label, bytes.data, bytes.len);
		envelope_seal(&label);
		/* Copy to a block of the exact size, so that ASan catches a read past its end. */
		labels[count] = (struct ftr_bytes){ xmemdup(label.data, label.len), label.len };
		buffer_free(&label);
	}
	if (count >= FIRST_FAULT && !labels_decode(labels, count, &result)) {
		assert(result.answer != FTR_DAMAGED);
		json_decref(result_to_json(&result));
	}
	free(result.crossings);
	while (count--)
		free((void *)labels[count].data);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	if (size && data[0] == '{')
		decode_line(data, size);
	else
		decode_unsealed(ftr_reader((struct ftr_bytes){ data, size }));
	return 0;
}
