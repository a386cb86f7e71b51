-- What Wireshark gives a dissector.
read_globals = {
	"base", "expert", "ENC_UTF_8", "Field", "Proto", "ProtoExpert", "ProtoField",
	"register_postdissector",
}
max_line_length = 100
