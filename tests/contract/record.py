"""Has the installed release write the fixtures that every later commit must open.

It needs Java and Maven, for Neo4j. From the root of a checkout, with COMMIT as the release:

    uv run --isolated --no-project --with "hyperdense @ git+file://$PWD@COMMIT" \\
        python -m tests.contract.record
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

import hyperdense as hd
from examples.neo4j_server import Server
from tests.contract import databases, samples, surface
from tests.contract.release import FOLDER, Release, contents


def run(line, **variables):
    command = [sys.executable, "-m", "hyperdense", *shlex.split(line)]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    if done.returncode:
        sys.exit(f"hyperdense {line}\n{done.stderr}")
    return done.stdout


def record_files(release):
    release.files.mkdir()
    with chdir(release.files):
        for name, text in samples.INPUTS.items():
            Path(name).write_text(text, "utf-8", newline="\n")
        hypergraphs = {}
        for name, (source, keywords, format) in samples.HYPERGRAPHS.items():
            hd.save(hd.load(source, **keywords), name, format=format)
            h = hd.load(name, format=format)
            hypergraphs[name] = {
                "format": format,
                "contents": contents(h),
                "result": hd.min_exp(h).to_dict(),
            }
        results = {}
        for name, (question, source) in samples.RESULTS.items():
            run(f"{question} {source} -o {name}")
            checks = json.loads(run(f"verify {source} {name} --json"))["checks"]
            verdicts = {check["claim"]: check["verdict"] for check in checks}
            results[name] = {"question": question, "source": source, "verdicts": verdicts}
        for name, line in samples.TABLES.items():
            run(f"{line} -o {name}")
    release.write("hypergraphs", hypergraphs)
    release.write("results", results)
    release.write("tables", samples.TABLES)


def record_database(release):
    with Server() as server, server.driver() as driver, chdir(release.files):
        login = {"NEO4J_URI": server.uri, "NEO4J_PASSWORD": server.password}
        driver.execute_query(samples.SHOP)
        graphs = {
            name: hd.load(data, **keywords) for name, (data, keywords) in samples.GRAPHS.items()
        }
        for name, h in graphs.items():
            hd.save(h, driver, graph=name)
        writes = {}
        for name, (question, source, flags) in samples.WRITES.items():
            result = json.loads(run(f"{question} neo4j: {source} {flags} --json", **login))
            writes[name] = {"question": question, "source": source, "result": result}
        for line in samples.RANKS.values():
            run(line, **login)
        release.write("neo4j-ranks", samples.RANKS)
        release.write("neo4j-graphs", {name: contents(h) for name, h in graphs.items()})
        release.write("neo4j-writes", writes)
        release.write("neo4j-dump", databases.dump(driver))


def installed_commit():
    origin = json.loads(distribution("hyperdense").read_text("direct_url.json") or "{}")
    if "vcs_info" not in origin:
        sys.exit(f"This hyperdense was not installed from a commit.\n\n{__doc__}")
    return origin["vcs_info"]["commit_id"][:7]


def main():
    target = FOLDER / installed_commit()
    if target.exists():
        sys.exit(f"{target} exists, and what a release wrote never changes.")
    for name in [name for name in os.environ if name.startswith("NEO4J_")]:
        del os.environ[name]
    with TemporaryDirectory() as work:
        release = Release(Path(work, target.name))
        release.folder.mkdir()
        surface.write(release.surface, surface.present())
        run(f"new-plugin {shlex.quote(str(release.plugin))}")
        record_files(release)
        record_database(release)
        shutil.copytree(release.folder, target)


if __name__ == "__main__":
    main()
