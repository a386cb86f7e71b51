// SPDX-License-Identifier: GPL-2.0-only
/* The nodes' coordinates, and the distances between them. */
#include <math.h>

#include "base/memory.h"
#include "base/plural.h"
#include "topology/draft.h"

#define EARTH_RADIUS_KM 6371.0
#define MAX_COORDINATE 1e15
#define PAIR(first) (3U << (first))

static const char *const keys[] = {
	[COORDINATE_X] = "x graph-posX",
	[COORDINATE_Y] = "y graph-posY",
	[COORDINATE_LONGITUDE] = "longitude lon lng long graph-geoCoordinateLng",
	[COORDINATE_LATITUDE] = "latitude lat graph-geoCoordinateLat",
};

static void set_coordinate(struct draft *draft, unsigned int which, const char *text)
{
	struct number number;

	if (number_parse(text, 0, &number) && fabs(number.value) <= MAX_COORDINATE) {
		draft->node.coordinates[which] = number.value;
		draft->node.known |= 1U << which;
	} else if (*skip_blanks(text)) {
		tally_add(&draft->bad_coordinates, draft->place.line);
	}
}

/* "1,2!" as Graphviz writes it, or a list, whose items come one by one. */
static void set_position(struct draft *draft, const char *value)
{
	char *copy = xstrdup(value), *rest = copy, *word;

	while ((word = strsep(&rest, ",! ()[]")) && !(draft->node.known & 1U << COORDINATE_Y))
		set_coordinate(draft, draft->node.known & 1U << COORDINATE_X ? COORDINATE_Y :
			       COORDINATE_X, word);
	free(copy);
}

void draft_node_coordinate(struct draft *draft, const char *key, const char *value)
{
	if (is_among(key, "pos position"))
		set_position(draft, value);
	for (unsigned int which = 0; which < ARRAY_SIZE(keys); which++)
		if (is_among(key, keys[which]))
			set_coordinate(draft, which, value);
}

bool draft_place_nodes(struct draft *draft)
{
	unsigned int first = COORDINATE_X;
	bool geographic;

	for (u32 i = 0; i < draft->node_count; i++)
		if (draft->nodes[i].known >= PAIR(COORDINATE_LONGITUDE))
			first = COORDINATE_LONGITUDE;
	geographic = first == COORDINATE_LONGITUDE || draft->on_earth;
	/* Some files give plain x and y as longitude and latitude. */
	for (u32 i = 0; i < draft->node_count; i++) {
		struct draft_node *from = &draft->nodes[i];
		struct node *node = &from->node;

		if ((from->known & PAIR(first)) != PAIR(first))
			continue;
		node->placed = true;
		node->x = from->coordinates[first];
		node->y = from->coordinates[first + 1];
		if (draft->y_down && first == COORDINATE_X && !draft->on_earth)
			node->y = -node->y;
		if (geographic && (fabs(node->x) > 360 || fabs(node->y) > 90)) {
			place_warn(&draft->place, from->line,
				   "'%s' is not on the globe, so all coordinates are taken as x and y",
				   node->name);
			geographic = false;
		}
	}
	if (draft->bad_coordinates.count)
		place_warn(&draft->place, draft->bad_coordinates.line,
			   "ignored %u coordinate%s that cannot be read as a number",
			   draft->bad_coordinates.count, plural(draft->bad_coordinates.count));
	return geographic;
}

static double haversine(double degrees)
{
	return pow(sin(degrees * M_PI / 360), 2);
}

double node_distance(const struct node *a, const struct node *b, bool geographic)
{
	double h;

	if (!geographic)
		return hypot(a->x - b->x, a->y - b->y);
	h = haversine(a->y - b->y) +
	    cos(a->y * M_PI / 180) * cos(b->y * M_PI / 180) * haversine(a->x - b->x);
	return 2 * EARTH_RADIUS_KM * asin(sqrt(fmin(h, 1)));
}
