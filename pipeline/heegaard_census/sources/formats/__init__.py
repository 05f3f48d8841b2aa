"""A reader for each format of file: `parquet`, Regina's `packets`, and text.

Text goes through `decoding` to `delimited`, which reads a table if it finds a `header`, and
otherwise leaves the lines to `lists`.
"""
