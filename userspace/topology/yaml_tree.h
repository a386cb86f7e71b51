/* SPDX-License-Identifier: GPL-2.0-only */
/* A YAML document through libyaml, with merge keys, and with bounds on nesting and aliases. */
#ifndef TOPOLOGY_YAML_TREE_H
#define TOPOLOGY_YAML_TREE_H

#include <yaml.h>

#include "topology/text.h"

struct yaml_tree {
	yaml_document_t document;
	struct place *place;
	size_t budget;		/* what may still be visited: an alias can be followed many times */
};

typedef int yaml_visit_fn(void *context, const char *key, yaml_node_t *value);

/* Free @tree only if this succeeds. */
int yaml_tree_load(struct yaml_tree *tree, const char *text, struct place *place);
void yaml_tree_free(struct yaml_tree *tree);

/* Visits a mapping's pairs, and those that << merges in, and moves the place to each. */
int yaml_each_pair(struct yaml_tree *tree, yaml_node_t *mapping, yaml_visit_fn *visit,
		   void *context);

/* The same for a sequence's items, each under @key. */
int yaml_each_item(struct yaml_tree *tree, const char *key, yaml_node_t *sequence,
		   yaml_visit_fn *visit, void *context);

/* *@value is NULL if @mapping lacks @key. */
int yaml_member(struct yaml_tree *tree, yaml_node_t *mapping, const char *key, yaml_node_t **value);

/* Moves the place to @node, and counts it against the budget. */
int yaml_visit(struct yaml_tree *tree, const yaml_node_t *node);

/* Whether a line of @text is @key with a mapping or a list as its value. Parses nothing. */
bool yaml_has_key(const char *text, const char *key);

static inline bool yaml_is_mapping(const yaml_node_t *node)
{
	return node && node->type == YAML_MAPPING_NODE;
}

/* NULL for anything but a scalar. */
const char *yaml_text(const yaml_node_t *node);
bool yaml_is_null(const yaml_node_t *node);

#endif
