/* SPDX-License-Identifier: GPL-2.0-only */
/* From a chain of legs to the header that carries it. */
#ifndef FTR_CORE_ROUTE_H
#define FTR_CORE_ROUTE_H

#include "decode.h"
#include "header.h"

/*
 * The header's length, given that the tree's light steps have @siblings sibling
 * ports; 0 if it is over @limit or a label is damaged.
 */
unsigned int ftr_route_len(const struct ftr_chain *chain, unsigned int siblings,
			   unsigned int limit);

/*
 * Fills the @len bytes at @header with a data packet's header, ready for its
 * first leg. The addresses, generation, tree, budget and serial are left zero.
 */
void ftr_route_write(struct ftr_header *header, unsigned int len, const struct ftr_chain *chain,
		     unsigned int siblings);

#endif
