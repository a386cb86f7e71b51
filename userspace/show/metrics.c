// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "show/metrics.h"
#include "show/words.h"

#define DROP_PREFIX "drop_"

/* The format wants all samples of a metric together, after its description. */
struct writer {
	FILE *file;
	const char *node;	/* or NULL */
	char metric[128];	/* the one that is being written */
};

static void describe_as(struct writer *writer, const char *type, const char *name, const char *help)
{
	snprintf(writer->metric, sizeof(writer->metric), "ftroute_%s", name);
	fprintf(writer->file, "# HELP %s %s\n# TYPE %s %s\n", writer->metric, help, writer->metric,
		type);
}

static void gauge(struct writer *writer, const char *name, const char *help)
{
	describe_as(writer, "gauge", name, help);
}

/* The module names its counters, so a later one may have more than this tool knows. */
static void counter(struct writer *writer, const char *prefix, const char *name,
		    const char *command)
{
	char *full = xasprintf("%s%s_total", prefix, name);
	char *help = xasprintf("The counter '%s' of '%s'.", name, command);

	describe_as(writer, "counter", full, help);
	free(full);
	free(help);
}

static void put_label(FILE *file, char before, const char *name, const char *value)
{
	fprintf(file, "%c%s=\"", before, name);
	for (; *value; value++) {
		if (*value == '"' || *value == '\\' || *value == '\n')
			fputc('\\', file);
		fputc(*value == '\n' ? 'n' : *value, file);
	}
	fputc('"', file);
}

/* @labels has a name and a value for each, and ends with NULL. Prometheus keeps doubles. */
static void put_sample(const struct writer *writer, double value, const char *const *labels)
{
	fputs(writer->metric, writer->file);
	if (writer->node) {
		put_label(writer->file, '{', "node", writer->node);
		for (; *labels; labels += 2)
			put_label(writer->file, ',', labels[0], labels[1]);
		fputc('}', writer->file);
	}
	fprintf(writer->file, value == (double)(u64)value ? " %.0f\n" : " %.9g\n", value);
}

#define sample(writer, value, ...) \
	put_sample(writer, (double)(value), (const char *const[]){ __VA_ARGS__, NULL })

static void plain_sample(const struct writer *writer, u64 value)
{
	sample(writer, value, NULL);
}

/* A port's interface is unknown until its neighbour is heard, so it does not identify the port. */
static void port_sample(const struct writer *writer, const struct port_state *port, double value,
			bool with_details)
{
	char link[sizeof("4294967295")];

	snprintf(link, sizeof(link), "%u", port->ordinal + 1);
	if (with_details)
		sample(writer, value, "neighbor", port->neighbor, "link", link,
		       "interface", port->interface ?: "", "state", port_state_name(port));
	else
		sample(writer, value, "neighbor", port->neighbor, "link", link);
}

/* The loop declares @port. */
#define for_each_port(generation)						\
	for (const struct port_state *port = (generation)->ports;	\
	     port < (generation)->ports + (generation)->port_count; port++)

static void write_port_states(struct writer *writer, const struct generation_state *generation)
{
	gauge(writer, "port_info", "The interface and the state of a port.");
	for_each_port(generation)
		port_sample(writer, port, 1, true);
	gauge(writer, "port_up", "Whether the port is up.");
	for_each_port(generation)
		port_sample(writer, port, port->up, false);
	gauge(writer, "port_suspect", "Whether the port is up but loses packets.");
	for_each_port(generation)
		port_sample(writer, port, !!port->suspicion, false);
	gauge(writer, "port_drained", "Whether either end has drained the link or itself.");
	for_each_port(generation)
		port_sample(writer, port, !!port->drain, false);
	gauge(writer, "port_rtt_seconds", "The smoothed round trip of the port's polls.");
	for_each_port(generation)
		if (port->rtt_us)
			port_sample(writer, port, port->rtt_us / 1e6, false);
	gauge(writer, "port_loss_ratio", "The share of recent packets that the link lost.");
	for_each_port(generation)
		if (port->rtt_us)
			port_sample(writer, port, port->loss_ppm / 1e6, false);
}

static void write_port_counters(struct writer *writer, const struct generation_state *generation)
{
	const char *name;
	json_t *value;

	describe_as(writer, "counter", "port_flaps_total", "How often the neighbour was lost.");
	for_each_port(generation)
		port_sample(writer, port, port->flaps, false);
	json_object_foreach(generation->ports[0].counters, name, value) {
		counter(writer, "port_", name, "ftroute stats --ports");
		for_each_port(generation)
			port_sample(writer, port,
				    json_number_value(json_object_get(port->counters, name)),
				    false);
	}
}

static void write_counters(struct writer *writer, json_t *counters)
{
	const size_t prefix = strlen(DROP_PREFIX);
	const char *name;
	json_t *value;

	json_object_foreach(counters, name, value) {
		if (!strncmp(name, DROP_PREFIX, prefix))
			continue;
		counter(writer, "", name, "ftroute stats");
		plain_sample(writer, json_integer_value(value));
	}
	describe_as(writer, "counter", "drops_total", "Packets that the node dropped, by cause.");
	json_object_foreach(counters, name, value)
		if (!strncmp(name, DROP_PREFIX, prefix))
			sample(writer, json_integer_value(value), "cause", name + prefix);
}

static void write_node(struct writer *writer, const struct node_state *state)
{
	const struct generation_state *first = &state->generations[0];
	char fingerprint[2 * sizeof(u64) + 1];
	u32 learned = 0;

	gauge(writer, "generation_info", "A loaded generation and its state.");
	for (u32 i = 0; i < state->generation_count; i++) {
		snprintf(fingerprint, sizeof(fingerprint), "%016llx",
			 state->generations[i].fingerprint);
		sample(writer, 1, "generation", fingerprint,
		       "state", role_name(state->generations[i].role));
	}
	gauge(writer, "drained", "Whether the node as a whole is drained.");
	plain_sample(writer, state->drained);
	gauge(writer, "held_packets", "Packets that wait for a route.");
	plain_sample(writer, state->held_packets);
	for (u32 i = 0; i < first->fault_count; i++)
		learned += !first->faults[i].avoided;
	gauge(writer, "faults", "Links that the node's own packets keep off.");
	sample(writer, learned, "state", "learned");
	sample(writer, first->fault_count - learned, "state", "avoided");
}

void metrics_write(FILE *file, const struct node_state *state, json_t *counters, size_t problems)
{
	struct writer writer = { .file = file, .node = state->name };

	gauge(&writer, "loaded", "Whether a node is loaded.");
	plain_sample(&writer, !!state->generation_count);
	gauge(&writer, "problems", "How many problems 'ftroute health' finds.");
	plain_sample(&writer, problems);
	if (!state->generation_count)
		return;
	write_node(&writer, state);
	write_counters(&writer, counters);
	if (!state->generations[0].port_count)
		return;
	write_port_states(&writer, &state->generations[0]);
	write_port_counters(&writer, &state->generations[0]);
}
