// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/encap.h"
#include "datapath/icmp.h"
#include "datapath/output.h"
#include "node/packet.h"

/* The link is narrower than the generation was compiled for. The inner sender can adapt. */
static void refuse_too_big(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu)
{
	const struct ftr_header *header = ftr_header_of(skb);
	unsigned int header_len = ftr_header_len(header);

	if (header->kind != FTR_DATA || mtu <= header_len)
		ftr_drop(ftr, skb, FTR_C_DROP_TOO_BIG);
	else if (ftr_decapsulate(ftr, skb))
		ftr_drop_too_big(ftr, skb, mtu - header_len);
}

bool ftr_output_prepare(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
			struct sk_buff *skb)
{
	unsigned int headroom = READ_ONCE(neighbor->interface->headroom);
	unsigned int mtu = READ_ONCE(neighbor->mtu);

	if (!ftr_fits(skb, mtu)) {
		refuse_too_big(ftr, skb, mtu);
		return false;
	}
	if (skb_cow_head(skb, headroom)) {
		ftr_drop(ftr, skb, FTR_C_DROP_NO_MEMORY);
		return false;
	}
	return true;
}

void ftr_output(struct ftr_instance *ftr, const struct ftr_neighbor *neighbor,
		struct sk_buff *skb)
{
	struct ftr_cpu *cpu = this_cpu_ptr(ftr->cpu);
	bool was_in_port = cpu->in_port;

	/* First, since the ICMP error that this may send has every right to enter ftr0. */
	if (unlikely(skb->len > READ_ONCE(neighbor->mtu)) &&
	    !ftr_output_prepare(ftr, neighbor, skb))
		return;
	cpu->in_port = true;
	__ftr_output(ftr, neighbor, skb);
	cpu->in_port = was_in_port;
}
