// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: mangle CAPTURE INTERFACE flood COUNT
 *        mangle CAPTURE INTERFACE repeat COUNT [OFFSET=BYTE | len=BYTES]...
 *
 * Sends the Ethernet frames of a pcap file again, changed, to a node under test.
 * `flood` damages them at random, from a fixed seed; `repeat` makes the given
 * edits to the first. Offsets count from the IPv6 header.
 *
 * Frames leave through a transmit ring, which makes them non-linear. The second
 * half is watched by a tap, which makes them clones, and must find them unchanged.
 */
#include <arpa/inet.h>
#include <errno.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <linux/virtio_net.h>
#include <net/if.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/command.h"
#include "base/memory.h"
#include "base/random.h"
#include "core/header.h"

#define USAGE		"mangle CAPTURE INTERFACE flood|repeat COUNT [EDIT]..."
#define BURST		64
#define SLOT_BYTES	2048
#define SOCKET_BYTES	(8 << 20)
#define PCAP_MAGIC	0xa1b2c3d4

struct frame {
	size_t len;
	u8 bytes[ETH_FRAME_LEN];
};

struct mangler {
	struct frame *seeds;
	size_t seed_count;
	struct random random;
	struct sockaddr_ll address;
	int sender;
	u8 *ring;
	size_t next_slot;
	struct frame burst[BURST];
};

static int read_capture(struct mangler *mangler, const char *path)
{
	FILE *file = fopen(path, "rb");
	u32 start[6], record[4];
	bool sound = file && fread(start, sizeof(start), 1, file) && start[0] == PCAP_MAGIC;

	while (sound && fread(record, sizeof(record), 1, file)) {
		struct frame *seed = array_push(mangler->seeds, mangler->seed_count);

		seed->len = record[2];
		sound = seed->len > ETH_HLEN && seed->len <= sizeof(seed->bytes) &&
			fread(seed->bytes, seed->len, 1, file);
	}
	if (file)
		fclose(file);
	return sound && mangler->seed_count ? 0 : fail(STATUS_INPUT, "no frames in %s", path);
}

static int packet_socket(struct sockaddr_ll address, u16 protocol, int *fd)
{
	const int room = SOCKET_BYTES;

	address.sll_protocol = htons(protocol);
	*fd = socket(AF_PACKET, SOCK_RAW, 0);
	if (*fd < 0 || setsockopt(*fd, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    setsockopt(*fd, SOL_SOCKET, SO_SNDBUFFORCE, &room, sizeof(room)) ||
	    bind(*fd, (struct sockaddr *)&address, sizeof(address)))
		return fail(STATUS_SYSTEM, "packet socket: %s", strerror(errno));
	return 0;
}

static int open_ring(struct mangler *mangler, const char *interface)
{
	const struct tpacket_req shape = { BURST * SLOT_BYTES, 1, SLOT_BYTES, BURST };
	const int on = 1, version = TPACKET_V2;
	int status, fd;

	mangler->address = (struct sockaddr_ll){
		.sll_family = AF_PACKET,
		.sll_protocol = htons(ETH_P_IPV6),
		.sll_ifindex = if_nametoindex(interface),
		.sll_halen = ETH_ALEN,
	};
	if (!mangler->address.sll_ifindex)
		return fail(STATUS_INPUT, "no interface %s", interface);
	status = packet_socket(mangler->address, 0, &fd);
	if (status)
		return status;
	mangler->sender = fd;
	if (setsockopt(fd, SOL_PACKET, PACKET_VERSION, &version, sizeof(version)) ||
	    setsockopt(fd, SOL_PACKET, PACKET_VNET_HDR, &on, sizeof(on)) ||
	    setsockopt(fd, SOL_PACKET, PACKET_TX_RING, &shape, sizeof(shape)))
		return fail(STATUS_SYSTEM, "transmit ring: %s", strerror(errno));
	mangler->ring = mmap(NULL, shape.tp_block_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	return mangler->ring == MAP_FAILED ? fail(STATUS_SYSTEM, "mmap: %s", strerror(errno)) : 0;
}

/* The part that is not linear starts anywhere, or there is none. */
static void enqueue(struct mangler *mangler, const struct frame *frame)
{
	struct tpacket2_hdr *slot = (void *)(mangler->ring + mangler->next_slot * SLOT_BYTES);
	struct virtio_net_hdr *layout = (void *)slot + TPACKET2_HDRLEN - sizeof(struct sockaddr_ll);
	size_t linear = ETH_HLEN + random_below(&mangler->random, 300);

	*layout = (struct virtio_net_hdr){ .hdr_len = min_t(size_t, linear, frame->len) };
	memcpy(layout + 1, frame->bytes, frame->len);
	slot->tp_len = sizeof(*layout) + frame->len;
	slot->tp_status = TP_STATUS_SEND_REQUEST;
	mangler->next_slot = (mangler->next_slot + 1) % BURST;
}

/* The tap also sees what this namespace's own node sends. */
static int check_clones(const struct mangler *mangler, int tap, size_t count)
{
	struct frame seen;
	size_t found = 0;
	ssize_t len;

	while (found < count && (len = recv(tap, seen.bytes, sizeof(seen.bytes), MSG_DONTWAIT)) > 0)
		found += (size_t)len == mangler->burst[found].len &&
			 !memcmp(seen.bytes, mangler->burst[found].bytes, len);
	return found == count ? 0 : fail(STATUS_NO, "a clone was written to");
}

static int send_burst(struct mangler *mangler, size_t count, int tap)
{
	for (size_t i = 0; i < count; i++)
		enqueue(mangler, &mangler->burst[i]);
	if (sendto(mangler->sender, NULL, 0, 0, (struct sockaddr *)&mangler->address,
		   sizeof(mangler->address)) < 0)
		return fail(STATUS_SYSTEM, "send: %s", strerror(errno));
	return tap < 0 ? 0 : check_clones(mangler, tap, count);
}

static void damage(struct frame *frame, struct random *random)
{
	struct ftr_header *header = (void *)(frame->bytes + ETH_HLEN);
	size_t len = frame->len - ETH_HLEN;
	u8 *bytes = frame->bytes + ETH_HLEN;

	switch (random_below(random, 8)) {
	case 0:
		frame->len = ETH_HLEN + 1 + random_below(random, len);
		break;
	case 1:
		/* With a length field to match, a short packet gets further. */
		frame->len = ETH_HLEN + FTR_WORDS_OFFSET + random_below(random, 200);
		ftr_set_len(header, frame->len - ETH_HLEN);
		break;
	case 2:
		header->kind = random_below(random, FTR_HELLO + 2);
		header->flags = random_below(random, 2 * FTR_QUIET);
		break;
	case 3:
		bytes[random_below(random, len)] = random_next(random);
		break;
	case 4:
		bytes[random_below(random, len)] = random_below(random, 4) - 1;
		break;
	default:
		bytes[FTR_IPV6_BYTES + random_below(random, 100)] ^= 1 << random_below(random, 8);
	}
}

static void make_damaged(struct mangler *mangler, struct frame *frame)
{
	*frame = mangler->seeds[random_below(&mangler->random, mangler->seed_count)];
	do
		damage(frame, &mangler->random);
	while (random_below(&mangler->random, 2));
}

static int edit(struct frame *frame, char **edits)
{
	for (; *edits; edits++) {
		const char *equals = strchr(*edits, '=');
		long offset = strtol(*edits, NULL, 0) + ETH_HLEN;
		unsigned long value = equals ? strtoul(equals + 1, NULL, 0) : U32_MAX;

		if (value > ETH_DATA_LEN || offset < 0 || offset >= ETH_FRAME_LEN)
			return fail(STATUS_INPUT, "cannot make the change '%s'", *edits);
		if (!strncmp(*edits, "len=", strlen("len=")))
			frame->len = ETH_HLEN + value;
		else
			frame->bytes[offset] = value;
	}
	return 0;
}

static int run(struct mangler *mangler, bool flood, u64 count, int tap)
{
	int status = 0;

	for (u64 sent = 0; !status && sent < count; sent += BURST) {
		size_t size = min_t(u64, BURST, count - sent);

		for (size_t i = 0; i < size; i++)
			if (flood)
				make_damaged(mangler, &mangler->burst[i]);
			else
				mangler->burst[i] = mangler->seeds[0];
		status = send_burst(mangler, size, tap);
	}
	return status;
}

int main(int argc, char **argv)
{
	static struct mangler mangler;
	int status = argc < 5 ? fail(STATUS_INPUT, "usage: " USAGE) : 0;
	bool flood = !status && !strcmp(argv[3], "flood");
	u64 count;
	int tap;

	status = status ?: parse_number("COUNT", argv[4], 1, U32_MAX, &count) ?:
		 read_capture(&mangler, argv[1]) ?: edit(mangler.seeds, argv + 5) ?:
		 open_ring(&mangler, argv[2]) ?: run(&mangler, flood, count / 2, -1) ?:
		 packet_socket(mangler.address, ETH_P_ALL, &tap) ?:
		 run(&mangler, flood, count - count / 2, tap);
	if (status)
		fprintf(stderr, "mangle: %s\n", error_message());
	return status;
}
