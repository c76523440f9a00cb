"""Union-find over the numbers 0 to count - 1."""


class DisjointSets:
    def __init__(self, count: int) -> None:
        self.count = count  # of sets
        self._parent = list(range(count))
        self._size = [1] * count

    def find(self, item: int) -> int:
        """The root of the item's set. Path compression: all on the way there now point straight at it."""
        root = item
        while self._parent[root] != root:
            root = self._parent[root]
        while item != root:
            self._parent[item], item = root, self._parent[item]
        return root

    def union(self, one: int, other: int) -> bool:
        """Merge two items' sets, and say whether they were apart. Weighted: the smaller set goes under the larger."""
        larger, smaller = self.find(one), self.find(other)
        if larger == smaller:
            return False
        if self._size[larger] < self._size[smaller]:
            larger, smaller = smaller, larger
        self._parent[smaller] = larger
        self._size[larger] += self._size[smaller]
        self.count -= 1
        return True
