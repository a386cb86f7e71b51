// SPDX-License-Identifier: GPL-2.0-only
/* Graphviz DOT, with ports as interfaces: "a":"eth1" -- "b":"eth2". */
#include <ctype.h>

#include "base/memory.h"
#include "topology/dot_parse.h"
#include "topology/entities.h"
#include "topology/formats.h"

#define COMPASS_POINTS "n ne e se s sw w nw c _"

/* Replaces Graphviz's escapes: \N is the node's name, and \n, \l and \r end a line. */
static char *label_text(const char *label, const char *name)
{
	struct buffer text = {};

	for (const char *mark; *label; label = mark + 1 + !!mark[1]) {
		mark = strchrnul(label, '\\');
		put_unescaped(&text, label, mark);
		if (!*mark)
			break;
		if (mark[1] == 'N' && text.len <= FTR_MAX_NAME)
			put_bytes(&text, name, strlen(name));
		else if (mark[1])
			put_u8(&text, strchr("nlr", mark[1]) ? '\n' : mark[1]);
	}
	put_u8(&text, 0);
	return (char *)text.data;
}

/* An HTML label or a record's label describes a drawing, so it is not used as a name. */
static int give_label(struct draft *draft, Agnode_t *node, char *label)
{
	char *text;
	int status;

	if (aghtmlstr(label) || (is_among(agget(node, "shape") ?: "", "record Mrecord") &&
				 strpbrk(label, "|<{")))
		return 0;
	text = label_text(label, agnameof(node));
	status = draft_node_attribute(draft, "label", text);
	free(text);
	return status;
}

static int read_node(struct draft *draft, Agraph_t *root, Agnode_t *node)
{
	for (Agsym_t *symbol = NULL; (symbol = agnxtattr(root, AGNODE, symbol));) {
		char *value = agxget(node, symbol);

		if (strcmp(symbol->name, "label") ?
			    draft_node_attribute(draft, symbol->name, value) :
			    give_label(draft, node, value))
			return STATUS_INPUT;
	}
	return draft_add_node(draft, agnameof(node));
}

/* A compass point only says where on the shape the line ends. */
static int give_port(struct draft *draft, int side, const char *port)
{
	const char *colon = strrchr(port, ':');
	char *name;
	int status;

	if (!*port || is_among(port, COMPASS_POINTS))
		return 0;
	name = colon && is_among(colon + 1, COMPASS_POINTS) ? xstrndup(port, colon - port) :
							       xstrdup(port);
	status = draft_link_interface(draft, side, name);
	free(name);
	return status;
}

static int read_edge(struct draft *draft, Agraph_t *root, Agedge_t *edge)
{
	for (Agsym_t *symbol = NULL; (symbol = agnxtattr(root, AGEDGE, symbol));) {
		const char *key = symbol->name, *value = agxget(edge, symbol);

		/* To Graphviz, a weight of 0 only says that the edge is not to shape the layout. */
		if (!strcmp(key, "weight") && !draft->weight && is_among(value, "0 0.0"))
			continue;
		if (is_among(key, "tailport headport") ? give_port(draft, *key == 'h', value) :
							 draft_link_attribute(draft, key, value))
			return STATUS_INPUT;
	}
	return draft_add_link(draft, agnameof(agtail(edge)), agnameof(aghead(edge)));
}

static int read_dot(struct draft *draft, const char *text)
{
	struct dot_graph graph;
	int status = dot_parse(text, &graph, &draft->place);

	draft->directed = !status && agisdirected(graph.root);
	for (u32 i = 0; !status && i < graph.node_count; i++) {
		draft->place.line = graph.nodes[i].line;
		status = read_node(draft, graph.root, graph.nodes[i].object);
	}
	for (u32 i = 0; !status && i < graph.edge_count; i++) {
		draft->place.line = graph.edges[i].line;
		status = read_edge(draft, graph.root, graph.edges[i].object);
	}
	dot_graph_free(&graph);
	return status;
}

/* Past @word and the comments after it, or NULL if @text begins otherwise. */
static const char *after_word(const char *text, const char *word)
{
	size_t len = strlen(word);

	return strncasecmp(text, word, len) || isalnum((u8)text[len]) ? NULL :
									 skip_comments(text + len);
}

static bool is_dot(const char *text)
{
	text = skip_comments(text);
	text = after_word(text, "strict") ?: text;
	text = after_word(text, "graph") ?: after_word(text, "digraph");
	if (text && *text == '"')
		text = strchr(text + 1, '"');
	if (!text)
		return false;
	text = skip_comments(text + strcspn(text, " \t\n{"));
	/* NetworkX's line for a link from a node called graph also has a brace here. */
	return *text == '{' && text[1] != '\'' && (text[1] != '}' || !*skip_comments(text + 2));
}

const struct format dot_format = { "dot", "dot gv graphviz", is_dot, read_dot };
