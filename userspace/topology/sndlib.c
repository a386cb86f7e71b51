// SPDX-License-Identifier: GPL-2.0-only
/*
 * SNDlib networks, in the native format and in XML. Some instances list each link
 * once for each direction, so opposite links pair off. Demands are ignored.
 */
#include "base/memory.h"
#include "topology/formats.h"
#include "topology/xml.h"

#define MAX_WORDS 9

/* SNDlib writes 0 for a capacity that is not installed and for a cost that is not set. */
static int give_unless_zero(struct draft *draft, const char *key, const char *value)
{
	struct number number;

	if (number_parse(value, '.', &number) && number.value == 0)
		return 0;
	return draft_link_attribute(draft, key, value);
}

/* Splits @line in place. Brackets only group the words, so they are dropped. */
static u32 split_words(char *line, const char *words[MAX_WORDS])
{
	u32 count = 0;

	*strchrnul(line, '#') = '\0';
	for (char *word; count < MAX_WORDS && (word = strsep(&line, " \t()"));)
		if (*word)
			words[count++] = word;
	return count;
}

static int read_node(struct draft *draft, const char **words, u32 count)
{
	if (count != 1 && count != 3)
		return fail(STATUS_INPUT, "expected 'NAME ( LONGITUDE LATITUDE )'");
	if (count == 3 && (draft_node_attribute(draft, "longitude", words[1]) ||
			   draft_node_attribute(draft, "latitude", words[2])))
		return STATUS_INPUT;
	return draft_add_node(draft, words[0]);
}

static int read_link(struct draft *draft, const char **words, u32 count)
{
	if (count < 7)
		return fail(STATUS_INPUT,
			    "expected 'NAME ( SOURCE TARGET )', the capacity and three costs");
	return give_unless_zero(draft, "rate", words[3]) ?:
	       give_unless_zero(draft, "cost", words[5]) ?:
	       give_unless_zero(draft, "setup_cost", words[6]) ?:
	       draft_add_link(draft, words[1], words[2]);
}

static int read_native(struct draft *draft, char *rest)
{
	const char *words[MAX_WORDS], *section = "";
	int depth = 0, status = 0;
	u32 opened = 0;

	for (char *line; !status && (line = strsep(&rest, "\n"));) {
		bool inside = depth > 0;
		u32 count;

		draft->place.line++;
		for (const char *at = line; *at && *at != '#'; at++)
			depth += (*at == '(') - (*at == ')');
		count = *skip_blanks(line) == '?' ? 0 : split_words(line, words);
		if (!count)
			continue;
		if (!inside && count > 1) {
			status = fail(STATUS_INPUT, "expected a section, such as 'LINKS ('");
		} else if (!inside) {
			section = words[0];
			opened = draft->place.line;
		} else if (is_among(section, "NODES LINKS")) {
			status = (is_among(section, "NODES") ? read_node : read_link)(draft, words,
										      count);
		}
	}
	if (status || !depth)
		return status;
	draft->place.line = opened;
	return fail(STATUS_INPUT,
		    "the brackets of this section do not match; is the file cut short?");
}

struct sndlib {
	struct draft *draft;
	struct buffer path;	/* of the open element, such as "/network/networkStructure" */
	struct buffer text;
	unsigned int depth;
	bool geographic;
	char *names[2];		/* a node's id, or a link's ends */
};

/* Whether the open element is at @path, from <networkStructure> on. */
static bool is_at(const struct sndlib *xml, const char *path)
{
	const char *root = "/network/networkStructure/", *open = (char *)xml->path.data;

	return starts_with(open, root) && !strcmp(open + strlen(root), path);
}

static void set_name(struct sndlib *xml, int which, const char *name)
{
	free(xml->names[which]);
	xml->names[which] = name ? xstrdup(name) : NULL;
}

static int on_open(void *context, const char *name, const char **attributes)
{
	struct sndlib *xml = context;

	put_u8(&xml->path, '/');
	put_bytes(&xml->path, name, strlen(name));
	*buffer_reserve(&xml->path, 1) = 0;
	xml->text.len = 0;
	if (is_at(xml, "nodes"))
		xml->geographic = is_among(xml_attribute(attributes, "coordinatesType") ?: "",
					   "geographical");
	if (is_at(xml, "nodes/node") || is_at(xml, "links/link")) {
		set_name(xml, 0, *name == 'n' ? xml_attribute(attributes, "id") : NULL);
		set_name(xml, 1, NULL);
	}
	return check_nesting(++xml->depth);
}

static int close_element(struct sndlib *xml, const char *text)
{
	struct draft *draft = xml->draft;

	if (is_at(xml, "nodes/node/coordinates/x"))
		return draft_node_attribute(draft, xml->geographic ? "longitude" : "x", text);
	if (is_at(xml, "nodes/node/coordinates/y"))
		return draft_node_attribute(draft, xml->geographic ? "latitude" : "y", text);
	if (is_at(xml, "links/link/preInstalledModule/capacity"))
		return give_unless_zero(draft, "rate", text);
	if (is_at(xml, "links/link/routingCost"))
		return give_unless_zero(draft, "cost", text);
	if (is_at(xml, "links/link/setupCost"))
		return give_unless_zero(draft, "setup_cost", text);
	if (is_at(xml, "links/link/source") || is_at(xml, "links/link/target"))
		set_name(xml, is_at(xml, "links/link/target"), text);
	if (is_at(xml, "nodes/node"))
		return xml->names[0] ? draft_add_node(draft, xml->names[0]) :
				       fail(STATUS_INPUT, "this node has no id");
	if (!is_at(xml, "links/link"))
		return 0;
	if (!xml->names[0] || !xml->names[1])
		return fail(STATUS_INPUT, "this link lacks an end");
	return draft_add_link(draft, xml->names[0], xml->names[1]);
}

static int on_close(void *context)
{
	struct sndlib *xml = context;
	int status = close_element(xml, xml_trimmed(&xml->text));
	u8 *slash = memrchr(xml->path.data, '/', xml->path.len);

	*slash = 0;
	xml->path.len = slash - xml->path.data;
	xml->depth--;
	return status;
}

static void on_text(void *context, const char *text, size_t len)
{
	put_bytes(&((struct sndlib *)context)->text, text, len);
}

static int read_sndlib(struct draft *draft, const char *text)
{
	struct sndlib xml = { .draft = draft };
	const struct xml_handlers handlers = { &xml, on_open, on_close, on_text };
	char *copy = NULL;
	int status;

	draft->declares_nodes = true;
	draft->directed = true;
	draft->quantities[QUANTITY_RATE].unit = "mbit";
	if (*skip_preamble(text) == '<') {
		status = xml_parse(text, &handlers, &draft->place);
	} else {
		copy = xstrdup(text);
		status = read_native(draft, copy);
	}
	free(copy);
	free(xml.names[0]);
	free(xml.names[1]);
	buffer_free(&xml.path);
	buffer_free(&xml.text);
	return status;
}

static bool is_sndlib(const char *text)
{
	if (*skip_preamble(text) == '<')
		return text_matches(text, "<networkStructure|<network [^>]*sndlib");
	return text_matches(text, "^[ \t]*(\\?SNDlib|NODES[ \t]*\\([ \t]*$)");
}

const struct format sndlib_format = { "sndlib", "", is_sndlib, read_sndlib };
