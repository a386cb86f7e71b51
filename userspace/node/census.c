// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "graph/lookup.h"
#include "node/peers.h"
#include "node/state.h"
#include "node/census.h"
#include "node/traces.h"

/* A source repeats its last refusal for less than this, and then tries the network again. */
#define REFUSAL_TIME (300 * MILLISECOND)

enum round {
	BY_ITSELF,
	BY_OTHER,
	/* A node may have loaded the generation just after a refusal that was still remembered. */
	AFTER_REFUSAL,
};

/* A node of the generation in question. */
struct subject {
	const struct peer *peer;
	const struct peer *in_other;	/* the node in the other generation, or NULL */
	enum finding finding;
	const char *failure;
	bool refused;			/* the source found no route to it */
};

struct inquiry {
	struct kernel *kernel;
	u64 fingerprint;
	struct subject *subjects;
	u32 count;
};

static void list_subjects(struct inquiry *inquiry, const struct peers *peers)
{
	const struct peer *end = peers->list + peers->count;
	struct lookup names = {};

	for (const struct peer *peer = peers->list; peer < end; peer++)
		if (peer->fingerprint == inquiry->fingerprint &&
		    lookup_add(&names, peer->name, strlen(peer->name), NULL))
			*array_push(inquiry->subjects, inquiry->count) =
				(struct subject){ .peer = peer, .finding = FOUND_SILENT };
	for (const struct peer *peer = peers->list; peer < end; peer++) {
		u32 number = lookup_find(&names, peer->name, strlen(peer->name));

		if (peer->fingerprint != inquiry->fingerprint && number < inquiry->count)
			inquiry->subjects[number].in_other = peer;
	}
	lookup_free(&names);
}

static void judge(struct subject *subject, const struct live_path *path, enum round round)
{
	if (round != BY_OTHER && path->delivered) {
		subject->finding = FOUND_REACHED;
	} else if (round != BY_OTHER) {
		subject->failure = live_path_failure(path);
		subject->refused = path->hop_count;
	} else if (path->delivered && !path->says_other) {
		subject->finding = FOUND_UNSURE;
	} else if (path->delivered) {
		subject->finding = path->other_generation == (u32)subject->peer->fingerprint ?
				   FOUND_CUT_OFF : FOUND_LACKING;
	}
}

/* Returns the peer to send a trace to in this round, or NULL. */
static const struct peer *target_of(const struct subject *subject, enum round round)
{
	if (subject->finding == FOUND_REACHED || subject->finding == FOUND_LACKING ||
	    (round == AFTER_REFUSAL && !subject->refused))
		return NULL;
	return round == BY_OTHER ? subject->in_other : subject->peer;
}

static int ask(const struct inquiry *inquiry, enum round round, u64 not_before)
{
	struct trace_request *requests = xcalloc(inquiry->count, sizeof(*requests));
	struct live_path *paths = xcalloc(inquiry->count, sizeof(*paths));
	u32 *asked = xcalloc(inquiry->count, sizeof(*asked)), count = 0;
	int status;

	for (u32 i = 0; i < inquiry->count; i++) {
		const struct peer *peer = target_of(&inquiry->subjects[i], round);

		if (!peer)
			continue;
		requests[count].fingerprint = peer->fingerprint;
		requests[count].node = peer->node;
		asked[count++] = i;
	}
	if (count)
		clock_sleep_until(not_before);
	status = kernel_traces(inquiry->kernel, requests, paths, count);
	for (u32 i = 0; i < count; i++) {
		judge(&inquiry->subjects[asked[i]], &paths[i], round);
		live_path_free(&paths[i]);
	}
	free(requests);
	free(paths);
	free(asked);
	return status;
}

/* A neighbour's hellos tell even where the other generation cannot be asked. */
static bool is_lacking_neighbor(const struct generation_state *generation, const char *name)
{
	for (u32 i = 0; i < generation->port_count; i++)
		if (generation->ports[i].state == FTROUTE_STATE_NO_GENERATION &&
		    !strcmp(generation->ports[i].neighbor, name))
			return true;
	return false;
}

static int conclude(const struct inquiry *inquiry, const struct node_state *state,
		    struct census *census)
{
	const struct generation_state *generation = state_generation(state, census->fingerprint);

	if (!generation)
		return fail(STATUS_SYSTEM, "generation %016llx is no longer loaded",
			    census->fingerprint);
	census->nodes = generation->nodes;
	census->asked = 1;
	for (u32 i = 0; i < inquiry->count; i++) {
		const struct subject *subject = &inquiry->subjects[i];

		/* The directory need not list this node. */
		census->asked += subject->peer->node != generation->node_number;
		if (subject->finding == FOUND_REACHED)
			continue;
		*array_push(census->missed, census->missed_count) = (struct missed_node){
			.name = xstrdup(subject->peer->name),
			.finding = is_lacking_neighbor(generation, subject->peer->name) ?
				   FOUND_LACKING : subject->finding,
			.failure = subject->failure,
		};
	}
	return 0;
}

int kernel_census(struct kernel *kernel, u64 fingerprint, struct census *census)
{
	struct inquiry inquiry = { .kernel = kernel, .fingerprint = fingerprint };
	struct node_state state = {};
	struct peers peers;
	int status = kernel_peers(kernel, &peers);
	u64 started = clock_now();

	*census = (struct census){ .fingerprint = fingerprint };
	list_subjects(&inquiry, &peers);
	status = status ?: ask(&inquiry, BY_ITSELF, 0) ?: ask(&inquiry, BY_OTHER, 0) ?:
		 ask(&inquiry, AFTER_REFUSAL, started + REFUSAL_TIME) ?:
		 kernel_state(kernel, &state) ?: conclude(&inquiry, &state, census);
	if (status)
		error_prefix("cannot ask the other nodes");
	node_state_free(&state);
	free(inquiry.subjects);
	peers_free(&peers);
	return status;
}

void census_free(struct census *census)
{
	for (u32 i = 0; i < census->missed_count; i++)
		free(census->missed[i].name);
	free(census->missed);
	*census = (struct census){};
}
