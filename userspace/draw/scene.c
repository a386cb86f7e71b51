// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "draw/scene.h"

struct curve scene_curve(const struct scene *scene, u32 link, u32 node, double offset)
{
	const u32 *end = scene->graph->links[link].end;
	bool back = end[1] == node;
	struct point a = scene->nodes[node].at, b = scene->nodes[end[!back]].at;
	double length = fmax(point_distance(a, b), 1e-6);
	double aside = offset + 2 * (back ? -1 : 1) * scene->links[link].bend;
	struct point right = { (a.y - b.y) / length, (b.x - a.x) / length };
	struct point middle = point_between(a, b, 0.5);

	return (struct curve){
		{ a.x + offset * right.x, a.y + offset * right.y },
		{ middle.x + aside * right.x, middle.y + aside * right.y },
		{ b.x + offset * right.x, b.y + offset * right.y },
	};
}

struct point curve_point(const struct curve *curve, double share)
{
	return point_between(point_between(curve->from, curve->control, share),
			     point_between(curve->control, curve->to, share), share);
}

void scene_stroke(struct scene *scene, const char *class, const struct curve *curve)
{
	fprintf(scene->page.body, "<path class=\"%s\" d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\"/>\n",
		class, curve->from.x, curve->from.y, curve->control.x, curve->control.y,
		curve->to.x, curve->to.y);
	page_include(&scene->page, box_around(curve_point(curve, 0.5), 1, 1));
}

void scene_reserve(struct scene *scene, struct box box)
{
	*array_push(scene->obstacles, scene->obstacle_count) = box;
	page_include(&scene->page, box);
}
