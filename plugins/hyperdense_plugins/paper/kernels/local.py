"""Local(S), the step that turns a set reached by the caterpillar search into a subgraph."""

import hyperdense as hd
from hyperdense_plugins.kernels.jit import kernel, stopped
from hyperdense_plugins.paper.kernels.selection import move_best_first


@kernel
def improve(
    ptr: hd.Ints,
    heads: hd.Ints,
    family_ptr: hd.Ints,
    family: hd.Ints,
    wanted: hd.Ints,
    k: int,
    record: hd.Ints,
    piece: hd.Ints,
    scratch: hd.Ints,
    stop_flag: hd.Ints,
) -> None:
    """Run Local on the `wanted` sets of a family, and keep whatever beats the record.

    T is the c vertices with most neighbours in S, and is paired with the c vertices of S with most
    neighbours in T. `record` is (adjacent ordered pairs, c, length of `piece`), and the score is
    pairs / c. `scratch` has four rows, of which the first is 0 between calls.
    """
    into_s, into_t, reached, members = scratch[0], scratch[1], scratch[2], scratch[3]
    for index in wanted:
        size = family_ptr[index + 1] - family_ptr[index]
        if stopped(stop_flag):
            return
        # No vertex has more than |S| neighbours in S, so neither has the average one.
        if size * record[1] <= record[0]:
            continue
        count = 0
        for i in range(size):
            members[i] = family[family_ptr[index] + i]
            for arc in range(ptr[members[i]], ptr[members[i] + 1]):
                if into_s[heads[arc]] == 0:
                    reached[count] = heads[arc]
                    count += 1
                into_s[heads[arc]] += 1

        c, larger = min(k, count), count
        while c:
            move_best_first(reached, into_s, 0, c, larger)
            most = 0
            for i in range(c):
                most += min(into_s[reached[i]], c)
            if most * record[1] > record[0] * c:
                for i in range(size):
                    into_t[members[i]] = 0
                for i in range(c):
                    for arc in range(ptr[reached[i]], ptr[reached[i] + 1]):
                        into_t[heads[arc]] += 1
                partners, pairs = min(c, size), 0
                move_best_first(members, into_t, 0, partners, size)
                for i in range(partners):
                    pairs += into_t[members[i]]
                if pairs * record[1] > record[0] * c:
                    record[0], record[1], record[2] = pairs, c, c + partners
                    for i in range(c):
                        piece[i] = reached[i]
                    for i in range(partners):
                        piece[c + i] = members[i]
            c, larger = (c + 1) // 2 if c > 1 else 0, c
        for i in range(count):
            into_s[reached[i]] = 0
