/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending and reading hellos. docs/hellos.md describes them. */
#ifndef FTR_HELLO_H
#define FTR_HELLO_H

#include "instance.h"

#define FTR_SEARCH_TICKS	10	/* between hellos to all, where no neighbour is missing */

#define FTR_HELLO_ADDRESSED	0x01	/* to one neighbour, whom the claims concern */
#define FTR_HELLO_HEARD		0x02
#define FTR_HELLO_HELD		0x04
#define FTR_HELLO_GOODBYE	0x08

#define FTR_CLAIM_LOADED	0x01
#define FTR_CLAIM_FIRM		0x02	/* the sender has pinned a port to this neighbour */

struct ftr_interface;
struct ftr_neighbor;

/* That a generation is loaded, and which of its parallel links this one is. */
struct ftr_claim {
	u64 fingerprint;
	u32 ordinal;		/* or FTR_NO_PORT */
	u32 flags;
};

/* What one end says of a link. It has no padding, so it can be compared as bytes. */
struct ftr_greeting {
	struct ftr_claim claims[FTR_GENERATIONS];
	u32 flags;
	u32 mtu;
};

/* A hello that has arrived. */
struct ftr_heard {
	const u8 *mac;
	u64 key;
	u32 ifindex;
	u32 session;
	u32 sequence;
	unsigned int patience_ms;
	bool goodbye;
	bool addressed;		/* to this interface as it is now; only then is @greeting of use */
	struct ftr_greeting greeting;
};

extern const u8 ftr_hello_group[ETH_ALEN];

/* These queue a hello, which ftr_ports_unlock() sends. */
void ftr_hello_all(struct ftr_interface *interface);
void ftr_hello_goodbye(struct ftr_interface *interface);
void ftr_hello_neighbor(struct ftr_neighbor *neighbor);

/* Greets it if there is news for it. */
void ftr_hello_news(struct ftr_neighbor *neighbor);

/* Consumes a linear packet whose kind is FTR_HELLO. */
void ftr_hello_receive(struct ftr_interface *interface, struct sk_buff *skb);

#endif
