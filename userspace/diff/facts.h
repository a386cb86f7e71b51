/* SPDX-License-Identifier: GPL-2.0-only */
/* A compiled network as a sorted list of facts, which do not depend on how it is numbered. */
#ifndef DIFF_FACTS_H
#define DIFF_FACTS_H

#include "netfile/net.h"

enum fact_kind {
	FACT_NODE,
	FACT_ADDRESS6,
	FACT_ADDRESS4,
	FACT_UNDERLAY,
	FACT_PUBLIC_KEY,
	FACT_LINK,
	FACT_TUNNEL,
	FACT_INTERFACE,
	FACT_PREFIX,
	FACT_SETTING,
	FACT_BRIDGE,
	FACT_CUT_NODE,
};

/* Several facts can have one subject: parallel links, or the owners of a prefix. */
struct fact {
	enum fact_kind kind;
	char *subject[2];	/* the second is empty unless the fact concerns a link */
	char *value;		/* empty if there is none */
	bool numeric;
};

struct facts {
	struct fact *list;	/* by kind, then subject, then value */
	size_t count;
};

/* Call facts_free() in any case. */
int facts_gather(struct net *net, struct facts *facts);
void facts_free(struct facts *facts);

/* Orders two facts by their kinds and subjects alone. */
int fact_compare_subjects(const struct fact *a, const struct fact *b);

#endif
