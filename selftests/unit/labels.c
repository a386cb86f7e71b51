// SPDX-License-Identifier: GPL-2.0-only
/* The three labelling schemes, held against a search of the graph. */
#include "base/memory.h"
#include "kselftest_harness.h"
#include "labels/labels.h"
#include "labels/scheme.h"
#include "support/faults.h"
#include "support/networks.h"

#define MAX_FAULTS 8

/* A network, and a question about it. */
struct desk {
	struct network network;
	struct labeller *labeller;
	struct buffer labels[FIRST_FAULT + MAX_FAULTS];
	size_t count;
	struct finding finding;
};

FIXTURE(labels) {
	struct desk desk;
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

/* Leaves it empty, for the next network. */
static void desk_clear(struct desk *desk)
{
	labeller_free(desk->labeller);
	if (desk->network.net)
		network_free(&desk->network);
	for (size_t i = 0; i < ARRAY_SIZE(desk->labels); i++)
		buffer_free(&desk->labels[i]);
	free(desk->finding.jumps);
	*desk = (struct desk){};
}

FIXTURE_SETUP(labels)
{
}

FIXTURE_TEARDOWN(labels)
{
	desk_clear(&self->desk);
}

static int compile(struct desk *desk, enum scheme scheme, u32 f, bool forced_sketches)
{
	desk->network.options.f = f;
	desk->network.options.forced_sketches = forced_sketches;
	network_compile(&desk->network);
	return labeller_new(desk->network.net, scheme, &desk->labeller);
}

static int ask_about(struct desk *desk, u32 from, u32 to)
{
	desk->count = FIRST_FAULT;
	return label_node(desk->labeller, from, &desk->labels[0]) ?:
	       label_node(desk->labeller, to, &desk->labels[1]);
}

/* With @whole, the links that are parallel to @link die with it. */
static int fail_link(struct desk *desk, u32 link, bool whole, struct link_set *dead)
{
	const struct graph *graph = &desk->network.graph;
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
	status = label_links(desk->labeller, &links, &desk->labels[desk->count++]);
	free(links.links);
	return status;
}

static int decode(struct desk *desk)
{
	struct ftr_bytes labels[ARRAY_SIZE(desk->labels)];

	for (size_t i = 0; i < desk->count; i++)
		labels[i] = (struct ftr_bytes){ desk->labels[i].data, desk->labels[i].len };
	free(desk->finding.jumps);
	return labels_decode(labels, desk->count, &desk->finding);
}

/* The length of the shortest walk through the ends of the jumps, or UNBOUNDED. */
static u64 distance_by_jumps(struct desk *desk, struct search *search, u32 from, u32 to,
			     const struct link_set *dead)
{
	u64 sum = 0;

	for (u32 i = 0; i <= desk->finding.jump_count; i++) {
		u32 ends[2] = { to, to };
		u64 along, across;

		if (i < desk->finding.jump_count &&
		    jump_ends(desk->labeller, &desk->finding.jumps[i], ends))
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

/* Adds faults until the pair is split, and counts the answers of each kind. */
static void check_pair(struct __test_metadata *_metadata, struct desk *desk, struct search *search,
		       struct random *random, unsigned int *answers)
{
	u32 from = random_below(random, desk->network.graph.node_count);
	u32 to = random_below(random, desk->network.graph.node_count);
	struct link_set dead = {};
	u64 shortest, bound, by_jumps;
	u32 link;

	ASSERT_EQ(0, ask_about(desk, from, to));
	for (u32 faults = 0;; faults++) {
		ASSERT_EQ(0, decode(desk)) TH_LOG("%s", error_message());
		by_jumps = distance_by_jumps(desk, search, from, to, &dead);
		shortest = distance_without(search, from, to, &dead);
		ASSERT_EQ(shortest == UNBOUNDED ? FTR_DISCONNECTED : FTR_CONNECTED,
			  desk->finding.answer);
		answers[desk->finding.answer]++;
		if (shortest == UNBOUNDED)
			break;
		ASSERT_LE(desk->finding.jump_count, faults);
		ASSERT_NE(UNBOUNDED, by_jumps);
		bound = (8ULL * desk->network.options.k - 2) * (faults + 1) * shortest;
		if (desk->finding.scheme == SCHEME_DISTANCE) {
			ASSERT_LE(by_jumps, (u64)desk->finding.distance);
			ASSERT_GE(bound, (u64)desk->finding.distance);
		}
		if (faults == MAX_FAULTS)
			break;
		link = shortest && random_below(random, 4) ? link_on_path(search, to, random) :
			random_below(random, desk->network.graph.link_count);
		ASSERT_EQ(0, fail_link(desk, link, random_below(random, 2), &dead));
	}
	free(dead.links);
}

TEST_F(labels, agree_with_a_search)
{
	struct desk *desk = &self->desk;
	unsigned int answers[FTR_DAMAGED] = {};
	struct random random = { 1 };
	struct search search;

	for (u32 round = 0; round < 12; round++) {
		desk_clear(desk);
		network_random(&desk->network, &random);
		desk->network.options.k = 1 + round % 3;
		desk->network.options.spares = round % 2;
		desk->network.options.seed = round;
		ASSERT_EQ(0, compile(desk, variant->scheme, MAX_FAULTS, variant->forced_sketches));
		search_init(&search, &desk->network.graph);
		for (int i = 0; i < 20; i++)
			check_pair(_metadata, desk, &search, &random, answers);
		search_free(&search);
	}
	EXPECT_GT(answers[FTR_CONNECTED], 400);
	EXPECT_GT(answers[FTR_DISCONNECTED], 100);
}

static int ask_across(struct desk *desk, u32 link)
{
	const u32 *end = desk->network.graph.links[link].end;

	return ask_about(desk, end[0], end[1]) ?: fail_link(desk, link, true, NULL) ?: decode(desk);
}

TEST_F(labels, damage_is_refused)
{
	struct desk *desk = &self->desk;

	network_generate(&desk->network, "ring", 6, 0, 1);
	ASSERT_EQ(0, compile(desk, variant->scheme, 1, variant->forced_sketches));
	for (size_t i = 0; i <= FIRST_FAULT; i++) {
		struct buffer *label = &desk->labels[i];

		ASSERT_EQ(0, ask_across(desk, 0));
		for (size_t at = 0, len = label->len; at < len; at++) {
			label->data[at] ^= 1 << at % 8;
			ASSERT_EQ(STATUS_INPUT, decode(desk));
			label->data[at] ^= 1 << at % 8;
			label->len = at;
			ASSERT_EQ(STATUS_INPUT, decode(desk));
			label->len = len;
		}
		label->len -= LABEL_CHECKSUM_BYTES + 1;
		envelope_seal(label);
		ASSERT_EQ(STATUS_INPUT, decode(desk));
		ASSERT_NE(NULL, strstr(error_message(), "malformed"));
	}
}

/* Under another seed no cell of a sketch checks out, as if each held several links. */
static void change_seed(struct buffer *bytes)
{
	struct label label;

	envelope_open((struct ftr_bytes){ bytes->data, bytes->len }, &label);
	bytes->data[label.body.data - bytes->data]++;
	bytes->len -= LABEL_CHECKSUM_BYTES;
	envelope_seal(bytes);
}

TEST(a_sketch_that_gives_out_is_never_a_split)
{
	struct desk desk = {};

	for (enum scheme scheme = SCHEME_SKETCH; scheme <= SCHEME_DISTANCE; scheme++) {
		unsigned int undecided = 0;

		network_generate(&desk.network, "ring", 6, 0, 1);
		desk.network.options.k = 3;
		ASSERT_EQ(0, compile(&desk, scheme, 1, true));
		for (u32 link = 0; link < desk.network.graph.link_count; link++) {
			ASSERT_EQ(0, ask_across(&desk, link));
			change_seed(&desk.labels[0]);
			change_seed(&desk.labels[1]);
			ASSERT_EQ(0, decode(&desk));
			ASSERT_NE(FTR_DISCONNECTED, desk.finding.answer);
			undecided += desk.finding.answer == FTR_UNDECIDED;
		}
		EXPECT_GT(undecided, 0);
		desk_clear(&desk);
	}
}

/* On a dense graph; 0 on an error. */
static size_t largest_link_label(enum scheme scheme, u32 f)
{
	struct desk desk = {};
	size_t largest = 0;
	int status;

	network_generate(&desk.network, "random", 80, 1500, 1);
	desk.network.options.direct = DIRECT_NONE;
	desk.network.options.spares = 0;
	status = compile(&desk, scheme, f, true);
	for (u32 link = 0; link < desk.network.graph.link_count && !status; link++) {
		desk.count = 0;
		status = fail_link(&desk, link, true, NULL);
		largest = max_t(size_t, largest, desk.labels[0].len);
	}
	desk_clear(&desk);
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
