// SPDX-License-Identifier: GPL-2.0-only
/* Encodings, line ends, gzip, and files that are no topology. */
#include <iconv.h>
#include <zlib.h>

#include "support/reading.h"

#include "kselftest_harness.h"

#define BYTES(literal) .text = (literal), .len = sizeof(literal) - 1

/* One network in each kind of format, none of them told by its name. */
static const char *const samples[] = {
	"Zürich b 2\n",
	"from;to;cost\nZürich;b;2\n",
	"graph [\nnode [ id 1 label \"Zürich\" ] node [ id b ]\nedge [ source 1 target b cost 2 ] ]\n",
	("<?xml version='1.0' encoding='UTF-8'?>\n<graphml><graph><node id='Zürich'/>\n"
	 "<node id='b'/><edge source='Zürich' target='b' cost='2'/></graph></graphml>\n"),
	"graph {\n// x\nZürich -- b [cost=2] }\n",
	"{\"links\":\n[[\"Zürich\", \"b\", 2]]}\n",
	"topology:\n nodes: {Zürich: , b: }\n links: [{endpoints: [Zürich, b], cost: 2}]\n",
};

struct saved {
	char bytes[2048];
	size_t len;
};

static struct saved save(const char *text, const char *mark, const char *newline,
			 const char *encoding)
{
	char plain[512], *in = plain, *out = stpcpy(plain, mark);
	iconv_t converter = iconv_open(encoding, "UTF-8");
	struct saved saved;
	size_t left, room = sizeof(saved.bytes) - 1;

	for (; *text; text++)
		out = *text == '\n' ? stpcpy(out, newline) : mempcpy(out, text, 1);
	left = out - plain;
	out = saved.bytes;
	iconv(converter, &in, &left, &out, &room);
	iconv_close(converter);
	*out = '\0';
	saved.len = out - saved.bytes;
	return saved;
}

TEST(every_format_in_every_encoding)
{
	static const char *const encodings[][2] = {
		{ "UTF-8", "" }, { "UTF-8", "\ufeff" }, { "ISO-8859-1", "" },
		{ "UTF-16LE", "\ufeff" }, { "UTF-16BE", "\ufeff" }, { "UTF-16LE", "" },
		{ "UTF-16BE", "" }, { "UTF-32LE", "\ufeff" }, { "UTF-32BE", "\ufeff" },
	};
	static const char *const newlines[] = { "\n", "\r\n", "\r" };

	for (size_t i = 0; i < ARRAY_SIZE(samples) * ARRAY_SIZE(newlines); i++) {
		for (size_t e = 0; e < ARRAY_SIZE(encodings); e++) {
			struct saved saved =
				save(samples[i / ARRAY_SIZE(newlines)], encodings[e][1],
				     newlines[i % ARRAY_SIZE(newlines)], encodings[e][0]);

			EXPECT_READINGS({ saved.bytes, "Zürich~b=2",
					  *encodings[e][0] == 'I' ? "Latin-1" : NULL,
					  .len = saved.len });
		}
	}
}

TEST(other_encodings)
{
	EXPECT_READINGS(
		{ "a b\r\n\ufeffb c\r\n\x1a", "a~b, b~c" },
		{ "a \xa3\xf3\x64\xbc\n", "a~Łódź", .options.encoding = "ISO-8859-2" },
		{ "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xa3'/>"
		  "</graph></graphml>", "; Ł" },
		{ "a b\n", "!unknown encoding", .options.encoding = "runes" },
		{ "a Zürich\na K\xf6ln\n", "2!--encoding" },
		{ BYTES("\377\376a\0 \0b\0\n\0c"), .expected = "2!cut short" });
}

TEST(no_topology)
{
	EXPECT_READINGS(
		{ "", "!empty" },
		{ "\ufeff\n ", "!empty" },
		{ "# nothing\n", "!no nodes or links" },
		{ BYTES("a b\nb c\0\n"), .expected = "2!not a text file" },
		{ "\177ELF\2\1", "1!not a text file" },
		{ "FTRNET\1", "!compiled network" },
		{ "PK\3\4", "!save the sheet as CSV" },
		{ "a b\n", "!--format must be one of", .options.format = "pajek" });
}

static void add_member(struct saved *saved, const char *text)
{
	z_stream stream = {
		.next_in = (u8 *)text, .avail_in = strlen(text),
		.next_out = (u8 *)saved->bytes + saved->len,
		.avail_out = sizeof(saved->bytes) - saved->len,
	};

	deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 1, Z_DEFAULT_STRATEGY);
	deflate(&stream, Z_FINISH);
	saved->len += stream.total_out;
	deflateEnd(&stream);
}

TEST(gzip)
{
	struct saved saved = {};

	add_member(&saved, "a b\n");
	for (size_t len = 2; len < saved.len; len++)
		EXPECT_READINGS({ saved.bytes, "!cut short", .len = len });
	add_member(&saved, "b c\n");
	EXPECT_READINGS({ saved.bytes, "a~b, b~c", .len = saved.len });
	saved.bytes[saved.len - 6] ^= 1;
	EXPECT_READINGS({ saved.bytes, "!damaged", .len = saved.len });
}

/* Only a table, and YAML in block style, can lose its end and still be well formed. */
TEST(a_file_cut_short_is_refused)
{
	static const char *const names[] = { [2] = "t.gml", "t.graphml", "t.dot", "t.json" };

	for (size_t i = 2; i < ARRAY_SIZE(names); i++) {
		for (size_t len = 1; len + 1 < strlen(samples[i]); len++) {
			struct graph graph;

			warnings_mute(true);
			EXPECT_EQ(STATUS_INPUT,
				  read_memory(names[i], samples[i], len, NULL, &graph))
				TH_LOG("%.*s", (int)len, samples[i]);
		}
	}
}

TEST_HARNESS_MAIN
