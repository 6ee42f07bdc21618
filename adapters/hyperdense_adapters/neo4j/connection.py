"""A session on the server, and the driver's failures as messages."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

import hyperdense as hd
from hyperdense_adapters.neo4j import handshake
from hyperdense_adapters.neo4j.address import Address, is_bound
from hyperdense_adapters.neo4j.options import Login

Transaction = neo4j.ManagedTransaction

_Found = TypeVar("_Found")
_CONNECT_SECONDS = 10
_FETCH_SIZE = 50_000


def rows(tx: Transaction, query: str, /, **parameters: Any) -> list[Any]:
    """The records as plain tuples, which index many times faster than the driver's own."""
    return [tuple.__getitem__(record, slice(None)) for record in tx.run(query, parameters)]


def value(tx: Transaction, query: str, /, **parameters: Any) -> Any:
    """The first value of the first record, or None if there is none."""
    found = rows(tx, query, **parameters)
    return found[0][0] if found else None


class TooLargeError(hd.HyperdenseError):
    """The server has too little memory for a transaction."""

    def __init__(self, error: exceptions.Neo4jError) -> None:
        found = re.search(r"\b\w+\.memory\.[\w.]*\w", str(error.message))
        self.setting = found[0] if found else "the heap size"
        super().__init__(
            f"This needs more memory than Neo4j gives one transaction. Raise {self.setting} on "
            "the server."
        )


class Connection:
    """Runs functions of a transaction, each of which may be run again from the top.

    A transaction of the caller's own is used as it is: nothing is retried or committed.
    """

    def __init__(self, opened: Any) -> None:
        self._opened, self.is_borrowed = opened, not isinstance(opened, neo4j.Session)

    def read(self, work: Callable[..., _Found], /, *given: Any, **named: Any) -> _Found:
        def run(tx: Transaction) -> _Found:
            with _minding_memory():
                return work(tx, *given, **named)

        return run(self._opened) if self.is_borrowed else self._opened.execute_read(run)

    def write(self, work: Callable[..., _Found], /, *given: Any, **named: Any) -> _Found:
        """Memory can run out in the commit too, so the first try is not left to the driver."""
        if self.is_borrowed:
            return self.read(work, *given, **named)
        try:
            with _minding_memory(), self._opened.begin_transaction() as tx:
                return work(tx, *given, **named)
        except (exceptions.Neo4jError, exceptions.DriverError) as error:
            if not error.is_retryable():
                raise
        with _minding_memory():
            return self._opened.execute_write(work, *given, **named)  # type: ignore[no-any-return]


@contextmanager
def _minding_memory() -> Iterator[None]:
    """The driver would try again for half a minute, and run out each time."""
    try:
        yield
    except exceptions.Neo4jError as error:
        if "Memory" not in str(error.code):
            raise
        raise TooLargeError(error) from error


@contextmanager
def connect(
    target: Any, login: Login, *, if_lost: str = "Nothing was changed.", warnings: bool = False
) -> Iterator[Connection]:
    """`if_lost` tells the user where a broken connection leaves the data.

    `warnings` asks the server for its notifications.
    """
    address = Address.of(target, login)
    with ExitStack() as stack:
        # With no handler at all, Python prints each of the driver's retries beside our message.
        logger, quiet = logging.getLogger("neo4j"), logging.NullHandler()
        logger.addHandler(quiet)
        stack.callback(logger.removeHandler, quiet)
        with _explained(address, partial(handshake.failure, address)):
            if address.uri:
                target = stack.enter_context(_opened(address, login))
            elif not is_bound(target):
                _greet(address, target)
        with _explained(address, partial(_lost, address, if_lost)), ExitStack() as own:
            if not is_bound(target):
                session = target.session(
                    database=address.database,
                    fetch_size=_FETCH_SIZE,
                    # In a cluster, the caller's execute_query then sees our writes, and we theirs.
                    bookmark_manager=target.execute_query_bookmark_manager,
                    notifications_min_severity="INFORMATION" if warnings else "OFF",
                )
                target = own.enter_context(session)
            elif isinstance(target, neo4j.Session):
                # Unlike a managed transaction, this refuses a session that is amid another.
                handshake.check_version(address, target.run("RETURN 1").consume().server)
            yield Connection(target)


def _greet(address: Address, driver: neo4j.Driver) -> None:
    """At the database that was named, since the user need not have a home one.

    This query is not retried, so a closed port fails at once.
    """
    session = driver.session(database=address.database, default_access_mode=neo4j.READ_ACCESS)
    with session, suppress(exceptions.TransientError):
        handshake.check_version(address, session.run("RETURN 1").consume().server)


def _opened(address: Address, login: Login) -> neo4j.Driver:
    try:
        return _verified(address, address.password)
    except exceptions.AuthError:
        if address.password:
            raise
    prompt = f"Password for {address.user} on {address}: "
    if password := login.ask_password and login.ask_password(prompt):
        return _verified(address, password)
    raise hd.InputError(f"{address} needs a password. Set NEO4J_PASSWORD or use --env-file.")


def _verified(address: Address, password: str | None) -> neo4j.Driver:
    driver = neo4j.GraphDatabase.driver(
        str(address.uri),
        auth=(address.user, password) if password else None,
        connection_timeout=_CONNECT_SECONDS,
        connection_acquisition_timeout=2 * _CONNECT_SECONDS,
        user_agent=f"hyperdense/{hd.__version__}",
        telemetry_disabled=True,
    )
    try:
        _greet(address, driver)
    except BaseException:
        driver.close()
        raise
    return driver


@contextmanager
def _explained(address: Address, in_words: Callable[[BaseException], str]) -> Iterator[None]:
    try:
        yield
    except exceptions.IncompleteCommit as error:
        raise hd.HyperdenseError(
            f"Lost the connection to {address} during a commit, which took effect either wholly "
            "or not at all. It is safe to run the command again."
        ) from error
    except exceptions.Neo4jError as error:
        raise _refusal(address, error) from error
    except (exceptions.SessionError, exceptions.TransactionError) as error:
        raise hd.InputError(f"Cannot use that session or transaction: {error}.") from error
    except (exceptions.DriverError, OSError) as error:
        raise hd.HyperdenseError(in_words(error)) from error


def _lost(address: Address, advice: str, error: BaseException) -> str:
    return f"Lost the connection to {address}: {handshake.reason(error)}. {advice}"


def _refusal(address: Address, error: exceptions.Neo4jError) -> hd.HyperdenseError:
    code = str(error.code)
    if code.endswith("Security.Unauthorized"):
        whose = f"the user {address.user!r}" if address.uri else "the driver"
        return hd.InputError(
            f"{address} refused the login of {whose}. Check --user and the password."
        )
    if code.endswith("DatabaseNotFound"):
        return hd.InputError(
            f"{address} has no database {address.database!r}. Check --database and NEO4J_DATABASE."
        )
    kind = hd.InputError if code.startswith("Neo.ClientError.Statement") else hd.HyperdenseError
    return kind(f"{address} answered: {error.message} ({code})")
