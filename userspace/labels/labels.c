// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "labels/labels.h"

const char *const scheme_names[] = {
	[SCHEME_CYCLE] = "cycle",
	[SCHEME_SKETCH] = "sketch",
	[SCHEME_DISTANCE] = "distance",
	NULL
};

static const struct scheme_ops *const schemes[] = {
	[SCHEME_CYCLE] = &cycle_scheme,
	[SCHEME_SKETCH] = &sketch_scheme,
	[SCHEME_DISTANCE] = &distance_scheme,
};

struct labeller {
	struct net *net;
	enum scheme scheme;
	void *state;
};

int labeller_new(struct net *net, enum scheme scheme, struct labeller **labeller)
{
	struct labeller made = { .net = net, .scheme = scheme };
	int status = schemes[scheme]->open(net, &made.state);

	*labeller = status ? NULL : xmemdup(&made, sizeof(made));
	return status;
}

void labeller_free(struct labeller *labeller)
{
	if (labeller)
		schemes[labeller->scheme]->close(labeller->state);
	free(labeller);
}

/* Starts a label. @node is the node that is labelled, or either end of the link. */
static int begin(struct labeller *labeller, u32 node, bool of_link, struct buffer *out)
{
	struct label label = {
		.scheme = labeller->scheme,
		.of_link = of_link,
		.fingerprint = net_summary(labeller->net)->params.fingerprint,
	};
	int status = net_component(labeller->net, node, &label.component);

	envelope_begin(out, &label);
	return status;
}

int label_node(struct labeller *labeller, u32 node, struct buffer *label)
{
	int status = begin(labeller, node, false, label) ?:
		     schemes[labeller->scheme]->put_node(labeller->state, node, label);

	envelope_seal(label);
	return status;
}

int label_links(struct labeller *labeller, const struct link_set *links, struct buffer *label)
{
	u32 ends[2];
	int status = net_link_ends(labeller->net, links->links[0], ends) ?:
		     begin(labeller, ends[0], true, label) ?:
		     schemes[labeller->scheme]->put_links(labeller->state, links, label);

	envelope_seal(label);
	return status;
}

int crossing_ends(struct labeller *labeller, const struct path_crossing *crossing, u32 ends[2])
{
	u32 found[2] = {};
	int status = schemes[labeller->scheme]->link_ends(labeller->state, crossing->link, found);

	ends[0] = found[crossing->backwards];
	ends[1] = found[!crossing->backwards];
	return status;
}

static int check_fits(const struct label *label, const struct label *first, bool of_link)
{
	if (label->of_link != of_link)
		return fail(STATUS_INPUT, "this is a %s's label, not a %s's",
			    of_link ? "node" : "link", of_link ? "link" : "node");
	if (label->fingerprint != first->fingerprint)
		return fail(STATUS_INPUT, "the label is of network %016llx, but \"from\" is of %016llx",
			    label->fingerprint, first->fingerprint);
	if (label->scheme != first->scheme)
		return fail(STATUS_INPUT, "the label is of the %s scheme, but \"from\" is of the %s scheme",
			    scheme_names[label->scheme], scheme_names[first->scheme]);
	return 0;
}

int labels_decode(const struct ftr_bytes *labels, size_t count, struct label_result *result)
{
	struct label *opened = xcalloc(count, sizeof(*opened));
	int status = 0;

	for (size_t i = 0; i < count && !status; i++)
		if (envelope_open(labels[i], &opened[i]) ||
		    check_fits(&opened[i], opened, i >= FIRST_FAULT))
			status = fail_at_label(i);
	*result = (struct label_result){ .scheme = opened->scheme, .answer = FTR_DISCONNECTED };
	if (!status)
		status = schemes[opened->scheme]->decode(&(struct label_list){ opened, count },
							 result);
	free(opened);
	return status;
}
