"""TLS, and servers older than the one that the tests run."""

import socket
import ssl
import threading
from contextlib import nullcontext, suppress
from types import SimpleNamespace

import neo4j
import pytest

import hyperdense as hd
from examples.neo4j_server import CYPHER_25
from hyperdense_adapters.neo4j import handshake
from hyperdense_adapters.neo4j.address import Address
from tests.adapters.neo4j.relay import Relay
from tests.adapters.neo4j.support import BEST_FOUR, BY_SKU, SHOP, printed, refusal

pytestmark = pytest.mark.xdist_group("neo4j")

both_schemes = pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
ADDRESS = Address("bolt://localhost", "neo4j", None, None)


@pytest.fixture
def hanging_up():
    """A host and port that hangs up on the first words, as Neo4j does on the wrong protocol."""

    def serve():
        with suppress(OSError):
            while True:
                with listener.accept()[0] as client:
                    client.recv(1 << 16)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"127.0.0.1:{listener.getsockname()[1]}"
        with suppress(OSError):
            listener.shutdown(socket.SHUT_RDWR)


@both_schemes
def test_an_untrusted_certificate_is_named_and_each_way_out_works(
    cli, shop, server, scheme, monkeypatch
):
    def run(tls):
        uri = f"{scheme}{tls}://127.0.0.1:{server.port}"
        return cli("dksh", uri, *SHOP, "-k", 4, "--write-property", "stocked", "--json")

    message = refusal(run("+s"), code=1)
    assert "not trusted: self" in message
    assert "SSL_CERT_FILE" in message and "+ssc" in message
    assert "that the server runs" not in message
    assert shop.values("MATCH (p:Product) WHERE p.stocked RETURN p.sku") == set()

    assert set(printed(run("+ssc"))["vertices"]) == BEST_FOUR
    monkeypatch.setenv("SSL_CERT_FILE", str(server.certificate))
    assert set(printed(run("+s"))["vertices"]) == BEST_FOUR


def test_a_trusted_certificate_of_another_host_is_refused(cli, db, server, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(server.certificate))
    message = refusal(cli("info", f"bolt+s://localhost:{server.port}"), code=1)
    assert "not valid for 'localhost'" in message and "host name" in message


def test_an_expired_certificate_is_not_met_with_advice_to_trust_it():
    error = ssl.SSLCertVerificationError()
    error.verify_code, error.verify_message = 10, "certificate has expired"
    message = handshake.failure(ADDRESS, error)
    assert "has expired" in message and "clock" in message


@both_schemes
@pytest.mark.parametrize(("tls", "advice"), [("", "requires TLS"), ("+s", "has no TLS")])
def test_a_server_that_hangs_up_may_differ_about_tls(cli, hanging_up, scheme, tls, advice):
    assert advice in refusal(cli("info", f"{scheme}{tls}://{hanging_up}"), code=1)


@pytest.mark.parametrize(
    ("match", "meant"),
    [
        ("(o:Ordr)-->(p)", "Order"),
        ("(o)-[:CONTAIN]->(p)", "CONTAINS"),
        ("(o:Order)-->(p) WHERE o.totl IS NULL", "total"),
    ],
)
def test_a_misspelt_name_is_caught_in_the_protocol_of_the_oldest_server(server, shop, match, meant):
    query = f"MATCH {match} RETURN o.number AS edge, p.sku AS vertex"
    with (
        Relay(server, bolt=(5, 4)) as relay,
        pytest.raises(hd.InputError, match=f"mean '{meant}'"),
    ):
        hd.load(relay.uri, query=query)


@pytest.mark.parametrize("by", ["uri", "driver"])
def test_an_older_server_is_used_with_one_warning(server, shop, by, caplog):
    hd.load(getattr(shop, by), **BY_SKU)
    assert "supports" not in caplog.text
    with (
        Relay(server, old=True) as relay,
        neo4j.GraphDatabase.driver(relay.uri, auth=("neo4j", server.password)) as driver,
    ):
        target = relay.uri if by == "uri" else driver
        assert [hd.load(target, **BY_SKU).n_edges for _ in range(2)] == [16, 16]
    assert caplog.text.count("supports 5.20 or later") == 1


@pytest.mark.parametrize(
    ("agent", "warns"),
    [
        ("Neo4j/5.9.0", True),
        ("Neo4j/5.19.0", True),
        ("Neo4j/5.20.0", False),
        ("Neo4j/5.27-aura", False),
        ("Neo4j/2026.08.1", False),
        ("Another/1.0", False),
    ],
)
def test_versions_are_compared_as_numbers(agent, warns, caplog):
    handshake.check_version(ADDRESS, SimpleNamespace(agent=agent, protocol_version=(5, 3)))
    assert ("supports 5.20 or later" in caplog.text) == warns


def test_a_server_on_which_nothing_would_work_is_refused_for_its_age(server, db):
    with (
        Relay(server, bolt=(5, 1), old=True) as relay,
        pytest.raises(hd.HyperdenseError, match="Upgrade the server"),
    ):
        hd.load(relay.uri, **BY_SKU)


def test_the_server_speaks_the_language_that_this_run_is_for(db):
    with nullcontext() if CYPHER_25 else pytest.raises(neo4j.exceptions.CypherSyntaxError):
        assert db.run("LET new = 25 RETURN new") == [[25]]
