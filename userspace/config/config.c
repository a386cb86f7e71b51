// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "config/config.h"
#include "graph/underlay.h"
#include "topology/file.h"

#define FORMAT_VERSION "1"

const char *const config_keys[CONFIG_KEYS] = {
	[CONFIG_VERSION] = "version",
	[CONFIG_NET] = "net",
	[CONFIG_NODE] = "node",
	[CONFIG_ON] = "on",
	[CONFIG_PEERS] = "peers",
	[CONFIG_HELLO_INTERVAL] = "hello-interval",
	[CONFIG_HELLO_MULTIPLIER] = "hello-multiplier",
	[CONFIG_POLLS] = "polls",
	[CONFIG_TABLE] = "table",
	[CONFIG_VRF] = "vrf",
	[CONFIG_METRIC] = "metric",
	[CONFIG_PRIVATE_KEY] = "private-key",
};

void config_add(struct config *config, enum config_key key, const char *value, struct place place)
{
	*array_push(config->settings, config->count) =
		(struct setting){ key, xstrdup(value), place };
}

void config_free(struct config *config)
{
	for (u32 i = 0; i < config->count; i++)
		free(config->settings[i].value);
	free(config->settings);
}

const struct setting *config_next(const struct config *config, enum config_key key,
				  const struct setting *last)
{
	for (size_t i = last ? last - config->settings + 1 : 0; i < config->count; i++)
		if (config->settings[i].key == key)
			return &config->settings[i];
	return NULL;
}

int setting_blame(const struct setting *setting, int status)
{
	if (setting->place.file)
		return place_blame(&setting->place, status);
	if (status && setting->key >= CONFIG_ON)
		error_prefix("--%s", config_keys[setting->key]);
	return status;
}

/* *@text is at the opening quote. Two quotes in a row stand for one. */
static int unquote(const char **text, struct buffer *item)
{
	const char *at = *text + 1;

	for (; *at != '"' || at[1] == '"'; at += 1 + (*at == '"')) {
		if (!*at)
			return fail(STATUS_INPUT, "the quote in %.80s is not closed", *text);
		put_u8(item, *at);
	}
	*text = skip_blanks(at + 1);
	return 0;
}

int list_take(const char **list, const char *separators, char **item)
{
	const char *at = skip_blanks(*list);
	struct buffer text = {};
	int status = 0;

	if (*at == '"') {
		status = unquote(&at, &text);
	} else {
		const char *end = at + strcspn(at, separators);

		put_bytes(&text, at, trim_blanks(at, end) - at);
		at = end;
	}
	put_u8(&text, 0);
	*item = (char *)text.data;
	if (!status && *at && !strchr(separators, *at))
		status = fail(STATUS_INPUT, "unexpected '%.80s' after the closing quote", at);
	*list = at + !!*at;
	return status;
}

/* A comment begins with # at the start or after a blank, outside quotes. */
static void strip_comment(char *line)
{
	bool quoted = false;

	for (char *at = line; *at; at++) {
		quoted ^= *at == '"';
		if (*at == '#' && !quoted && (at == line || trim_blanks(line, at) < at)) {
			*at = '\0';
			break;
		}
	}
	*trim_blanks(line, line + strlen(line)) = '\0';
}

static int find_key(const char *word, enum config_key *key)
{
	struct suggestion near = { .word = word };

	for (*key = 0; *key < CONFIG_KEYS; ++*key) {
		if (!strcasecmp(word, config_keys[*key]))
			return 0;
		suggest(&near, config_keys[*key]);
	}
	return fail(STATUS_INPUT, "unknown setting '%.80s'%s", word, near.hint);
}

/* A relative path starts from the file's directory, so that it means one thing to everybody. */
static void anchor(char **path, const char *file)
{
	const char *slash = strrchr(file, '/');
	char *relative = *path;

	if (!slash || *relative == '/')
		return;
	*path = xasprintf("%.*s/%s", (int)(slash - file), file, relative);
	free(relative);
}

static int set_single(struct config *config, enum config_key key, const char *text,
		      struct place place)
{
	const struct setting *earlier = config_next(config, key, NULL);
	char *value;
	int status = list_take(&text, "", &value);

	if (!status && earlier)
		status = fail(STATUS_INPUT, "'%s' is already set on line %u", config_keys[key],
			      earlier->place.line);
	if (!status && key == CONFIG_VERSION && strcmp(value, FORMAT_VERSION) != 0)
		status = fail(STATUS_INPUT, "this ftroute reads version %s, not '%.80s'",
			      FORMAT_VERSION, value);
	if (key == CONFIG_NET || key == CONFIG_PRIVATE_KEY)
		anchor(&value, place.file);
	config_add(config, key, value, place);
	free(value);
	return status;
}

static int parse_line(struct config *config, char *line, struct place place)
{
	enum config_key key;
	char *value;

	strip_comment(line);
	if (!*line)
		return 0;
	if (may_hold_key(line))
		return fail(STATUS_INPUT, KEY_IN_SETTING);
	value = strchr(line, '=');
	if (!value)
		return fail(STATUS_INPUT, "expected 'setting = value', not '%.80s'", line);
	*trim_blanks(line, value) = '\0';
	value = skip_blanks(value + 1);
	if (find_key(line, &key))
		return STATUS_INPUT;
	if (!*value)
		return fail(STATUS_INPUT, "'%s' has no value", config_keys[key]);
	if (key != CONFIG_ON && key != CONFIG_PEERS)
		return set_single(config, key, value, place);
	config_add(config, key, value, place);
	return 0;
}

static int check_complete(const struct config *config)
{
	static const char *const examples[] = {
		[CONFIG_VERSION] = FORMAT_VERSION, [CONFIG_NET] = "FILE", [CONFIG_NODE] = "NAME",
	};

	for (enum config_key key = 0; key < ARRAY_SIZE(examples); key++)
		if (!config_next(config, key, NULL))
			return fail(STATUS_INPUT, "the line '%s = %s' is missing", config_keys[key],
				    examples[key]);
	return 0;
}

int config_parse(struct config *config, const char *path, struct buffer *bytes)
{
	struct place place = { .file = path };
	int status = text_decode(bytes, NULL, &place);
	char *rest = (char *)bytes->data;

	*config = (struct config){};
	while (!status && rest) {
		place.line++;
		status = parse_line(config, skip_blanks(strsep(&rest, "\n")), place);
	}
	if (!status) {
		place.line = 0;
		status = check_complete(config);
	}
	return place_blame(&place, status);
}

int config_read(struct config *config, const char *path)
{
	struct place place = { .file = file_title(path) };
	struct buffer bytes = {};
	int status;

	*config = (struct config){};
	status = place_blame(&place, file_load(path, &bytes)) ?:
		 config_parse(config, place.file, &bytes);
	buffer_free(&bytes);
	return status;
}
