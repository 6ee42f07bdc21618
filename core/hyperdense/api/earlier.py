"""The groups of an earlier run, from whatever `since` was given."""

import os
import warnings
from collections import Counter
from typing import Any

from hyperdense.analysis.following import EarlierGroup, new_id
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import hashable, ids_by_label
from hyperdense.verification.claims import Claims, read_claims


def earlier_cases(since: Any, h: Hypergraph) -> list[EarlierGroup]:
    is_name = isinstance(since, str) and not os.path.exists(os.path.expanduser(since))
    if is_name and not since.endswith(".json") and (fetch := h.origin.details.get("groups")):
        since = fetch(since)
    claims = read_claims(since, "--since takes what `groups -o FILE.json` wrote.")
    if (problem := claims.get("problem", str)) != "groups":
        raise InputError(f"--since takes the JSON of groups, and this is of {problem}.")
    by_vertex, cases = h.edge_labels._counted, []
    for name in ("groups", "gone", "dormant"):
        for fields in claims.get(name, list, optional=name != "groups") or ():
            row = Claims(fields, "An earlier group")
            keys = ["vertices", "borrowed"] if by_vertex else ["edges"]
            keys = ["members"] if "members" in row.fields else keys
            members = tuple(hashable(x) for key in keys for x in row.get(key, list))
            # The first release had no ids.
            id = row.get("id", str, optional=True) or new_id(members)
            cases.append(EarlierGroup(id, members, was_listed=name == "groups"))
    for id in (id for id, uses in Counter(case.id for case in cases).items() if uses > 1):
        raise InputError(f"Several of the earlier groups have the id {id!r:.40}.")
    every = [member for case in cases for member in case.members]
    labels = h.vertex_labels if by_vertex else h.edge_labels
    if every and ids_by_label(labels, every).max() < 0:
        warnings.warn(
            f"No member of the earlier groups is in the input. They are {every[:3]}, and the input "
            f"has {labels[:3]}. If it was read in another way, every group will seem new.",
            QuestionWarning,
            stacklevel=2,
        )
    return cases
