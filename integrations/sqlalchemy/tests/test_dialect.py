from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import sqlalchemy as sa
from sqlalchemy import orm

START = datetime(2026, 1, 4, 9, 30, 0, 250000)


def create(engine, name, *columns, time_type=sa.DateTime):
    key = [sa.Column("at", time_type, primary_key=True), sa.Column("site", sa.String(20), primary_key=True)]
    table = sa.Table(name, sa.MetaData(), *key, sa.Column("n", sa.Integer), *columns)
    table.create(engine)
    return table


def run(engine, statement, *values):
    with engine.begin() as connection:
        result = connection.execute(statement, *values)
        return result.all() if result.returns_rows else result.rowcount


def rows_of(count, **values):
    return [{"at": START + timedelta(milliseconds=n), "site": "a", "n": n, **values} for n in range(count)]


def test_a_value_in_the_url_stays_a_value(engine):
    password = "x};pwd=root;{"
    with pytest.raises(sa.exc.DBAPIError, match="28000"):
        sa.create_engine(engine.url.set(password=password)).connect()


def test_a_data_source_and_further_keys(engine, name):
    create(engine, name)
    url = f"iotdb+odbc:///{engine.url.database}?dsn=Apache+IoTDB+DSN&readonly=1"
    reader = sa.create_engine(url, pool_pre_ping=True, fast_executemany=True)
    assert run(reader, sa.text(f"SELECT count(*) FROM {name}")) == [(0,)]
    with pytest.raises(sa.exc.DBAPIError, match=r"(?i)read-?only"):
        run(reader, sa.text(f"DROP TABLE {name}"))


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("timestamps=epoch", "needs timestamps=datetime"),
        ("timezone=Mars/Olympus", "timezone takes"),
        ("ssl=1&ssl=0", "more than once"),
        ("a%3Bb=1", "not a connection key"),
    ],
)
def test_a_bad_url_is_refused(query, message):
    with pytest.raises(sa.exc.ArgumentError, match=message):
        sa.create_engine(f"iotdb+odbc://127.0.0.1/a?{query}")


def test_reflection(engine, name):
    kinds = [sa.BigInteger, sa.REAL, sa.Float, sa.Boolean, sa.Text, sa.LargeBinary, sa.Date, sa.DateTime]
    create(engine, f"{name}_x", *(sa.Column(f"c{n}", kind) for n, kind in enumerate(kinds)))
    create(engine, f"{name}xx")
    inspector = sa.inspect(engine)
    assert engine.url.database in inspector.get_schema_names()
    assert {f"{name}_x", f"{name}xx"} <= set(inspector.get_table_names())
    assert not inspector.has_table(f"{name}__")
    with pytest.raises(sa.exc.NoSuchTableError):
        inspector.get_columns(f"{name}%")

    elsewhere = sa.create_engine(engine.url.set(database=""))
    table = sa.Table(f"{name}_x", sa.MetaData(), schema=engine.url.database, autoload_with=elsewhere)
    types = "TIMESTAMP VARCHAR INTEGER BIGINT REAL DOUBLE BOOLEAN TEXT BLOB DATE TIMESTAMP"
    assert [str(column.type) for column in table.columns] == types.split()
    assert table.primary_key.columns.keys() == ["at", "site"]
    assert [column.name for column in table.columns if not column.nullable] == ["at"]
    row = (START, "a", 1, 2**62, 0.5, 0.1, True, "text", b"\0\xff", date(2024, 2, 29), START)
    assert run(elsewhere, table.insert().values(row)) == 1
    assert run(elsewhere, table.select()) == [row]


def test_a_device_is_reflected_and_queried(tree, name):
    path = f"{tree.url.database}.hall.{name}"
    run(tree, sa.text(f"CREATE ALIGNED TIMESERIES {path} (Speed DOUBLE, state TEXT)"))
    assert f"hall.{name}" in sa.inspect(tree).get_table_names()
    pump = sa.Table(f"hall.{name}", sa.MetaData(), autoload_with=tree)
    assert (pump.columns.keys(), pump.primary_key.columns.keys()) == (["Time", "Speed", "state"], ["Time"])
    rows = [{"Time": START + timedelta(days=n), "Speed": n / 2, "state": "ab"[n % 2]} for n in range(5)]
    assert run(tree, pump.insert(), rows) == 5
    query = sa.select(pump.c.state, sa.func.avg(pump.c.Speed), sa.func.max(pump.c.Time)).where(pump.c.Time > START)
    assert run(tree, query.group_by(pump.c.state).order_by(pump.c.state).limit(1)) == [("a", 1.5, START + timedelta(days=4))]


def test_the_orm_adds_edits_and_deletes(engine, name):
    class Reading:
        pass

    table = create(engine, name)
    orm.registry().map_imperatively(Reading, table)
    with orm.Session(engine) as session:
        readings = [Reading() for _ in range(150)]
        for reading, row in zip(readings, rows_of(150), strict=True):
            vars(reading).update(row)
        session.add_all(readings)
        session.commit()
        session.get(Reading, (START, "a")).n = -1
        session.delete(readings[1])
        session.commit()
    assert run(engine, sa.select(table.c.n).order_by(table.c.at)) == [(n,) for n in [-1, *range(2, 150)]]


def test_many_rows_get_defaults_and_type_conversions(engine, name):
    class Doubled(sa.TypeDecorator):
        impl, cache_ok = sa.Integer, True

        def process_bind_param(self, value, dialect):
            return 2 * value

    table = create(engine, name, sa.Column("twice", Doubled), sa.Column("fixed", sa.Integer, default=7))
    rows = rows_of(600, twice=4)
    run(engine, table.insert(), [row | {"fixed": 1} for row in rows[:200]])
    run(engine, table.insert(), rows[200:400])
    run(engine, table.insert().values(fixed=2), rows[400:])
    stored = run(engine, sa.select(table.c.n, table.c.twice, table.c.fixed).order_by(table.c.at))
    assert stored == [(n, 8, [1, 7, 2][n // 200]) for n in range(600)]


def test_a_missing_value_among_many_rows_is_an_error(engine, name):
    table, rows = create(engine, name), rows_of(200)
    rows[150]["m"] = rows[150].pop("n")
    with pytest.raises(sa.exc.StatementError, match="'n', in parameter group 150"):
        run(engine, table.insert(), rows)


def test_a_key_that_is_given_with_values_is_checked(engine, name):
    table = create(engine, name)
    run(engine, table.insert().values(at=START, site="a", n=1))
    for statement, values in [
        (table.insert().values(at=START, site="a"), {"n": 2}),
        (table.insert().values(at=sa.bindparam("when"), site=sa.literal("a")), {"when": START}),
        (table.insert().values([{"at": START, "site": "b"}, {"at": START, "site": "a"}]), {}),
    ]:
        with pytest.raises(sa.exc.IntegrityError, match="one that is stored"):
            run(engine, statement, values)
    assert run(engine, table.select()) == [(START, "a", 1)]


@pytest.mark.parametrize("count", [1, 2])
def test_times_are_in_the_zone_of_the_url(engine, name, count):
    berlin = sa.create_engine(engine.url.update_query_dict({"timezone": "Europe/Berlin"}))
    table = create(berlin, name)
    run(berlin, table.insert(), rows_of(count))
    assert run(engine, sa.select(sa.func.min(table.c.at))) == [(START - timedelta(hours=1),)]
    with pytest.raises(sa.exc.IntegrityError, match="one that is stored"):
        run(berlin, table.insert(), rows_of(count))


def test_aware_times_tell_the_repeated_hours_apart(engine, name):
    berlin = sa.create_engine(engine.url.update_query_dict({"timezone": "Europe/Berlin"}))
    table = create(berlin, name, time_type=sa.DateTime(timezone=True))
    times = [datetime(2026, 10, 25, 2, 30, tzinfo=ZoneInfo("Europe/Berlin"), fold=fold) for fold in (0, 1)]
    run(berlin, table.insert(), [{"at": time, "site": "a", "n": time.fold} for time in times])
    for time in times:
        [(stored, fold)] = run(berlin, sa.select(table.c.at, table.c.n).where(table.c.at == time))
        assert (stored.astimezone(UTC), fold) == (time.astimezone(UTC), time.fold)


def test_a_finer_time_is_compared_exactly_and_stored_with_a_warning(engine, name):
    table, later = create(engine, name), START + timedelta(microseconds=1)
    with pytest.warns(sa.exc.SAWarning, match="01S07"):
        run(engine, table.insert().values(at=later, site="a", n=1))
    assert run(engine, sa.select(table.c.at).where(table.c.at < later)) == [(START,)]


def test_textual_sql_warns_of_rows_that_merge(engine, name):
    create(engine, name)
    with pytest.warns(sa.exc.SAWarning, match="01000"):
        run(engine, sa.text(f"INSERT INTO {name} (at, site, n) VALUES (1, 'a', 1), (1, 'a', 2)"))


def test_a_rollback_warns_that_the_writes_stay(engine, name):
    table = create(engine, name)
    with pytest.warns(sa.exc.SAWarning, match="no transactions"), engine.connect() as connection:
        connection.execute(table.insert(), rows_of(1))
    assert run(engine, table.select()) == [(START, "a", 0)]


def test_what_would_promise_too_much_is_refused(engine, tree, name):
    with pytest.raises(sa.exc.CompileError, match="a path such as"):
        run(tree, sa.schema.DropSchema(f"{tree.url.database}.**", cascade=True))
    with pytest.raises(sa.exc.CompileError, match="no unique indexes"):
        sa.Index("only", create(engine, name).c.n, unique=True).create(engine)
    with pytest.raises(sa.exc.CompileError, match="cascade=True"):
        run(engine, sa.schema.DropSchema(engine.url.database))
