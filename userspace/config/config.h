/* SPDX-License-Identifier: GPL-2.0-only */
/* What `load` is asked for, by its flags or by a configuration file. See docs/operating.md. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/buffer.h"
#include "topology/text.h"

#define KEY_IN_SETTING \
	"this is a key; keep it in a file that only root can read, and give that file's name"

enum config_key {
	CONFIG_VERSION,
	CONFIG_NET,
	CONFIG_NODE,
	CONFIG_ON,
	CONFIG_PEERS,
	CONFIG_HELLO_INTERVAL,
	CONFIG_HELLO_MULTIPLIER,
	CONFIG_POLLS,
	CONFIG_TABLE,
	CONFIG_VRF,
	CONFIG_METRIC,
	CONFIG_PRIVATE_KEY,
	CONFIG_KEYS,
};

struct setting {
	enum config_key key;
	char *value;
	struct place place;	/* its file is NULL on the command line */
};

/* All zeroes is an empty configuration. Only CONFIG_ON and CONFIG_PEERS may be repeated. */
struct config {
	struct setting *settings;
	u32 count;
};

/* The names in the file. The flag of the same meaning has two dashes in front. */
extern const char *const config_keys[CONFIG_KEYS];

/* @path must outlive @config. Call config_free() in any case. */
int config_read(struct config *config, const char *path);

/* As config_read(), of a file's @bytes, which it changes. */
int config_parse(struct config *config, const char *path, struct buffer *bytes);

void config_add(struct config *config, enum config_key key, const char *value,
		struct place place);
void config_free(struct config *config);

/* The next setting of @key after @last, which is NULL at first. */
const struct setting *config_next(const struct config *config, enum config_key key,
				  const struct setting *last);

/* If @status is a failure, says where @setting was given. Returns @status. */
int setting_blame(const struct setting *setting, int status);

/*
 * Takes the item that *@list begins with, trimmed or in double quotes, and moves *@list
 * past the next comma. With @separators empty, the item is all that is left. free() it.
 */
int list_take(const char **list, const char *separators, char **item);

#endif
