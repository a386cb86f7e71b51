// SPDX-License-Identifier: GPL-2.0-only
/* These tests compare the three labelling schemes with a search of the graph. */
#include "base/memory.h"
#include "kselftest_harness.h"
#include "labels/labels.h"
#include "labels/scheme.h"
#include "support/faults.h"
#include "support/networks.h"

#define MAX_FAULTS 8

/* A trial is a network and one question about it. */
struct trial {
	struct network network;
	struct labeller *labeller;
	struct buffer labels[FIRST_FAULT + MAX_FAULTS];
	size_t count;
	struct label_result result;
};

FIXTURE(labels) {
	struct trial trial;
};

FIXTURE_VARIANT(labels) {
	enum scheme scheme;
	bool forced_sketches;
};

FIXTURE_VARIANT_ADD(labels, cycle) { SCHEME_CYCLE, false };
FIXTURE_VARIANT_ADD(labels, sketch) { SCHEME_SKETCH, false };
FIXTURE_VARIANT_ADD(labels, forced_sketch) { SCHEME_SKETCH, true };
FIXTURE_VARIANT_ADD(labels, distance) { SCHEME_DISTANCE, false };
FIXTURE_VARIANT_ADD(labels, forced_distance) { SCHEME_DISTANCE, true };

/* Frees everything in @trial, so that it can be used for another network. */
static void trial_clear(struct trial *trial)
{
	labeller_free(trial->labeller);
	if (trial->network.net)
		network_free(&trial->network);
	for (size_t i = 0; i < ARRAY_SIZE(trial->labels); i++)
		buffer_free(&trial->labels[i]);
	free(trial->result.crossings);
	*trial = (struct trial){};
}

FIXTURE_SETUP(labels)
{
}

FIXTURE_TEARDOWN(labels)
{
	trial_clear(&self->trial);
}

static int compile(struct trial *trial, enum scheme scheme, u32 f, bool forced_sketches)
{
	trial->network.options.f = f;
	trial->network.options.forced_sketches = forced_sketches;
	network_compile(&trial->network);
	return labeller_new(trial->network.net, scheme, &trial->labeller);
}

static int ask_about(struct trial *trial, u32 from, u32 to)
{
	trial->count = FIRST_FAULT;
	return label_node(trial->labeller, from, &trial->labels[0]) ?:
	       label_node(trial->labeller, to, &trial->labels[1]);
}

/* Adds the label of a dead @link. With @whole, its parallel links are dead too. */
static int fail_link(struct trial *trial, u32 link, bool whole, struct link_set *dead)
{
	const struct graph *graph = &trial->network.graph;
	const u32 *end = graph->links[link].end;
	struct link_set links = {};
	int status;

	for (u32 arc = graph->first[end[0]]; arc < graph->first[end[0] + 1]; arc++) {
		struct arc other = graph->arcs[arc];

		if (other.link == link || (whole && other.to == end[1])) {
			link_set_add(&links, other.link);
			if (dead)
				link_set_add(dead, other.link);
		}
	}
	status = label_links(trial->labeller, &links, &trial->labels[trial->count++]);
	free(links.links);
	return status;
}

static int decode(struct trial *trial)
{
	struct ftr_bytes labels[ARRAY_SIZE(trial->labels)];

	for (size_t i = 0; i < trial->count; i++)
		labels[i] = (struct ftr_bytes){ trial->labels[i].data, trial->labels[i].len };
	free(trial->result.crossings);
	return labels_decode(labels, trial->count, &trial->result);
}

/* Returns the length of the shortest walk through the result's crossings, or UNBOUNDED. */
static u64 length_via_crossings(struct trial *trial, struct search *search, u32 from,
				u32 to, const struct link_set *dead)
{
	u64 sum = 0;

	for (u32 i = 0; i <= trial->result.crossing_count; i++) {
		u32 ends[2] = { to, to };
		u64 along, across;

		if (i < trial->result.crossing_count &&
		    crossing_ends(trial->labeller, &trial->result.crossings[i], ends))
			return UNBOUNDED;
		along = distance_without(search, from, ends[0], dead);
		across = distance_without(search, ends[0], ends[1], dead);
		if (along == UNBOUNDED || across == UNBOUNDED)
			return UNBOUNDED;
		sum += along + across;
		from = ends[1];
	}
	return sum;
}

/* Adds faults until a random pair is disconnected, and counts the answers of each kind. */
static void check_pair(struct __test_metadata *_metadata, struct trial *trial,
		       struct search *search, struct random *random, unsigned int *answers)
{
	u32 from = random_below(random, trial->network.graph.node_count);
	u32 to = random_below(random, trial->network.graph.node_count);
	struct link_set dead = {};
	u64 shortest, bound, via_crossings;
	u32 link;

	ASSERT_EQ(0, ask_about(trial, from, to));
	for (u32 faults = 0;; faults++) {
		ASSERT_EQ(0, decode(trial)) TH_LOG("%s", error_message());
		via_crossings = length_via_crossings(trial, search, from, to, &dead);
		shortest = distance_without(search, from, to, &dead);
		ASSERT_EQ(shortest == UNBOUNDED ? FTR_DISCONNECTED : FTR_CONNECTED,
			  trial->result.answer);
		answers[trial->result.answer]++;
		if (shortest == UNBOUNDED)
			break;
		ASSERT_LE(trial->result.crossing_count, faults);
		ASSERT_NE(UNBOUNDED, via_crossings);
		bound = (8ULL * trial->network.options.k - 2) * (faults + 1) * shortest;
		if (trial->result.scheme == SCHEME_DISTANCE) {
			ASSERT_LE(via_crossings, (u64)trial->result.distance);
			ASSERT_GE(bound, (u64)trial->result.distance);
		}
		if (faults == MAX_FAULTS)
			break;
		link = shortest && random_below(random, 4) ? link_on_path(search, to, random) :
			random_below(random, trial->network.graph.link_count);
		ASSERT_EQ(0, fail_link(trial, link, random_below(random, 2), &dead));
	}
	free(dead.links);
}

TEST_F(labels, agree_with_a_search)
{
	struct trial *trial = &self->trial;
	unsigned int answers[FTR_DAMAGED] = {};
	struct random random = { 1 };
	struct search search;

	for (u32 round = 0; round < 12; round++) {
		trial_clear(trial);
		network_random(&trial->network, &random);
		trial->network.options.k = 1 + round % 3;
		trial->network.options.spares = round % 2;
		trial->network.options.seed = round;
		ASSERT_EQ(0, compile(trial, variant->scheme, MAX_FAULTS, variant->forced_sketches));
		search_init(&search, &trial->network.graph);
		for (int i = 0; i < 20; i++)
			check_pair(_metadata, trial, &search, &random, answers);
		search_free(&search);
	}
	EXPECT_GT(answers[FTR_CONNECTED], 400);
	EXPECT_GT(answers[FTR_DISCONNECTED], 100);
}

static int ask_across(struct trial *trial, u32 link)
{
	const u32 *end = trial->network.graph.links[link].end;

	return ask_about(trial, end[0], end[1]) ?: fail_link(trial, link, true, NULL) ?:
	       decode(trial);
}

TEST_F(labels, damage_is_refused)
{
	struct trial *trial = &self->trial;

	network_generate(&trial->network, "ring", 6, 0, 1);
	ASSERT_EQ(0, compile(trial, variant->scheme, 1, variant->forced_sketches));
	for (size_t i = 0; i <= FIRST_FAULT; i++) {
		struct buffer *label = &trial->labels[i];

		ASSERT_EQ(0, ask_across(trial, 0));
		for (size_t at = 0, len = label->len; at < len; at++) {
			label->data[at] ^= 1 << at % 8;
			ASSERT_EQ(STATUS_INPUT, decode(trial));
			label->data[at] ^= 1 << at % 8;
			label->len = at;
			ASSERT_EQ(STATUS_INPUT, decode(trial));
			label->len = len;
		}
		label->len -= LABEL_CHECKSUM_BYTES + 1;
		envelope_seal(label);
		ASSERT_EQ(STATUS_INPUT, decode(trial));
		ASSERT_NE(NULL, strstr(error_message(), "malformed"));
	}
}

/*
 * With a different seed, every cell of a sketch fails its check, just as if it contained several
 * links.
 */
static void change_seed(struct buffer *bytes)
{
	struct label label;

	envelope_open((struct ftr_bytes){ bytes->data, bytes->len }, &label);
	bytes->data[label.body.data - bytes->data]++;
	bytes->len -= LABEL_CHECKSUM_BYTES;
	envelope_seal(bytes);
}

TEST(a_failed_sketch_is_never_disconnected)
{
	struct trial trial = {};

	for (enum scheme scheme = SCHEME_SKETCH; scheme <= SCHEME_DISTANCE; scheme++) {
		unsigned int undecided = 0;

		network_generate(&trial.network, "ring", 6, 0, 1);
		trial.network.options.k = 3;
		ASSERT_EQ(0, compile(&trial, scheme, 1, true));
		for (u32 link = 0; link < trial.network.graph.link_count; link++) {
			ASSERT_EQ(0, ask_across(&trial, link));
			change_seed(&trial.labels[0]);
			change_seed(&trial.labels[1]);
			ASSERT_EQ(0, decode(&trial));
			ASSERT_NE(FTR_DISCONNECTED, trial.result.answer);
			undecided += trial.result.answer == FTR_UNDECIDED;
		}
		EXPECT_GT(undecided, 0);
		trial_clear(&trial);
	}
}

/* Returns the size of the largest link label of a dense graph, or 0 on an error. */
static size_t largest_link_label(enum scheme scheme, u32 f)
{
	struct trial trial = {};
	size_t largest = 0;
	int status;

	network_generate(&trial.network, "random", 80, 1500, 1);
	trial.network.options.direct = DIRECT_NONE;
	trial.network.options.spares = 0;
	status = compile(&trial, scheme, f, true);
	for (u32 link = 0; link < trial.network.graph.link_count && !status; link++) {
		trial.count = 0;
		status = fail_link(&trial, link, true, NULL);
		largest = max_t(size_t, largest, trial.labels[0].len);
	}
	trial_clear(&trial);
	return status ? 0 : largest;
}

TEST(cycle_labels_grow_by_a_bit_a_fault)
{
	size_t bytes = largest_link_label(SCHEME_CYCLE, 8);

	EXPECT_LE(bytes, 64);
	EXPECT_EQ(bytes + 7, largest_link_label(SCHEME_CYCLE, 64));
}

TEST(sketch_labels_do_not_grow_with_f)
{
	size_t bytes = largest_link_label(SCHEME_SKETCH, 1);

	EXPECT_GT(bytes, 0);
	EXPECT_LE(bytes, 16000);
	EXPECT_EQ(bytes, largest_link_label(SCHEME_SKETCH, 32));
}

TEST_HARNESS_MAIN
