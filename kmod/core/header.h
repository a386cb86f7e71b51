/* SPDX-License-Identifier: GPL-2.0-only */
/* The outer header and the payloads of control packets. See docs/formats.md. */
#ifndef FTR_CORE_HEADER_H
#define FTR_CORE_HEADER_H

#include "core/bounds.h"
#include "core/env.h"

#define FTR_WIRE_VERSION	1	/* of hellos, which belong to no generation */
#define FTR_OPTION_TYPE		0x7e	/* RFC 4727: drop if unknown, may change on the way */
#define FTR_EXTENSION_TYPE	0x3e	/* RFC 4727: skip if unknown, may change on the way */
#define FTR_OPTION_DATA		254	/* in each option but the last */
#define FTR_IPV6_BYTES		40
#define FTR_MAX_HEADER		(FTR_IPV6_BYTES + 2048)
#define FTR_NO_NEXT_HEADER	59	/* the payload type of all but data */

enum ftr_kind {
	FTR_DATA,	/* carries an IPv4 or IPv6 packet */
	FTR_PROBE,	/* struct ftr_probe; the destination sends it back */
	FTR_TRACE,	/* struct ftr_trace; routed as data, and the destination sends it back */
	FTR_REPORT,	/* struct ftr_report, on its way to the source */
	FTR_FETCH,	/* asks a sibling, one hop away, to send the report */
	FTR_HELLO,	/* shares the fields up to @kind alone, and is never forwarded */
	FTR_NOTICE,	/* tells the source that one of its packets was repaired; no payload */
	FTR_ANSWER,	/* to a poll; laid out like a hello up to @kind, and never forwarded */
	FTR_TEST,	/* the same, and stands in for data on a link; see core/health.h */
};

#define FTR_BACK		0x01	/* retracing its legs */
#define FTR_ARRIVED		0x02	/* turned by the destination, not by a dead link */
#define FTR_LABEL_FOLLOWS	0x04	/* with neither label flag, no label is needed */
#define FTR_LABEL_LOST		0x08
#define FTR_QUIET		0x10	/* a turn sends no report */
#define FTR_AVOID_DEGRADED	0x20	/* a narrow or suspect port counts as dead for it */
#define FTR_MET_DEGRADED	0x40	/* and one has; datapath/degraded.h alone uses these two */
#define FTR_EXTENDED		0x80	/* every node must look at its extensions */

/* From version 2 on, the top bits of @attempts are flags. Nodes ignore those without a name. */
#define FTR_MAY_REPAIR		0x8000
#define FTR_FAR_DEAD		0x4000	/* its repair met a second dead link of the @far node */
#define FTR_TWIN		0x2000	/* it has a struct ftr_twin */
#define FTR_ATTEMPTS_MASK	0x03ff

/* Why a port counted as dead. It changes no routing, and tells the source's operator the truth. */
enum ftr_cause {
	FTR_CAUSE_DEAD,
	FTR_CAUSE_UNHEARD,		/* no neighbour has ever been heard on it */
	FTR_CAUSE_NO_GENERATION,	/* the link works, but its far end lacks the generation */
	FTR_CAUSE_DRAINED,
	FTR_CAUSE_SUSPECT,
	FTR_CAUSE_NARROW,
	FTR_CAUSES
};

/*
 * The route is carried in options of type FTR_OPTION_TYPE. Their data, joined, is one run of
 * 16-bit words: the fields from @version on, then the legs, then zeroes. From version 2 on,
 * extensions may follow them in the hop-by-hop header.
 */
struct ftr_header {
	/* IPv6. The addresses stay as they are, whichever way the packet is going. */
	__be32 flow;
	__be16 payload_len;
	u8 next_header;
	u8 hop_limit;
	u8 source[16];
	u8 destination[16];
	/* Hop-by-hop. */
	u8 payload_type;
	u8 extent;		/* in units of 8 bytes, less one */
	u8 option_type;
	u8 option_len;
	/* The first option's data. */
	u8 version;
	u8 kind;
	u8 flags;
	u8 siblings;		/* sibling ports after each light step ahead */
	__be32 generation;
	__be32 tree;
	__be32 target;		/* DFS number at the end of this leg, in the direction of travel */
	__be16 budget;		/* hops left */
	__be16 cursor;		/* the word at which this leg starts */
	union {
		struct {
			__be16 serial;		/* which of the source's routes this is */
			__be16 attempts;	/* how often it was sent before, and flags */
		} __packed;
		__be32 checksum;		/* in a report, from version 2 on */
	} __packed;
	union {
		u8 mark;	/* for the next node alone; see core/health.h */
		__be32 link;	/* once turned, in the other three bytes: the dead link, */
	} __packed;
	union {
		u8 cause;	/* enum ftr_cause, from version 2 on */
		__be32 near;	/* in the other three bytes: the node that met it, */
	} __packed;
	__be32 far;		/* and the node behind it */
} __packed;

static_assert(sizeof(struct ftr_header) == 80, "the wire format is fixed");

#define FTR_WORDS_OFFSET	offsetof(struct ftr_header, version)
#define FTR_OPTION_WORDS	(FTR_OPTION_DATA / 2)
#define FTR_FIRST_LEG		((sizeof(struct ftr_header) - FTR_WORDS_OFFSET) / 2)

/* The words of a leg. */
enum {
	FTR_LEG_PREVIOUS,		/* words in the leg before; 0 in the first */
	FTR_LEG_IN,			/* the port by which it is entered, or FTR_NO_PORT */
	FTR_LEG_OUT,			/* the port by which it is left, or FTR_NO_PORT */
	FTR_LEG_COUNTS,			/* light steps: ahead << 8 | back */
	FTR_LEG_FROM,			/* DFS numbers, two words each */
	FTR_LEG_TO = FTR_LEG_FROM + 2,
	FTR_LEG_STEPS = FTR_LEG_TO + 2,	/* those ahead, each with its siblings; then those back */
};

/* A node drops a packet that has an unknown extension with this bit in its type. */
#define FTR_EXTENSION_CRITICAL	0x80
#define FTR_EXTENSION_REPAIR	(FTR_EXTENSION_CRITICAL | 1)
#define FTR_EXTENSION_TWIN	2

/* Both copies of a protected packet have this, directly after the route. See core/source/twin.h. */
struct ftr_twin {
	u8 option_type;
	u8 option_len;
	u8 type;
	u8 reserved[5];
	struct ftr_twin_id {
		__be32 stream;	/* random and not 0; a source picks a new one when it loses count */
		__be32 sequence;
	} __packed id;
} __packed;

static_assert(sizeof(struct ftr_twin) == 16, "the wire format is fixed");

enum ftr_repair_state {
	FTR_REPAIR_AHEAD,	/* the packet is on the path, heading for its destination */
	FTR_REPAIR_BEHIND,	/* it is on the path, on its way back to its source */
	FTR_REPAIR_REJOINED,	/* it has left the path, at the node whose DFS number is @first */
	FTR_REPAIR_RETRACING,	/* it is going back along the path */
};

/* A repair path, added by the node that met a dead port. It is always the last option. */
struct ftr_repair {
	u8 option_type;
	u8 option_len;
	u8 type;
	u8 state;
	__be16 hops;		/* links on the path */
	__be16 crossed;		/* links between the repairing node and the packet */
	__be16 in_port;		/* by which the packet arrives at the next node */
	__be16 leg;		/* the cursor at the repairing node */
	__be16 rejoin_leg;	/* the cursor beyond the dead link */
	u8 next;		/* index in @words of the next port */
	u8 ports;		/* in @words */
	__be32 first;		/* the packet leaves the path early at a node whose DFS number */
	__be32 size;		/* is in this range, modulo 2^32 */
	/*
	 * A port for each node of the path, except nodes of degree 2, which have no choice. Each
	 * node replaces its word by the port that the packet came in by, for the way back. After
	 * the ports is room for the light steps of the node at which the packet leaves the path.
	 */
	__be16 words[];
} __packed;

static_assert(sizeof(struct ftr_repair) == 24, "the wire format is fixed");

struct ftr_probe {
	__be64 length;		/* the weights of the links crossed on the way out */
} __packed;

#define FTR_TRACE_TURNED	0x80000000U
#define FTR_TRACE_REPAIRED	0x40000000U
#define FTR_TRACE_NODE		0x3fffffffU

/*
 * The source sends it zeroed but for @cookie and @limit. The rest of the packet is room for @hops,
 * after the last of which the destination writes a struct ftr_trace_answer.
 */
struct ftr_trace {
	__be32 cookie;
	__be16 count;
	u8 overflowed;
	u8 limit;		/* the node at this index in @hops sends it back; 0 for none */
	__be32 hops[];		/* node numbers, marked where it was turned or repaired */
} __packed;

/* The generations that a trace's destination has loaded. The first release leaves it zero. */
struct ftr_trace_answer {
	__be32 generation;	/* that of the trace */
	__be32 other;		/* or 0 */
} __packed;

/* Every piece but the last is a multiple of this. */
#define FTR_REPORT_GRAIN 64

struct ftr_report {
	__be32 total;		/* bytes in the label */
	__be32 offset;		/* of this piece */
	u8 piece[];
} __packed;

/* Bytes before the payload. */
static inline unsigned int ftr_header_len(const struct ftr_header *header)
{
	return FTR_IPV6_BYTES + 8 + 8 * header->extent;
}

static inline void *ftr_payload(const struct ftr_header *header)
{
	return (u8 *)header + ftr_header_len(header);
}

static inline void ftr_set_len(struct ftr_header *header, unsigned int packet_len)
{
	header->payload_len = cpu_to_be16(packet_len - FTR_IPV6_BYTES);
}

static inline unsigned int ftr_attempts(const struct ftr_header *header)
{
	return be16_to_cpu(header->attempts) & FTR_ATTEMPTS_MASK;
}

static inline bool ftr_is_twin(const struct ftr_header *header)
{
	return header->attempts & cpu_to_be16(FTR_TWIN);
}

static inline u32 ftr_fault_link(const struct ftr_header *header)
{
	return be32_to_cpu(header->link) % FTR_MAX_LINKS;
}

static inline u32 ftr_fault_near(const struct ftr_header *header)
{
	return be32_to_cpu(header->near) & 0xffffff;
}

/* Bytes in a repair extension of @words words. */
static inline unsigned int ftr_repair_size(unsigned int words)
{
	return (sizeof(struct ftr_repair) + 2 * words + 7) & ~7U;
}

/* Where word @index lies, with the type and length of each later option skipped. */
static inline unsigned int ftr_word_offset(unsigned int index)
{
	if (likely(index < FTR_OPTION_WORDS))
		return FTR_WORDS_OFFSET + 2 * index;
	return FTR_WORDS_OFFSET + 2 * (index + index / FTR_OPTION_WORDS);
}

static inline bool ftr_has_word(const struct ftr_header *header, unsigned int index)
{
	return ftr_word_offset(index) < ftr_header_len(header);
}

static inline u16 ftr_word(const struct ftr_header *header, unsigned int index)
{
	__be16 word;

	memcpy(&word, (const u8 *)header + ftr_word_offset(index), sizeof(word));
	return be16_to_cpu(word);
}

/* Bytes in a header of @words words. */
static inline unsigned int ftr_header_size(unsigned int words)
{
	return (ftr_word_offset(words - 1) + 2 + 7) & ~7U;
}

static inline unsigned int ftr_leg_words(unsigned int ahead, unsigned int back,
					 unsigned int siblings)
{
	return FTR_LEG_STEPS + ahead * (1 + siblings) + back;
}

/* Words in the leg that starts at word @leg. */
static inline unsigned int ftr_leg_len(const struct ftr_header *header, unsigned int leg)
{
	unsigned int counts = ftr_word(header, leg + FTR_LEG_COUNTS);

	return ftr_leg_words(counts >> 8, counts & 0xff, header->siblings);
}

/* Whether a leg that starts at word @leg has its fixed words inside the header. */
static inline bool ftr_leg_valid(const struct ftr_header *header, unsigned int leg)
{
	return leg >= FTR_FIRST_LEG && ftr_has_word(header, leg + FTR_LEG_STEPS - 1);
}

/* Makes @leg, which is valid, the current one, and aims at its end in the direction of travel. */
static inline void ftr_enter_leg(struct ftr_header *header, unsigned int leg)
{
	unsigned int end = leg + (header->flags & FTR_BACK ? FTR_LEG_FROM : FTR_LEG_TO);

	header->cursor = cpu_to_be16(leg);
	header->target = cpu_to_be32((u32)ftr_word(header, end) << 16 | ftr_word(header, end + 1));
}

static __always_inline void ftr_spend_hop(struct ftr_header *header)
{
	header->budget = cpu_to_be16(be16_to_cpu(header->budget) - 1);
}

/* The longest header that links of @mtu allow: a report must fit behind it. */
static inline unsigned int ftr_header_limit(unsigned int mtu)
{
	return min_t(unsigned int, FTR_MAX_HEADER,
		     (mtu - sizeof(struct ftr_report) - FTR_REPORT_GRAIN) & ~7U);
}

static inline bool ftr_version_known(unsigned int version)
{
	return version >= 1 && version <= FTR_VERSION;
}

/*
 * Whether @len bytes hold a whole header, of a known version and with a first leg. Every
 * function that is given a header relies on that. The caller has already checked that this is
 * an IPv6 packet whose first option is ours, and that its length field is right.
 */
static inline bool ftr_header_valid(const struct ftr_header *header, unsigned int len)
{
	return len >= sizeof(*header) && ftr_version_known(header->version) &&
	       ftr_has_word(header, FTR_FIRST_LEG + FTR_LEG_STEPS - 1) &&
	       ftr_header_len(header) <= len;
}

#endif
