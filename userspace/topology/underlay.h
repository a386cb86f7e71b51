/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's underlay address and public key, from a topology or an addresses file. */
#ifndef TOPOLOGY_UNDERLAY_H
#define TOPOLOGY_UNDERLAY_H

#include "graph/graph.h"

/*
 * Returns "underlay", "public-key" or "private-key" if the first @len bytes of @word are a
 * spelling of that, such as "Public Key" or "underlay_ip". Otherwise returns NULL.
 */
const char *underlay_term(const char *word, size_t len);

/* @term is from underlay_term(). A private key is refused. An empty @value gives nothing. */
int give_underlay(struct node *node, const char *term, const char *value);

/* Ignores other attributes, and values that are meant for other programs, as "ospf" or an SSH key. */
int give_underlay_attribute(struct node *node, const char *key, const char *value);

#endif
