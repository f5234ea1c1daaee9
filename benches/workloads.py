"""Seeded inputs for the benchmark. Nothing here needs Spot."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

Table = list[list[int]]
"""A complete deterministic automaton over two propositions: `table[state][letter]`."""

LABELS = ["!0&!1", "0&!1", "!0&1", "0&1"]


@dataclass(frozen=True)
class Workload:
    command: str
    make: Callable[[random.Random], list[str]]
    """The text of each file."""
    run_spot: bool = True
    """False where Spot cannot read the input, or would take hours."""


def hoa(table: Table, sets: int, condition: str, marks: Callable[[int], Iterable[int]]) -> str:
    lines = [f'HOA: v1\nStates: {len(table)}\nStart: 0\nAP: 2 "p" "q"']
    lines.append(f"Acceptance: {sets} {condition}\n--BODY--")
    for state, row in enumerate(table):
        signature = " ".join(map(str, marks(state)))
        lines.append(f"State: {state} {{{signature}}}" if signature else f"State: {state}")
        lines += [f"[{label}] {target}" for label, target in zip(LABELS, row, strict=True)]
    return "\n".join(lines) + "\n--END--\n"


def min_odd(colors: int) -> str:
    text = f"{'Fin' if colors % 2 else 'Inf'}({colors - 1})"
    for color in reversed(range(colors - 1)):
        text = f"Inf({color}) | ({text})" if color % 2 else f"Fin({color}) & ({text})"
    return text


def parity_hoa(table: Table, colors: Sequence[int]) -> str:
    count = max(colors) + 1
    return hoa(table, count, min_odd(count), lambda state: [colors[state]])


def random_table(rng: random.Random, states: int) -> Table:
    return [[rng.randrange(states) for _ in LABELS] for _ in range(states)]


def with_memory(rng: random.Random, core: Table, memory: int) -> Table:
    """State `s` stands for core state `s // memory`. Each letter permutes the memory, so the
    product of two such copies has `memory` times as many states as either."""
    moves = [rng.sample(range(memory), memory) for _ in LABELS]
    return [
        [target * memory + move[cell] for target, move in zip(row, moves, strict=True)]
        for row in core
        for cell in range(memory)
    ]


def parity(rng: random.Random, memory: int = 100, holds: bool = True) -> list[str]:
    """A product of 100 * memory^2 states. One side has some colours made worse, one better."""
    core = random_table(rng, 100)
    base = [color for color in rng.choices(range(12), k=100) for _ in range(memory)]
    sides = [[c + (c % 2 == kind and rng.random() < 0.1) for c in base] for kind in (1, 0)]
    return [
        parity_hoa(with_memory(rng, core, memory), side) for side in sides[:: 1 if holds else -1]
    ]


def shifted_parity(rng: random.Random) -> list[str]:
    """As `parity`, but the right side shows each colour one step late. The colours of an edge
    then say nothing about each other, and only decomposing the product settles the question."""
    core = random_table(rng, 100)
    colors = rng.choices(range(12), k=100)
    # State `12 * s + c` is core state `s`, entered from a state of colour `c`.
    remembered = [
        [12 * target + colors[state] for target in core[state]]
        for state in range(100)
        for _ in range(12)
    ]
    left = parity_hoa(with_memory(rng, core, 60), [colors[state // 60] for state in range(6000)])
    return [
        left,
        parity_hoa(with_memory(rng, remembered, 40), [state // 40 % 12 for state in range(48000)]),
    ]


def streett(rng: random.Random) -> list[str]:
    """Five pairs on 3,000 states; the left side has more requests and the right more answers."""
    core = random_table(rng, 50)
    shared = [{mark for mark in range(10) if rng.random() < 0.12} for _ in core]
    condition = " & ".join(f"(Fin({2 * pair}) | Inf({2 * pair + 1}))" for pair in range(5))

    def side(first: int) -> str:
        def marks(state: int) -> list[int]:
            extra = {mark for mark in range(first, 10, 2) if rng.random() < 0.02}
            return sorted(shared[state // 60] | extra)

        return hoa(with_memory(rng, core, 60), 10, condition, marks)

    return [side(0), side(1)]


def long_file(rng: random.Random) -> list[str]:
    """500,000 states against one. No edge on the letter !p & !q enters an accepting state."""
    table = random_table(rng, 500_000)
    for row in table:
        row[0] += row[0] % 7 == 0
    left = hoa(table, 1, "Inf(0)", lambda state: [0] * (state % 7 == 0))
    header = 'HOA: v1\nStates: 1\nStart: 0\nAP: 2 "p" "q"\nAcceptance: 1 Inf(0)\n'
    return [left, header + "--BODY--\nState: 0\n[0 | 1] 0 {0}\n[!0&!1] 0\n--END--\n"]


def small_automaton(rng: random.Random) -> str:
    states, colors = rng.randint(1, 4), rng.randint(1, 3)
    names = " ".join(f'"{name}"' for name in rng.sample("abcd", 2))
    text = (
        f"HOA: v1\nStates: {states}\nStart: 0\nAP: 2 {names}\nacc-name: parity min odd {colors}\n"
    )
    text += f"Acceptance: {colors} {min_odd(colors)}\n"
    text += "properties: trans-labels explicit-labels trans-acc deterministic\n--BODY--\n"
    for state in range(states):
        text += f"State: {state}\n"
        for label in rng.choice([["t"], ["0", "!0"], ["!1"], ["0&1", "!0 | !1"], LABELS[1:]]):
            text += f"[{label}] {rng.randrange(states)} {{{rng.randrange(colors)}}}\n"
    return text + "--END--\n"


def stream(rng: random.Random) -> list[str]:
    """5,000 pairs of up to four states. A third of them are one automaton twice."""
    lefts = [small_automaton(rng) for _ in range(5000)]
    rights = [left if rng.random() < 1 / 3 else small_automaton(rng) for left in lefts]
    return ["".join(lefts), "".join(rights)]


def muller(rng: random.Random, states: int, finals: int) -> list[str]:
    """One table twice. Each final set is the loop of a random walk; the right side has a tenth
    more of them."""
    table = random_table(rng, states)
    for state, row in enumerate(table):
        row[0] = (state + 1) % states
    family: dict[frozenset[int], None] = {}
    while len(family) < finals * 1.1:
        walk = [rng.randrange(states)]
        for _ in range(rng.randint(1, 3 * states)):
            walk.append(rng.choice(table[walk[-1]]))
        while walk[-1] != walk[0]:
            walk.append(rng.choice(table[walk[-1]]))
        family[frozenset(walk)] = None
    clauses = [
        "("
        + "&".join(f"{'Inf' if state in final else 'Fin'}({state})" for state in range(states))
        + ")"
        for final in family
    ]
    return [
        hoa(table, states, " | ".join(part), lambda state: [state])
        for part in (clauses[:finals], clauses)
    ]


def congruence(rng: random.Random, cores: int) -> list[str]:
    """Four states for each of `cores` classes, two of which are sinks."""
    core = random_table(rng, cores)
    colors = [*rng.choices(range(6), k=cores - 2), 0, 1]
    for state, row in enumerate(core):
        row[0] = (state + 1) % (cores - 2)
    for sink in (cores - 2, cores - 1):
        core[sink] = [sink] * 4
        core[rng.randrange(cores - 2)][1 + sink % 2] = sink
    return [parity_hoa(with_memory(rng, core, 4), [color for color in colors for _ in range(4)])]


WORKLOADS = {
    "stream": Workload("incl", stream),
    "long-file": Workload("incl", long_file),
    "parity": Workload("incl", parity),
    "parity-shifted": Workload("incl", shifted_parity),
    "early-fault": Workload("incl", lambda rng: parity(rng, holds=False)),
    "streett": Workload("incl", streett),
    "muller-16": Workload("incl", lambda rng: muller(rng, 16, 300)),
    "muller-300": Workload("incl", lambda rng: muller(rng, 300, 1000), run_spot=False),
    "rightcon": Workload("rightcon", lambda rng: congruence(rng, 30)),
    "rightcon-200k": Workload("rightcon", lambda rng: congruence(rng, 50_000), run_spot=False),
}


def write(folder: Path, texts: list[str]) -> list[Path]:
    paths = [folder / f"{side}.hoa" for side in "AB"[: len(texts)]]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths
