# SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)

name: ftroute
protocol: genetlink
doc: |
  Loads and inspects the ftroute node of the caller's network namespace. Each
  refusal carries a message. With nothing loaded, every request but upload and
  load fails with ENODEV. Times are in milliseconds.

definitions:
  - { type: const, name: max-name, value: 255 }
  - { type: const, name: max-ifname, value: 15 }
  - { type: const, name: max-interfaces, value: 4096 }
  - { type: const, name: max-chunk, value: 65528 }
  - { type: const, name: max-note, value: 16777216 }
  - { type: const, name: max-fault-note, value: 1024 }
  -
    type: const
    name: tunnel-mark
    doc: The fwmark of a WireGuard interface that is a port. ftr0 drops packets that have it.
    value: 12414
  -
    type: enum
    name: blob
    entries:
      - { name: table, doc: "The node's table." }
      - { name: directory, doc: The labels of the nodes that it sends to. }
      - { name: avoid, doc: The label of a link to avoid. }
      - { name: note, doc: Whatever the loader wants kept with a generation. }
      - { name: routes, doc: The rtnetlink requests that routes-set takes. }
  -
    type: enum
    name: generation-state
    entries:
      - { name: active, doc: "The node's own packets use it." }
      - { name: staged, doc: "It forwards others' packets, and awaits activate." }
      - { name: previous, doc: "It forwards others' packets, and rollback returns to it." }
      - { name: unloaded, doc: It is gone. Only events have this state. }
  -
    type: enum
    name: state
    doc: Why a port or an interface carries no traffic, or that it does.
    entries:
      - { name: up, doc: "A port is alive; an interface hears a neighbour." }
      - { name: unheard, doc: No neighbour has been heard. }
      - { name: silent, doc: "The neighbour's hellos have stopped." }
      - { name: goodbye, doc: The neighbour took its interface down or unloaded. }
      - { name: one-way, doc: "The neighbour is heard, but does not hear this node." }
      - { name: held-down, doc: "The link has flapped, and one of its ends is waiting." }
      - { name: no-generation, doc: The neighbour has not loaded this generation. }
      - name: miswired
        doc: Another node is heard instead, or the ends pin parallel links differently.
      - { name: no-carrier, doc: The interface has no carrier. }
      - { name: interface-down, doc: The interface is down. }
      - { name: interface-missing, doc: No interface has that name. }
      - name: interface-unusable
        doc: The interface belongs to a bridge or the like, or is of the wrong type.
      - name: duplicate
        doc: The neighbour already has another machine that is loaded as this node.
  -
    type: enum
    name: suspicion
    doc: Why traffic goes round a port that is up, wherever there is another way.
    entries:
      - { name: none, doc: The port is trusted. }
      - { name: unanswered, doc: "Hellos pass, but polls on data get no answer." }
      - { name: large, doc: Only small packets get an answer. }
      - { name: lossy, doc: The link loses too many packets. }
  -
    type: enum
    name: drain
    doc: Who has drained a port that is up. Of several, the last in this list is given.
    entries:
      - { name: none, doc: Nobody has. }
      - { name: node, doc: This node is drained. Its neighbours keep transit traffic away. }
      - { name: remote-node, doc: The neighbour is drained. Only traffic for it takes the port. }
      - { name: remote-interface, doc: The neighbour has drained its end of the link. }
      - { name: interface, doc: The interface at this end is drained. }
  -
    type: enum
    name: cause
    doc: Why a learned link counted as dead. A generation of version 1 always says dead.
    entries:
      - { name: dead, doc: Its port is down. }
      - { name: unheard, doc: The far node has never been heard on it. }
      - { name: no-generation, doc: "It works, but the far node has not loaded the generation." }
      - { name: drained, doc: The link or the far node is drained. }
      - { name: suspect, doc: Its port is suspect. }
      - { name: narrow, doc: Its MTU is too small. }
  -
    type: enum
    name: fault-state
    entries:
      - { name: learned, doc: A packet of this node met the dead link. }
      - { name: forgotten, doc: It has healed or expired. Only events have this state. }
      - { name: avoided, doc: It was given to avoid. }
      - { name: allowed, doc: It is no longer avoided. Only events have this state. }
  -
    type: enum
    name: outcome
    entries:
      - { name: delivered, doc: The packet reached the node. }
      - { name: unreachable, doc: Dead links cut the node off. }
      - { name: undecided, doc: "No route was found, though there may be one." }
  -
    type: enum
    name: owner-state
    doc: The first four describe another node, as far as this one's traffic has shown.
    entries:
      - { name: chosen, doc: It gets flows. }
      - { name: standby, doc: Another owner is preferred or nearer. }
      - { name: unreachable, doc: No route to it was found. }
      - { name: withdrawn, doc: "It declines the prefix; if it is this node, because it was told to." }
      - { name: offered, doc: This node takes the packets for the prefix. }
      - { name: interface-down, doc: "The interface behind it is down, or ftr0 is." }
      - { name: drained, doc: This node takes only packets that have no other owner. }

attribute-sets:
  -
    name: upload
    attributes:
      - { name: blob, type: u32, enum: blob }
      - name: size
        doc: Of the whole blob. A table or routes may have 64 MiB, a label or a note 16 MiB.
        type: u32
        checks: { min: 1, max: 268435456 }
      - name: offset
        doc: Zero starts the blob afresh. Any other chunk follows the one before.
        type: u32
      - { name: data, type: binary, checks: { max-len: 65528 } }
  -
    name: use
    doc: An interface on which to look for neighbours. It need not exist yet.
    attributes:
      - { name: ifname, type: string, checks: { max-len: 15 } }
      - name: port
        doc: Pins this port of the table to the interface. Repeat the nest to pin several.
        type: u32
        checks: { max: 65534 }
  -
    name: load
    attributes:
      - { name: use, type: nest, nested-attributes: use, multi-attr: true }
      - { name: stage, type: flag, doc: Leave the active generation as it is. }
      - name: hello-interval
        doc: For the whole node. If absent it stays as it is, at first 100.
        type: u32
        checks: { min: 10, max: 30000 }
      - name: hello-multiplier
        doc: Missed hellos after which a neighbour takes this node for dead. At first 3.
        type: u32
        checks: { min: 2, max: 255 }
      - { name: changed, type: flag, doc: Absent if all this was loaded already. }
      - name: polls
        doc: 1 if the node polls its neighbours, else 0. If absent it stays as it is, at first 1.
        type: u32
        checks: { max: 1 }
  -
    name: generation
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: state, type: u32, enum: generation-state }
      - { name: age, type: u64, doc: Time since it was loaded. }
      - { name: node, type: u32, doc: "This node's number in it." }
      - { name: address6, type: binary, display-hint: ipv6, checks: { exact-len: 16 } }
      - { name: address4, type: u32, byte-order: big-endian, display-hint: ipv4 }
      - { name: nodes, type: u32 }
      - { name: ports, type: u32 }
      - { name: trees, type: u32 }
      - { name: peers, type: u32, doc: Entries in the directory. }
      - { name: table-bytes, type: u32 }
      - { name: directory-bytes, type: u32 }
      - { name: link-mtu, type: u32, doc: The MTU that it needs on each link. }
      - { name: mtu, type: u32, doc: The MTU that it gives ftr0. }
  -
    name: node
    attributes:
      - { name: name, type: string }
      - { name: ifindex, type: u32, doc: The index of ftr0. }
      - { name: hello-interval, type: u32 }
      - { name: hello-multiplier, type: u32 }
      - { name: held-packets, type: u32, doc: Packets that wait for a route. }
      - { name: held-bytes, type: u32, doc: The memory that they take. }
      - { name: polls-off, type: flag, doc: It was told not to poll its neighbours. }
      - { name: drained, type: flag }
  -
    name: port
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: port, type: u32, doc: "Its number in that generation's table." }
      - { name: link, type: u32 }
      - { name: neighbor, type: string }
      - { name: ordinal, type: u32, doc: "Among parallel links, from 0." }
      - { name: state, type: u32, enum: state }
      - { name: age, type: u64, doc: Time in that state. }
      - { name: ifname, type: string, doc: Where it is pinned or was last heard. }
      - { name: ifindex, type: u32, doc: Absent while the interface is missing. }
      - { name: pinned, type: flag }
      - { name: mac, type: binary, display-hint: mac, doc: "The neighbour's, on Ethernet." }
      - { name: mtu, type: u32, doc: "The smaller of the two ends' MTUs." }
      - name: narrow
        doc: The MTU is under the generation's link-mtu. What does not fit gets ICMP too big.
        type: flag
      - { name: flaps, type: u32, doc: How often the neighbour has been lost. }
      - { name: hold-down, type: u32, doc: Time for which this end still holds it down. }
      - { name: stranger, type: string, doc: "Who is heard instead, if it is miswired." }
      - { name: reason, type: string, doc: Why the interface is unusable. }
      - name: duplicate-ifname
        doc: A second machine that is loaded as the neighbour is heard on this interface.
        type: string
      - name: duplicate-mac
        doc: The address of that machine, on Ethernet.
        type: binary
        display-hint: mac
      - { name: suspicion, type: u32, enum: suspicion, doc: Only one that has lasted. }
      - name: rtt
        doc: The smoothed round trip of polls, in microseconds. Absent until one is answered.
        type: u32
      - name: loss
        doc: The millionths of this node's recent packets that the link lost. It comes with rtt.
        type: u32
      - { name: drain, type: u32, enum: drain }
      - { name: ignores-drain, type: flag, doc: "The neighbour's module is too old to heed one." }
      - { name: bridge, type: flag, doc: The table shows that no other way leads round the link. }
      - name: counter
        doc: Events leave these out.
        type: nest
        nested-attributes: counter
        multi-attr: true
  -
    name: interface
    attributes:
      - { name: ifname, type: string }
      - { name: ifindex, type: u32, doc: Absent while it is missing or unusable. }
      - { name: state, type: u32, enum: state }
      - { name: mtu, type: u32 }
      - { name: neighbors, type: u32, doc: How many are heard on it. }
      - name: stranger
        doc: A node heard lately that is no neighbour here. On a shared bridge that is normal.
        type: string
      - { name: reason, type: string, doc: Why it is unusable. }
      - { name: drained, type: flag }
  -
    name: fault
    doc: An end has a name if it is this node, a neighbour or in the directory.
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: link, type: u32, checks: { max: 16777215 } }
      - { name: state, type: u32, enum: fault-state }
      - { name: age, type: u64 }
      - { name: near, type: u32, doc: The node that met it. }
      - { name: near-name, type: string }
      - { name: far, type: u32 }
      - { name: far-name, type: string }
      - name: note
        doc: Whatever was given to avoid with the link. The kernel does not read it.
        type: binary
        checks: { max-len: 1024 }
      - { name: cause, type: u32, enum: cause, doc: Absent for an avoided link. }
  -
    name: note
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: data, type: binary }
  -
    name: peer
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: node, type: u32 }
      - { name: name, type: string }
      - { name: address6, type: binary, display-hint: ipv6, checks: { exact-len: 16 } }
      - { name: address4, type: u32, byte-order: big-endian, display-hint: ipv4 }
  -
    name: counter
    attributes:
      - { name: pad, type: pad }
      - name: name
        doc: Never changes its meaning. Each cause of a drop has one that starts with "drop_".
        type: string
      - { name: value, type: u64 }
  -
    name: stats
    attributes:
      - { name: counter, type: nest, nested-attributes: counter, multi-attr: true }
  -
    name: hop
    attributes:
      - { name: node, type: u32 }
      - { name: name, type: string, doc: As for the ends of a fault. }
      - { name: turned, type: flag, doc: A dead link turned the packet here. }
      - { name: repaired, type: flag, doc: The node sent the packet on by a repair path. }
  -
    name: trace
    attributes:
      - { name: name, type: string, doc: The destination., checks: { max-len: 255 } }
      - { name: outcome, type: u32, enum: outcome }
      - name: hop
        doc: Each node visited, in order, from this one; the ways back from turns included.
        type: nest
        nested-attributes: hop
        multi-attr: true
      - { name: truncated, type: flag, doc: The packet had no room for the later hops. }
      - name: fingerprint
        doc: The generation to send it in. This and node go together, in place of name.
        type: u64
        display-hint: hex
      - { name: node, type: u32, doc: "The destination's number in that generation." }
      - name: limit
        doc: The node that is this many hops away sends the packet back, as if it were delivered.
        type: u32
        checks: { min: 1, max: 255 }
      - { name: rtt, type: u32, doc: Microseconds from the request to this reply. }
      - name: other-generation
        doc: |
          The low half of the fingerprint of the destination's other generation, or 0 if it has
          none. Absent if the destination did not say.
        type: u32
        display-hint: hex
      - name: flow
        doc: The packet's flow label, which picks one of several equal paths.
        type: u32
        checks: { min: 1, max: 1048575 }
      - name: address
        doc: In place of name, 4 or 16 bytes of an address in a shared prefix.
        type: binary
        checks: { max-len: 16 }
  -
    name: drain
    attributes:
      - { name: ifname, type: string, multi-attr: true, checks: { max-len: 15 } }
      - { name: clear, type: flag }
  -
    name: owner
    doc: One of the nodes that share a prefix.
    attributes:
      - { name: pad, type: pad }
      - { name: fingerprint, type: u64, display-hint: hex }
      - { name: prefix, type: binary, doc: 4 or 16 bytes., checks: { max-len: 16 } }
      - { name: prefix-len, type: u32, checks: { max: 128 } }
      - { name: name, type: string }
      - { name: preference, type: u32, doc: The highest wins. }
      - { name: state, type: u32, enum: owner-state }
      - { name: local, type: flag, doc: It is this node. }
      - { name: ifname, type: string, doc: "The interface that this node's offer follows." }

operations:
  list:
    -
      name: upload
      doc: |
        Send one chunk of a blob. Blobs belong to the socket, until load or
        avoid takes them (whether or not that succeeds) or the socket is closed.
      attribute-set: upload
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ blob, size, offset, data ]
    -
      name: load
      doc: |
        Make a generation of the uploaded table, directory and note, if there is
        one. The first load creates ftr0, which starts down. The generation
        becomes active and the active one previous; or, with stage, it takes
        the place of the one that is not active. One that is loaded already is
        updated in place, and if it is active it stays so.
      attribute-set: load
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ use, stage, hello-interval, hello-multiplier, polls ]
        reply:
          attributes: [ changed ]
    -
      name: activate
      doc: |
        Make the staged generation active, and the active one previous. Given a
        fingerprint, make that generation active, which it may be already.
      attribute-set: generation
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ fingerprint ]
    -
      name: rollback
      doc: Make the previous generation active, and the active one staged.
      attribute-set: generation
      flags: [ admin-perm ]
      do: {}
    -
      name: unload
      doc: |
        Remove the node and ftr0. Given the fingerprint of a generation that is
        not active, remove only that, unless it is the only one.
      attribute-set: generation
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ fingerprint ]
    -
      name: node-get
      doc: Get the node.
      attribute-set: node
      do:
        reply:
          attributes: [ name, ifindex, hello-interval, hello-multiplier, held-packets,
                        held-bytes, drained, polls-off ]
    -
      name: generation-get
      doc: Dump the generations, of which there are one or two.
      attribute-set: generation
      dump:
        reply: &generation
          attributes: [ fingerprint, state, age, node, address6, address4, nodes, ports, trees,
                        peers, table-bytes, directory-bytes, link-mtu, mtu ]
    -
      name: port-get
      doc: Dump the ports of each generation.
      attribute-set: port
      dump:
        reply: &port
          attributes: [ fingerprint, port, link, neighbor, ordinal, state, age, ifname, ifindex,
                        pinned, mac, mtu, narrow, flaps, hold-down, stranger, reason,
                        duplicate-ifname, duplicate-mac, suspicion, rtt, loss, drain,
                        ignores-drain, bridge, counter ]
    -
      name: interface-get
      doc: Dump the interfaces that either generation uses.
      attribute-set: interface
      dump:
        reply:
          attributes: [ ifname, ifindex, state, mtu, neighbors, stranger, reason, drained ]
    -
      name: fault-get
      doc: Dump the avoided and the learned links of each generation.
      attribute-set: fault
      dump:
        reply: &fault
          attributes: [ fingerprint, link, state, age, near, near-name, far, far-name, note,
                        cause ]
    -
      name: peer-get
      doc: Dump the directory of each generation.
      attribute-set: peer
      dump:
        reply:
          attributes: [ fingerprint, node, name, address6, address4 ]
    -
      name: note-get
      doc: Dump the note of each generation, in pieces that follow one another.
      attribute-set: note
      dump:
        reply:
          attributes: [ fingerprint, data ]
    -
      name: stats-get
      doc: Get the counters, which start from zero when ftr0 is created.
      attribute-set: stats
      do:
        reply:
          attributes: [ counter ]
    -
      name: avoid
      doc: |
        Keep this node's packets off the link whose label was uploaded, in the
        generation with that fingerprint or else the active one. It is no error
        if the link is avoided already.
      attribute-set: fault
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ fingerprint, note ]
    -
      name: allow
      doc: Stop avoiding a link or, if none is given, all. It is no error if it is not avoided.
      attribute-set: fault
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ fingerprint, link ]
    -
      name: trace
      doc: |
        Send a packet that is routed as data is and records its hops. The reply
        is sent when the packet is back, which may be after the acknowledgement,
        and never if the packet is lost; so wait for it with a timeout.
      attribute-set: trace
      do:
        request:
          attributes: [ name, fingerprint, node, limit, flow, address ]
        reply:
          attributes: [ outcome, hop, truncated, rtt, other-generation ]
    -
      name: port-ntf
      doc: A port's state, suspicion or drain has changed, or a duplicate has come or gone.
      attribute-set: port
      event: *port
      mcgrp: events
    -
      name: fault-ntf
      doc: A link was learned, forgotten, avoided or allowed, or its cause has changed.
      attribute-set: fault
      event: *fault
      mcgrp: events
    -
      name: generation-ntf
      doc: A generation was loaded or has changed its state.
      attribute-set: generation
      event: *generation
      mcgrp: events
    -
      name: routes-set
      doc: |
        Take the uploaded routes blob. It holds the RTM_NEWADDR and RTM_NEWROUTE
        requests that the module repeats when ftr0 has lost its addresses or
        routes. A change of the generations voids them.
      attribute-set: generation
      flags: [ admin-perm ]
      do: {}
    -
      name: drain
      doc: |
        Move traffic off these interfaces or, if none is given, transit traffic
        off the node. With clear, end the drain of these interfaces or, if none
        is given, every drain.
      attribute-set: drain
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ ifname, clear ]
    -
      name: owner-get
      doc: Dump the owners of the shared prefixes of each generation, prefix by prefix.
      attribute-set: owner
      dump:
        reply:
          attributes: [ fingerprint, prefix, prefix-len, name, preference, state, local, ifname ]
    -
      name: withdraw
      doc: |
        Decline the packets for a prefix that this node shares or, if none is
        given, for all. That holds in both generations, and in later ones.
      attribute-set: owner
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ prefix, prefix-len ]
    -
      name: offer
      doc: Undo withdraw, for one prefix or for all.
      attribute-set: owner
      flags: [ admin-perm ]
      do:
        request:
          attributes: [ prefix, prefix-len ]

mcast-groups:
  list:
    - name: events
