// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "core/flow.h"
#include "graph/cuts.h"
#include "netfile/format.h"
#include "verify/campaign.h"
#include "verify/choose.h"

/* The sample for shared prefixes is this many times smaller than that for nodes. */
#define OWNERS_DIVISOR 8

struct worker {
	const struct campaign *campaign;
	struct sim *sim;
	struct search search;
	u64 job;
	struct scenario scenario;
	struct journey journey;	/* of the latest case */
	struct score score;
	int status;
	char *error;		/* a copy, because each thread has its own message */
};

struct crew {
	struct worker *workers;
	u32 *component;		/* by node */
	bool stop;		/* some worker has an error */
};

/* A pair keeps its flow while faults are put in its way. Some pairs get none, as a trace may. */
static u32 choose_flow(const struct worker *worker)
{
	const struct campaign *campaign = worker->campaign;
	bool owners = campaign->judge.owners;
	u64 hash = ftr_hash_word(ftr_hash_word(~campaign->seed, worker->job),
				 owners ? NO_NODE : worker->scenario.to);

	return (campaign->judge.summary->multipath || owners) && hash >> 60 ?
	       hash & FTR_MAX_FLOW : 0;
}

static bool send_packets(struct worker *worker)
{
	struct scenario *scenario = &worker->scenario;

	scenario->flow = choose_flow(worker);
	sim_set_owners(worker->sim, scenario->owners.count ? &scenario->owners : NULL);
	sim_set_flow(worker->sim, scenario->flow);
	journey_free(&worker->journey);
	worker->status = sim_run(worker->sim, scenario->from, scenario->to, &scenario->dead,
				 worker->campaign->judge.known, &worker->journey);
	return !worker->status;
}

static void search_from_source(struct worker *worker, u64 radius)
{
	struct search_limits limits = NO_LIMITS;

	limits.radius = radius;
	limits.dead = &worker->scenario.dead;
	search_run(&worker->search, &worker->scenario.from, 1, limits);
}

/* Scores the latest journey by the latest search; returns whether it was delivered. */
static bool score_case(struct worker *worker)
{
	u32 to = worker->scenario.to;
	u64 shortest = to == NO_NODE ? UNBOUNDED : search_distance(&worker->search, to);
	struct ruling ruling = judge_journey(&worker->campaign->judge, &worker->scenario,
					     &worker->journey, shortest);

	score_add(&worker->score, worker->job, &worker->scenario, &ruling, shortest != UNBOUNDED);
	return ruling.delivered;
}

/* One set of faults and one source, to all destinations. */
static void run_all_targets(struct worker *worker)
{
	const struct graph *graph = worker->campaign->judge.graph;
	struct scenario *scenario = &worker->scenario;
	u64 rank = worker->job / graph->node_count;

	scenario->from = worker->job % graph->node_count;
	if (worker->campaign->nodes)
		kill_node(graph, scenario, rank);
	else
		nth_link_set(graph->link_count, rank, &scenario->dead);
	if (scenario->from == scenario->dead_node)
		return;
	search_from_source(worker, UNBOUNDED);
	for (scenario->to = 0; scenario->to < graph->node_count && !worker->status; scenario->to++)
		if (scenario->to != scenario->from && scenario->to != scenario->dead_node &&
		    send_packets(worker))
			score_case(worker);
}

/* The search stops at the packet's own length, and is repeated in full if that was wrong. */
static bool run_lone_case(struct worker *worker)
{
	const struct walk *settled = &worker->journey.settled;

	if (!send_packets(worker))
		return false;
	search_from_source(worker, settled->length);
	if (!search_has(&worker->search, worker->scenario.to))
		search_from_source(worker, UNBOUNDED);
	return score_case(worker);
}

/* One pair, with one fault after another put in its way. */
static void run_sample(struct worker *worker, const u32 *component)
{
	const struct campaign *campaign = worker->campaign;
	struct random random = { ftr_hash_word(campaign->seed, worker->job) };
	const struct graph *graph = campaign->judge.graph;
	struct scenario *scenario = &worker->scenario;

	choose_pair(graph, component, &random, scenario);
	if (!campaign->nodes) {
		while (run_lone_case(worker) && scenario->dead.count < campaign->faults)
			link_set_add(&scenario->dead,
				     choose_link(graph, scenario, &worker->journey, &random));
	} else if (send_packets(worker)) {
		kill_node(graph, scenario, choose_node(graph, scenario, &worker->journey, &random));
		run_lone_case(worker);
	}
}

static bool run_owners_case(struct worker *worker)
{
	const struct set_owner *best;

	if (!send_packets(worker))
		return false;
	search_from_source(worker, UNBOUNDED);
	best = owner_set_best(&worker->scenario.owners, &worker->search);
	worker->scenario.to = best ? best->node : NO_NODE;
	return score_case(worker);
}

/* The same for one source and one shared prefix. */
static void run_owners_sample(struct worker *worker)
{
	const struct campaign *campaign = worker->campaign;
	struct random random = { ftr_hash_word(campaign->seed, worker->job) };
	const struct graph *graph = campaign->judge.graph;
	struct scenario *scenario = &worker->scenario;

	choose_owners(graph, &random, scenario);
	scenario->to = NO_NODE;
	if (!scenario->owners.count) {
		worker->status = net_damaged(campaign->net, "a shared prefix has no owner");
	} else if (!campaign->nodes) {
		while (run_owners_case(worker) && scenario->dead.count < campaign->faults)
			link_set_add(&scenario->dead,
				     choose_link(graph, scenario, &worker->journey, &random));
	} else if (send_packets(worker)) {
		kill_node(graph, scenario, choose_node(graph, scenario, &worker->journey, &random));
		run_owners_case(worker);
	}
	free(scenario->owners.owners);
}

static void run_job(void *context, unsigned int thread, size_t job)
{
	struct crew *crew = context;
	struct worker *worker = &crew->workers[thread];

	if (READ_ONCE(crew->stop))
		return;
	worker->job = job;
	worker->scenario = (struct scenario){ .dead_node = NO_NODE };
	if (worker->campaign->judge.owners)
		run_owners_sample(worker);
	else if (worker->campaign->exhaustive)
		run_all_targets(worker);
	else
		run_sample(worker, crew->component);
	free(worker->scenario.dead.links);
	if (worker->status) {
		worker->error = xstrdup(error_message());
		WRITE_ONCE(crew->stop, true);
	}
}

/* Decides between all cases and a sample, and returns the number of jobs. */
static size_t plan(struct campaign *campaign)
{
	const struct graph *graph = campaign->judge.graph;
	double nodes = graph->node_count, alive = nodes - campaign->nodes;
	double sets = campaign->nodes ? nodes : 0;

	for (u32 size = 0; size <= campaign->faults && !campaign->nodes; size++)
		sets += binomial(graph->link_count, size);
	campaign->possible = alive > 1 ? sets * alive * (alive - 1) : 0;
	/* With flows and withdrawals, the cases for shared prefixes are always too many. */
	if (campaign->judge.owners) {
		u64 most = DIV_ROUND_UP(campaign->most_cases, OWNERS_DIVISOR);

		campaign->most_cases = fmin(most,
					    (campaign->possible + nodes) * graph->shared_count);
		campaign->possible = INFINITY;
	}
	campaign->exhaustive = campaign->possible <= campaign->most_cases;
	if (campaign->exhaustive)
		return sets * nodes;
	return DIV_ROUND_UP(campaign->most_cases, campaign->nodes ? 1 : campaign->faults + 1);
}

int campaign_run(struct campaign *campaign)
{
	const struct graph *graph = campaign->judge.graph;
	struct crew crew = {
		.workers = xcalloc(campaign->threads, sizeof(*crew.workers)),
		.component = xcalloc(graph->node_count, sizeof(*crew.component)),
	};
	struct worker *worker, *end = crew.workers + campaign->threads;
	int status = 0;

	graph_components(graph, crew.component);
	for (worker = crew.workers; worker < end; worker++) {
		worker->campaign = campaign;
		worker->sim = worker == crew.workers ? sim_new(campaign->net) :
						       sim_new_beside(crew.workers->sim);
		search_init(&worker->search, graph);
	}
	parallel_run(campaign->nodes ? "Dead nodes" : "Dead links", campaign->threads,
		     plan(campaign), run_job, &crew);
	for (worker = crew.workers; worker < end; worker++) {
		if (worker->status)
			status = fail(worker->status, "%s", worker->error);
		score_merge(&campaign->score, &worker->score);
		score_free(&worker->score);
		journey_free(&worker->journey);
		search_free(&worker->search);
		sim_free(worker->sim);
		free(worker->error);
	}
	free(crew.workers);
	free(crew.component);
	return status;
}
