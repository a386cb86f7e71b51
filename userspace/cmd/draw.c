// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/output.h"
#include "draw/draw.h"

enum show { SHOW_BOTH, SHOW_FIRST, SHOW_SETTLED };

static const char *const shows[] = { "both", "first", "settled", NULL };

static const struct flag flags[] = {
	{ .name = "--output", .alias = "-o", .values = "FILE.svg",
	  .help = "write the picture there, or to standard output for -" },
	{ .name = "--show", .values = "both|first|settled",
	  .help = "draw the first packet's walk, the settled route or both" },
	{ .name = "--known", .help = "let the source know of the dead links from the start" },
	{ .name = "--scale", .values = "N",
	  .help = "draw the cover trees of scale N, counted from 0" },
	{ .name = "--ignore-coordinates", .help = "place the nodes by hop counts, not as a map" },
	{}
};

struct drawing {
	struct net *net;
	struct graph graph;
	struct question question;
	struct journey journey;
	u32 *loads;
	struct forest forest;
	struct subject subject;
};

static int check_usage(const struct args *args)
{
	if (!args_has(args, "--output"))
		return fail(STATUS_INPUT, "say where the picture goes, with -o FILE.svg");
	if (args_has(args, "--scale") && args->word_count == 3)
		return fail(STATUS_INPUT,
			    "--scale shows trees, not a route: name one node or none");
	if (!args_has(args, "--scale") && args->word_count == 2)
		return fail(STATUS_INPUT, "a route needs two nodes, S and T");
	if (args->word_count < 3 && (args_has(args, "--show") || args_has(args, "--known")))
		return fail(STATUS_INPUT, "--show and --known need two nodes, S and T");
	if (args->word_count < 3 && has_flow_flags(args))
		return fail(STATUS_INPUT, "--flow and --all-paths need two nodes, S and T");
	if (args_has(args, "--all-paths") && args_has(args, "--show"))
		return fail(STATUS_INPUT, "--all-paths draws settled routes only; leave out --show");
	return 0;
}

static int count_loads(struct drawing *drawing, struct sim *sim, bool known)
{
	const struct question *question = &drawing->question;
	const struct walk *walk = &drawing->journey.settled;
	int status = 0;

	drawing->loads = xcalloc(drawing->graph.link_count, sizeof(u32));
	drawing->subject.loads = drawing->loads;
	for (u32 flow = 1; !status && flow <= question->flow_count; flow++) {
		journey_free(&drawing->journey);
		sim_set_flow(sim, flow);
		status = sim_run(sim, question->from, question->to, &question->dead, known,
				 &drawing->journey);
		if (status || walk->outcome != OUTCOME_DELIVERED)
			continue;
		drawing->subject.delivered_flows++;
		for (u32 i = 1; i < walk->hop_count; i++)
			drawing->loads[walk->hops[i].link]++;
	}
	return status;
}

static int find_route(const struct args *args, struct drawing *drawing)
{
	const struct question *question = &drawing->question;
	unsigned int show = SHOW_BOTH;
	struct sim *sim;
	int status = args_choice(args, "--show", shows, &show) ?:
		     question_from_args(drawing->net, args, &drawing->question);

	if (status)
		return status;
	sim = sim_new(drawing->net);
	sim_set_flow(sim, question->flow);
	if (question->flow_count) {
		status = count_loads(drawing, sim, args_has(args, "--known"));
	} else {
		status = sim_run(sim, question->from, question->to, &question->dead,
				 args_has(args, "--known"), &drawing->journey);
		drawing->subject.first = show != SHOW_SETTLED ? &drawing->journey.first : NULL;
		drawing->subject.settled = show != SHOW_FIRST ? &drawing->journey.settled : NULL;
	}
	sim_free(sim);
	return status;
}

static int find_trees(const struct args *args, struct drawing *drawing)
{
	u32 scales = net_summary(drawing->net)->scales;
	struct forest *forest = &drawing->forest;
	u64 scale = 0;
	int status = args_number(args, "--scale", 0, scales ? scales - 1 : 0, &scale);

	*forest = (struct forest){ .scale = scale, .only = NO_NODE };
	if (!status && args->word_count == 2)
		status = net_find_node(drawing->net, args->words[1], &forest->only);
	drawing->subject.forest = forest;
	return status ?: forest_read(forest, drawing->net, &drawing->graph);
}

static int find_subject(const struct args *args, struct drawing *drawing)
{
	u32 nodes = net_summary(drawing->net)->params.nodes;
	int status;

	if (nodes > DRAW_MAX_NODES)
		return fail(STATUS_INPUT, "%s has %u nodes; the limit for a picture is %u",
			    args->words[0], nodes, DRAW_MAX_NODES);
	drawing->subject = (struct subject){
		.graph = &drawing->graph,
		.question = &drawing->question,
		.ignore_coordinates = args_has(args, "--ignore-coordinates"),
	};
	status = net_graph(drawing->net, &drawing->graph);
	if (!status && args->word_count == 3)
		return find_route(args, drawing);
	if (!status && args_has(args, "--scale"))
		status = find_trees(args, drawing);
	return status ?: dead_from_args(drawing->net, args, &drawing->question.dead);
}

static int save(const char *path, const struct subject *subject)
{
	struct output output;
	int status = output_open(&output, path);

	if (status)
		return status;
	status = draw_svg(subject, output.file);
	if (!status)
		return output_commit(&output);
	output_abandon(&output);
	return status;
}

static int run(const struct args *args)
{
	struct drawing drawing = {};
	int status = check_usage(args) ?: net_open(args->words[0], &drawing.net);

	if (status)
		return status;
	status = find_subject(args, &drawing) ?:
		 save(args_text(args, "--output"), &drawing.subject);
	free(drawing.loads);
	forest_free(&drawing.forest);
	journey_free(&drawing.journey);
	free(drawing.question.dead.links);
	graph_free(&drawing.graph);
	net_close(drawing.net);
	return status;
}

static const struct command command = {
	.name = "draw",
	.group = GROUP_OFFLINE,
	.operands = "NET [S T] -o FILE.svg",
	.summary = "Draw the network, a packet's path or the cover trees as SVG",
	.details = "With S and T, the picture shows how packets from S reach T past the dead links.\n"
		   "With --scale, it shows the cover trees of that scale, or only the home tree of S\n"
		   "if S is given. It is a map if at least half of the nodes have coordinates.",
	.example = "ftroute draw backbone.net Madrid Berlin --fail Paris Frankfurt -o detour.svg\n"
		   "ftroute draw backbone.net --scale 1 -o cover.svg",
	.min_words = 1,
	.max_words = 3,
	.flags = { flags, flow_flags, fail_flags },
	.run = run,
};
REGISTER_COMMAND(command);
