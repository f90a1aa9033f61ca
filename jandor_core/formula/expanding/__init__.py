"""Writing a syntax tree out as an expression tree: locals, branches, loops and helpers are put in place.

What cannot be read becomes an error that is kept as a value, and is raised only if the result depends on it.

`entry` calls the formula. The expander is built up in layers: expressions, standard, calls, assignments,
statements, expansion. They work on `values` with plain functions: builder, builtins, conditions, branches,
arrays, library. `effects` says what the code that is passed over could have changed.
"""
