// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/output.h"
#include "compile/compile.h"
#include "lab/control/change.h"
#include "lab/layout/hosts.h"
#include "lab/layout/plan.h"
#include "lab/links/fabric.h"
#include "lab/routers/module.h"
#include "lab/routers/rival.h"
#include "lab/system/supervise.h"
#include "node/load.h"
#include "topology/read.h"

struct change {
	struct lab *lab;
	const struct args *args;
};

static int refuse_compile_flags(const struct args *args)
{
	const struct flag *const lists[] = { compile_flags, read_flags };

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct flag *flag = lists[i]; flag->name; flag++)
			if (args_has(args, flag->name))
				return fail(STATUS_INPUT,
					    "%s is compiled already, so %s has no effect",
					    args->words[0], flag->name);
	return 0;
}

/* The lab keeps a copy, so that the user's file may change or go. */
static int copy_net(const char *from, const char *to)
{
	struct output output;
	struct net *net;
	int status = net_open(from, &net);

	if (status)
		return status;
	status = output_open(&output, to);
	if (!status) {
		fwrite(net_bytes(net).data, 1, net_bytes(net).len, output.file);
		status = output_commit(&output);
	}
	net_close(net);
	return status;
}

/* Leaves the topology in @graph, since a NET file of version 1 does not keep the links' shapes. */
static int compile_net(const struct lab *lab, const struct args *args, const char *path,
		       struct graph *graph)
{
	const struct graph *previous = lab->layout.net ? &lab->layout.graph : NULL;
	struct compile_options options;
	struct output output;
	int status = compile_take_options(args, NULL, &options) ?:
		     read_topology(args, args->words[0], previous, graph) ?:
		     layout_check_size(graph) ?:
		     compile_take_options(args, graph, &options) ?:
		     output_open(&output, path);

	if (status)
		return status;
	status = compile_graph(graph, &options, output.file);
	if (status)
		output_abandon(&output);
	return status ?: output_commit(&output);
}

static int obtain_net(const struct lab *lab, const struct args *args, struct graph *topology)
{
	char *path = xasprintf("%s/net", lab->next);
	int status;

	if (mkdir(lab->next, 0700))
		status = fail(STATUS_SYSTEM, "cannot make %s: %s", lab->next, strerror(errno));
	else if (net_recognise(args->words[0]))
		status = refuse_compile_flags(args) ?: copy_net(args->words[0], path);
	else
		status = compile_net(lab, args, path, topology);
	free(path);
	return status;
}

static int need_router(enum router router)
{
	struct kernel kernel;
	int status;

	if (router != ROUTER_FTROUTE)
		return rival_need(router);
	status = kernel_open(&kernel);
	if (!status)
		kernel_close(&kernel);
	return status;
}

/* Reads --delay, --rate and --loss. Sets *@given for each that overrides the topology. */
static int take_shape(const struct args *args, struct shape *uniform, bool *given)
{
	static const char *const flags[QUANTITIES] = { "--delay", "--rate", "--loss" };
	const struct read_options options = read_options_of(args);
	const char *const attributes[QUANTITIES] = { options.delay, options.rate, options.loss };

	for (unsigned int i = 0; i < QUANTITIES; i++) {
		const char *text = args_text(args, flags[i]);

		if (attributes[i] && strcmp(attributes[i], "none")) {
			if (net_recognise(args->words[0]))
				return fail(STATUS_INPUT, "%s %s needs the topology, not a NET",
					    flags[i], text);
			uniform->of[i] = 0;
			continue;
		}
		if (text && quantity_parse(i, text, &uniform->of[i])) {
			error_prefix("%s", flags[i]);
			return STATUS_INPUT;
		}
		given[i] = text || uniform->of[i];
	}
	return 0;
}

static int take_router(const struct args *args, unsigned int *router)
{
	int status = args_choice(args, "--router", router_names, router);

	if (!status && *router == ROUTER_OSPF && args_has(args, "--hello-interval"))
		return fail(STATUS_INPUT, "--router ospf has FRR's default timers; %s",
			    "--hello-interval sets those of ospf-bfd");
	if (!status && (*router == ROUTER_OSPF || *router == ROUTER_BABEL) &&
	    args_has(args, "--hello-multiplier"))
		return fail(STATUS_INPUT, "--hello-multiplier has no effect with --router %s",
			    router_names[*router]);
	return status;
}

static void shape_cables(struct layout *layout, const struct graph *topology, const bool *given)
{
	for (u32 link = 0; link < layout->graph.link_count; link++)
		for (unsigned int i = 0; i < QUANTITIES; i++)
			layout->cables[link].shape.of[i] = given[i] ? layout->uniform.of[i] :
				link_quantity(&topology->links[link], i);
}

static int prepare(struct lab *lab, const struct args *args, struct layout *next)
{
	u64 interval = lab->layout.hello_ms, multiplier = lab->layout.hello_multiplier;
	struct shape uniform = lab->layout.uniform;
	unsigned int router = ROUTER_FTROUTE;
	bool given[QUANTITIES] = {};
	struct graph topology = {};
	int status = args_number(args, "--hello-interval", MIN_HELLO_MS, MAX_HELLO_MS, &interval) ?:
		     args_number(args, "--hello-multiplier", MIN_MULTIPLIER, MAX_MULTIPLIER,
				 &multiplier) ?:
		     take_router(args, &router) ?: take_shape(args, &uniform, given) ?:
		     obtain_net(lab, args, &topology) ?: layout_begin(next, lab->next) ?:
		     need_router(router);

	if (!status) {
		next->hello_ms = interval;
		next->hello_multiplier = multiplier;
		next->router = router;
		next->uniform = uniform;
		plan_layout(next, &lab->layout, lab->prefix);
		shape_cables(next, topology.links ? &topology : &next->graph, given);
	}
	graph_free(&topology);
	return status ?: layout_save(next, lab->next);
}

/* The lab may be anywhere between the two layouts. On success @target alone runs, and forwards. */
static int converge(const struct layout *target, const struct layout *other)
{
	int status = fabric_build(target, other);

	if (status || target->router != ROUTER_FTROUTE)
		return status ?: rival_start(target);
	status = module_start(target, other);
	return status || !other->net ? status : fabric_retire(target, other);
}

/* The rename is atomic, so after a crash either the old or the new layout is current. */
static int commit(const struct lab *lab)
{
	if (renameat2(AT_FDCWD, lab->next, AT_FDCWD, lab->current,
		      lab->layout.net ? RENAME_EXCHANGE : 0))
		return fail(STATUS_SYSTEM, "cannot rename %s: %s", lab->next, strerror(errno));
	return layout_remove(lab->next);
}

static int advance(void *context)
{
	struct change *change = context;
	struct lab *lab = change->lab;
	struct layout next = {};
	int status = prepare(lab, change->args, &next) ?: converge(&next, &lab->layout) ?:
		     hosts_write(&next, lab->hosts) ?: commit(lab);

	layout_free(&next);
	return status;
}

static int refresh(struct lab *lab)
{
	layout_free(&lab->layout);
	return layout_load(&lab->layout, lab->current);
}

/* Undoes a reload that did not finish, if there is one. */
static int roll_back(void *context)
{
	struct lab *lab = ((struct change *)context)->lab;
	struct layout next = {};
	int status = 0;

	if (layout_saved(lab->next))
		status = refresh(lab) ?: layout_load(&next, lab->next) ?:
			 converge(&lab->layout, &next) ?: hosts_write(&lab->layout, lab->hosts);
	layout_free(&next);
	return status ?: layout_remove(lab->next);
}

static int clear(const struct lab *lab)
{
	return rival_stop(lab->current) ?: rival_stop(lab->next) ?:
	       layout_remove(lab->current) ?: layout_remove(lab->next) ?:
	       fabric_destroy(lab->prefix);
}

static int remove_directory(const struct lab *lab)
{
	int status = layout_remove(lab->directory);

	/* This fails while there are other labs. */
	rmdir(LABS_DIRECTORY);
	return status;
}

int lab_down(struct lab *lab)
{
	return clear(lab) ?: remove_directory(lab);
}

static int abandon(void *context)
{
	return lab_down(((struct change *)context)->lab);
}

int lab_up(struct lab *lab, const struct args *args)
{
	struct change change = { lab, args };

	if (layout_saved(lab->current))
		return fail(STATUS_INPUT,
			    "lab '%s' is up already: use 'lab reload', 'lab down' or --lab",
			    lab->name);
	if (lab->fresh && fabric_count(lab->prefix))
		return remove_directory(lab) ?:
		       fail(STATUS_SYSTEM, "namespaces named %s* exist, and no lab made them; %s",
			    lab->prefix, "choose another name with --lab");
	return clear(lab) ?: supervise(advance, abandon, &change) ?: refresh(lab);
}

int lab_reload(struct lab *lab, const struct args *args)
{
	struct change change = { lab, args };

	return layout_need_module(&lab->layout, "'lab reload'") ?: roll_back(&change) ?:
	       supervise(advance, roll_back, &change) ?: refresh(lab);
}
