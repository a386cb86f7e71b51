// SPDX-License-Identifier: GPL-2.0-only
/* The lab.conf of Kathará and Netkit. r1[0]="A" puts eth0 of r1 in the collision domain A. */
#include <stdio.h>

#include "base/memory.h"
#include "topology/formats.h"

#define NAME "%255[-A-Za-z0-9_.]"
#define NAME_BYTES 256

static int attach(struct draft *draft, struct lookup *used, const char *device, const char *number,
		  const char *value)
{
	char name[NAME_BYTES], *domain, *interface;
	int status, len = 0;

	value += strspn(value, " \t\"'");
	/* A MAC address may follow a slash. */
	if (sscanf(value, NAME "%n", name, &len) != 1 || !strchr("/\"' \t", value[len]))
		return fail(STATUS_INPUT, "expected the name of a collision domain after the =");
	interface = xasprintf("%s:eth%lu", device, strtoul(number, NULL, 10));
	/* No device has a space in its name, so this id is the domain's alone. */
	domain = xasprintf("domain %s", name);
	if (!lookup_add(used, interface, strlen(interface), NULL))
		status = fail(STATUS_INPUT, "%s[%s] is given twice", device, number);
	else
		status = draft_mention_segment(draft, domain) ?:
			 draft_link_interface(draft, 0, strchr(interface, ':') + 1) ?:
			 draft_add_link(draft, device, domain);
	free(interface);
	free(domain);
	return status;
}

static int read_line(struct draft *draft, struct lookup *used, const char *line)
{
	char device[NAME_BYTES], option[NAME_BYTES];
	int len = 0;

	if (!*line || *line == '#')
		return 0;
	/* A line such as LAB_AUTHOR="..." describes the lab. */
	if (sscanf(line, NAME " =%n", option, &len) == 1 && len)
		return 0;
	if (sscanf(line, NAME " [ " NAME " ] =%n", device, option, &len) != 2 || !len)
		return fail(STATUS_INPUT, "expected a line such as r1[0]=\"A\", not '%.80s'", line);
	return draft_mention_node(draft, device) ?:
	       is_digits(option) ? attach(draft, used, device, option, line + len) : 0;
}

static int read_kathara(struct draft *draft, const char *text)
{
	char *copy = xstrdup(text), *rest = copy;
	struct lookup used = {};
	int status = 0;

	while (!status && rest) {
		draft->place.line++;
		status = read_line(draft, &used, skip_blanks(strsep(&rest, "\n")));
	}
	lookup_free(&used);
	free(copy);
	return status;
}

static bool is_kathara(const char *text)
{
	return text_matches(text, "^[ \t]*[-a-z0-9_.]+ *\\[ *[a-z0-9_]+ *\\] *=");
}

const struct format kathara_format = { "kathara", "", is_kathara, read_kathara };
