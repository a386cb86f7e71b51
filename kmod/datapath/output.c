// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/encap.h"
#include "datapath/fragment.h"
#include "datapath/output.h"
#include "link/interface.h"

bool ftr_output_expand(struct ftr_instance *ftr, const struct ftr_interface *interface,
		       struct sk_buff *skb)
{
	if (!skb_cow_head(skb, READ_ONCE(interface->headroom)))
		return true;
	ftr_drop(ftr, skb, FTR_C_DROP_NO_MEMORY);
	return false;
}

void __cold ftr_output_failed(struct ftr_interface *interface)
{
	ftr_count(interface->ftr, FTR_C_DROP_TRANSMIT);
	ftr_interface_xmit_failed(interface);
}

static void output_one(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
		       struct sk_buff *skb)
{
	struct ftr_cpu *cpu = this_cpu_ptr(ftr->cpu);
	bool was_in_port = cpu->in_port;

	cpu->in_port = true;
	__ftr_output(ftr, neighbor, skb);
	cpu->in_port = was_in_port;
}

void ftr_output(struct ftr_generation *gen, const struct ftr_neighbor *neighbor,
		struct sk_buff *skb)
{
	/* Something between the two interfaces may carry no more than the compiled MTU. */
	unsigned int mtu = min_t(unsigned int, READ_ONCE(neighbor->mtu), gen->table->params.mtu);
	struct sk_buff_head pieces;

	if (likely(ftr_fits(skb, mtu))) {
		output_one(gen->ftr, neighbor, skb);
		return;
	}
	__skb_queue_head_init(&pieces);
	ftr_fit_to_mtu(gen, skb, mtu, &pieces);
	while ((skb = __skb_dequeue(&pieces)))
		output_one(gen->ftr, neighbor, skb);
}
