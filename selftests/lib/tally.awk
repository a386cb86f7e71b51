# SPDX-License-Identifier: GPL-2.0-only
#
# Reads the output of one test program, which exited with `status`, and prints "PASSED FAILED".
# A skip fails, and so does a program that ends badly or early without naming a test.

/^1\.\.[0-9]+/			{ plan = substr($1, 4) + 0 }
/^ok / && toupper($0) ~ /# *(SKIP|XFAIL|TODO)/ || /^not ok /	{ failed++; next }
/^ok /				{ passed++ }

END {
	if (!failed && (status || !passed || passed != plan))
		failed = 1
	print passed + 0, failed + 0
}
