"""Strongly connected components, by Kosaraju's two passes, in steps small enough for a coroutine."""

from collections.abc import Generator, Mapping, Sequence
from typing import TypeVar

Vertex = TypeVar("Vertex")


def components(successors: Mapping[Vertex, Sequence[Vertex]]) -> Generator[int, None, dict[Vertex, int]]:
    """Number the vertices alike exactly when they reach each other, yielding the work done."""
    predecessors: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in successors}
    finished: list[Vertex] = []
    seen: set[Vertex] = set()
    for root in successors:
        if root in seen:
            continue
        seen.add(root)
        path = [(root, iter(successors[root]))]
        while path:
            vertex, remaining = path[-1]
            for successor in remaining:
                yield 2
                predecessors[successor].append(vertex)
                if successor not in seen:
                    seen.add(successor)
                    path.append((successor, iter(successors[successor])))
                    break
            else:
                yield 3
                finished.append(path.pop()[0])
    number: dict[Vertex, int] = {}
    for count, root in enumerate(reversed(finished)):
        pending = [root]
        for vertex in pending:
            yield 2
            if vertex not in number:
                number[vertex] = count
                pending += predecessors[vertex]
    return number
