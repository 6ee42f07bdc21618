"""A real Neo4j server on loopback, without Docker, for the demo, the tests and the benchmark.

Neo4j is GPL, so Maven fetches it into the user's cache and none of it ships with hyperdense.
HYPERDENSE_NEO4J_VERSION picks the release; those from 2025 on need Java 21 or later in JAVA_HOME.
"""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Self

import neo4j

VERSION = os.environ.get("HYPERDENSE_NEO4J_VERSION", "5.26.30")
CYPHER_25 = tuple(map(int, VERSION.split(".")[:2])) >= (2025, 6)
"""Whether the server knows that language, in which case it is the default one."""
_START_SECONDS = 180
_POM = """<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>hyperdense</groupId><artifactId>neo4j-server</artifactId><version>1</version>
  <dependencies><dependency>
    <groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{version}</version>
  </dependency></dependencies>
</project>
"""
_SETTINGS = """server.default_listen_address=127.0.0.1
server.bolt.listen_address=127.0.0.1:{port}
server.bolt.advertised_address=127.0.0.1:{port}
server.http.enabled=false
server.memory.pagecache.size=512m
dbms.security.auth_enabled=true
dbms.usage_report.enabled=false
server.bolt.telemetry.enabled=false
client.allow_telemetry=false
db.tx_log.preallocate=false
"""
_TLS_SETTINGS = """server.bolt.tls_level=OPTIONAL
dbms.ssl.policy.bolt.enabled=true
dbms.ssl.policy.bolt.base_directory=certificates
dbms.ssl.policy.bolt.client_auth=NONE
"""
# Without these a 2026 release announces itself on the local network. Earlier ones refuse them.
_SETTINGS_FROM_2026 = """dbms.fleet_manager.enabled=false
server.fleet_discovery.enabled=false
"""


def _java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=Path(home, "bin") if home else None)


def _cache() -> Path:
    root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return root / "hyperdense" / f"neo4j-{VERSION}"


def missing(*, tls: bool = False) -> str | None:
    """Why no server can start here, or None."""
    if not _java():
        return "Neo4j needs Java 17 or later, and there is no `java`."
    if not _cache().is_dir() and not shutil.which("mvn"):
        return "Neo4j is fetched with Maven, and there is no `mvn`."
    if tls and not shutil.which("openssl"):
        return "The server's certificate is made with OpenSSL, and there is no `openssl`."
    return None


def jars() -> Path:
    """The folder of the server's jars. It appears only once it is whole."""
    folder = _cache()
    if folder.is_dir():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        Path(work, "pom.xml").write_text(_POM.format(version=VERSION))
        command = ["mvn", "-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=lib"]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"Maven could not fetch Neo4j {VERSION}:\n{done.stdout[-2000:]}")
        try:
            Path(work, "lib").rename(folder)
        except OSError:
            if not folder.is_dir():  # Otherwise another process was faster.
                raise
    return folder


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    """An empty database with a random password, which lasts for a `with` block.

    `brief` skips Java's optimising compiler, which a run of a minute or two does not repay.
    With `tls` it also speaks TLS on the same port, and signs its own `certificate`, which names
    127.0.0.1 only. `settings` has more lines for neo4j.conf.
    """

    def __init__(self, *, brief: bool = True, tls: bool = False, settings: str = "") -> None:
        self.port = free_port()
        self.uri = f"bolt://127.0.0.1:{self.port}"
        self.password = secrets.token_hex(12)
        self._brief, self._tls, self._settings = brief, tls, settings
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.home = Path(tempfile.mkdtemp(prefix="hyperdense-neo4j-"))
        try:
            settings = _SETTINGS + self._settings
            settings += _SETTINGS_FROM_2026 if _major() >= 2026 else ""
            settings += "db.query.default_language=CYPHER_25\n" * CYPHER_25
            if self._tls:
                settings += _TLS_SETTINGS
                self._certify()
            (self.home / "conf").mkdir()
            (self.home / "conf" / "neo4j.conf").write_text(settings.format(port=self.port))
            self.start()
            with neo4j.GraphDatabase.driver(self.uri, auth=("neo4j", "neo4j")) as driver:
                change = "ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $new"
                driver.execute_query(change, new=self.password, database_="system")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        shutil.rmtree(self.home)

    @property
    def certificate(self) -> Path:
        return self.home / "certificates" / "public.crt"

    def _certify(self) -> None:
        self.certificate.parent.mkdir()
        request = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=hyperdense"
        request += " -addext subjectAltName=IP:127.0.0.1 -keyout private.key -out public.crt"
        subprocess.run(
            request.split(), cwd=self.certificate.parent, check=True, capture_output=True
        )

    def driver(self) -> neo4j.Driver:
        return neo4j.GraphDatabase.driver(
            self.uri, auth=("neo4j", self.password), notifications_min_severity="OFF"
        )

    def start(self) -> None:
        """Start on the data in `home`, which after a `kill` is what had been committed."""
        opened = ("java.nio", "java.io", "sun.nio.ch")
        entry = "Neo4jCommunity" if _major() >= 2026 else "CommunityEntryPoint"
        command = [
            _java(),
            "-Xmx1500m",
            "-XX:+UseParallelGC",
            *(["-XX:TieredStopAtLevel=1"] if self._brief else []),
            *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in opened),
            *("-cp", jars() / "*", f"org.neo4j.server.{entry}"),
            *("--home-dir", self.home, "--config-dir", self.home / "conf", "--console-mode"),
        ]
        log = self.home / "console.log"
        with log.open("w") as out:
            self._process = subprocess.Popen(
                list(map(str, command)), stdin=subprocess.DEVNULL, stdout=out, stderr=out
            )
        deadline = time.monotonic() + _START_SECONDS
        while "Started." not in log.read_text():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Neo4j {VERSION} did not start:\n{log.read_text()[-2000:]}")
            time.sleep(0.1)

    def kill(self) -> None:
        """Stop at once, as in a power cut."""
        if self._process:
            self._process.kill()
            self._process.wait()


def _major() -> int:
    return int(VERSION.partition(".")[0])
