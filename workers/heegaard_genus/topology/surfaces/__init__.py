"""Normal and almost normal surfaces. Read `coordinates` first: it defines the terms.

- `enumeration` lists the fundamental surfaces, and `sums` adds them up.
- `cells` finds a surface's components and the groups of its sides.
- `crossings` counts the curves in which a surface meets some tori.
- `tubing` turns a surface with a tube or an octagon into a normal one.
- `angles` finds a strict angle structure, with the enumeration's linear programs.
"""
