// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <setjmp.h>
#include <stdio.h>

#include "base/memory.h"
#include "topology/dot_parse.h"
#include "topology/draft.h"

#define COMPLAINT_BYTES 256
#define LOOK_BACK 256

/* cgraph's parser is global, and its hooks carry no context of ours. */
static struct {
	struct dot_graph *graph;
	struct place *place;
	Agraph_t *root;		/* the graph that is being built */
	const char *text;
	const char *chunk;	/* the last that was handed over */
	const char *at;
	u32 line;		/* of that chunk */
	u32 mentions[2];	/* the lines on which the last two nodes were named */
	size_t edge_budget;
	char complaint[COMPLAINT_BYTES];
	u32 complaint_line;
	char *failure;		/* the message of our own first failure, or NULL */
	u32 failure_line;
	jmp_buf escape;
} parse;

/* cgraph cannot be told to stop. After a failure it is given no more text, and soon returns. */
static void stop_if(int status)
{
	if (status && !parse.failure) {
		parse.failure = xstrdup(error_message());
		parse.failure_line = parse.line;
	}
}

/* Every node or edge gets a slot for every attribute. */
static int check_attributes(int kind)
{
	unsigned int count = 0;

	for (Agsym_t *symbol = NULL; (symbol = agnxtattr(parse.root, kind, symbol));)
		if (++count > READ_MAX_COLUMNS)
			return fail(STATUS_INPUT, "there are more attributes than the limit of %u",
				    READ_MAX_COLUMNS);
	return 0;
}

/* The parser is given one line at a time, so that the hooks know where the parser is. */
static int hand_over(void *channel, char *buffer, int size)
{
	const char *newline;
	size_t len = 0;

	while (len < (size_t)size && parse.at[len] && (!len || parse.at[len - 1] != '\n'))
		len++;
	if (parse.root)
		stop_if(check_attributes(AGNODE) ?: check_attributes(AGEDGE));
	if (parse.failure)
		return 0;
	newline = parse.at > parse.text ? parse.at - 1 : "\n";
	parse.line += len && *newline == '\n';
	memcpy(buffer, parse.at, len);
	parse.chunk = len ? parse.at : parse.chunk;
	parse.at += len;
	return (int)len;
}

static long on_name(void *state, int kind, char *name, IDTYPE *id, int create)
{
	if (kind == AGNODE && !create) {
		parse.mentions[0] = parse.mentions[1];
		parse.mentions[1] = parse.line;
	}
	return AgIdDisc.map(state, kind, name, id, create);
}

/* To Graphviz, leaf-1 without quotes is two nodes: leaf and -1. */
static int check_split_name(const char *name)
{
	const char *from = parse.chunk - min_t(size_t, parse.chunk - parse.text, LOOK_BACK);

	if (!*name || !strchr("-.", *name) || !isdigit((u8)name[1]))
		return 0;
	for (; (from = memmem(from, parse.at - from, name, strlen(name))); from++) {
		const char *start = from;

		while (start > parse.text && (isalnum((u8)start[-1]) || start[-1] == '_'))
			start--;
		if (start == from || (start > parse.text && start[-1] == '"'))
			continue;
		parse.line -= count_newlines(from, parse.chunk);
		return fail(STATUS_INPUT, "DOT splits %.*s%s in two; put it in quotes",
			    (int)min_t(size_t, from - start, 80), start, name);
	}
	return 0;
}

static void on_object(void *state, int kind, void *object)
{
	struct dot_graph *graph = parse.graph;
	unsigned int depth = 0;

	if (kind == AGRAPH) {
		if (graph->root)
			stop_if(fail(STATUS_INPUT, SECOND_GRAPH));
		parse.root = agroot(object);
		for (Agraph_t *outer = object; outer; outer = agparent(outer))
			depth++;
		stop_if(check_nesting(depth));
	} else if (kind == AGNODE) {
		stop_if(check_split_name(agnameof(object)));
		*array_push(graph->nodes, graph->node_count) =
			(struct dot_part){ object, parse.line };
	} else {
		/* One statement may stand for billions of edges, so this cannot wait. */
		if (!parse.edge_budget--) {
			stop_if(fail(STATUS_INPUT,
				     "subgraphs expand this file past the limit of %u edges",
				     READ_MAX_EXPANSION));
			longjmp(parse.escape, 1);
		}
		/* The parser may have read past the head's line, so the tail's is used. */
		*array_push(graph->edges, graph->edge_count) =
			(struct dot_part){ object, parse.mentions[0] };
	}
}

/* cgraph sends a message in pieces. Its warnings mean a misreading, so they count as errors. */
static int on_complaint(char *piece)
{
	size_t len = strlen(parse.complaint);

	if (!len)
		parse.complaint_line = parse.line;
	if (strcmp(piece, "Error") && strcmp(piece, "Warning") && strcmp(piece, ": "))
		snprintf(parse.complaint + len, sizeof(parse.complaint) - len, "%s", piece);
	/* The parser is about to free the graph. */
	parse.root = NULL;
	return 0;
}

static int read_graphs(void)
{
	static Agiodisc_t io = { .afread = hand_over };
	static Agiddisc_t ids;
	static Agdisc_t hooks = { .id = &ids, .io = &io };
	bool at_end;

	ids = AgIdDisc;
	ids.map = on_name;
	ids.idregister = on_object;
	agseterrf(on_complaint);
	agreadline(1);
	parse.graph->root = agread(NULL, &hooks);
	/* Nothing may follow the graph. Reading to the end also empties the lexer's buffer. */
	for (Agraph_t *more = parse.graph->root; more && (more = agread(NULL, &hooks));) {
		parse.root = NULL;
		agclose(more);
	}
	parse.place->line = parse.complaint_line;
	at_end = !strstr(parse.complaint, "near") && !strstr(parse.complaint, "splits");
	if (parse.complaint[0])
		return fail(STATUS_INPUT, "malformed DOT: %.*s%s",
			    (int)strcspn(parse.complaint, "\n"), parse.complaint,
			    at_end ? "; is the file cut short?" : "");
	return parse.graph->root ? 0 : fail(STATUS_INPUT, "the file holds no DOT graph");
}

int dot_parse(const char *text, struct dot_graph *graph, struct place *place)
{
	*graph = (struct dot_graph){};
	parse = (typeof(parse)){
		.graph = graph, .place = place, .text = text, .chunk = text, .at = text,
		.edge_budget = READ_MAX_EXPANSION + strlen(text),
	};
	if (!setjmp(parse.escape)) {
		int status = read_graphs();

		if (!parse.failure)
			return status;
	}
	place->line = parse.failure_line;
	error_set("%s", parse.failure);
	free(parse.failure);
	return STATUS_INPUT;
}

void dot_graph_free(struct dot_graph *graph)
{
	if (graph->root)
		agclose(graph->root);
	free(graph->nodes);
	free(graph->edges);
}
