"""A reader for each format of file: `parquet`, Regina's `packets`, and text.

Text goes through `decoding`. JSON is then read by `records`. Other text has its `wrapping` undone,
and goes to `delimited`, which reads a table if it finds a `header`, and otherwise leaves the lines
to `lists`.
"""
