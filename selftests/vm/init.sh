#!/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The guest's first process. Mounts the host's files under an overlay and hands over to agent.sh.

set -e
[ $$ = 1 ]

/busybox mkdir -p /bin /proc /host /scratch /new
/busybox mount -t proc proc /proc
for module in /early/*.ko; do
	[ ! -e "$module" ] || insmod "$module"
done

plan9=trans=virtio,version=9p2000.L,msize=512000,noxattr
mount -t 9p -o "$plan9,ro,cache=loose" root /host
mount -t tmpfs -o size=75% scratch /scratch
mkdir -m 755 /scratch/upper /scratch/work
mount -t overlay -o lowerdir=/host,upperdir=/scratch/upper,workdir=/scratch/work root /new

cd /new
mount -t proc proc proc
mount -t sysfs sysfs sys
mount -t cgroup2 cgroup sys/fs/cgroup
mount -t debugfs debugfs sys/kernel/debug
mount -t tracefs tracefs sys/kernel/tracing
mount -t devtmpfs dev dev
mount -t tmpfs -o mode=755 run run
mkdir dev/pts dev/shm run/lock run/guest run/modprobe.d
mount -t devpts devpts dev/pts
mount -t tmpfs shm dev/shm
ln -s /proc/self/fd dev/fd
ln -s fd/0 dev/stdin
ln -s fd/1 dev/stdout
ln -s fd/2 dev/stderr
mount -t 9p -o "$plan9" guest run/guest
ip link set lo up

exec switch_root /new /bin/bash /run/guest/agent.sh
