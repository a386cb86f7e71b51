-- What Wireshark gives a dissector.
read_globals = {
	"base", "expert", "ByteArray", "Field", "Proto", "ProtoExpert", "ProtoField",
	"register_postdissector",
}
max_line_length = 100
