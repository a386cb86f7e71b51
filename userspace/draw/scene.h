/* SPDX-License-Identifier: GPL-2.0-only */
/* What the painters of a picture's layers share. */
#ifndef DRAW_SCENE_H
#define DRAW_SCENE_H

#include "draw/page.h"
#include "draw/subject.h"

#define SAMPLE_LINE(class) "<path class=\"" class "\" d=\"M2 0H26\"/>"

/* Nodes of a higher rank get their names first. */
enum rank { RANK_PLAIN, RANK_INVOLVED, RANK_END };

struct scene_node {
	struct point at;
	enum rank rank;
	int colour;		/* of its home tree, or -1 */
};

struct scene_link {
	double bend;		/* how far its middle is to the right, seen from its first end */
	double width;		/* of all that is painted along it */
	u8 lanes[2];		/* taken on the right, as seen from each end */
};

struct scene {
	const struct subject *subject;
	const struct graph *graph;
	struct page page;
	struct scene_node *nodes;
	struct scene_link *links;
	bool distorted;
	bool detailed;		/* small enough to hold each link against each node */
	double radius;		/* of a node */
	struct box *obstacles;	/* that no name may cover */
	u32 obstacle_count;
};

/* A quadratic Bézier curve. */
struct curve {
	struct point from, control, to;
};

/* Along @link, away from its end @node, and @offset pixels to the right of it. */
struct curve scene_curve(const struct scene *scene, u32 link, u32 node, double offset);
struct point curve_point(const struct curve *curve, double share);
void scene_stroke(struct scene *scene, const char *class, const struct curve *curve);
void scene_obstruct(struct scene *scene, struct box box);

/* @walk may be NULL. */
bool walk_uses(const struct walk *walk, u32 link);

void bend_links(struct scene *scene);

/* The layers. */
void paint_forest(struct scene *scene);
void paint_settled_route(struct scene *scene);
void paint_first_walk(struct scene *scene);
void paint_turns(struct scene *scene);
void paint_names(struct scene *scene);

#endif
