// SPDX-License-Identifier: GPL-2.0-only
/* The file that --addresses names. */
#include "base/error.h"
#include "graph/build.h"
#include "topology/given.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	struct place place = { .file = "fuzz" };
	struct buffer bytes = {};
	struct lookup given = {};
	struct graph graph = {};

	warnings_mute(true);
	graph_add_node(&graph, "a");
	graph_add_node(&graph, "b c");
	put_bytes(&bytes, data, len);
	if (!text_decode(&bytes, NULL, &place) &&
	    !give_from_text(&given, &graph, (char *)bytes.data, &place))
		assert(!graph_finish(&graph, NULL));
	graph_free(&graph);
	lookup_free(&given);
	buffer_free(&bytes);
	return 0;
}
