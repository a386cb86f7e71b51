// SPDX-License-Identifier: GPL-2.0-only
#include <resolv.h>

#include "base/json.h"
#include "base/memory.h"
#include "labels/scheme.h"
#include "labels/text.h"

json_t *label_to_json(const struct buffer *label)
{
	size_t room = DIV_ROUND_UP(label->len, 3) * 4 + 1;
	char *text = xcalloc(room, 1);
	json_t *string;

	b64_ntop(label->data, label->len, text, room);
	string = json_string_nocheck(text);
	free(text);
	return string;
}

/* The caller must free @label's data even after an error. */
static int label_from_json(json_t *text, struct ftr_bytes *label)
{
	size_t room = json_string_length(text);
	u8 *data = xcalloc(room, 1);
	int len;

	*label = (struct ftr_bytes){ .data = data };
	if (!json_is_string(text))
		return fail(STATUS_INPUT, "a label must be given, as a JSON string");
	len = b64_pton(json_string_value(text), data, room);
	if (len < 0)
		return fail(STATUS_INPUT, "this is not base64, as labels are");
	label->len = len;
	return 0;
}

json_t *result_to_json(const struct label_result *result)
{
	bool connected = result->answer == FTR_CONNECTED;
	json_t *reply = json_pack("{so}", "connected", result->answer == FTR_UNDECIDED ?
				  json_null() : json_boolean(connected));

	if (connected && result->scheme == SCHEME_DISTANCE)
		json_object_set_new(reply, "distance", json_real(result->distance));
	return reply;
}

static json_t *label_at(json_t *question, size_t index)
{
	if (index < FIRST_FAULT)
		return json_object_get(question, index ? "to" : "from");
	return json_array_get(json_object_get(question, "fail"), index - FIRST_FAULT);
}

int decode_json(void *unused, json_t *question, json_t **reply)
{
	static const char *const keys[] = { "from", "to", "fail", NULL };
	json_t *faults = json_object_get(question, "fail");
	size_t count = FIRST_FAULT + json_array_size(faults);
	struct ftr_bytes *labels = xcalloc(count, sizeof(*labels));
	struct label_result result = {};
	int status = json_only_keys(question, keys);

	if (!status && faults && !json_is_array(faults))
		status = fail(STATUS_INPUT, "\"fail\" must be a list of labels");
	for (size_t i = 0; i < count && !status; i++)
		if (label_from_json(label_at(question, i), &labels[i]))
			status = fail_at_label(i);
	status = status ?: labels_decode(labels, count, &result);
	if (!status)
		*reply = result_to_json(&result);
	while (count--)
		free((void *)labels[count].data);
	free(labels);
	free(result.crossings);
	return status;
}
