"""The ways to find a bound and its certificate, and the strategy that orders them.

A *stage* is one such way: a function that is handed an `Attempt` on a manifold, and yields bounds.
A *method*, such as `auto` or `quick`, is a list of stages. Start reading at `strategy`.
"""
