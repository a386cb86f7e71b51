// SPDX-License-Identifier: GPL-2.0-only
#include "core/decode/decode.h"
#include "core/source/avoid.h"
#include "core/source/climb.h"
#include "core/source/presume.h"

#define FIRST_ROOM 4

/* A tree that holds both ends. */
struct candidate {
	struct ftr_home home;	/* the destination's place in it */
	struct ftr_place here;
	u32 stage;
	enum ftr_trail trail;	/* if the route takes every shortest path to the root */
};

struct candidates {
	const struct ftr_table *table;
	struct ftr_reader homes;
	u32 stage;
	bool may_spread;
};

static struct candidates candidates_of(const struct ftr_source *source, u32 peer)
{
	return (struct candidates){
		.table = source->table,
		.homes = ftr_reader(source->directory->peers[peer].label),
		/* The source cannot tell whether another shortest path crosses an avoided link. */
		.may_spread = !source->avoided_count,
	};
}

/* Finds the next candidate whose stage is @least or later. */
static bool next_candidate(struct candidates *all, u32 least, struct candidate *candidate)
{
	struct ftr_tree_info info;

	while (ftr_read_home(&all->homes, &candidate->home)) {
		const struct ftr_tree *tree = ftr_find_tree(all->table, candidate->home.tree);
		bool direct = candidate->home.role == FTR_ROLE_DIRECT;

		candidate->stage = direct ? 0 : ++all->stage;
		if (!tree || candidate->stage < least)
			continue;
		ftr_tree_info(all->table, tree, &info);
		candidate->here = info.place;
		candidate->trail = all->may_spread && !candidate->home.place.span.dfs ?
				   tree->trail : FTR_NO_TRAIL;
		/* A spread packet goes back by its trail, and needs no light steps. */
		if (candidate->trail)
			candidate->here.steps = (struct ftr_bytes){};
		if (info.labelled != direct)
			return true;
	}
	return false;
}

static unsigned int siblings_of(const struct ftr_source *source, const struct candidate *candidate)
{
	return candidate->stage ? source->table->params.siblings : 0;
}

/* The route in this tree is no longer than the one that Thorup and Zwick would take. */
static bool best_direct(const struct ftr_source *source, u32 peer, struct candidate *best)
{
	struct candidates all = candidates_of(source, peer);
	struct candidate candidate;
	u64 least = U64_MAX;

	while (next_candidate(&all, 0, &candidate) && !candidate.stage) {
		u64 length = ftr_span_distance(&candidate.here.span, &candidate.home.place.span);

		if (length < least) {
			least = length;
			*best = candidate;
		}
	}
	return least != U64_MAX;
}

static bool crosses_avoided(const struct ftr_source *source, const struct candidate *direct)
{
	u32 i;

	for (i = 0; i < source->avoided_count; i++) {
		struct ftr_bytes cut = ftr_avoided_cut(&source->avoided[i], direct->home.tree);
		struct ftr_reader reader = ftr_reader(cut);
		struct ftr_span below;

		if (ftr_read_varint(&reader, FTR_FORM_RANGE) != FTR_FORM_RANGE)
			continue;
		ftr_read_span(&reader, &below);
		if (ftr_span_holds(&below, direct->here.span.dfs) !=
		    ftr_span_holds(&below, direct->home.place.span.dfs))
			return true;
	}
	return false;
}

/* The climb's faults and the avoided links, with what is known of them in @tree. */
static unsigned int gather_cuts(struct ftr_source *source, const struct ftr_climb *climb, u32 tree)
{
	unsigned int count, i, j;

	for (count = 0; count < source->avoided_count; count++)
		source->cuts[count] = (struct ftr_cut){
			.link = source->avoided[count].info.link,
			.label = ftr_avoided_cut(&source->avoided[count], tree),
		};
	for (i = 0; i < climb->count; i++) {
		const struct ftr_fault *fault = climb->dead[i];
		struct ftr_cut cut = { .link = fault->info.link };

		if (fault->tree == tree && ftr_fault_ready(fault))
			cut.label = (struct ftr_bytes){ fault->label, fault->len };
		for (j = 0; j < source->avoided_count && source->cuts[j].link != cut.link; j++)
			;
		if (j == source->avoided_count)
			source->cuts[count++] = cut;
	}
	return count;
}

static unsigned int header_len(const struct ftr_source *source, const struct candidate *candidate,
			       const struct ftr_chain *chain)
{
	unsigned int len = ftr_route_len(chain, siblings_of(source, candidate),
					 ftr_header_limit(source->table->params.mtu));

	if (!len || !candidate->trail)
		return len;
	return max_t(unsigned int, len, candidate->trail == FTR_SHORT_TRAIL ?
		     FTR_SHORT_SPREAD_HEADER : FTR_LONG_SPREAD_HEADER);
}

/* A chain that is too long for a header counts as undecided. */
static enum ftr_answer decode(struct ftr_source *source, const struct ftr_climb *climb,
			      const struct candidate *candidate, struct ftr_chain *chain)
{
	struct ftr_query query = {
		.seed = ftr_tree_seed(source->table->params.seed, candidate->home.tree),
		.from = candidate->here,
		.to = candidate->home.place,
		.cuts = source->cuts,
	};
	enum ftr_answer answer;

	if (candidate->stage)
		query.cut_count = gather_cuts(source, climb, candidate->home.tree);
	answer = ftr_decode(&query, source->work, source->work_size, chain);
	if (answer == FTR_CONNECTED && !header_len(source, candidate, chain))
		return FTR_UNDECIDED;
	return answer;
}

/* Serial 0 is for the route of no fault, which needs no detour to be planned again. */
static u16 next_serial(struct ftr_source *source, const struct ftr_climb *climb)
{
	if (!climb->count)
		return 0;
	source->serial = source->serial % U16_MAX + 1;
	return source->serial;
}

static enum ftr_route_status make_route(struct ftr_source *source, u32 peer,
					const struct ftr_climb *climb,
					const struct candidate *candidate,
					const struct ftr_chain *chain, struct ftr_route **result)
{
	unsigned int len = header_len(source, candidate, chain);
	struct ftr_route *route = source->ops->alloc(source->context, sizeof(*route) + len);
	const struct ftr_table *table = source->table;
	struct ftr_header *header;

	if (!route)
		return FTR_ROUTE_NO_MEMORY;
	route->used = false;
	route->len = len;
	header = (struct ftr_header *)route->header;
	ftr_route_write(header, len, chain, siblings_of(source, candidate));
	ftr_route_address(header, table, &source->directory->peers[peer], candidate->home.tree);
	/* A repair path could lead over a link that this source is to avoid. */
	if (source->avoided_count)
		header->attempts = 0;
	if (candidate->trail) {
		ftr_dead_ends_write(&climb->dead_ends, header);
		ftr_set_flow(header, climb->flow);
	}
	header->serial = cpu_to_be16(next_serial(source, climb));
	*result = route;
	return FTR_ROUTE_FOUND;
}

/* The labels of avoided links are at hand for every tree, so comparing trees costs no packet. */
static void choose_shortest(struct ftr_source *source, const struct ftr_climb *climb,
			    struct candidates *rest, struct candidate *best,
			    struct ftr_chain *chain)
{
	u64 least = chain->length;
	struct candidate candidate;

	while (next_candidate(rest, 1, &candidate)) {
		if (decode(source, climb, &candidate, chain) == FTR_CONNECTED &&
		    chain->length < least) {
			least = chain->length;
			*best = candidate;
		}
	}
	decode(source, climb, best, chain);
}

static enum ftr_route_status plan_round_links(struct ftr_source *source, u32 peer,
					      struct ftr_climb *climb, struct ftr_route **route)
{
	struct candidates all = candidates_of(source, peer);
	bool diverted = false;
	struct candidate candidate;
	struct ftr_chain chain;

	if (!climb->stage && best_direct(source, peer, &candidate)) {
		climb->tree = FTR_NO_TREE;
		/* Only the long form has room for dead ends. */
		if (candidate.trail && (climb->probing || climb->count))
			candidate.trail = FTR_LONG_TRAIL;
		climb->exact = !candidate.home.place.span.dfs;
		climb->direct_length = ftr_span_distance(&candidate.here.span,
							 &candidate.home.place.span);
		if (!crosses_avoided(source, &candidate) &&
		    decode(source, climb, &candidate, &chain) == FTR_CONNECTED)
			return make_route(source, peer, climb, &candidate, &chain, route);
		diverted = true;
	}
	for (; next_candidate(&all, climb->stage ?: 1, &candidate); diverted = true) {
		enum ftr_answer answer = decode(source, climb, &candidate, &chain);

		if (answer == FTR_DISCONNECTED && candidate.home.role != FTR_ROLE_HOME)
			return FTR_ROUTE_UNREACHABLE;
		if (answer != FTR_CONNECTED)
			continue;
		climb->stage = candidate.stage;
		climb->tree = candidate.home.tree;
		if (!climb->count && (diverted || chain.leg_count > 1))
			choose_shortest(source, climb, &all, &candidate, &chain);
		return make_route(source, peer, climb, &candidate, &chain, route);
	}
	/* A peer that shares no tree with this node is in another component. */
	return diverted || climb->count ? FTR_ROUTE_UNDECIDED : FTR_ROUTE_UNREACHABLE;
}

static enum ftr_route_status plan_round_node(struct ftr_source *source, u32 peer,
					     struct ftr_climb *climb, bool last_resort,
					     struct ftr_route **route)
{
	struct candidate escape = {};
	struct ftr_chain chain;
	enum ftr_answer answer = ftr_presume_plan(source, peer, climb, last_resort,
						  &escape.home.tree, &chain);

	if (answer == FTR_DISCONNECTED)
		return FTR_ROUTE_UNREACHABLE;
	if (answer != FTR_CONNECTED || !header_len(source, &escape, &chain))
		return FTR_ROUTE_UNDECIDED;
	climb->tree = escape.home.tree;
	return make_route(source, peer, climb, &escape, &chain, route);
}

enum ftr_route_status ftr_climb_plan(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				     struct ftr_route **route)
{
	enum ftr_route_status status;

	climb->wanted = NULL;
	climb->tries = 0;
	status = plan_round_node(source, peer, climb, false, route);
	if (status == FTR_ROUTE_UNDECIDED)
		status = plan_round_links(source, peer, climb, route);
	if (status == FTR_ROUTE_UNDECIDED)
		status = plan_round_node(source, peer, climb, true, route);
	return status;
}

bool ftr_climb_next_spare(const struct ftr_source *source, u32 peer, struct ftr_climb *climb)
{
	struct candidates all = candidates_of(source, peer);
	struct candidate candidate;

	while (next_candidate(&all, climb->stage + 1, &candidate)) {
		if (candidate.home.role == FTR_ROLE_SPARE) {
			climb->stage = candidate.stage;
			return true;
		}
	}
	return false;
}

/* No label is sent for a dead crossing. The source finds it in the chain that chose it. */
static void recall_crossing(struct ftr_source *source, u32 peer, const struct ftr_climb *climb,
			    struct ftr_fault *fault)
{
	struct candidates all = candidates_of(source, peer);
	struct candidate candidate;
	struct ftr_chain chain;
	unsigned int i;

	if (fault->label || !next_candidate(&all, climb->stage, &candidate) ||
	    decode(source, climb, &candidate, &chain) != FTR_CONNECTED)
		return;
	for (i = 0; i + 1 < chain.leg_count; i++)
		if (chain.legs[i].link == fault->info.link)
			ftr_fault_set_crossing(source, fault, chain.legs[i].crossing);
}

static bool make_room(struct ftr_source *source, struct ftr_climb *climb)
{
	u32 room = 2 * climb->room ?: FIRST_ROOM, i;
	struct ftr_fault **dead;

	if (climb->count < climb->room)
		return true;
	dead = climb->count < FTR_MAX_FAULTS ? ftr_learned_alloc(source, room * sizeof(void *)) :
					       NULL;
	if (!dead)
		return false;
	for (i = 0; i < climb->count; i++)
		dead[i] = climb->dead[i];
	ftr_learned_free(source, climb->dead, climb->room * sizeof(void *));
	climb->dead = dead;
	climb->room = room;
	return true;
}

/* Sets *@known if the climb had this very fault already. */
static bool add_fault(struct ftr_source *source, struct ftr_climb *climb, struct ftr_fault *fault,
		      bool *known)
{
	u32 i;

	for (i = 0; i < climb->count && climb->dead[i]->info.link != fault->info.link; i++)
		;
	*known = i < climb->count && climb->dead[i] == fault;
	if (i < climb->count)
		climb->dead[i]->users--;
	else if (make_room(source, climb))
		climb->count++;
	else
		return false;
	climb->dead[i] = fault;
	fault->users++;
	return true;
}

enum ftr_next_step ftr_climb_learn(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				   const struct ftr_header *header)
{
	bool in_tree = header->flags & (FTR_LABEL_FOLLOWS | FTR_LABEL_LOST), known;
	struct ftr_fault *fault = ftr_fault_meet(source, header), *wanted = climb->wanted;

	if (fault && fault == wanted && header->flags & FTR_LABEL_FOLLOWS)
		return FTR_STILL_WAITING;
	climb->wanted = NULL;
	if (fault && fault->tree == climb->tree && climb->stage && !in_tree)
		recall_crossing(source, peer, climb, fault);
	if (!fault || !add_fault(source, climb, fault, &known))
		return FTR_GIVE_UP;
	if (climb->keeps_spreading && !climb->stage &&
	    ftr_dead_ends_learn(&climb->dead_ends, source->table, header))
		return FTR_PLAN_AGAIN;
	ftr_presume_note(source, climb, header);
	/* The route was not in the tree of the climb's stage, so that tree is still to be tried. */
	if (fault->tree != climb->tree)
		return FTR_PLAN_AGAIN;
	if (climb->stage && header->flags & FTR_LABEL_FOLLOWS && !ftr_fault_ready(fault)) {
		climb->wanted = fault;
		climb->tries = 0;
		return FTR_WANT_LABEL;
	}
	/* Move on if the label cannot be had, or if this tree led into the same fault twice. */
	if (!climb->stage || known || (in_tree && !ftr_fault_ready(fault)))
		climb->stage++;
	return FTR_PLAN_AGAIN;
}

void ftr_climb_reset(struct ftr_source *source, struct ftr_climb *climb)
{
	while (climb->count)
		climb->dead[--climb->count]->users--;
	ftr_learned_free(source, climb->dead, climb->room * sizeof(void *));
	*climb = (struct ftr_climb){};
}

bool ftr_climb_copy(struct ftr_source *source, struct ftr_climb *to, const struct ftr_climb *from)
{
	struct ftr_fault **dead = ftr_learned_alloc(source, from->room * sizeof(void *));
	u32 i;

	if (!dead)
		return false;
	for (i = 0; i < from->count; i++) {
		dead[i] = from->dead[i];
		dead[i]->users++;
	}
	ftr_climb_reset(source, to);
	*to = *from;
	to->dead = dead;
	to->probing = false;
	/* The bound on a packet's way allows it only one try in the direct tree. */
	to->keeps_spreading = false;
	to->presumed = (struct ftr_presumption){};
	return true;
}
