// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "core/source/owners.h"
#include "core/source/state.h"
#include "core/tag.h"

#define INQUIRY_MS	250
/* An absence is believed for this long after it was last seen or asked about. */
#define ABSENCE_MS	1000
/* No inquiry is made for a prefix that has had no packet for this long. */
#define IDLE_MS		10000

#define INQUIRIES_PER_TICK	64
#define OWNERS_PER_TICK		FTR_MAX_OWNERS

struct ftr_owner_state {
	u64 distance;		/* with no fault; 0 until it is needed */
	u64 absent_until;
	u64 due;		/* of the next inquiry */
	u8 presence;
	bool tried;		/* a packet has failed there since any owner was last present */
	bool turned;		/* the last inquiry was, so the next is another attempt */
	bool passed_over;	/* it is absent, or would get flows but for its detour */
};

struct ftr_prefix_state {
	struct ftr_prefix_state *next;	/* in the queue of those that are watched */
	u64 last_used;
	u32 present;			/* owners; read with no lock */
	bool watched;
	bool valid;			/* the owners' bits are up to date; read with no lock */
	bool used;			/* written with no lock */
};

/* The least is the best. */
struct rank {
	u32 tier;
	u64 distance;
};

size_t ftr_owners_size(const struct ftr_directory *directory)
{
	const struct ftr_shared *shared = &directory->shared;

	return shared->owner_count * sizeof(struct ftr_owner_state) +
	       shared->count * sizeof(struct ftr_prefix_state) +
	       DIV_ROUND_UP(shared->owner_count, 64) * sizeof(u64);
}

void ftr_owners_init(struct ftr_source *source, void *memory)
{
	const struct ftr_shared *shared = &source->directory->shared;

	source->owners = memset(memory, 0, ftr_owners_size(source->directory));
	source->prefixes = (struct ftr_prefix_state *)(source->owners + shared->owner_count);
	source->chosen = (u32 *)(source->prefixes + shared->count);
	source->watched_end = &source->watched;
}

/* The length of the best direct route, or failing that a bound from the first cover tree. */
static u64 distance_to(const struct ftr_table *table, const struct ftr_peer *peer)
{
	struct ftr_reader homes = ftr_reader(peer->label);
	struct ftr_tree_info info;
	struct ftr_home home;
	u64 least = U64_MAX;

	while (ftr_read_home(&homes, &home) && (home.role == FTR_ROLE_DIRECT || least == U64_MAX)) {
		const struct ftr_tree *tree = ftr_find_tree(table, home.tree);

		if (!tree)
			continue;
		ftr_tree_info(table, tree, &info);
		least = min_t(u64, least, ftr_span_distance(&info.place.span, &home.place.span));
	}
	return least;
}

static bool is_self(const struct ftr_source *source, u32 index)
{
	const struct ftr_directory *directory = source->directory;

	return directory->peers[directory->shared.owners[index].peer].node == source->table->node;
}

static struct rank faultless_rank(struct ftr_source *source, u32 index)
{
	const struct ftr_owner *owner = &source->directory->shared.owners[index];
	const struct ftr_peer *peer = &source->directory->peers[owner->peer];
	struct ftr_owner_state *state = &source->owners[index];

	if (!state->distance)
		state->distance = distance_to(source->table, peer);
	return (struct rank){ U16_MAX - owner->preference, state->distance };
}

/* An absent owner ranks behind all that are present, as a last resort: it may be back. */
static struct rank present_rank(struct ftr_source *source, u32 index)
{
	u32 peer = source->directory->shared.owners[index].peer;
	const struct ftr_detour *detour = source->destinations[peer].detour;
	struct rank rank = faultless_rank(source, index);

	if (detour && detour->length)
		rank.distance = detour->length;
	if (source->owners[index].presence != FTR_OWNER_PRESENT)
		rank.tier += U16_MAX + 1;
	return rank;
}

static bool is_better(struct rank a, struct rank b)
{
	return a.tier != b.tier ? a.tier < b.tier : a.distance < b.distance;
}

static void set_chosen(struct ftr_source *source, u32 index, bool chosen)
{
	u32 *word = &source->chosen[index / 32], bit = 1U << index % 32;

	WRITE_ONCE(*word, chosen ? *word | bit : *word & ~bit);
}

static void watch(struct ftr_source *source, struct ftr_prefix_state *prefix)
{
	prefix->watched = true;
	prefix->next = NULL;
	*source->watched_end = prefix;
	source->watched_end = &prefix->next;
	source->watched_count++;
}

/* Lets old absences lapse, and returns how many owners are present. */
static u32 count_present(struct ftr_source *source, u32 first, u32 end)
{
	u32 present = 0, i;

	for (i = first; i < end; i++) {
		if (source->now >= source->owners[i].absent_until)
			source->owners[i].presence = FTR_OWNER_PRESENT;
		present += source->owners[i].presence == FTR_OWNER_PRESENT && !is_self(source, i);
	}
	return present;
}

/* Sets the bits of the owners that get flows. Returns whether any owner has been passed over. */
static bool rank_owners(struct ftr_source *source, u32 number)
{
	const struct ftr_shared_prefix *shared = &source->directory->shared.prefixes[number];
	struct ftr_prefix_state *prefix = &source->prefixes[number];
	u32 end = shared->first + shared->count, i;
	struct rank best = { U32_MAX, U64_MAX };
	bool passed_over = false;

	WRITE_ONCE(prefix->present, count_present(source, shared->first, end));
	for (i = shared->first; i < end; i++) {
		source->owners[i].tried = is_self(source, i) ||
					  (source->owners[i].tried && !prefix->present);
		if (!source->owners[i].tried && is_better(present_rank(source, i), best))
			best = present_rank(source, i);
	}
	for (i = shared->first; i < end; i++) {
		struct ftr_owner_state *state = &source->owners[i];
		bool chosen = !state->tried && !is_better(best, present_rank(source, i));

		set_chosen(source, i, chosen);
		state->passed_over = state->presence != FTR_OWNER_PRESENT ||
				     (!chosen && !is_self(source, i) &&
				      !is_better(best, faultless_rank(source, i)));
		passed_over |= state->passed_over;
	}
	return passed_over;
}

/*
 * Rendezvous hashing: a flow goes to the chosen owner that scores highest for it. So a flow moves
 * only if its own owner leaves, or to one that joins. The score depends on the owner's name alone,
 * and is therefore the same at every source and in every generation.
 */
static bool pick(const struct ftr_source *source, u32 number, u32 flow, struct ftr_pick *choice)
{
	const struct ftr_shared *shared = &source->directory->shared;
	u32 i = shared->prefixes[number].first, end = i + shared->prefixes[number].count;
	u64 highest = 0;

	choice->peer = FTR_NO_PEER;
	choice->last = READ_ONCE(source->prefixes[number].present) <= 1;
	for (; i < end; i++) {
		u32 bits = READ_ONCE(source->chosen[i / 32]) >> i % 32;
		u64 score;

		if (!bits)
			i |= 31;
		if (!(bits & 1))
			continue;
		score = ftr_mix(shared->owners[i].key + flow * FTR_GOLDEN);
		if (score >= highest) {
			highest = score;
			choice->peer = shared->owners[i].peer;
		}
	}
	return choice->peer != FTR_NO_PEER;
}

/* A reader that races with a change may send one packet to an owner of the old or the new set. */
bool ftr_owner_cached(struct ftr_source *source, u32 number, u32 flow, struct ftr_pick *choice)
{
	struct ftr_prefix_state *prefix = &source->prefixes[number];

	if (unlikely(!READ_ONCE(prefix->valid)))
		return false;
	if (unlikely(!READ_ONCE(prefix->used)))
		WRITE_ONCE(prefix->used, true);
	return pick(source, number, flow, choice);
}

bool ftr_owner_choose(struct ftr_source *source, u32 number, u32 flow, u64 now,
		      struct ftr_pick *choice)
{
	struct ftr_prefix_state *prefix = &source->prefixes[number];

	source->now = now;
	prefix->last_used = now;
	if (!prefix->valid && rank_owners(source, number) && !prefix->watched)
		watch(source, prefix);
	WRITE_ONCE(prefix->valid, true);
	return pick(source, number, flow, choice);
}

static void set_presence(struct ftr_source *source, u32 index, enum ftr_presence presence)
{
	u32 number = source->directory->shared.owners[index].number;
	struct ftr_owner_state *state = &source->owners[index];

	state->presence = presence;
	state->absent_until = source->now + ABSENCE_MS;
	state->due = source->now + INQUIRY_MS;
	WRITE_ONCE(source->prefixes[number].valid, false);
}

static u32 find_owner(const struct ftr_shared *shared, u32 number, u32 peer)
{
	u32 i;

	for (i = 0; number < shared->count && i < shared->prefixes[number].count; i++)
		if (shared->owners[shared->prefixes[number].first + i].peer == peer)
			return shared->prefixes[number].first + i;
	return FTR_NO_OWNER;
}

void ftr_owner_refused(struct ftr_source *source, u32 number, u32 peer)
{
	u32 index = find_owner(&source->directory->shared, number, peer);

	set_presence(source, index, FTR_OWNER_UNREACHABLE);
	source->owners[index].tried = true;
}

void ftr_owners_changed(struct ftr_source *source, u32 peer, bool refused)
{
	const struct ftr_owner *owners = source->directory->shared.owners;
	u32 i = source->directory->peers[peer].first_share;

	for (; i != FTR_NO_OWNER; i = owners[i].next) {
		if (refused)
			set_presence(source, i, FTR_OWNER_UNREACHABLE);
		WRITE_ONCE(source->prefixes[owners[i].number].valid, false);
	}
}

void ftr_owners_returned(struct ftr_source *source, u32 peer, const struct ftr_header *header)
{
	u32 number = be32_to_cpu(ftr_find_tag(header)->number);
	u32 index = find_owner(&source->directory->shared, number, peer);

	if (index == FTR_NO_OWNER)
		return;
	if (ftr_declined(header)) {
		set_presence(source, index, FTR_OWNER_WITHDRAWN);
		source->owners[index].tried |= header->kind != FTR_PROBE;
	} else if (header->kind == FTR_PROBE && header->flags & FTR_ARRIVED) {
		set_presence(source, index, FTR_OWNER_PRESENT);
	} else if (header->kind == FTR_PROBE) {
		/* The inquiry climbs as data would, by one step a tick. */
		source->owners[index].due = source->now;
		source->owners[index].turned = true;
	}
}

static void send_inquiry(struct ftr_source *source, const struct ftr_route *route, u32 number,
			 bool again)
{
	unsigned int len = route->len + sizeof(struct ftr_tag) + sizeof(struct ftr_probe);
	u8 *bytes = source->ops->spawn(source->context, len);
	struct ftr_header *header = (struct ftr_header *)bytes;

	if (!bytes)
		return;
	memcpy(bytes, route->header, route->len);
	ftr_add_tag(header, number, false);
	memset(ftr_payload(header), 0, sizeof(struct ftr_probe));
	ftr_set_len(header, len);
	header->kind = FTR_PROBE;
	if (again)
		header->attempts = cpu_to_be16(1);
}

/*
 * Asking for the route counts as a use of it. So the detour to a present owner that is passed over
 * lives on, and its own probes find out when the way is short again.
 */
static void inquire(struct ftr_source *source, u32 index, ftr_route_fn *route_to)
{
	const struct ftr_owner *owner = &source->directory->shared.owners[index];
	struct ftr_owner_state *state = &source->owners[index];
	struct ftr_route *route;
	enum ftr_route_status status = route_to(source, owner->peer, source->now, &route);

	state->due = source->now + (status == FTR_ROUTE_PENDING ? 0 : INQUIRY_MS);
	state->absent_until = source->now + ABSENCE_MS;
	if (status == FTR_ROUTE_FOUND && state->presence != FTR_OWNER_PRESENT)
		send_inquiry(source, route, owner->number, state->turned);
	state->turned &= status == FTR_ROUTE_PENDING;
}

/* Returns whether the prefix is to be watched further. */
static bool tick_prefix(struct ftr_source *source, u32 number, ftr_route_fn *route_to,
			u32 *inquiries)
{
	const struct ftr_shared_prefix *shared = &source->directory->shared.prefixes[number];
	struct ftr_prefix_state *prefix = &source->prefixes[number];
	bool passed_over = false;
	u32 i;

	if (READ_ONCE(prefix->used)) {
		WRITE_ONCE(prefix->used, false);
		prefix->last_used = source->now;
	}
	if (source->now >= prefix->last_used + IDLE_MS) {
		WRITE_ONCE(prefix->valid, false);
		return false;
	}
	if (!prefix->valid)
		rank_owners(source, number);
	WRITE_ONCE(prefix->valid, true);
	for (i = shared->first; i < shared->first + shared->count; i++) {
		passed_over |= source->owners[i].passed_over;
		if (source->owners[i].passed_over && source->now >= source->owners[i].due &&
		    *inquiries) {
			--*inquiries;
			inquire(source, i, route_to);
		}
	}
	return passed_over;
}

void ftr_owners_tick(struct ftr_source *source, ftr_route_fn *route_to)
{
	u32 left = source->watched_count, inquiries = INQUIRIES_PER_TICK, seen = 0;

	while (left-- && inquiries && seen < OWNERS_PER_TICK) {
		struct ftr_prefix_state *prefix = source->watched;
		u32 number = prefix - source->prefixes;

		source->watched = prefix->next;
		if (!--source->watched_count)
			source->watched_end = &source->watched;
		prefix->watched = false;
		seen += source->directory->shared.prefixes[number].count;
		if (tick_prefix(source, number, route_to, &inquiries))
			watch(source, prefix);
	}
}

void ftr_owner_describe(struct ftr_source *source, u32 index, u64 now, struct ftr_owner_info *info)
{
	u32 number = source->directory->shared.owners[index].number;

	source->now = now;
	/* The choice stays invalid, so that the next packet still has the prefix watched. */
	if (!source->prefixes[number].valid &&
	    index == source->directory->shared.prefixes[number].first)
		rank_owners(source, number);
	info->presence = source->owners[index].presence;
	info->chosen = source->chosen[index / 32] >> index % 32 & 1;
}
