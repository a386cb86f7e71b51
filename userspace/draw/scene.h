/* SPDX-License-Identifier: GPL-2.0-only */
/* A scene is the state shared by the functions that paint the layers of a picture. */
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
	int colour;		/* This is the colour of its home tree, or -1. */
};

struct scene_link {
	/* The middle of the link is this far to the right, as seen from end 0. */
	double bend;
	double width;		/* This is the total width of the lines painted along it. */
	/* These count the lanes in use on the right, as seen from each end. */
	u8 lanes[2];
};

struct scene {
	const struct subject *subject;
	const struct graph *graph;
	struct page page;
	struct scene_node *nodes;
	struct scene_link *links;
	bool distorted;
	/* The network is small enough to compare each link with each node. */
	bool detailed;
	double radius;		/* Nodes are circles of this radius. */
	struct box *obstacles;	/* No name may cover these boxes. */
	u32 obstacle_count;
};

/* Links are drawn as quadratic Bézier curves. */
struct curve {
	struct point from, control, to;
};

/* Returns the curve that follows @link from its end @node, @offset pixels to the right. */
struct curve scene_curve(const struct scene *scene, u32 link, u32 node, double offset);
struct point curve_point(const struct curve *curve, double share);
void scene_stroke(struct scene *scene, const char *class, const struct curve *curve);

/* Keeps names out of @box, and grows the page to include it. */
void scene_reserve(struct scene *scene, struct box box);

/* Returns true if @walk goes over @link. A NULL @walk uses no link. */
bool walk_uses(const struct walk *walk, u32 link);

void bend_links(struct scene *scene);

/* Each of these paints one layer of the picture. */
void paint_forest(struct scene *scene);
void paint_settled_route(struct scene *scene);
void paint_loads(struct scene *scene);
void paint_first_walk(struct scene *scene);
void paint_turns(struct scene *scene);
void paint_names(struct scene *scene);

#endif
