// SPDX-License-Identifier: GPL-2.0-only
#include <glob.h>
#include <stdio.h>

#include "lab/layout/lab.h"
#include "lab/results/fields.h"

static int describe(const char *name, json_t *labs)
{
	struct lab lab;
	int status = lab_open(&lab, name, LAB_USE);
	const struct graph *graph = &lab.layout.graph;

	/* There is no lock if the lab has gone meanwhile, or the entry is not a lab. */
	if (status != STATUS_SYSTEM && lab.lock >= 0)
		json_array_append_new(labs, json_pack("{ss,ss,si,si}", "lab", name,
			"state", status ? "broken" : "up",
			"nodes", graph->node_count, "links", graph->link_count));
	lab_close(&lab);
	return status == STATUS_SYSTEM ? status : 0;
}

static void print_labs(json_t *labs)
{
	json_t *lab;
	size_t i;

	if (!json_array_size(labs))
		puts("No lab is up.");
	json_array_foreach(labs, i, lab) {
		if (strcmp(json_text(lab, "state"), "up"))
			printf("%-16s broken; 'lab down' removes it\n", json_text(lab, "lab"));
		else
			printf("%-16s %lld nodes, %lld links\n", json_text(lab, "lab"),
			       json_count(lab, "nodes"), json_count(lab, "links"));
	}
}

static int run(const struct args *args)
{
	json_t *labs = json_array();
	glob_t found = {};
	int status = 0;

	glob(LABS_DIRECTORY "/*", 0, NULL, &found);
	for (size_t i = 0; !status && i < found.gl_pathc; i++)
		status = describe(found.gl_pathv[i] + sizeof(LABS_DIRECTORY), labs);
	if (!status && args_has(args, "--json"))
		json_print_line(json_pack("{sO}", "labs", labs));
	else if (!status)
		print_labs(labs);
	globfree(&found);
	json_decref(labs);
	return status;
}

static const struct command command = {
	.name = "lab list",
	.group = GROUP_LAB,
	.summary = "List the labs on this machine",
	.example = "ftroute lab list",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(command);
