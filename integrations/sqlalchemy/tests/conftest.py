import os

import pytest
import sqlalchemy as sa
from sqlalchemy.schema import CreateSchema, DropSchema


def engine_in(database):
    engine = sa.create_engine(f"iotdb+odbc://root:root@{os.environ['IOTDB_TEST_SERVER']}/{database}")
    with engine.begin() as connection:
        connection.execute(CreateSchema(database))
    yield engine
    with engine.begin() as connection:
        connection.execute(DropSchema(database, cascade=True))


@pytest.fixture(scope="session")
def engine():
    yield from engine_in(f"dialect_{os.getpid()}")


@pytest.fixture(scope="session")
def tree():
    yield from engine_in(f"root.dialect_{os.getpid()}_tree")


@pytest.fixture
def name(request):
    """A table of this test alone."""
    return f"t{request.session.items.index(request.node)}"
