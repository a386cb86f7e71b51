// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: pluck PATH [FIELD]... <JSON
 *
 * Prints a line for each value at PATH, whose steps are keys, or * for every
 * member, with dots between; "." is the whole. With fields, the line is what each
 * * stood for and then those fields, between tabs. Strings are printed bare.
 *
 * Under emulation jq takes ten times as long to start as any other program here.
 */
#include <jansson.h>
#include <stdio.h>

#include "base/memory.h"

static bool print_value(const json_t *value, char after)
{
	if (json_is_string(value))
		fputs(json_string_value(value), stdout);
	else if (value)
		json_dumpf(value, stdout, JSON_COMPACT | JSON_ENCODE_ANY);
	putchar(after);
	return value;
}

static bool print_line(const json_t *value, const char *keys, char **fields)
{
	bool found = true;

	if (!*fields)
		return print_value(value, '\n');
	fputs(keys, stdout);
	for (; *fields; fields++)
		found &= print_value(json_object_get(value, *fields), fields[1] ? '\t' : '\n');
	return found;
}

static bool pluck(json_t *value, const char *path, const char *keys, char **fields);

static bool pluck_member(json_t *member, const char *path, char *keys, char **fields)
{
	bool found = pluck(member, path, keys, fields);

	free(keys);
	return found;
}

static bool pluck(json_t *value, const char *path, const char *keys, char **fields)
{
	bool found = json_is_object(value) || json_is_array(value);
	const char *key;
	json_t *member;
	size_t i, len;

	path += *path == '.';
	len = strcspn(path, ".");
	if (!value || !len)
		return value && print_line(value, keys, fields);
	if (*path != '*')
		return pluck(json_object_getn(value, path, len), path + len, keys, fields);
	json_object_foreach(value, key, member)
		found &= pluck_member(member, path + len, xasprintf("%s%s\t", keys, key), fields);
	json_array_foreach(value, i, member)
		found &= pluck_member(member, path + len, xasprintf("%s%zu\t", keys, i), fields);
	return found;
}

int main(int argc, char **argv)
{
	json_t *json = argc > 1 ? json_loadf(stdin, 0, NULL) : NULL;
	bool found = json && pluck(json, argv[1], "", argv + 2);

	if (!found)
		fputs("pluck: the input is no JSON, or lacks what was asked for\n", stderr);
	json_decref(json);
	return !found;
}
