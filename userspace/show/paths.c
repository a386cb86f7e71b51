// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/error.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/plural.h"
#include "show/paths.h"

static u32 number_of(const json_t *entry, const char *key)
{
	return json_integer_value(json_object_get(entry, key));
}

void path_list_add(struct path_list *list, u32 flow, json_t *path)
{
	json_t *entry;
	char *key;

	list->flows++;
	list->undelivered += !path;
	if (!path)
		return;
	list->entries = list->entries ?: json_object();
	key = xcheck(json_dumps(path, JSON_COMPACT));
	entry = json_object_get(list->entries, key);
	if (entry)
		json_integer_set(json_object_get(entry, "flows"), number_of(entry, "flows") + 1);
	else
		json_object_set_new(list->entries, key, json_pack("{sO si si}", "path", path,
								  "flows", 1, "flow", flow));
	json_decref(path);
	free(key);
}

static int busiest_first(const void *left, const void *right)
{
	const json_t *a = *(json_t *const *)left, *b = *(json_t *const *)right;

	return (int)(number_of(b, "flows") - number_of(a, "flows")) ?:
	       (int)(number_of(a, "flow") - number_of(b, "flow"));
}

static json_t *sorted_entries(const struct path_list *list)
{
	json_t **all = xcalloc(json_object_size(list->entries), sizeof(json_t *));
	json_t *sorted = json_array(), *entry;
	size_t count = 0;
	const char *key;

	json_object_foreach(list->entries, key, entry)
		all[count++] = entry;
	qsort(all, count, sizeof(json_t *), busiest_first);
	for (size_t i = 0; i < count; i++)
		json_array_append(sorted, all[i]);
	free(all);
	return sorted;
}

static void print_text(const struct path_list *list, const json_t *entries)
{
	size_t count = json_array_size(entries), index, hop;
	json_t *entry, *name;

	printf("%u flow%s took %zu path%s.\n", list->flows, plural(list->flows), count,
	       plural(count));
	if (count)
		printf("%6s  %7s  %s\n", "share", "--flow", "path");
	json_array_foreach(entries, index, entry) {
		printf("%5.1f%%  %7u ", 100.0 * number_of(entry, "flows") / list->flows,
		       number_of(entry, "flow"));
		json_array_foreach(json_object_get(entry, "path"), hop, name)
			printf("%s %s", hop ? " ->" : "", json_string_value(name));
		putchar('\n');
	}
	if (list->undelivered)
		printf("Not delivered: %u flow%s.\n", list->undelivered, plural(list->undelivered));
}

int path_list_print(const struct path_list *list, bool as_json)
{
	json_t *entries = sorted_entries(list);

	if (as_json)
		json_print_line(json_pack("{si si sO}", "flows", list->flows,
					  "undelivered", list->undelivered, "paths", entries));
	else
		print_text(list, entries);
	json_decref(entries);
	return list->undelivered ? STATUS_NO : STATUS_OK;
}

void path_list_free(struct path_list *list)
{
	json_decref(list->entries);
}
