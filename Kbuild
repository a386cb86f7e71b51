# SPDX-License-Identifier: GPL-2.0-only

obj-m := ftroute.o
ftroute-y := $(patsubst $(src)/%.c,%.o,\
	$(sort $(wildcard $(addprefix $(src)/kmod/,*.c */*.c */*/*.c))))
ccflags-y := -I$(src)/kmod -I$(src)/netlink

# These headers shadow the kernel's own, and add what older kernels lack.
LINUXINCLUDE := -I$(src)/kmod/compat $(LINUXINCLUDE)

# Stable kernels have backported this renaming, so the version number cannot decide it.
ccflags-y += $(shell grep -qs netns_immutable $(srctree)/include/linux/netdevice.h || \
	echo -Dnetns_immutable=netns_local)
