/* SPDX-License-Identifier: GPL-2.0-only */
/* The limits of the formats. docs/limits.md lists them for users. */
#ifndef FTR_CORE_BOUNDS_H
#define FTR_CORE_BOUNDS_H

/*
 * A generation has one format version, which its NET file, tables, directory and packets all
 * carry. This is the newest. Every earlier one is still read and forwarded.
 */
#define FTR_VERSION		2

#define FTR_MAX_NODES		(1U << 21)
#define FTR_MAX_LINKS		(1U << 24)
#define FTR_MAX_DEGREE		65535U
#define FTR_MAX_NAME		255U		/* bytes of UTF-8 */
#define FTR_MAX_F		64U
#define FTR_MAX_WEIGHT		(1ULL << 38)
#define FTR_MAX_DEPTH		(FTR_MAX_WEIGHT * FTR_MAX_NODES)
#define FTR_MAX_TABLE_BYTES	(64U << 20)
#define FTR_MAX_DIRECTORY_BYTES	(256U << 20)
#define FTR_MAX_CUT_BYTES	(1U << 20)	/* one link's label in one tree */
#define FTR_MIN_MTU		1280U
#define FTR_MAX_MTU		65535U

/* A repair path has this many links at most, and names this many ports. */
#define FTR_MAX_PATH_HOPS	1023U
#define FTR_MAX_PATH_PORTS	32U

/* A node spreads the flows to one destination over this many ports at most. */
#define FTR_MAX_CHOICES		64U

/* Ports count from 0, so the largest degree leaves this value free. */
#define FTR_NO_PORT		0xffffU
/* In a repair path the same value lets the node choose; see ftr_spread_past_fault(). */
#define FTR_ANY_PORT		FTR_NO_PORT

#endif
