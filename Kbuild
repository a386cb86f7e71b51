# SPDX-License-Identifier: GPL-2.0-only

obj-m := ftroute.o
ftroute-y := $(patsubst $(src)/%.c,%.o,\
	$(sort $(wildcard $(addprefix $(src)/kmod/,*.c */*.c */*/*.c))))
ccflags-y := -I$(src)/kmod -I$(src)/netlink

# Stable kernels have taken this renaming, so the version does not tell.
ccflags-y += $(shell grep -qs netns_immutable $(srctree)/include/linux/netdevice.h || \
	echo -Dnetns_immutable=netns_local)
