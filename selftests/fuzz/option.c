// SPDX-License-Identifier: GPL-2.0-only
/* Any packet at a node with a good table. Input: dead ports, the node, the packet. */
#include "base/memory.h"
#include "core/source/twin.h"
#include "support/loose_node.h"
#include "support/sample.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static struct ftr_table *tables[SAMPLE_NODES];
	static struct network network;
	static struct link_set dead;
	static struct ftr_window window;
	struct ftr_verdict verdict;
	void *packet;
	u32 node;

	if (!network.net) {
		sample_network(&network, false, &dead);
		for (node = 0; node < SAMPLE_NODES; node++)
			if (net_table(network.net, node, &tables[node]))
				abort();
	}
	if (len < 2)
		return 0;
	len -= 2;
	packet = xmemdup(data + 2, len);
	if (ftr_header_valid(packet, len))
		ftr_window_note(&window, be32_to_cpu(ftr_twin_id(packet).sequence));
	/* It must come to an end. A forged budget and repair path are spent only once. */
	node = data[1] % SAMPLE_NODES;
	for (u32 hops = 0;; node = tables[node]->ports[verdict.port].neighbor) {
		verdict = loose_forward(tables[node], data[0], &packet, &len);
		if (verdict.action != FTR_SEND)
			break;
		if (++hops > SAMPLE_NODES * (U16_MAX + 2 * FTR_MAX_PATH_HOPS))
			abort();
	}
	free(packet);
	return 0;
}
