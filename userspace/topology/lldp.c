// SPDX-License-Identifier: GPL-2.0-only
/*
 * A folder with the output of "lldpctl -f json" for each machine, in NAME.json.
 * That output does not say whose it is, so the file's name is the node's name.
 * Each neighbour in it is an arc, and the arcs of a cable's two ends pair off.
 */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>

#include "base/memory.h"
#include "base/plural.h"
#include "topology/file.h"
#include "topology/formats.h"
#include "topology/json_stream.h"

#define SUFFIX ".json"

struct folder {
	struct draft *draft;
	json_t *machines;	/* each file's content, by the machine's name */
	json_t *arcs;		/* each is [node, interface, neighbour, its port, rate] */
	json_t *seen;		/* keys "node\nneighbour"; with "\nport", the interface */
	json_t *chassis;	/* the chassis id of each neighbour's name */
};

static int is_json_file(const struct dirent *entry)
{
	size_t len = strlen(entry->d_name);

	return *entry->d_name != '.' && len > strlen(SUFFIX) &&
	       !strcasecmp(entry->d_name + len - strlen(SUFFIX), SUFFIX);
}

static int load_machine(struct folder *folder, const char *path, const char *file,
			const char *encoding)
{
	char *full = xasprintf("%s/%s", path, file);
	char *name = xstrndup(file, strlen(file) - strlen(SUFFIX));
	struct place place = { .file = file };
	struct buffer bytes = {};
	json_t *root = NULL;
	int status = file_load(full, &bytes) ?: text_decode(&bytes, encoding, &place) ?:
		     json_load_whole((char *)bytes.data, &root, &place);

	if (!status && !json_is_object(json_object_get(root, "lldp")))
		status = fail(STATUS_INPUT, "this is not the output of 'lldpctl -f json'");
	if (!status && json_object_set(folder->machines, name, json_object_get(root, "lldp")))
		status = fail(STATUS_INPUT, "the file's name is not UTF-8");
	status = place_blame(&place, status ?: draft_add_node(folder->draft, name));
	json_decref(root);
	buffer_free(&bytes);
	free(name);
	free(full);
	return status;
}

/* A system name and a file's name may differ in case, and one of them may lack the domain. */
static const char *machine_named(const struct folder *folder, const char *name)
{
	const char *key, *found = NULL;
	unsigned int matches = 0;
	json_t *value;

	if (json_object_get(folder->machines, name))
		return name;
	json_object_foreach(folder->machines, key, value) {
		size_t len = min_t(size_t, strlen(key), strlen(name));

		if (!strncasecmp(key, name, len) && strchr(".", key[len] ?: name[len])) {
			found = key;
			matches++;
		}
	}
	return matches == 1 ? found : name;
}

/* By default lldpd sends a MAC address as the port's id, and the name as its description. */
static const char *port_name(json_t *port)
{
	json_t *id = json_object_get(port, "id");

	if (is_among(json_text_at(id, "type"), "ifname local") || !*json_text_at(port, "descr"))
		return json_text_at(id, "value");
	return json_text_at(port, "descr");
}

/* The link's type begins with its speed, as in "1000BaseTFD" or "10GigBaseR". */
static json_t *rate_of(json_t *port)
{
	const char *type = json_text_at(json_object_get(port, "auto-negotiation"), "current");
	char *unit;
	double speed = strtod(type, &unit);

	if (!isdigit((u8)*type))
		return json_null();
	return json_sprintf("%g%cbit", speed, *unit == 'G' ? 'g' : 'm');
}

static int add_neighbour(struct folder *folder, const char *node, const char *interface,
			 json_t *entry)
{
	json_t *chassis = json_object_get(entry, "chassis"), *port = json_object_get(entry, "port");
	void *first = json_object_iter(chassis);
	/* The chassis is under its system name, if it has sent one. */
	bool named = json_object_size(chassis) == 1 &&
		     json_object_get(json_object_iter_value(first), "id");
	json_t *id = json_object_get(named ? json_object_iter_value(first) : chassis, "id");
	const char *name = named ? machine_named(folder, json_object_iter_key(first)) :
				   json_text_at(id, "value");
	json_t *known = json_object_get(folder->chassis, name);
	char *key;

	if (!*name)
		return fail(STATUS_INPUT, "%s" SUFFIX ": the neighbour on %.80s has no chassis id",
			    node, interface);
	if (!strcmp(json_text_at(entry, "via"), "LLDP") && id) {
		if (known && !json_equal(known, id))
			return fail(STATUS_INPUT,
				    "two machines call themselves '%.255s'; give each its own host name",
				    name);
		json_object_set(folder->chassis, name, id);
	}
	key = xasprintf("%s\n%s\n%s", node, name, interface);
	/* A neighbour that also speaks CDP is listed twice, and still has one cable. */
	if (!json_object_get(folder->arcs, key))
		json_object_set_new(folder->arcs, key, json_pack("[sssso]", node, interface, name,
								 port_name(port), rate_of(port)));
	*strrchr(key, '\n') = '\0';
	json_object_set_new(folder->seen, key, json_true());
	free(key);
	key = xasprintf("%s\n%s\n%s", node, name, port_name(port));
	json_object_set_new(folder->seen, key, json_string(interface));
	free(key);
	return 0;
}

/* "interface" is an object if there is one neighbour, and a list of such objects otherwise. */
static int add_machine(struct folder *folder, const char *node, json_t *lldp)
{
	json_t *list = json_object_get(lldp, "interface"), *entry;
	const char *interface;

	for (size_t i = 0; i < (json_array_size(list) ?: 1); i++)
		json_object_foreach(json_array_get(list, i) ?: list, interface, entry)
			if (add_neighbour(folder, node, interface, entry))
				return STATUS_INPUT;
	return 0;
}

static int add_arc(struct folder *folder, json_t *arc, struct tally *one_sided)
{
	const char *node, *interface, *neighbour, *port, *reported;
	struct draft *draft = folder->draft;
	bool agrees, answers;
	json_t *rate;
	char *key;

	json_unpack(arc, "[sssso]", &node, &interface, &neighbour, &port, &rate);
	key = xasprintf("%s\n%s\n%s", neighbour, node, port);
	agrees = json_object_get(folder->arcs, key);
	free(key);
	key = xasprintf("%s\n%s\n%s", neighbour, node, interface);
	reported = json_text_at(folder->seen, key);
	key[strlen(neighbour) + 1 + strlen(node)] = '\0';
	answers = json_object_get(folder->seen, key);
	free(key);
	if (!answers && !one_sided->count++)
		place_warn(&draft->place, 0, "'%s' sees '%s' on %s, but '%s' %s", node, neighbour,
			   interface, neighbour, json_object_get(folder->machines, neighbour) ?
			   "does not see it" : "has no file in the folder");
	/* If the port's description is not its name, the neighbour's own file supplies that. */
	return draft_link_interface(draft, 0, interface) ?:
	       draft_link_interface(draft, 1, agrees || !answers ? port : reported) ?:
	       json_give(draft, draft_link_attribute, "rate", rate) ?:
	       draft_add_link(draft, node, neighbour);
}

int read_lldp_folder(struct draft *draft, const char *path, const char *encoding)
{
	struct folder folder = { draft, json_object(), json_object(), json_object(),
				 json_object() };
	struct dirent **files = NULL;
	int count = scandir(path, &files, is_json_file, alphasort), status = 0;
	struct tally one_sided = {};
	const char *key;
	json_t *value;

	draft->directed = true;
	if (count < 0)
		status = fail(status_of_errno(errno), "%s", strerror(errno));
	else if (!count)
		status = fail(STATUS_INPUT,
			      "a folder needs lab.conf, or NAME.json from 'lldpctl -f json' for each machine");
	for (int i = 0; i < count; i++) {
		status = status ?: load_machine(&folder, path, files[i]->d_name, encoding);
		free(files[i]);
	}
	json_object_foreach(folder.machines, key, value)
		status = status ?: add_machine(&folder, key, value);
	json_object_foreach(folder.arcs, key, value)
		status = status ?: add_arc(&folder, value, &one_sided);
	if (one_sided.count)
		draft_note(draft, "; %u link%s seen from one end only", one_sided.count,
			   plural(one_sided.count));
	json_decref(folder.machines);
	json_decref(folder.arcs);
	json_decref(folder.seen);
	json_decref(folder.chassis);
	free(files);
	return status;
}
