-- SPDX-License-Identifier: GPL-2.0-only
--
-- Wireshark dissector for ftroute's hop-by-hop option and control packets; see docs/formats.md.
-- Wireshark has no table of IPv6 options to register in, so this runs after its own dissectors.
--
--	tshark -X lua_script:ftroute.lua -r capture.pcap -Y ftroute.flags.back==1

local OPTION_TYPE = 0x7e
local EXTENSION_TYPE = 0x3e
local REPAIR, TWIN, TAG = 0x81, 0x02, 0x04
local NEWEST_VERSION = 2
local OPTION_WORDS = 127	-- in each option but the last
local FIRST_LEG = 18		-- in words
local LEG_WORDS = 8		-- before its steps
local BACK, ARRIVED = 0x01, 0x02
local GOODBYE = 0x08
local CLAIM_LOADED = 0x01
local TURNED, REPAIRED = 0x80000000, 0x40000000

local DATA, PROBE, TRACE, REPORT, FETCH, HELLO, NOTICE = 0, 1, 2, 3, 4, 5, 6
local ANSWER, TEST = 7, 8
local KINDS = {
	[DATA] = "data", [PROBE] = "probe", [TRACE] = "trace", [REPORT] = "report",
	[FETCH] = "fetch", [HELLO] = "hello", [NOTICE] = "notice", [ANSWER] = "answer",
	[TEST] = "test",
}
local REPAIR_STATES = {
	[0] = "on a repair path", "on a repair path", "repaired", "retracing a repair path",
}
local CAUSES = {
	[0] = "dead", "never heard", "the far node lacks the generation", "drained", "suspect",
	"narrow",
}
local NO_PORT = 0xffff
local SPREADS = 0xffff		-- as the first word of the only leg
local SPREAD, LONG_SPREAD_END = 56, 88	-- offsets in the hop-by-hop header

local ftroute = Proto("ftroute", "ftroute")
local fields = ftroute.fields

local function number(name, bits, title, ...)
	fields[name] = ProtoField["uint" .. bits]("ftroute." .. name, title, ...)
end

local function flag(name, mask, title)
	fields[name] = ProtoField.bool("ftroute." .. name, title, 8, nil, mask)
end

number("version", 8, "Version")
number("kind", 8, "Kind", base.DEC, KINDS)
number("flags", 8, "Flags", base.HEX)
flag("flags.back", BACK, "On the way back")
flag("flags.arrived", ARRIVED, "Turned by the destination")
flag("flags.label_follows", 0x04, "The dead link's label follows")
flag("flags.label_lost", 0x08, "The dead link's label is out of reach")
flag("flags.quiet", 0x10, "A turn sends no report")
flag("flags.avoid_degraded", 0x20, "A narrow, suspect or drained port counts as dead")
flag("flags.met_degraded", 0x40, "It has met such a port")
flag("flags.extended", 0x80, "Every node must read the extensions")
number("siblings", 8, "Sibling ports for each step")
number("generation", 32, "Generation", base.HEX)
number("tree", 32, "Tree")
number("target", 32, "Target (DFS number)")
number("budget", 16, "Hops left")
number("cursor", 16, "Current leg's first word")
number("serial", 16, "Route serial")
number("attempts", 16, "Earlier attempts", base.DEC, nil, 0x03ff)
fields.may_repair = ProtoField.bool("ftroute.may_repair", "May be repaired", 16, nil, 0x8000)
fields.far_dead = ProtoField.bool("ftroute.far_dead", "The far node seems dead", 16, nil, 0x4000)
number("poll", 8, "Poll", base.DEC, nil, 0xfe)
number("color", 8, "Colour", base.DEC, nil, 0x01)
number("answer.received", 32, "Packets received, of each colour in turn")
number("twin.stream", 32, "Stream", base.HEX)
number("twin.sequence", 32, "Sequence number")
number("tag.prefix", 32, "Number of the prefix")
flag("tag.declined", 0x01, "The owner has declined it")
flag("tag.last", 0x02, "The source knows of no other owner")
number("repair.state", 8, "State", base.DEC, REPAIR_STATES)
number("repair.hops", 16, "Links on the path")
number("repair.crossed", 16, "Links crossed")
number("repair.in", 16, "Arrives by port")
number("repair.port", 16, "Port")
number("report.checksum", 32, "Checksum", base.HEX)
number("dead.link", 32, "Dead link")
number("dead.cause", 8, "Cause", base.DEC, CAUSES)
number("dead.near", 32, "Met by node")
number("dead.far", 32, "Node behind it")
number("leg.in", 16, "Entered by port")
number("leg.out", 16, "Left by port")
number("leg.from", 32, "From (DFS number)")
number("leg.to", 32, "To (DFS number)")
number("leg.ahead", 16, "Light step ahead, port")
number("leg.sibling", 16, "Sibling port")
number("leg.back", 16, "Light step back, port")
number("spread.trail", 64, "Trail of in ports", base.HEX)
number("spread.trail_high", 64, "Earlier part of the trail", base.HEX)
number("spread.met", 16, "Dead end met, first rank")
number("spread.dead_end", 16, "Dead end to keep off, first rank")
number("spread.ranks", 16, "Ranks")
number("probe.length", 64, "Length of the way out")
number("trace.cookie", 32, "Cookie", base.HEX)
number("trace.count", 16, "Hops recorded")
number("trace.overflowed", 8, "Out of room")
number("trace.limit", 8, "Comes back after this many hops")
number("trace.node", 32, "Node")
number("trace.other_generation", 32, "The destination's other generation", base.HEX)
number("report.total", 32, "Bytes in the label")
number("report.offset", 32, "Offset of this piece")
fields["report.piece"] = ProtoField.bytes("ftroute.report.piece", "Piece of the label")
number("hello.flags", 8, "Flags", base.HEX)
flag("hello.addressed", 0x01, "To one neighbour")
flag("hello.heard", 0x02, "The sender hears that neighbour")
flag("hello.held", 0x04, "The sender holds the link down")
flag("hello.goodbye", GOODBYE, "Goodbye")
flag("hello.drained", 0x20, "The link is drained")
flag("hello.no_transit", 0x40, "The sender is drained")
number("hello.features", 16, "Features", base.HEX)
number("hello.multiplier", 8, "Multiplier")
number("hello.interval", 16, "Interval (ms)")
number("hello.mtu", 16, "MTU")
number("hello.ifindex", 32, "Interface index")
number("hello.key", 64, "Sender's key", base.HEX)
number("hello.session", 32, "Session", base.HEX)
number("hello.sequence", 32, "Sequence number")
number("hello.to_key", 64, "Neighbour's key", base.HEX)
number("hello.to_session", 32, "Neighbour's session", base.HEX)
number("claim.fingerprint", 64, "Fingerprint", base.HEX)
number("claim.ordinal", 16, "Which parallel link")
flag("claim.firm", 0x02, "Pinned to this neighbour")
fields["hello.name"] = ProtoField.string("ftroute.hello.name", "Sender's name", base.UNICODE)

local malformed = ProtoExpert.new("ftroute.malformed", "Malformed or cut short",
				  expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("ftroute.unknown", "Unknown version or kind",
				expert.group.UNDECODED, expert.severity.WARN)
ftroute.experts = { malformed, unknown }

-- Adds fields that follow one another: a name and a size in bytes for each.
local function add_run(tree, bytes, offset, layout)
	for i = 1, #layout, 2 do
		tree:add(fields[layout[i]], bytes:range(offset, layout[i + 1]))
		offset = offset + layout[i + 1]
	end
end

local function add_flags(tree, range, prefix, names)
	for _, name in ipairs(names) do
		tree:add(fields[prefix .. name], range)
	end
end

-- The options' data, joined, is a run of words; each later option's type and length is skipped.
local function word_offset(index)
	return 4 + 2 * (index + math.floor(index / OPTION_WORDS))
end

local function word(header, index)
	return header:range(word_offset(index), 2)
end

local function add_port(tree, name, range)
	if range:uint() ~= NO_PORT then
		tree:add(fields[name], range)
	end
end

-- A number of two words may straddle two options.
local function add_two_words(tree, name, header, index)
	local high, low = word(header, index), word(header, index + 1)

	tree:add(fields[name], high, high:uint() * 65536 + low:uint()):set_len(
		low:offset() + 2 - high:offset())
end

-- Returns the first word of the next leg, if there is one.
local function add_leg(parent, header, first, title)
	local siblings, counts = header:range(7, 1):uint(), word(header, first + 3):uint()
	local tree = parent:add(word(header, first), title)
	local index = first + LEG_WORDS

	add_port(tree, "leg.in", word(header, first + 1))
	add_port(tree, "leg.out", word(header, first + 2))
	add_two_words(tree, "leg.from", header, first + 4)
	add_two_words(tree, "leg.to", header, first + 6)
	for step = 0, math.floor(counts / 256) * (1 + siblings) - 1 do
		add_port(tree, step % (1 + siblings) == 0 and "leg.ahead" or "leg.sibling",
			 word(header, index))
		index = index + 1
	end
	for _ = 1, counts % 256 do
		add_port(tree, "leg.back", word(header, index))
		index = index + 1
	end
	tree:set_len(word_offset(index - 1) + 2 - word_offset(first))
	return word(header, first + 2):uint() ~= NO_PORT and index or nil
end

local function add_legs(tree, header)
	local first, count, cursor = FIRST_LEG, 0, header:range(22, 2):uint()

	while first do
		count = count + 1
		first = add_leg(tree, header, first,
				"Leg " .. count .. (first == cursor and " (current)" or ""))
	end
end

local function add_spread(parent, header)
	local route_end = 4 + header:range(3, 1):uint()
	local tree = parent:add(header:range(SPREAD, route_end - SPREAD), "Spread over equal paths")

	add_run(tree, header, SPREAD, { "spread.trail", 8 })
	if route_end < LONG_SPREAD_END then
		return
	end
	add_run(tree, header, SPREAD + 8, { "spread.trail_high", 8 })
	for at = SPREAD + 16, LONG_SPREAD_END - 4, 4 do
		if header:range(at + 2, 2):uint() > 0 then
			add_run(tree, header, at, { at == SPREAD + 16 and "spread.met" or
						    "spread.dead_end", 2, "spread.ranks", 2 })
		end
	end
end

-- Each of these returns what the summary says of its extension.
local extensions = {}

extensions[REPAIR] = function(parent, option)
	local tree = parent:add(option, "Repair path")

	add_run(tree, option, 3,
		{ "repair.state", 1, "repair.hops", 2, "repair.crossed", 2, "repair.in", 2 })
	for i = 0, option:range(15, 1):uint() - 1 do
		tree:add(fields["repair.port"], option:range(24 + 2 * i, 2))
	end
	return ", " .. REPAIR_STATES[option:range(3, 1):uint()]
end

extensions[TWIN] = function(parent, option)
	add_run(parent:add(option, "Twin"), option, 8, { "twin.stream", 4, "twin.sequence", 4 })
	return ", twin " .. option:range(12, 4):uint()
end

extensions[TAG] = function(parent, option)
	local tree, flags = parent:add(option, "Shared prefix"), option:range(3, 1)

	add_flags(tree, flags, "tag.", { "declined", "last" })
	add_run(tree, option, 4, { "tag.prefix", 4 })
	return (flags:uint() % 2 == 1 and ", declined for" or ", for") .. " shared prefix " ..
	       option:range(4, 4):uint()
end

local function add_extensions(parent, header)
	local at, summary = 2, ""

	while at < header:len() do
		local option = header:range(at, 2 + header:range(at + 1, 1):uint())
		local add = option:range(0, 1):uint() == EXTENSION_TYPE and
			    extensions[option:range(2, 1):uint()]

		at = at + option:len()
		summary = summary .. (add and add(parent, option) or "")
	end
	return summary
end

-- Returns what the summary says of the packet's direction.
local function add_route(tree, header, version, kind)
	local range = header:range(6, 1)

	add_flags(tree:add(fields.flags, range), range, "flags.",
		  { "back", "arrived", "label_follows", "label_lost", "quiet", "avoid_degraded",
		    "met_degraded", "extended" })
	add_run(tree, header, 7, { "siblings", 1, "generation", 4, "tree", 4, "target", 4,
				   "budget", 2, "cursor", 2 })
	if version > 1 and kind == REPORT then
		add_run(tree, header, 24, { "report.checksum", 4 })
	else
		add_run(tree, header, 24, { "serial", 2, "attempts", 2 })
		add_flags(tree, header:range(26, 2), "", { "may_repair", "far_dead" })
	end
	add_legs(tree, header)
	if word(header, FIRST_LEG):uint() == SPREADS then
		add_spread(tree, header)
	end
	local direction, extended = range:bitfield(6, 2), ""
	if version > 1 then
		add_flags(tree, header:range(28, 1), "", { "poll", "color" })
		extended = add_extensions(tree, header)
	end
	if direction == BACK or extended:find("repair") then
		add_run(tree, header, 29,
			{ "dead.link", 3, "dead.cause", 1, "dead.near", 3, "dead.far", 4 })
	end
	if direction == BACK then
		return ", back from dead link " .. header:range(29, 3):uint() .. extended
	end
	return (direction == BACK + ARRIVED and ", back from the destination" or "") .. extended
end

local function add_claim(parent, claim)
	if claim:range(10, 1):uint() % 2 == CLAIM_LOADED then
		local tree = parent:add(claim, "Loaded generation")

		add_run(tree, claim, 0,
			{ "claim.fingerprint", 8, "claim.ordinal", 2, "claim.firm", 1 })
	end
end

-- Returns what the summary says of the sender.
local function add_hello(tree, header, name)
	local flags = header:range(6, 1)

	add_flags(tree:add(fields["hello.flags"], flags), flags, "hello.",
		  { "addressed", "heard", "held", "goodbye", "drained", "no_transit" })
	add_run(tree, header, 7, { "hello.multiplier", 1, "hello.interval", 2, "hello.mtu", 2,
				   "hello.ifindex", 4, "hello.key", 8, "hello.session", 4,
				   "hello.sequence", 4, "hello.to_key", 8, "hello.to_session", 4 })
	add_claim(tree, header:range(44, 12))
	add_claim(tree, header:range(56, 12))
	add_run(tree, header, 68, { "hello.features", 2 })
	tree:add_packet_field(fields["hello.name"], name, ENC_UTF_8)
	return " from " .. name:string(ENC_UTF_8) ..
	       (math.floor(flags:uint() / GOODBYE) % 2 == 1 and ", goodbye" or "")
end

local payloads = {}

payloads[PROBE] = function(tree, packet, offset)
	add_run(tree, packet, offset, { "probe.length", 8 })
end

payloads[TRACE] = function(tree, packet, offset)
	local count = packet:range(offset + 4, 2):uint()
	local answer = offset + 8 + 4 * count

	add_run(tree, packet, offset,
		{ "trace.cookie", 4, "trace.count", 2, "trace.overflowed", 1, "trace.limit", 1 })
	for i = 0, count - 1 do
		local hop = packet:range(offset + 8 + 4 * i, 4)

		tree:add(fields["trace.node"], hop, hop:uint() % REPAIRED):append_text(
			hop:uint() >= TURNED and " (turned here)" or
			hop:uint() >= REPAIRED and " (repaired here)" or "")
	end
	-- The answer starts with the generation that the header has.
	if answer + 8 <= packet:len() and
	   packet:range(answer, 4):uint() == packet:range(8, 4):uint() then
		add_run(tree, packet, answer + 4, { "trace.other_generation", 4 })
	end
end

payloads[REPORT] = function(tree, packet, offset)
	add_run(tree, packet, offset, { "report.total", 4, "report.offset", 4,
					"report.piece", packet:len() - offset - 8 })
end

-- The packet starts with the hop-by-hop header. Reading past the end of either raises an error.
local function add_packet(tree, packet, header_len)
	local header, kind = packet:range(0, header_len), packet:range(5, 1):uint()
	local version = header:range(4, 1):uint()

	add_run(tree, header, 4, { "version", 1, "kind", 1 })
	if version < 1 or version > NEWEST_VERSION or not KINDS[kind] then
		tree:add_proto_expert_info(unknown)
		return "unknown"
	end
	if kind == HELLO then
		return KINDS[kind] .. add_hello(tree, header, packet:range(header_len))
	end
	if kind == ANSWER or kind == TEST then
		add_flags(tree, header:range(6, 1), "", { "poll", "color" })
		add_run(tree, header, 8, { "answer.received", 4, "answer.received", 4 })
		return KINDS[kind]
	end
	local direction = add_route(tree, header, version, kind)
	if payloads[kind] then
		payloads[kind](tree, packet, header_len)
	end
	return KINDS[kind] .. direction
end

local hop_by_hop = Field.new("ipv6.hopopts")
local payload_len = Field.new("ipv6.plen")

-- The bytes after the IPv6 header that this hop-by-hop header follows, less a link's padding.
local function packet_of(found)
	local len = found.source:len() - found.offset

	for _, stated in ipairs({ payload_len() }) do
		if stated.offset == found.offset - 36 and stated.value > 0 then
			len = math.min(len, stated.value)
		end
	end
	return found.source:range(found.offset, len)
end

local function dissect(packet, pinfo, root)
	local header_len = 8 + 8 * packet:range(1, 1):uint()
	local tree = root:add(ftroute, packet:range(0, math.min(header_len, packet:len())))
	local whole, summary = pcall(add_packet, tree, packet, header_len)

	if not whole then
		tree:add_proto_expert_info(malformed)
		summary = "malformed"
	end
	tree:append_text(", " .. summary)
	if packet:range(5, 1):uint() == DATA then
		pinfo.cols.info:append(" [ftroute " .. summary .. "]")
	else
		pinfo.cols.protocol = "ftroute"
		pinfo.cols.info = summary
	end
end

function ftroute.dissector(_, pinfo, root)
	for _, found in ipairs({ hop_by_hop() }) do
		local packet = packet_of(found)

		if packet:len() >= 6 and packet:range(2, 1):uint() == OPTION_TYPE then
			dissect(packet, pinfo, root)
		end
	end
end

register_postdissector(ftroute)
