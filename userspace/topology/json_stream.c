// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "topology/json_stream.h"

static void advance(struct json_stream *stream, size_t len)
{
	const char *to = stream->at + len;

	to += strspn(to, " \t\n");
	stream->line += count_newlines(stream->at, to);
	stream->at = to;
}

static const char *string_end(const char *at)
{
	for (at++; *at && *at != '"'; at++)
		at += *at == '\\' && at[1];
	return at + !!*at;
}

/* Copies the token or comment at @at, or one character, and returns its end. */
static const char *copy_token(struct buffer *strict, const char *at)
{
	static const char *const unquoted[] = { "NaN", "Infinity", "-Infinity" };
	const char *end = *at == '"' ? string_end(at) : at + 1;

	if (*at == '#' || (*at == '/' && at[1] == '/'))
		return strchrnul(at, '\n');
	if (*at == '/' && at[1] == '*') {
		end = strstr(at + 2, "*/");
		end = end ? end + 2 : at + strlen(at);
		for (u32 lines = count_newlines(at, end); lines; lines--)
			put_u8(strict, '\n');
		put_u8(strict, ' ');
		return end;
	}
	for (size_t i = 0; i < ARRAY_SIZE(unquoted); i++) {
		if (*at == *unquoted[i] && !strncmp(at, unquoted[i], strlen(unquoted[i]))) {
			put_u8(strict, '"');
			put_bytes(strict, at, strlen(unquoted[i]));
			put_u8(strict, '"');
			return at + strlen(unquoted[i]);
		}
	}
	put_bytes(strict, at, end - at);
	return end;
}

int json_stream_open(struct json_stream *stream, const char *text, struct buffer *strict,
		     struct place *place)
{
	unsigned int depth = 0;

	for (const char *at = text; *at; at = copy_token(strict, at)) {
		depth += *at == '[' || *at == '{';
		depth -= depth && (*at == ']' || *at == '}');
		if (check_nesting(depth)) {
			place->line = 1 + count_newlines(text, at);
			return STATUS_INPUT;
		}
	}
	put_u8(strict, 0);
	*stream = (struct json_stream){
		.at = (char *)strict->data, .end = (char *)strict->data + strict->len - 1,
		.line = 1, .place = place,
	};
	advance(stream, 0);
	return 0;
}

int json_stream_value(struct json_stream *stream, json_t **value)
{
	json_error_t error;

	stream->place->line = stream->line;
	*value = json_loadb(stream->at, stream->end - stream->at,
			    JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES,
			    &error);
	if (!*value) {
		stream->place->line += max_t(int, error.line, 1) - 1;
		return fail(STATUS_INPUT, "malformed JSON: %s", error.text);
	}
	advance(stream, error.position);
	return 0;
}

int json_stream_expect(struct json_stream *stream, char token)
{
	stream->place->line = stream->line;
	if (!*stream->at)
		return fail(STATUS_INPUT, "the JSON ends too soon; is the file cut short?");
	if (*stream->at != token)
		return fail(STATUS_INPUT, "expected '%c' in this JSON", token);
	advance(stream, 1);
	return 0;
}

int json_stream_items(struct json_stream *stream, const char *brackets,
		      int (*item)(void *context), void *context)
{
	int status = json_stream_expect(stream, brackets[0]);

	while (!status && *stream->at != brackets[1]) {
		status = item(context);
		if (!status && *stream->at != brackets[1])
			status = json_stream_expect(stream, ',');
	}
	return status ?: json_stream_expect(stream, brackets[1]);
}

char *json_as_text(json_t *value)
{
	char *text;

	if (json_is_string(value))
		return xstrdup(json_string_value(value));
	if (json_is_integer(value))
		return xasprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
	if (json_is_real(value))
		return xasprintf("%.15g", json_real_value(value));
	text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_SORT_KEYS);
	return text ?: xstrdup("");
}

int json_give(struct draft *draft, give_fn *give, const char *key, json_t *value)
{
	char *text;
	int status;

	if (!value || json_is_null(value))
		return 0;
	text = json_as_text(value);
	status = give(draft, key, text);
	free(text);
	return status;
}

int json_load_whole(const char *text, json_t **value, struct place *place)
{
	struct buffer strict = {};
	struct json_stream stream;
	int status;

	*value = NULL;
	status = json_stream_open(&stream, text, &strict, place) ?:
		 json_stream_value(&stream, value);
	if (!status) {
		place->line = *stream.at ? stream.line : 0;
		if (*stream.at)
			status = fail(STATUS_INPUT, "more follows the end of the JSON");
	}
	buffer_free(&strict);
	return status;
}
