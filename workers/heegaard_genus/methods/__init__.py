"""The ways to find a bound and its certificate, and the strategy that orders them.

Start reading at `strategy`. These words are used throughout:

- A *stage* is one such way: a function that is handed an attempt, and yields bounds.
- A *method*, such as `auto` or `quick`, is a list of stages.
- An *attempt* is one method at work on one manifold. It holds the bounds so far, and the route to
  the triangulation to work in (`attempt`).
- The *opening* is the cheap stages with which every method starts (`opening`).
- A *route* is a triangulation, with the moves that lead to it from the manifold's own (`walk`).
- A *shake* is one round of a random walk among triangulations: some 2-3 moves, some 4-4 moves, and
  then usually moves that remove tetrahedra (`walk`).
- A splitting has the cusps *together* if they are all on one side. `interval.together` holds the
  bounds on the genus of such splittings, the least of which is the tunnel number plus 1.
- A *candidate* is a surface, perhaps with a tube, that is tested for being a Heegaard surface.
- The *premise* of the complete search at genus n is that the manifold's genus is at least n.
"""
