// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/memory.h"
#include "base/plural.h"
#include "compile/tunnels.h"
#include "core/hash.h"
#include "graph/lookup.h"
#include "graph/underlay.h"

#define UNDERLAY_MTU	1500
#define VXLAN_PORT	4789
/* These lie above the ports that Linux gives to outgoing connections. */
#define FIRST_PORT	61000
#define LAST_PORT	61999

const struct flag tunnel_flags[] = {
	{ .name = "--underlay-mtu", .values = "BYTES",
	  .help = "of the IP network under the tunnels (1500)" },
	{ .name = "--vxlan-port", .values = "PORT", .help = "the UDP port of VXLAN (4789)" },
	{ .name = "--wireguard-ports", .values = "FIRST-LAST",
	  .help = "UDP ports, of which each tunnel takes one (61000-61999)" },
	{ .name = "--allow-plain", .help = "use VXLAN where only one end has a public key" },
	{}
};

/* A link that is a tunnel. */
struct applicant {
	u64 identity;	/* a hash of all that makes it the same tunnel in another generation */
	u32 link;
};

struct assignment {
	u64 underlay_mtu;
	u64 vxlan_port;
	u64 first_port;
	u64 last_port;
	bool allow_plain;
	struct lookup taken;	/* of struct use */
};

/* A number of a kind of tunnel, in use at a node. */
struct use {
	u64 node;
	u32 kind;
	u32 number;
};

static int take_ports(const char *range, struct assignment *work)
{
	char *copy = xstrdup(range), *last = copy, *first = strsep(&last, "-");
	int status = parse_number("the first of --wireguard-ports", first, 1, U16_MAX,
				  &work->first_port) ?:
		     parse_number("the last of --wireguard-ports", last ?: first, work->first_port,
				  U16_MAX, &work->last_port);

	free(copy);
	return status;
}

static int take_flags(const struct args *args, struct assignment *work)
{
	const char *ports = args_text(args, "--wireguard-ports");

	*work = (struct assignment){
		UNDERLAY_MTU, VXLAN_PORT, FIRST_PORT, LAST_PORT, args_has(args, "--allow-plain"), {}
	};
	return args_number(args, "--underlay-mtu", FTR_MIN_MTU, FTR_MAX_MTU, &work->underlay_mtu) ?:
	       args_number(args, "--vxlan-port", 1, U16_MAX, &work->vxlan_port) ?:
	       (ports ? take_ports(ports, work) : 0);
}

/* @seen holds the underlay addresses and the keys so far, and @owners their nodes. */
static int claim(struct lookup *seen, const char **owners, const struct node *node,
		 const void *value, size_t len)
{
	u32 number;

	if (!lookup_add(seen, value, len, &number))
		return fail(STATUS_INPUT, "'%s' and '%s' have the same %s", owners[number],
			    node->name, len == KEY_BYTES ? "public key" : "underlay address");
	owners[number] = node->name;
	return 0;
}

static int check_nodes(const struct graph *graph, bool *any)
{
	const struct node *node, *end = graph->nodes + graph->node_count;
	const char **owners = xcalloc(2UL * graph->node_count, sizeof(*owners));
	struct lookup seen = {};
	int status = 0;

	for (node = graph->nodes; !status && node < end; node++) {
		const struct underlay *underlay = node->underlay;

		if (underlay && !underlay->address.family)
			status = fail(STATUS_INPUT, "'%s' has a public key but no underlay address",
				      node->name);
		else if (underlay)
			status = claim(&seen, owners, node, &underlay->address,
				       sizeof(underlay->address));
		if (!status && underlay && underlay->has_key)
			status = claim(&seen, owners, node, underlay->key, KEY_BYTES);
	}
	*any = seen.count;
	for (node = graph->nodes; *any && !status && node < end; node++) {
		for (int ipv6 = 0; ipv6 < 2; ipv6++) {
			struct prefix address;
			u32 found;

			node_address(node, ipv6 ? AF_INET6 : AF_INET, &address);
			found = lookup_find(&seen, &address, sizeof(address));
			if (found != NOT_FOUND)
				status = fail(STATUS_INPUT,
					      "the underlay address of '%s' is also the address of '%s' on ftr0, so a tunnel to it would lead into ftr0",
					      owners[found], node->name);
		}
	}
	lookup_free(&seen);
	free(owners);
	return status;
}

static bool has_keys(const struct graph *graph)
{
	for (u32 i = 0; i < graph->node_count; i++)
		if (graph->nodes[i].underlay && graph->nodes[i].underlay->has_key)
			return true;
	return false;
}

static int choose_kind(const struct assignment *work, const struct graph *graph, struct link *link,
		       bool *warned)
{
	const struct node *a = &graph->nodes[link->end[0]], *b = &graph->nodes[link->end[1]];

	if (link->interface[0] || link->interface[1] || (!a->underlay && !b->underlay))
		return 0;
	if (!a->underlay || !b->underlay) {
		if (!*warned)
			warning("'%s' has no underlay address, so its link to '%s' is not a tunnel, and needs an interface at each end",
				(a->underlay ? b : a)->name, (a->underlay ? a : b)->name);
		*warned = true;
		return 0;
	}
	if (a->underlay->address.family != b->underlay->address.family)
		return fail(STATUS_INPUT,
			    "no tunnel can join '%s' and '%s', since one underlay address is IPv4 and the other IPv6",
			    a->name, b->name);
	if (a->underlay->has_key != b->underlay->has_key && !work->allow_plain)
		return fail(STATUS_INPUT,
			    "'%s' has no public key, so its link to '%s' would not be encrypted; give it one, or add --allow-plain",
			    (a->underlay->has_key ? b : a)->name,
			    (a->underlay->has_key ? a : b)->name);
	if (a->underlay->has_key && b->underlay->has_key)
		link->tunnel.kind = TUNNEL_WIREGUARD;
	else
		link->tunnel = (struct link_tunnel){ TUNNEL_VXLAN, work->vxlan_port, 0 };
	return 0;
}

static u64 name_key(const struct node *node)
{
	return ftr_name_key(node->name, strlen(node->name));
}

/* The ends are added, so that their order does not matter. */
static u64 identity_of(const struct graph *graph, const struct link *link)
{
	u64 sum = link->tunnel.kind == TUNNEL_VXLAN ? link->tunnel.port : 0;

	for (int side = 0; side < 2; side++) {
		const struct node *node = &graph->nodes[link->end[side]];
		const struct underlay *underlay = node->underlay;
		u64 hash = ftr_hash_bytes(name_key(node), underlay->address.address,
					  sizeof(underlay->address.address));

		sum += link->tunnel.kind == TUNNEL_VXLAN ? hash :
		       ftr_hash_bytes(hash, underlay->key, KEY_BYTES);
	}
	return ftr_mix(sum);
}

static int by_identity(const void *left, const void *right)
{
	const struct applicant *a = left, *b = right;

	return (a->identity > b->identity) - (a->identity < b->identity);
}

/* Sorts them, so that which tunnel wins a collision does not depend on the order of the file. */
static struct applicant *list_tunnels(const struct graph *graph, u32 *count)
{
	struct applicant *all = xcalloc(graph->link_count, sizeof(*all));
	struct lookup seen = {};

	*count = 0;
	for (u32 i = 0; i < graph->link_count; i++) {
		const struct link *link = &graph->links[i];
		u64 identity;

		if (!link->tunnel.kind || !graph->nodes[link->end[0]].underlay ||
		    !graph->nodes[link->end[1]].underlay)
			continue;
		identity = identity_of(graph, link);
		/* Each parallel link takes the next identity. */
		while (!lookup_add(&seen, &identity, sizeof(identity), NULL))
			identity = ftr_mix(identity + 1);
		all[(*count)++] = (struct applicant){ identity, i };
	}
	lookup_free(&seen);
	qsort(all, *count, sizeof(*all), by_identity);
	return all;
}

/* This tells a node's tunnels of one kind apart. It is 0 until it is assigned. */
static u32 number_of(const struct link *link)
{
	return link->tunnel.kind == TUNNEL_VXLAN ? link->tunnel.vni : link->tunnel.port;
}

static void uses_of(const struct graph *graph, const struct link *link, u32 number,
		    struct use uses[2])
{
	for (int side = 0; side < 2; side++)
		uses[side] = (struct use){
			name_key(&graph->nodes[link->end[side]]), link->tunnel.kind, number
		};
}

static void take(struct assignment *work, const struct use uses[2])
{
	for (int side = 0; side < 2; side++)
		lookup_add(&work->taken, &uses[side], sizeof(*uses), NULL);
}

static void keep_previous(struct assignment *work, struct graph *graph,
			  const struct graph *previous, const struct applicant *all, u32 count)
{
	u32 old_count;
	struct applicant *old = list_tunnels(previous, &old_count);

	for (u32 i = 0; i < old_count; i++) {
		const struct applicant *same = bsearch(&old[i], all, count, sizeof(*all),
						       by_identity);
		const struct link *link = &previous->links[old[i].link];
		struct use uses[2];

		uses_of(previous, link, number_of(link), uses);
		take(work, uses);
		if (same && (link->tunnel.kind == TUNNEL_VXLAN ||
			     (link->tunnel.port >= work->first_port &&
			      link->tunnel.port <= work->last_port)))
			graph->links[same->link].tunnel = link->tunnel;
	}
	free(old);
}

/* Tries the number that the identity hashes to and, if @persist, all those after it. */
static bool serve(struct assignment *work, struct graph *graph, const struct applicant *applicant,
		  bool persist)
{
	struct link *link = &graph->links[applicant->link];
	bool vxlan = link->tunnel.kind == TUNNEL_VXLAN;
	u32 first = vxlan ? 1 : work->first_port;
	u32 size = (vxlan ? MAX_VNI : work->last_port) - first + 1;

	for (u32 step = 0; !number_of(link) && step < (persist ? size : 1); step++) {
		u32 number = first + (applicant->identity % size + step) % size;
		struct use uses[2];

		uses_of(graph, link, number, uses);
		if (lookup_find(&work->taken, &uses[0], sizeof(*uses)) != NOT_FOUND ||
		    lookup_find(&work->taken, &uses[1], sizeof(*uses)) != NOT_FOUND)
			continue;
		take(work, uses);
		if (vxlan)
			link->tunnel.vni = number;
		else
			link->tunnel.port = number;
	}
	return number_of(link);
}

static int number_tunnels(struct assignment *work, struct graph *graph,
			  const struct graph *previous)
{
	u32 count;
	struct applicant *all = list_tunnels(graph, &count);
	int status = 0;

	keep_previous(work, graph, previous, all, count);
	/* Every tunnel tries its first choice before any tries a second, so none is displaced. */
	for (u32 i = 0; i < count; i++)
		serve(work, graph, &all[i], false);
	for (u32 i = 0; !status && i < count; i++) {
		const u32 *end = graph->links[all[i].link].end;

		if (!serve(work, graph, &all[i], true))
			status = fail(STATUS_INPUT,
				      "no UDP port is free at both '%s' and '%s'; widen --wireguard-ports",
				      graph->nodes[end[0]].name, graph->nodes[end[1]].name);
	}
	lookup_free(&work->taken);
	free(all);
	return status;
}

static int fit_mtu(const struct args *args, const struct assignment *work,
		   const struct graph *graph, u32 *mtu)
{
	bool given = args_has(args, "--mtu");
	u32 least = given ? *mtu : U32_MAX;

	if (given && !args_has(args, "--underlay-mtu"))
		return 0;
	for (u32 i = 0; i < graph->link_count; i++) {
		const struct link *link = &graph->links[i];
		const struct underlay *underlay = graph->nodes[link->end[0]].underlay;

		least = min_t(u32, least, !link->tunnel.kind ? *mtu : work->underlay_mtu -
			      tunnel_overhead(link->tunnel.kind, underlay->address.family));
	}
	if (least < FTR_MIN_MTU)
		return fail(STATUS_INPUT,
			    "--underlay-mtu %llu leaves a tunnel %u bytes, and a link must carry %u",
			    work->underlay_mtu, least, FTR_MIN_MTU);
	*mtu = graph->link_count ? least : *mtu;
	return 0;
}

static void report(const struct assignment *work, const struct graph *graph, u32 mtu)
{
	u32 counts[TUNNEL_KINDS] = {};

	for (u32 i = 0; i < graph->link_count; i++)
		counts[graph->links[i].tunnel.kind]++;
	fputs("ftroute:", stderr);
	if (counts[TUNNEL_WIREGUARD])
		fprintf(stderr, " %u WireGuard tunnel%s on UDP ports %llu-%llu;",
			counts[TUNNEL_WIREGUARD], plural(counts[TUNNEL_WIREGUARD]),
			work->first_port, work->last_port);
	if (counts[TUNNEL_VXLAN])
		fprintf(stderr, " %u VXLAN tunnel%s, not encrypted, on UDP port %llu;",
			counts[TUNNEL_VXLAN], plural(counts[TUNNEL_VXLAN]), work->vxlan_port);
	if (counts[TUNNEL_NONE])
		fprintf(stderr, " %u link%s with no tunnel;", counts[TUNNEL_NONE],
			plural(counts[TUNNEL_NONE]));
	fprintf(stderr, " link MTU %u\n", mtu);
}

int tunnels_assign(const struct args *args, struct graph *graph, const struct graph *previous,
		   struct compile_options *options)
{
	bool any = false, warned = false;
	struct assignment work;
	int status = take_flags(args, &work) ?: check_nodes(graph, &any);

	if (status || !any)
		return status;
	if (options->version == 1)
		return fail(STATUS_INPUT, "--net-version 1 cannot hold underlay addresses or keys");
	if (!work.allow_plain && has_keys(previous) && !has_keys(graph))
		return fail(STATUS_INPUT,
			    "the previous network has public keys and this one has none, so nothing would be encrypted; give them, or add --allow-plain");
	for (u32 i = 0; !status && i < graph->link_count; i++)
		status = choose_kind(&work, graph, &graph->links[i], &warned);
	status = status ?: number_tunnels(&work, graph, previous) ?:
		 fit_mtu(args, &work, graph, &options->mtu);
	if (!status)
		report(&work, graph, options->mtu);
	return status;
}
