"""The kinds of certificate about closed manifolds."""
