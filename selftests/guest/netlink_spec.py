# SPDX-License-Identifier: GPL-2.0-only
"""Holds the running module against netlink/ftroute.yaml, with the kernel's own YNL library.

Usage: netlink_spec.py KERNEL_TOOLS SPEC, in a namespace where a node is loaded.
"""

import importlib
import sys
from typing import Any

Policy = dict[str, Any]

WIDEST_U32 = 2**32 - 1


def promised(family: Any, attribute: Any) -> Policy:
    """The parts of an attribute's policy that the spec settles."""
    kind = attribute["type"]
    checks = attribute.get("checks", {})
    policy: Policy = {"type": {"string": "nul-string", "nest": "nested"}.get(kind, kind)}
    if kind == "u32":
        most = len(family.consts[attribute["enum"]].entries) - 1 if "enum" in attribute else None
        policy["min-value-u"] = checks.get("min", 0)
        policy["max-value-u"] = checks.get("max", most or WIDEST_U32)
    if "max-len" in checks:
        policy["max-length"] = checks["max-len"]
    return policy


def check_policy(family: Any, attribute_set: Any, names: list[str], index: int | None,
                 policies: dict[int, dict[int, Policy]]) -> None:
    found = {} if index is None else policies.get(index, {})
    assert sorted(found) == sorted(attribute_set[name].value for name in names), (names, found)
    for name in names:
        attribute = attribute_set[name]
        policy = found[attribute.value]
        assert promised(family, attribute.yaml).items() <= policy.items(), (name, policy)
        if attribute["type"] == "nest":
            inner = family.attr_sets[attribute["nested-attributes"]]
            check_policy(family, inner, list(inner.attrs), policy["policy-idx"], policies)


def check_requests(family: Any, control: Any) -> None:
    listed = control.do("getfamily", {"family-name": family.name})["ops"]
    flags = {entry["id"]: entry["flags"] for item in listed for entry in item.values()}
    policies: dict[int, dict[int, Policy]] = {}
    indexes = {}
    for message in control.dump("getpolicy", {"family-name": family.name}):
        if "policy" in message:
            policy = message["policy"]
            policies.setdefault(policy["policy-id"], {})[policy["attr-id"]] = policy
        else:
            indexes[message["op-policy"]["op-id"]] = message["op-policy"].get("do")

    assert sorted(flags) == sorted(op.value for op in family.ops.values()), flags
    for op in family.ops.values():
        wanted = {f"cmd-cap-{mode}" for mode in ("do", "dump") if mode in op}
        assert flags[op.value] - {"cmd-cap-haspol"} == wanted | set(op.get("flags", [])), op.name
        names = op.get("do", {}).get("request", {}).get("attributes", [])
        check_policy(family, op.attr_set, names, indexes.get(op.value), policies)


def check_replies(family: Any) -> None:
    """The library refuses an attribute that is unknown or of the wrong size."""
    for op in family.ops.values():
        if op.name.endswith("-get"):
            mode = "dump" if "dump" in op else "do"
            replies = family.dump(op.name, {}) if mode == "dump" else [family.do(op.name, {})]
            assert replies, op.name
            for reply in replies:
                assert set(reply) - {"pad"} <= set(op[mode]["reply"]["attributes"]), reply


def main(tools: str, spec: str) -> None:
    sys.path.insert(0, f"{tools}/tools/net/ynl")
    ynl = importlib.import_module("lib")
    family = ynl.YnlFamily(spec, schema="")
    control = ynl.YnlFamily(f"{tools}/Documentation/netlink/specs/nlctrl.yaml", schema="")
    check_requests(family, control)
    check_replies(family)


if __name__ == "__main__":
    main(*sys.argv[1:])
