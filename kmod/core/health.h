/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decides from a port's own traffic whether the port is suspect. See docs/health.md.
 *
 * Every packet to a neighbour carries a mark. Every few milliseconds the mark is a poll, which the
 * neighbour answers at once. Polls that stay unanswered make the port suspect.
 *
 * The mark also has one of two colours, and both ends count the packets of each (RFC 9341). Some
 * time after the sender has changed colour, an answer gives the final count of the old one. The
 * difference is the loss in that block of packets, however the link has reordered them.
 *
 * Where the traffic cannot settle a question, test packets stand in for it.
 *
 * The caller serialises all calls on one port. Times are in microseconds.
 */
#ifndef FTR_CORE_HEALTH_H
#define FTR_CORE_HEALTH_H

#include "core/env.h"

#define FTR_MARK_COLOR		1	/* the other bits are the number of a poll, or 0 */
#define FTR_COLORS		2
#define FTR_OPEN_POLLS		16

enum ftr_suspicion {
	FTR_TRUSTED,
	FTR_UNANSWERED,		/* polls get no answer */
	FTR_DROPS_LARGE,	/* only small packets get one */
	FTR_LOSSY,
};

enum ftr_test {
	FTR_NO_TEST,
	FTR_SMALL_TEST,
	FTR_FULL_TEST,		/* as large as the link must carry */
};

/* The moment of a call. */
struct ftr_moment {
	u64 now;
	u32 sent[FTR_COLORS];	/* packets so far, modulo 2^32 */
	u32 sent_bytes;		/* the same in bytes, of both colours */
	u32 backlog;		/* bytes that wait in the node's own queue */
	bool congested;		/* the node's own queue has dropped a packet since the last call */
	bool wanted;		/* a packet has gone round the port since the last call */
};

struct ftr_poll {
	u64 sent;
	u32 position;		/* bytes sent before it */
	u8 number;		/* 0 once it is answered */
	bool full;		/* it was on a full test */
};

/* All zeroes is a port that is trusted, and whose first test is due. */
struct ftr_health {
	struct ftr_poll polls[FTR_OPEN_POLLS];
	u32 next;		/* counts the polls */
	u32 judged;		/* those before this one were answered or missed */
	u64 polled_at;
	u32 polled_count;	/* packets sent before the last poll */
	u64 answered_poll_at;	/* when the newest poll that has been answered was sent */
	u32 rtt;		/* smoothed; 0 until the first answer */
	u32 peak_rtt;		/* it sinks towards the latest round trip */
	u8 misses;		/* since the last answer */
	u8 full_misses;		/* since the last answer to a full test */
	bool proven;		/* no packet has gone missing since such an answer */
	bool silenced;		/* it fell silent, and has not been proven since */
	u64 silenced_at;
	u64 full_test_at;
	u32 tested_count;	/* packets sent before the last call of ftr_health_test() */
	u64 wanted_at;
	u64 congested_until;

	u8 color;
	u64 color_since;
	u64 old_color_since;
	u32 counted[FTR_COLORS];	/* packets sent in the blocks that are accounted for */
	u32 missing[FTR_COLORS];	/* how many of them did not arrive */
	u32 recent_sent;
	u32 recent_lost;
	u32 score;		/* rises with each loss, and falls with each packet */
	u32 probation;		/* the most that @score can be while the port is lossy */
	bool lossy;
	u64 cleared_at;
};

/* Returns the mark for a packet of @len bytes. Other packets until the next call have @color. */
u8 ftr_health_mark(struct ftr_health *health, const struct ftr_moment *moment, unsigned int len);

/* Takes the answer to the poll with @mark. @received is what the neighbour has counted. */
void ftr_health_answer(struct ftr_health *health, const struct ftr_moment *moment, u8 mark,
		       const u32 received[FTR_COLORS]);

/* Returns the test packet that is due, and sets its *@mark. Call it now and then in any case. */
enum ftr_test ftr_health_test(struct ftr_health *health, const struct ftr_moment *moment, u8 *mark);

/* How soon ftr_health_test() should be called again, or 0 if it is not urgent. */
u32 ftr_health_wait(const struct ftr_health *health, u64 now);

enum ftr_suspicion ftr_health_suspicion(const struct ftr_health *health);

/* Whether the suspicion has lasted too long for a passing delay to explain it. */
bool ftr_health_confirmed(const struct ftr_health *health, u64 now);

/* The share of recent packets that the link lost, in millionths. */
u32 ftr_health_loss(const struct ftr_health *health);

#endif
