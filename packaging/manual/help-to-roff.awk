# SPDX-License-Identifier: GPL-2.0-only
#
# This turns the output of `ftroute NAME --help` into a subsection of the manual page.

# Escape one character at a time, because versions of awk treat backslashes in gsub() differently.
function roff(text,    out, i, c)
{
	for (i = 1; i <= length(text); i++) {
		c = substr(text, i, 1)
		out = out (c in escaped ? escaped[c] : c)
	}
	return "\\&" out
}

function verbatim(wanted)
{
	if (wanted != is_verbatim)
		print wanted ? ".RS 2\n.EX" : ".EE\n.RE"
	is_verbatim = wanted
}

function print_flag(flag, help)
{
	sub(/ +$/, "", flag)
	print ".TP\n\\fB" roff(flag) "\\fR\n" roff(help)
	pending = ""
}

function flush_flag()
{
	if (pending != "")
		print_flag(substr(pending, 1, 25), substr(pending, 26))
}

BEGIN {
	escaped["\\"] = "\\e"
	escaped["-"] = "\\-"
	escaped["'"] = "\\(aq"
	escaped["`"] = "\\(ga"
	is_verbatim = 0
}

NR == 1 {
	print ".SS " name
	operands = substr($0, length("Usage: ftroute " name) + 1)
	print "\\fB" roff("ftroute " name) "\\fR" roff(operands)
	next
}

/^$/		{ flush_flag(); verbatim(0); in_flags = 0; paragraph = 1; next }
/^Flags:$/	{ in_flags = 1; next }
paragraph && !in_flags	{ print ".PP"; paragraph = 0 }

# A flag's help starts in column 28, on a line of its own if the flag is too long for that.
in_flags && /^   / {
	print_flag(pending, substr($0, 28))
	next
}

in_flags {
	flush_flag()
	pending = substr($0, 3)
	next
}

/^  /		{ verbatim(1); print roff(substr($0, 3)); next }
		{ verbatim(0); print roff($0) }

END		{ verbatim(0) }
