/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking an interface out of use without losing what is on its way to it. */
#ifndef FTR_GOODBYE_H
#define FTR_GOODBYE_H

#include "interface.h"

/* Each says goodbye and sleeps until the neighbours have answered, or for a short time. */
void ftr_interface_leave(struct ftr_interface *interface);
void ftr_interfaces_leave(struct ftr_instance *ftr);

/* A neighbour has answered. Needs port_lock. */
void ftr_interface_farewell(struct ftr_interface *interface);

#endif
