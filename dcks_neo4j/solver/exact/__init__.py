"""Branch and bound: proves an answer optimal, finds a better one, or lowers the bound.

"Node" always means a node of the graph. The nodes of the search tree are called subproblems.
The *incumbent* is the best set that a tree has found, and its *cutoff* is the weight to beat.
The rules state their inequalities in these letters:

    M        the members of a subproblem: the nodes that it has fixed in
    N        the free nodes that join them to make k; there are r = k - |M| (`missing`)
    w(X)     the weight of the edges among the nodes X
    gain(v)  the weight of the edges between v and M
    target   the least weight that beats the cutoff
    U[j]     `size_bounds[j]`: no j nodes, connected or not, weigh more

Every rule starts from w(M + N) = w(M) + sum of gain(v) over N + w(N) >= target.
In kernels all weights are in fine units, the fractions of a weight in which edges are split
(see `bounds.loads`). `structures.ranges` says why no sum overflows.
"""
