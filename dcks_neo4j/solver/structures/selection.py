"""Finding the largest few of many values without sorting them."""

from ..runtime.compiled import Ints, Longs, helper


@helper
def move_largest_first(items: Ints, count: int, value: Longs, wanted: int) -> None:
    """Reorder the first `count` items so that the `wanted` of largest value come first.

    The least of those is the last of them. This is quickselect.
    """
    low, high, last = 0, count - 1, wanted - 1
    while low < high and 0 <= last < count:
        pivot = value[items[last]]
        left, right = low, high
        while left <= right:
            while value[items[left]] > pivot:
                left += 1
            while value[items[right]] < pivot:
                right -= 1
            if left <= right:
                items[left], items[right] = items[right], items[left]
                left += 1
                right -= 1
        if right < last:
            low = left
        if last < left:
            high = right


@helper
def sort_descending(items: Ints, count: int, value: Longs) -> None:
    """Sort the first `count` items by falling value. Shell sort is quick on a few hundred."""
    gap = 1
    while 3 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for end in range(gap, count):
            item, at = items[end], end
            while at >= gap and value[items[at - gap]] < value[item]:
                items[at] = items[at - gap]
                at -= gap
            items[at] = item
        gap //= 3
