#!/usr/bin/env python3
"""Runs the Spark recipe of docs/data.md in local mode, and checks its totals.

Needs Java, PySpark and Rust.
"""

import argparse
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from py4j.protocol import Py4JJavaError
from pyspark import SparkConf, SparkContext

HERE = Path(__file__).resolve().parent
PAGE = HERE.parents[1] / "docs" / "data.md"
SHOPS = ["north", "south", "Łódź", "東京", 'the "corner", left', "two\nlines"]


def write_sales(count):
    """Writes sales.jsonl, and returns the totals that it holds."""
    draw, totals = random.Random(1), Counter()
    with open("sales.jsonl", "w", encoding="utf-8") as file:
        for number in range(count):
            # The first shop is in one partition only.
            shop = draw.choice(SHOPS) if number else "pop-up"
            cents = draw.randint(-5_000, 100_000)
            totals[shop] += cents
            print(json.dumps({"shop": shop, "cents": cents}, ensure_ascii=False), file=file)
    return dict(totals)


def local_spark():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        # Small blocks cut a small file into many partitions.
        "spark.hadoop.fs.local.block.size": str(1 << 22),
    }
    return SparkContext("local[2]", "totals", conf=SparkConf().setAll(settings.items()))


def run_recipe(spark):
    """Runs the page's Python block, and returns its variables."""
    (recipe,) = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    variables = {"sc": spark}
    exec(recipe, variables)
    return variables


def check_totals(spark, count):
    expected = write_sales(count)
    recipe = run_recipe(spark)
    totals, partitions = recipe["totals"], recipe["partials"].getNumPartitions()
    if totals != expected:
        sys.exit(f"expected {expected}, got {totals}")
    print(f"ok: {count} sales in {partitions} partitions give the totals of {len(totals)} shops")


def check_bad_line(spark):
    write_sales(100)
    with open("sales.jsonl", "a", encoding="utf-8") as file:
        print('{"shop": "north", "cents": "12,50"}', file=file)
    print("The binary should now report a sale whose amount is text.", flush=True)
    try:
        run_recipe(spark)
    except Py4JJavaError as error:
        if "PIPE_FUNCTION_EXITED" not in str(error):
            raise
        print("ok: a bad sale fails the job")
    else:
        sys.exit("a bad sale did not fail the job")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--forthic", default="forthic", help="the command that builds the binary")
    parser.add_argument("--sales", type=int, default=1_000_000, help="how many sales to make up")
    options = parser.parse_args()
    forthic = shutil.which(options.forthic) or parser.error(f"cannot find `{options.forthic}`")
    with tempfile.TemporaryDirectory() as folder:
        binary = Path(folder, "totals")
        subprocess.run([forthic, "build", HERE / "totals.forthic", "-o", binary], check=True)
        os.chdir(folder)
        with local_spark() as spark:
            check_totals(spark, options.sales)
            check_bad_line(spark)


if __name__ == "__main__":
    main()
