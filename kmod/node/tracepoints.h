/* SPDX-License-Identifier: GPL-2.0-only */
/* Each tracepoint identifies its node by the inode of its network namespace, as lsns shows it. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ftroute

#if !defined(FTR_TRACEPOINTS_H) || defined(TRACE_HEADER_MULTI_READ)
#define FTR_TRACEPOINTS_H

#include <linux/tracepoint.h>

#include "node/generation.h"

#define FTR_CAUSE_BYTES 24

TRACE_EVENT(ftroute_drop,
	TP_PROTO(const struct ftr_instance *ftr, const struct sk_buff *skb, const char *cause),
	TP_ARGS(ftr, skb, cause),
	TP_STRUCT__entry(
		__field(unsigned int, netns)
		__field(unsigned int, len)
		__field(const void *, skbaddr)
		__array(char, cause, FTR_CAUSE_BYTES)
	),
	TP_fast_assign(
		__entry->netns = dev_net(ftr->dev)->ns.inum;
		__entry->len = skb->len;
		__entry->skbaddr = skb;
		strscpy_pad(__entry->cause, cause, FTR_CAUSE_BYTES);
	),
	TP_printk("netns=%u skbaddr=%p len=%u cause=%s", __entry->netns, __entry->skbaddr,
		  __entry->len, __entry->cause)
);

DECLARE_EVENT_CLASS(ftroute_packet,
	TP_PROTO(const struct ftr_instance *ftr, const struct ftr_header *header),
	TP_ARGS(ftr, header),
	TP_STRUCT__entry(
		__field(unsigned int, netns)
		__field(u32, generation)
		__field(u32, tree)
		__field(u32, link)
		__field(u16, attempts)
		__field(u8, kind)
		__field(u8, flags)
		__array(u8, source, 16)
		__array(u8, destination, 16)
	),
	TP_fast_assign(
		__entry->netns = dev_net(ftr->dev)->ns.inum;
		__entry->generation = be32_to_cpu(header->generation);
		__entry->tree = be32_to_cpu(header->tree);
		__entry->link = ftr_fault_link(header);
		__entry->attempts = header->kind == FTR_REPORT ? 0 : ftr_attempts(header);
		__entry->kind = header->kind;
		__entry->flags = header->flags;
		memcpy(__entry->source, header->source, 16);
		memcpy(__entry->destination, header->destination, 16);
	),
	TP_printk("netns=%u %pI6c > %pI6c generation=%08x kind=%u flags=%#x tree=%u link=%u attempts=%u",
		  __entry->netns, __entry->source, __entry->destination, __entry->generation,
		  __entry->kind, __entry->flags, __entry->tree, __entry->link, __entry->attempts)
);

DEFINE_EVENT(ftroute_packet, ftroute_repair,
	TP_PROTO(const struct ftr_instance *ftr, const struct ftr_header *header),
	TP_ARGS(ftr, header)
);

DEFINE_EVENT(ftroute_packet, ftroute_turn,
	TP_PROTO(const struct ftr_instance *ftr, const struct ftr_header *header),
	TP_ARGS(ftr, header)
);

DEFINE_EVENT(ftroute_packet, ftroute_return,
	TP_PROTO(const struct ftr_instance *ftr, const struct ftr_header *header),
	TP_ARGS(ftr, header)
);

DEFINE_EVENT(ftroute_packet, ftroute_resend,
	TP_PROTO(const struct ftr_instance *ftr, const struct ftr_header *header),
	TP_ARGS(ftr, header)
);

TRACE_EVENT(ftroute_port,
	TP_PROTO(const struct ftr_generation *gen, u16 port, unsigned int state),
	TP_ARGS(gen, port, state),
	TP_STRUCT__entry(
		__field(unsigned int, netns)
		__field(u32, generation)
		__field(u32, link)
		__field(u16, port)
		__field(u8, state)
	),
	TP_fast_assign(
		__entry->netns = dev_net(gen->ftr->dev)->ns.inum;
		__entry->generation = be32_to_cpu(gen->id);
		__entry->link = gen->table->ports[port].link;
		__entry->port = port;
		__entry->state = state;
	),
	TP_printk("netns=%u generation=%08x port=%u link=%u state=%u", __entry->netns,
		  __entry->generation, __entry->port, __entry->link, __entry->state)
);

TRACE_EVENT(ftroute_fault,
	TP_PROTO(const struct ftr_generation *gen, u32 link, unsigned int state),
	TP_ARGS(gen, link, state),
	TP_STRUCT__entry(
		__field(unsigned int, netns)
		__field(u32, generation)
		__field(u32, link)
		__field(u8, state)
	),
	TP_fast_assign(
		__entry->netns = dev_net(gen->ftr->dev)->ns.inum;
		__entry->generation = be32_to_cpu(gen->id);
		__entry->link = link;
		__entry->state = state;
	),
	TP_printk("netns=%u generation=%08x link=%u state=%u", __entry->netns,
		  __entry->generation, __entry->link, __entry->state)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH node
#define TRACE_INCLUDE_FILE tracepoints
#include <trace/define_trace.h>
