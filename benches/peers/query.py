#!/usr/bin/env python3
"""Answer a program's question with DuckDB.  Usage: query.py PROGRAM INPUT

Prints the seconds that the query took, and on the next line its answer as the program gives it.
"""
import json
import sys
import time

import duckdb


def nested(rows):
    counts = {}
    for outer, inner, count in rows:
        counts.setdefault(outer, {})[inner] = count
    return counts


QUERIES = {
    "sales": ("SELECT region || month, sum(units) FROM read_csv(?) WHERE channel <> 'test' GROUP BY ALL", dict),
    "tally": ("SELECT assignee, status, count(*) FROM read_json(?) GROUP BY ALL", nested),
    "tickets": ("SELECT assignee, sum(points) FROM read_json(?) WHERE status <> 'Done' AND priority < 3 GROUP BY ALL",
                lambda rows: [dict(rows)]),
}

program, path = sys.argv[1:]
query, as_answer = QUERIES[program]
# The first query of a process also pays for loading code, so only the second counts.
for _ in range(2):
    with duckdb.connect() as connection:
        start = time.perf_counter()
        rows = connection.execute(query, [path]).fetchall()
        seconds = time.perf_counter() - start
print(seconds)
print(json.dumps(as_answer(rows)))
