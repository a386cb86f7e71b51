/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets that arrive on an interface that has ports. */
#ifndef FTR_DATAPATH_RECEIVE_H
#define FTR_DATAPATH_RECEIVE_H

#include <linux/netdevice.h>

/* The rx_handler. Its rx_handler_data is the struct ftr_interface. */
rx_handler_result_t ftr_receive(struct sk_buff **pskb);

#endif
