/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a file says, before it is a graph. Each format's reader hands in nodes
 * and links with their attributes; the rules for names, weights, arcs and
 * addresses are applied here, so they are the same for all.
 *
 * A function that fails leaves @place at the line that the message is about.
 */
#ifndef TOPOLOGY_DRAFT_H
#define TOPOLOGY_DRAFT_H

#include <stdio.h>

#include "base/error.h"
#include "graph/graph.h"
#include "graph/lookup.h"
#include "graph/units.h"
#include "topology/bounds.h"
#include "topology/number.h"
#include "topology/text.h"

#define SECOND_GRAPH	"a second graph begins here; a file holds one"
#define NO_NODES	"the file holds no nodes or links"
#define CONTROL_IN_NAME "a name holds a control character"

enum coordinate { COORDINATE_X, COORDINATE_Y, COORDINATE_LONGITUDE, COORDINATE_LATITUDE };

struct draft_node {
	struct node node;	/* its name is the label, if any, until draft_name_nodes() */
	double coordinates[4];
	u32 line;
	u8 known;		/* a bit for each enum coordinate */
	bool labelled;		/* named by `label`, which beats `name` */
	bool declared;		/* not just the end of a link */
	bool segment;		/* a bridge or a LAN, which draft_expand_segments() removes */
};

struct draft_link {
	struct link link;	/* its weight is set last, from @length */
	u32 line;
	u8 spelling;		/* of the length */
	bool arc;		/* pairs off with an arc the other way */
	bool paired;		/* has been merged into that other arc */
	double length;		/* 0 if none is given */
};

/* Something that is reported once, however often it occurs. */
struct tally {
	u32 count;
	u32 line;		/* of the first */
};

/* Where the links' delays, rates or losses come from. */
struct quantity_source {
	const char *asked;	/* the attribute that the user named, or NULL for the usual ones */
	const char *unit;	/* of a bare number, if the format defines one */
	char *key;		/* the attribute that was found, or NULL */
	bool assumed;		/* a bare number was given the documented unit */
	struct tally bad;	/* values that were ignored */
	char *complaint;	/* about the first of them */
};

struct draft {
	struct place place;

	/* From the user. */
	const char *weight;	/* the attribute, or NULL for the usual ones */
	char decimal;		/* the decimal mark, or 0 */
	char separator;		/* of a table's fields, or 0 */
	char *columns[4];	/* from --columns: the two ends, then their interfaces */
	const char *ends;	/* "names", "interfaces" or NULL */
	u64 reference_rate;	/* weights are this over each link's rate, if it is not 0 */
	bool skip_lines_given;
	u64 skip_lines;
	bool on_earth;		/* x and y are longitude and latitude */
	bool delay_from_map;
	struct quantity_source quantities[QUANTITIES];

	/* From the reader. */
	const char *format;
	struct buffer notes;	/* for draft_report() */
	bool directed;		/* every link is an arc */
	bool declares_nodes;	/* a link to an undeclared node is an error */
	bool y_down;

	struct lookup ids;
	struct draft_node *nodes;	/* numbered as @ids */
	struct draft_link *links;
	u32 node_count;
	u32 link_count;

	/* The node and the link whose attributes are being read. */
	struct draft_node node;
	struct draft_link link;
	char *weight_text;
	u32 weight_line;
	unsigned int weight_rank;

	struct lookup weight_keys;	/* the attributes that gave weights */
	struct lookup attributes;	/* of links, for the message about a wrong --weight */
	struct lookup given;		/* addresses and prefixes */
	struct tally spellings[SPELLINGS];
	struct tally loops;
	struct tally bad_coordinates;
};

static inline void tally_add(struct tally *tally, u32 line)
{
	if (!tally->count++)
		tally->line = line;
}

/* A rate of 0 means no limit. */
static inline u64 lower_rate(u64 a, u64 b)
{
	return min_t(u64, a ?: b, b ?: a);
}

typedef int give_fn(struct draft *draft, const char *key, const char *value);

/* A reader gives the attributes first, and then adds the node or link that has them. */
int draft_node_attribute(struct draft *draft, const char *key, const char *value);
int draft_link_attribute(struct draft *draft, const char *key, const char *value);
int draft_add_node(struct draft *draft, const char *id);
int draft_add_link(struct draft *draft, const char *from, const char *to);

/* Forgets the attributes of a link that is not to be added. */
void draft_drop_link(struct draft *draft);

/* Adds a node or a segment if it is new. If nodes must be declared, this line is then blamed. */
int draft_mention_node(struct draft *draft, const char *id);
int draft_mention_segment(struct draft *draft, const char *id);

/* For formats in which these go by position, not by an attribute's name. */
void draft_link_weight(struct draft *draft, const char *value);
int draft_link_interface(struct draft *draft, int side, const char *name);

/* Takes @value as the link's delay, rate or loss, if @key names one. */
int draft_link_quantities(struct draft *draft, const char *key, const char *value);

/* Whether @key is a weight, as --weight has it: 0 if not, else the higher the better. */
unsigned int draft_weight_rank(const struct draft *draft, const char *key);

/* Refuses a @depth, counted from 1, that is over the limit. */
int check_nesting(unsigned int depth);

/* Moves the nodes and links into @graph, which is not yet indexed. */
int draft_finish(struct draft *draft, struct graph *graph);
void draft_free(struct draft *draft);

/* Adds to the line that draft_report() prints, after the format and the counts. */
__printf(2, 3) void draft_note(struct draft *draft, const char *format, ...);
void draft_report(const struct draft *draft, const struct graph *graph, FILE *out);

/* The steps of draft_finish(), in order. */
int draft_name_nodes(struct draft *draft);
int draft_expand_segments(struct draft *draft);
bool draft_place_nodes(struct draft *draft);	/* says whether they are geographic */
int draft_weigh_links(struct draft *draft, bool geographic);
int draft_check_quantities(struct draft *draft, bool geographic);
void draft_pair_arcs(struct draft *draft);

/* *@name is @text, normalized, or NULL if nothing is left of it. */
int name_clean(const char *text, char **name);

void draft_node_coordinate(struct draft *draft, const char *key, const char *value);
int draft_parse_weight(struct draft *draft);

/* In kilometres if @geographic. */
double node_distance(const struct node *a, const struct node *b, bool geographic);

#endif
