// SPDX-License-Identifier: GPL-2.0-only
/* This file paints the first packet's walk, its repair and turns, and the settled routes. */
#include "base/memory.h"
#include "base/plural.h"
#include "draw/scene.h"

/*
 * A walk is drawn to the right of each link. Each further pass in the same direction moves one lane
 * outward.
 */
#define FIRST_LANE	4.0
#define SETTLED_ROOM	4.0	/* Lanes move out this much further beside the settled route. */
#define LANE		4.5
#define LANES		3
#define BADGE		8.0	/* This is the radius of the badge that marks a turn. */
#define BADGE_NUMBERS	3
#define FULL_LOAD	16.0	/* This is the width of a link that carries all flows. */

#define ARROW "d=\"M5 0L-4 4.5V-4.5Z\""
#define SAMPLE_ARROW "<path class=\"arrow\" transform=\"translate(14)\" " ARROW "/>"

static char *describe(const struct scene *scene, const char *what, const struct walk *walk)
{
	if (walk->outcome != OUTCOME_DELIVERED)
		return xasprintf("%s: not delivered, %s", what, outcome_text(walk->outcome));
	return xasprintf("%s: %u hop%s, length %.12g", what, walk->hop_count - 1,
			 plural(walk->hop_count - 1),
			 graph_length(scene->graph->exponent, walk->length));
}

static void paint_arrow(struct scene *scene, const struct curve *curve, double share)
{
	struct point at = curve_point(curve, share), ahead = curve_point(curve, share + 0.01);

	fprintf(scene->page.body,
		"<path class=\"arrow\" transform=\"translate(%.1f %.1f) rotate(%.0f)\" " ARROW "/>\n",
		at.x, at.y, atan2(ahead.y - at.y, ahead.x - at.x) * 180 / M_PI);
}

void paint_settled_route(struct scene *scene)
{
	const struct walk *walk = scene->subject->settled;

	if (walk->outcome != OUTCOME_DELIVERED) {
		if (!scene->subject->first)
			page_add_legend(&scene->page, NULL, describe(scene, "later packets", walk));
		return;
	}
	/* Use a single path, because translucent segments would be darker where they overlap. */
	fprintf(scene->page.body, "<path class=\"settled\" d=\"M%.1f %.1f",
		scene->nodes[walk->hops[0].node].at.x, scene->nodes[walk->hops[0].node].at.y);
	for (const struct hop *hop = walk->hops + 1; hop < walk->hops + walk->hop_count; hop++) {
		struct curve curve = scene_curve(scene, hop->link, hop[-1].node, 0);

		fprintf(scene->page.body, "Q%.1f %.1f %.1f %.1f", curve.control.x, curve.control.y,
			curve.to.x, curve.to.y);
		scene->links[hop->link].width = 2 * SETTLED_ROOM;
		scene->nodes[hop->node].rank = RANK_INVOLVED;
	}
	fputs("\"/>\n", scene->page.body);
	page_add_legend(&scene->page, SAMPLE_LINE("settled"), describe(scene, "later packets",
			walk));
}

void paint_loads(struct scene *scene)
{
	const struct subject *subject = scene->subject;
	u32 flows = subject->question->flow_count;

	for (u32 link = 0; link < scene->graph->link_count; link++) {
		const u32 *end = scene->graph->links[link].end;
		double share = (double)subject->loads[link] / flows;
		struct curve curve;

		if (!subject->loads[link])
			continue;
		curve = scene_curve(scene, link, end[0], 0);
		scene->links[link].width = 2 + (FULL_LOAD - 2) * fmin(share, 1);
		fprintf(scene->page.body,
			"<path class=\"settled\" style=\"stroke-width:%.1f\" d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\"><title>%.1f%%</title></path>\n",
			scene->links[link].width, curve.from.x, curve.from.y, curve.control.x,
			curve.control.y, curve.to.x, curve.to.y, 100 * share);
		scene->nodes[end[0]].rank = RANK_INVOLVED;
		scene->nodes[end[1]].rank = RANK_INVOLVED;
	}
	if (subject->delivered_flows)
		page_add_legend(&scene->page, SAMPLE_LINE("settled"),
				xasprintf("%u flow%s; the more, the wider", flows, plural(flows)));
	if (subject->delivered_flows < flows)
		page_add_legend(&scene->page, NULL,
				xasprintf("%u not delivered", flows - subject->delivered_flows));
}

bool walk_uses(const struct walk *walk, u32 link)
{
	for (u32 i = 1; walk && i < walk->hop_count; i++)
		if (walk->hops[i].link == link)
			return true;
	return false;
}

static bool is_settled(const struct walk *settled, u32 link)
{
	return walk_uses(settled, link) && settled->outcome == OUTCOME_DELIVERED;
}

static void paint_hop(struct scene *scene, const struct hop *hop, bool back)
{
	struct scene_link *link = &scene->links[hop->link];
	u8 *lanes = &link->lanes[scene->graph->links[hop->link].end[0] == hop->node];
	double offset = FIRST_LANE + LANE * *lanes +
			(is_settled(scene->subject->settled, hop->link) ? SETTLED_ROOM : 0);
	struct curve curve = scene_curve(scene, hop->link, hop[-1].node, offset);
	double length = point_distance(curve.from, curve.to), inset = fmin(8 / length, 0.2);

	if (*lanes == LANES)
		return;
	paint_arrow(scene, &curve, 0.6 - *lanes * fmin(22 / length, 0.18));
	curve = (struct curve){ curve_point(&curve, inset), curve.control,
				curve_point(&curve, 1 - inset) };
	scene_stroke(scene, back ? "back" : "walk", &curve);
	link->width = fmax(link->width, 2 * offset + 4);
	scene->nodes[hop->node].rank = RANK_INVOLVED;
	++*lanes;
}

void paint_first_walk(struct scene *scene)
{
	const struct walk *walk = scene->subject->first;
	bool some_back = false;

	for (u32 i = 0; i < walk->attempt_count; i++) {
		const struct attempt *attempt = &walk->attempts[i];
		u32 last = i + 1 < walk->attempt_count ? attempt[1].first_hop : walk->hop_count - 1;

		for (u32 hop = attempt->first_hop + 1; hop <= last; hop++) {
			bool back = attempt->blocked_link != NO_LINK ? hop > attempt->blocked_hop :
				    attempt->dead_link != NO_LINK && hop > attempt->turn_hop;

			paint_hop(scene, &walk->hops[hop], back);
			some_back |= back;
		}
	}
	page_add_legend(&scene->page, SAMPLE_LINE("walk") SAMPLE_ARROW,
			describe(scene, "first packet", walk));
	if (some_back)
		page_add_legend(&scene->page, SAMPLE_LINE("back"), xstrdup("its way back"));
}

static bool same_site(const struct walk *walk, const struct attempt *a, const struct attempt *b)
{
	return a->dead_link == b->dead_link &&
	       walk->hops[a->turn_hop].node == walk->hops[b->turn_hop].node;
}

/*
 * Writes to @text the numbers of all turns at the same node and link as @turn. Returns false if
 * @turn is not the first of them, so that each badge is painted once.
 */
static bool number_turns(const struct walk *walk, const struct attempt *turn, char *text,
			 size_t size)
{
	unsigned int number = 0, listed = 0;

	*text = '\0';
	for (const struct attempt *at = walk->attempts; at < walk->attempts + walk->attempt_count;
	     at++) {
		number += at->dead_link != NO_LINK;
		if (at->dead_link == NO_LINK || !same_site(walk, at, turn))
			continue;
		if (at < turn)
			return false;
		if (listed < BADGE_NUMBERS)
			snprintf(text + strlen(text), size - strlen(text), "%s%u",
				 listed ? "," : "", number);
		else if (listed == BADGE_NUMBERS)
			snprintf(text + strlen(text), size - strlen(text), "\u2026");
		listed++;
	}
	return true;
}

/*
 * The badge goes on the dead link, next to the node that turned the packet. If the link is too
 * short, the badge goes beside it.
 */
static void paint_badge(struct scene *scene, u32 link, u32 node, const char *kind, const char *text)
{
	double half = fmax(BADGE, text_width(text) / 2 + 3), away = half + 13;
	struct curve curve = scene_curve(scene, link, node, 0);
	double length = fmax(point_distance(curve.from, curve.to), 1);
	struct point at;

	if (length < 2 * (away + half + 8))
		curve = scene_curve(scene, link, node, half + 8);
	at = curve_point(&curve, fmin(away / length, 0.35));
	fprintf(scene->page.body,
		"<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%g\" rx=\"%g\"/><text class=\"count\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
		kind, at.x - half, at.y - BADGE, 2 * half, 2 * BADGE, BADGE, at.x, at.y + 4, text);
	scene_reserve(scene, box_around(at, half, BADGE));
}

/* Only a packet's first attempt can be repaired. If that fails, the turn gets the badge. */
static void paint_repair(struct scene *scene)
{
	const struct walk *walk = scene->subject->first;
	const struct attempt *first = walk->attempts;

	if (!walk->attempt_count || first->repaired_link == NO_LINK || first->dead_link != NO_LINK)
		return;
	paint_badge(scene, first->repaired_link, walk->hops[first->repair_hop].node, "repair", "R");
	page_add_legend(&scene->page,
			"<circle class=\"repair\" cx=\"20\" r=\"8\"/><text class=\"count\" x=\"20\" y=\"4\">R</text>",
			xstrdup("where it was repaired"));
}

void paint_turns(struct scene *scene)
{
	const struct walk *walk = scene->subject->first;
	bool some = false;
	char text[48];

	paint_repair(scene);
	for (u32 i = 0; i < walk->attempt_count; i++) {
		const struct attempt *turn = &walk->attempts[i];

		if (turn->dead_link != NO_LINK && number_turns(walk, turn, text, sizeof(text))) {
			paint_badge(scene, turn->dead_link, walk->hops[turn->turn_hop].node, "turn",
				    text);
			some = true;
		}
	}
	if (some)
		page_add_legend(&scene->page,
				"<circle class=\"turn\" cx=\"20\" r=\"8\"/><text class=\"count\" x=\"20\" y=\"4\">1</text>",
				xstrdup("its turns, in order"));
}
