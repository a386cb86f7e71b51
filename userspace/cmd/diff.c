// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "diff/changes.h"

static const struct {
	const char *key;	/* in JSON */
	const char *title;
	const char *between;	/* the two parts of the subject */
	const char *before_value;
	const char *if_added;
} kinds[] = {
	[FACT_NODE] = { "node", "node", "", "", "" },
	[FACT_ADDRESS6] = { "address6", "IPv6 address of", "", ": ", "" },
	[FACT_ADDRESS4] = { "address4", "IPv4 address of", "", ": ", "" },
	[FACT_UNDERLAY] = { "underlay", "underlay address of", "", ": ", "" },
	[FACT_PUBLIC_KEY] = { "public_key", "public key of", "", ": hash ", "" },
	[FACT_LINK] = { "link", "link", " -- ", ": weight ", "" },
	[FACT_TUNNEL] = { "tunnel", "tunnel", " -- ", ": ", "" },
	[FACT_INTERFACE] = { "interface", "interface of", " towards ", ": ", "" },
	[FACT_PREFIX] = { "prefix", "prefix", "", ": behind ", "" },
	[FACT_SETTING] = { "setting", "setting", "", ": ", "" },
	[FACT_BRIDGE] = { "bridge", "bridge", " -- ", "", ": its loss would split the network" },
	[FACT_CUT_NODE] = { "cut_node", "cut node", "", "", ": its loss would split the network" },
};

static json_t *value_of(const struct fact *fact)
{
	if (!fact || !*fact->value)
		return NULL;
	return fact->numeric ? json_loads(fact->value, JSON_DECODE_ANY, NULL) :
			       json_string(fact->value);
}

static json_t *change_object(const struct change *change)
{
	const struct fact *fact = change->old ?: change->new;

	return json_pack("{ss ss so so* so*}",
			 "change", !change->old ? "added" : !change->new ? "removed" : "changed",
			 "kind", kinds[fact->kind].key,
			 "subject", *fact->subject[1] ?
				    json_pack("[ss]", fact->subject[0], fact->subject[1]) :
				    json_string(fact->subject[0]),
			 "old", value_of(change->old), "new", value_of(change->new));
}

static void print_json(const u64 generations[2], const struct change *changes, size_t count)
{
	json_t *list = json_array();

	for (size_t i = 0; i < count; i++)
		json_array_append_new(list, change_object(&changes[i]));
	json_print_line(json_pack("{so so so}", "old", json_sprintf("%016llx", generations[0]),
				  "new", json_sprintf("%016llx", generations[1]), "changes", list));
}

static void print_change(const struct change *change)
{
	const struct fact *fact = change->old ?: change->new;

	printf("%c %s %s%s%s%s%s", !change->old ? '+' : !change->new ? '-' : '~',
	       kinds[fact->kind].title, fact->subject[0], kinds[fact->kind].between,
	       fact->subject[1], kinds[fact->kind].before_value, fact->value);
	if (change->old && change->new)
		printf(" -> %s", change->new->value);
	puts(change->old ? "" : kinds[fact->kind].if_added);
}

static void print_text(const u64 generations[2], const struct change *changes, size_t count)
{
	if (generations[0] == generations[1])
		printf("Both files are generation %016llx.\n", generations[0]);
	else
		printf("From generation %016llx to %016llx:\n", generations[0], generations[1]);
	for (size_t i = 0; i < count; i++)
		print_change(&changes[i]);
	if (!count && generations[0] != generations[1])
		puts("The network is the same, but it was listed in another order or compiled differently.");
}

static int read_facts(const char *path, struct facts *facts, u64 *generation)
{
	struct net *net;
	int status = net_open(path, &net);

	if (status)
		return status;
	*generation = net_summary(net)->params.fingerprint;
	status = facts_gather(net, facts);
	net_close(net);
	return status;
}

static int run(const struct args *args)
{
	struct facts old = {}, new = {};
	u64 generations[2];
	int status = read_facts(args->words[0], &old, &generations[0]) ?:
		     read_facts(args->words[1], &new, &generations[1]);

	if (!status) {
		size_t count;
		struct change *changes = changes_between(&old, &new, &count);

		(args_has(args, "--json") ? print_json : print_text)(generations, changes, count);
		free(changes);
	}
	facts_free(&old);
	facts_free(&new);
	return status;
}

static const struct command diff_command = {
	.name = "diff",
	.group = GROUP_OFFLINE,
	.operands = "OLD NEW",
	.summary = "List what changes from one compiled network to another",
	.details =
	"Each line is a node, link, address, prefix or setting that is added (+), removed (-) or\n"
	"changed (~). The last lines are the bridges and cut nodes that come or go. Nodes are\n"
	"matched by name. The exit status is 0 whether or not the files differ.",
	.example = "ftroute diff old.net new.net",
	.min_words = 2,
	.max_words = 2,
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(diff_command);
