"""docker/, as far as it can be checked without an engine."""

import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]
SERVICES = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]
STEPS = re.findall(
    r"^([A-Z]+) (.*)", (ROOT / "docker" / "Dockerfile").read_text().replace("\\\n", ""), re.M
)


def test_the_build_gets_every_file_that_the_package_needs():
    copied = {
        source
        for step, text in STEPS
        if step == "COPY" and "--from" not in text
        for source in text.split()[:-1]
    }
    assert copied == set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.M))
    assert all((ROOT / source).exists() for source in copied)
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {Path(package).parts[0] for package in packages} <= copied
    (extras,) = re.findall(r'"\.\[(.*)\]"', " ".join(text for _, text in STEPS))
    assert (
        {"cluster"} <= set(extras.split(",")) <= set(settings["project"]["optional-dependencies"])
    )


def test_kernels_are_compiled_by_the_user_who_runs_them_and_that_is_not_root():
    ((at, user),) = [(at, text) for at, (step, text) in enumerate(STEPS) if step == "USER"]
    assert int(user) > 0
    assert any(step == "RUN" and "compile_kernels.py" in text for step, text in STEPS[at:])


def test_ports_are_published_on_loopback_only():
    ports = [port for service in SERVICES.values() for port in service.get("ports", ())]
    assert {port.split(":")[0] for port in ports} == {"127.0.0.1"}


def test_the_server_gets_no_client_variable_and_no_password_is_written_down():
    assert [name for name in SERVICES["neo4j"]["environment"] if name.isupper()] == ["NEO4J_AUTH"]
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            if name in ("NEO4J_AUTH", "NEO4J_PASSWORD"):
                assert re.fullmatch(r"(neo4j/)?\$\{NEO4J_PASSWORD:-\}", value)


@pytest.mark.parametrize("name", SERVICES)
def test_what_a_service_waits_for_and_mounts_exists(name):
    for other, wait in SERVICES[name].get("depends_on", {}).items():
        assert ("healthcheck" in SERVICES[other]) == (wait["condition"] == "service_healthy")
    for path in re.findall(r"\.\./[\w./]+", " ".join(SERVICES[name].get("volumes", ()))):
        assert (ROOT / "docker" / path).exists()


def test_dask_runs_only_when_asked_for_and_from_the_same_image():
    for name in "scheduler", "worker":
        assert SERVICES[name]["profiles"] == ["dask"]
        assert SERVICES[name]["build"] == SERVICES["hyperdense"]["build"]
    assert "tcp://scheduler:8786" in SERVICES["worker"]["command"]


def test_workers_see_the_files_at_the_clients_paths():
    (mount,) = SERVICES["hyperdense"]["volumes"]
    assert SERVICES["worker"]["volumes"] == [f"{mount}:ro"]
    assert ("WORKDIR", mount.rpartition(":")[2]) == [s for s in STEPS if s[0] == "WORKDIR"][-1]


@pytest.mark.skipif(os.name != "posix", reason="runs a shell script")
@pytest.mark.parametrize(
    ("password", "taken"),
    [
        ("8-letter", True),
        ("a b$c'd\"e*f\\g", True),
        ("base64/like+this=", False),
        # The image would take these for a shorter password.
        ("long-enough/", False),
        ("long-enough/true", False),
        ("-like-a-flag", False),
        ("7letter", False),
        ("", False),
    ],
)
def test_a_password_that_the_image_would_print_or_cut_stops_it_from_starting(password, taken):
    wait = SERVICES["neo4j"]["depends_on"]["password"]
    assert wait["condition"] == "service_completed_successfully"
    check = SERVICES["password"]
    command = [word.replace("$$", "$") for word in check["entrypoint"] + check["command"]]
    variables = {"PATH": os.defpath, "NEO4J_PASSWORD": password}
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert (done.returncode == 0) == taken
    assert ("with no /" in done.stderr) != taken
    assert not password or password not in done.stdout + done.stderr


@pytest.mark.parametrize(
    "line", re.findall(r"^docker compose (.*)", (ROOT / "docs/how-to/docker.md").read_text(), re.M)
)
def test_compose_takes_each_command_of_the_manual_without_a_password(line):
    if not (compose := shutil.which("docker-compose")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("docker-compose is not installed")
    before, after = re.split(r"\b(?:run|up|down)\b", line, maxsplit=1)
    variables = {name: x for name, x in os.environ.items() if name != "NEO4J_PASSWORD"}
    command = [compose, *before.split(), "config", "--services"]
    done = subprocess.run(
        command, cwd=ROOT / "docker", env=variables, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert SERVICES.keys() & set(after.split()) <= set(done.stdout.split())
