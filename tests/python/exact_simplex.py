"""The simplex method in fractions, with Bland's rule, as the last word on a small program."""

from fractions import Fraction
from math import isinf


def improve(tableau, basis, columns):
    """The last row holds the reduced costs. Returns False if nothing limits the objective."""
    while (entering := next((j for j in columns if tableau[-1][j] < 0), None)) is not None:
        limits = [
            (row[-1] / row[entering], basis[i], i)
            for i, row in enumerate(tableau[: len(basis)])
            if row[entering] > 0
        ]
        if not limits:
            return False
        pivot(tableau, basis, min(limits)[2], entering)
    return True


def pivot(tableau, basis, leaving, entering):
    chosen = [entry / tableau[leaving][entering] for entry in tableau[leaving]]
    for i, row in enumerate(tableau):
        others = [a - row[entering] * b for a, b in zip(row, chosen, strict=True)]
        tableau[i] = chosen if i == leaving else others
    basis[leaving] = entering


def solve_exactly(costs, matrix, row_lower, row_upper, lower, upper):
    """Returns the status, and the least cost if there is one."""

    def split(entries):  # Each variable is the difference of two that are not negative.
        return [sign * Fraction(entry) for sign in (1, -1) for entry in entries]

    units = [[int(j == k) for j in range(len(costs))] for k in range(len(costs))]
    sides = zip([*matrix, *units], [*row_lower, *lower], [*row_upper, *upper], strict=True)
    rows = [
        ([sign * entry for entry in split(row)], sign * Fraction(side))
        for row, least, most in sides
        for sign, side in ((-1, least), (1, most))
        if not isinf(side)
    ]
    # Each row gets a slack, and all share one artificial variable, which comes last.
    count, zero = len(rows), Fraction(0)
    artificial = 2 * len(costs) + count
    tableau = [
        [*row, *(Fraction(i == k) for k in range(count)), Fraction(-1), side]
        for i, (row, side) in enumerate(rows)
    ]
    basis = list(range(2 * len(costs), artificial))
    tableau += [[*split(costs), *[zero] * (count + 2)], [*[zero] * artificial, zero + 1, zero]]
    if rows and min(side for _, side in rows) < 0:
        pivot(tableau, basis, min(range(count), key=lambda i: rows[i][1]), artificial)
    improve(tableau, basis, range(artificial + 1))
    if tableau.pop()[-1] != 0:
        return "infeasible", None
    if artificial in basis:
        row = basis.index(artificial)
        pivot(tableau, basis, row, next(j for j in range(artificial) if tableau[row][j] != 0))
    if not improve(tableau, basis, range(artificial)):
        return "unbounded", None
    return "optimal", float(-tableau[-1][-1])
