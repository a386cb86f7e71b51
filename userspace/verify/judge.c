// SPDX-License-Identifier: GPL-2.0-only
#include "verify/judge.h"

const char *flaw_text(enum flaw flaw)
{
	static const char *const texts[] = {
		[FLAW_BROKEN_WALK] = "takes a dead or missing link, or ends at the wrong node",
		[FLAW_DROPPED] = "is dropped on the way",
		[FLAW_UNREACHABLE] = "is refused as unreachable, though there is a path",
		[FLAW_UNDECIDED] = "finds no route, though there is a path",
		[FLAW_WRONG_OWNER] = "goes to a backup, though a preferred owner can be reached",
		[FLAW_BOUNCED] = "meets a fault that its source knows of",
		[FLAW_FIRST_STRETCH] = "goes further than the bound allows",
		[FLAW_SETTLED_STRETCH] = "settles on a route longer than the bound allows",
	};

	return texts[flaw];
}

u64 stretch_bound(const struct judge *judge, enum packet packet, u32 faults)
{
	const struct net_summary *summary = judge->summary;
	u64 k = summary->k, pieces = faults + 1;

	if (faults > summary->header_faults)
		return 0;
	/* The first packet may try several owners. Only probes show that a detour is long. */
	if (judge->owners && (packet == PACKET_FIRST || (judge->known && faults)))
		return 0;
	if (!faults && summary->direct != DIRECT_NONE)
		return summary->direct == DIRECT_EXACT ? 1 : 4 * k - 3;
	if (packet == PACKET_SETTLED || judge->known)
		return (8 * k - 2) * pieces;
	return 32 * k * pieces * pieces;
}

/* By the graph's own weights; UNBOUNDED if the graph does not allow the walk. */
static u64 walk_length(const struct graph *graph, const struct scenario *scenario,
		       const struct walk *walk)
{
	u32 at = scenario->from;
	u64 length = 0;

	if (walk->hop_count && walk->hops[0].node != at)
		return UNBOUNDED;
	for (u32 i = 1; i < walk->hop_count; i++) {
		const struct hop *hop = &walk->hops[i];
		const struct link *link;

		if (hop->link >= graph->link_count || link_set_has(&scenario->dead, hop->link))
			return UNBOUNDED;
		link = &graph->links[hop->link];
		if (link->end[link->end[1] == at] != at ||
		    link->end[link->end[0] == at] != hop->node)
			return UNBOUNDED;
		length += link->weight;
		at = hop->node;
	}
	if (walk->outcome != OUTCOME_DELIVERED)
		return length;
	return at == scenario->to || owner_set_offers(&scenario->owners, at) ? length : UNBOUNDED;
}

/* For a walk that has ended at an owner, if it is for a shared prefix. */
static bool passes_over_preferred(const struct scenario *scenario, const struct walk *walk)
{
	const struct owner_set *owners = &scenario->owners;

	return owners->count &&
	       owner_set_find(owners, walk->hops[walk->hop_count - 1].node)->preference !=
	       owner_set_find(owners, scenario->to)->preference;
}

static enum flaw flaw_of_outcome(enum outcome outcome, bool connected)
{
	if (outcome == OUTCOME_DROPPED)
		return FLAW_DROPPED;
	if (outcome == OUTCOME_DELIVERED || !connected)
		return FLAW_NONE;
	return outcome == OUTCOME_UNDECIDED ? FLAW_UNDECIDED : FLAW_UNREACHABLE;
}

struct ruling judge_journey(const struct judge *judge, const struct scenario *scenario,
			    const struct journey *journey, u64 shortest)
{
	const struct walk *walks[PACKETS] = { &journey->first, &journey->settled };
	struct ruling ruling = {};

	for (enum packet packet = 0; packet < PACKETS; packet++) {
		const struct walk *walk = walks[packet];
		u64 length = walk_length(judge->graph, scenario, walk);
		u64 bound = stretch_bound(judge, packet, scenario->dead.count);

		ruling.undecided = walk->outcome == OUTCOME_UNDECIDED;
		ruling.flaw = ruling.flaw ?: length == UNBOUNDED ? FLAW_BROKEN_WALK :
			      flaw_of_outcome(walk->outcome, shortest != UNBOUNDED);
		if (length == UNBOUNDED || walk->outcome != OUTCOME_DELIVERED)
			return ruling;
		ruling.stretch[packet] = (double)length / shortest;
		if (!ruling.flaw && passes_over_preferred(scenario, walk))
			ruling.flaw = FLAW_WRONG_OWNER;
		if (!ruling.flaw && walk->bounces + walk->repairs &&
		    ((judge->known && !judge->owners) || packet == PACKET_SETTLED))
			ruling.flaw = FLAW_BOUNCED;
		if (!ruling.flaw && bound && DIV_ROUND_UP(length, bound) > shortest)
			ruling.flaw = packet == PACKET_FIRST ? FLAW_FIRST_STRETCH :
							       FLAW_SETTLED_STRETCH;
	}
	ruling.delivered = true;
	return ruling;
}
