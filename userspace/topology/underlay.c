// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/underlay.h"
#include "topology/text.h"
#include "topology/underlay.h"

const char *underlay_term(const char *word, size_t len)
{
	static const char *const terms[][2] = {
		{ "underlay", "underlay underlayaddress underlayip" },
		{ "public-key", "publickey pubkey" },
		{ "private-key", "privatekey privkey" },
	};
	char letters[sizeof("underlayaddress")] = {};
	size_t count = 0;

	if (!len || !strchr("pu", tolower((u8)*word)))
		return NULL;
	for (size_t i = 0; i < len; i++) {
		if (strchr(" _-", word[i]))
			continue;
		if (count == sizeof(letters) - 1)
			return NULL;
		letters[count++] = word[i];
	}
	for (size_t i = 0; i < ARRAY_SIZE(terms); i++)
		if (is_among(letters, terms[i][1]))
			return terms[i][0];
	return NULL;
}

static int give_address(struct underlay *underlay, const char *text)
{
	struct prefix address;

	if (may_hold_key(text))
		return fail(STATUS_INPUT, "a key stands where the underlay address belongs");
	if (strchr(text, '/'))
		return fail(STATUS_INPUT, "an underlay address has no length, unlike '%.80s'", text);
	if (prefix_parse(text, &address) || prefix_check_routable(&address))
		return STATUS_INPUT;
	if (underlay->address.family && memcmp(&underlay->address, &address, sizeof(address)) != 0)
		return fail(STATUS_INPUT, "%s is this node's second underlay address", text);
	underlay->address = address;
	return 0;
}

static int give_key(struct underlay *underlay, const char *text)
{
	u8 key[KEY_BYTES];

	if (!key_parse(text, key))
		return fail(STATUS_INPUT,
			    "a public key is 44 characters of base64, as 'wg pubkey' prints, and this is not");
	if (underlay->has_key && memcmp(underlay->key, key, KEY_BYTES) != 0)
		return fail(STATUS_INPUT, "this is the node's second public key");
	memcpy(underlay->key, key, KEY_BYTES);
	underlay->has_key = true;
	return 0;
}

int give_underlay(struct node *node, const char *term, const char *value)
{
	const char *from = value + strspn(value, " \t\n");
	char *text;
	int status;

	if (!*from)
		return 0;
	if (!strcmp(term, "private-key"))
		return fail(STATUS_INPUT,
			    "a private key must stay on its machine; give only the public key here");
	if (!node->underlay)
		node->underlay = xcalloc(1, sizeof(*node->underlay));
	text = xstrndup(from, trim_blanks(from, strchrnul(from, '\n')) - from);
	status = (strcmp(term, "underlay") ? give_key : give_address)(node->underlay, text);
	free(text);
	return status;
}

int give_underlay_attribute(struct node *node, const char *key, const char *value)
{
	const char *term = underlay_term(key, strlen(key));

	if (!term || starts_with(value, "ssh-") || starts_with(value, "-----") ||
	    (!strcmp(term, "underlay") && !strpbrk(value, ".:")) ||
	    (!strcmp(term, "private-key") && !may_hold_key(value)))
		return 0;
	return give_underlay(node, term, value);
}
