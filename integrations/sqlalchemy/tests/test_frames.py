from datetime import date, datetime

import pandas as pd
import polars as pl
import pytest
import sqlalchemy as sa
from polars.testing import assert_frame_equal

START = pd.Timestamp("2026-01-04 09:30:00.250")
# The first four rows share a time, and the fourth has nothing else.
COLUMNS = {
    "time": [START.to_pydatetime()] * 4 + [datetime(1969, 7, 20, 20, 17, 40), datetime(2026, 10, 25, 2, 30)],
    "site": ["north", "车间 🙂", "", None, "it's; -- ?", "north"],
    "count": [1, 9007199254740993, None, None, -5, 0],
    "flow": [0.1, None, -1e300, None, 2.5, 1 / 3],
    "running": [True, False, None, None, True, False],
}
TYPES = {"time": "datetime64[us]", "site": "string", "count": "Int64", "flow": "Float64", "running": "boolean"}


def frame_of(**changes):
    return pd.DataFrame({key: pd.array(values, TYPES[key]) for key, values in COLUMNS.items()}).assign(**changes)


def assert_same(actual, expected):
    order = list(expected.columns[:2])
    actual, expected = (each.sort_values(order, ignore_index=True) for each in (actual, expected))
    pd.testing.assert_frame_equal(actual, expected, check_exact=True)


def read(engine, name):
    return pd.read_sql_table(name, engine, dtype_backend="numpy_nullable")


def refusal(frame, *args, **kw):
    with pytest.raises(pd.errors.DatabaseError) as raised:
        frame.to_sql(*args, **kw)
    assert isinstance(raised.value.__cause__, sa.exc.IntegrityError)
    return str(raised.value.__cause__.orig)


@pytest.mark.parametrize("options", [{}, {"chunksize": 1}, {"method": "multi"}])
def test_pandas_round_trip(engine, name, options):
    assert frame_of().to_sql(name, engine, index=False, **options) == 6
    assert_same(read(engine, name), frame_of())
    assert_same(pd.read_sql(f"SELECT * FROM {name}", engine, dtype_backend="numpy_nullable"), frame_of())


def test_default_options_and_numpy_types(engine, name):
    frame = pd.DataFrame({"time": [START] * 2, "site": ["a", None], "n": [1, 2], "x": [None, 0.1], "ok": [True, False]})
    frame.to_sql(name, engine)
    assert_same(pd.read_sql_table(name, engine, index_col="index"), frame)


def test_time_keeps_its_name_and_may_be_the_index(engine, name):
    frame = frame_of().rename(columns={"time": "measured at", "site": "站点", "count": "select"})
    frame.set_index("measured at").to_sql(name, engine)
    assert_same(read(engine, name), frame)


def test_replace_append_and_delete_rows(engine, name):
    frame = frame_of()
    pd.DataFrame({"time": [START], "old": [1]}).to_sql(name, engine, index=False)
    with pytest.raises(ValueError, match="already exists"):
        frame.to_sql(name, engine)
    frame[:2].to_sql(name, engine, index=False, if_exists="replace")
    frame[2:].to_sql(name, engine, index=False, if_exists="append")
    assert_same(read(engine, name), frame)
    frame[:3].to_sql(name, engine, index=False, if_exists="delete_rows")
    assert_same(read(engine, name), frame[:3])


def test_long_text_dates_blobs_and_narrow_numbers(engine, name):
    frame = pd.DataFrame({"time": [START, START], "site": ["a", "b"], "day": [date(2024, 2, 29), None]})
    frame = frame.assign(note=[None, "长🙂a" * 7000], data=[bytes(range(256)) * 300, None], nothing=None)
    frame = frame.assign(small=pd.array([-7, 7], "int16"), single=pd.array([2.5, 0.125], "float32"))
    frame.to_sql(name, engine, index=False, dtype={"data": sa.LargeBinary})
    with engine.connect() as connection:
        assert connection.exec_driver_sql(f"SELECT * FROM {name} ORDER BY site").all() == [
            (START, "a", date(2024, 2, 29), None, bytes(range(256)) * 300, None, -7, 2.5),
            (START, "b", None, "长🙂a" * 7000, None, None, 7, 0.125),
        ]


@pytest.mark.parametrize("options", [{}, {"chunksize": 1}])
def test_aware_times_in_the_repeated_hour_stay_apart(engine, name, options):
    times = pd.date_range("2026-10-25 00:30", periods=2, freq="h", tz="UTC")
    pd.DataFrame({"time": times.tz_convert("Europe/Berlin"), "n": [1, 2]}).to_sql(name, engine, index=False, **options)
    assert list(read(engine, name).sort_values("n")["time"]) == list(times.tz_localize(None))


def test_a_frame_of_several_arrays(engine, name):
    rows = pd.RangeIndex(50_100)
    frame = pd.DataFrame({"time": START + pd.to_timedelta(rows // 3, "ms"), "site": (rows % 3).astype(str), "ok": rows % 2 == 0})
    frame = frame.assign(x=(rows / 7).where(rows > 50_010))
    assert frame.to_sql(name, engine, index=False) == len(rows)
    assert_same(pd.read_sql_table(name, engine), frame)


@pytest.mark.parametrize("options", [{}, {"method": "multi"}])
def test_rows_that_would_merge_are_refused(engine, name, options):
    message = refusal(frame_of(site="a"), name, engine, index=False, **options)
    assert "3 of the 6 rows repeat" in message
    assert "(time, site) = (2026-01-04 09:30:00.250000+00:00, " in message
    assert len(read(engine, name)) == 0


def test_rows_within_one_tick_are_refused(engine, name):
    frame = pd.DataFrame({"time": [START, START + pd.Timedelta(1, "us")], "n": [1, 2]})
    assert "1 of the 2 rows repeat" in refusal(frame, name, engine)


@pytest.mark.parametrize("rows", [[0], [3], [2, 4]])
def test_a_stored_row_is_not_overwritten(engine, name, rows):
    frame_of().to_sql(name, engine, index=False)
    assert "one that is stored" in refusal(frame_of(flow=7.0).iloc[rows], name, engine, index=False, if_exists="append")
    assert_same(read(engine, name), frame_of())


def test_a_row_without_a_time_is_refused(engine, name):
    for times in ([START, None], [None, START, None]):
        frame = pd.DataFrame({"time": times, "n": 1})
        assert f"{len(times) - 1} of the {len(times)} rows have NULL for the time" in refusal(
            frame, name, engine, if_exists="append"
        )
    assert len(read(engine, name)) == 0


def test_merging_can_be_asked_for(engine, name):
    frame_of().to_sql(name, engine, index=False)
    changed = frame_of(flow=pd.array([7.0] * 6, "Float64"))
    changed.to_sql(name, engine.execution_options(iotdb_merge_rows=True), index=False, if_exists="append")
    assert_same(read(engine, name), changed)


def test_a_count_as_text_keeps_equal_rows_apart(engine, name):
    frame = pd.DataFrame({"time": [START] * 3, "n": [5, 5, 6]})
    frame = frame.assign(nth=frame.groupby("time").cumcount().astype(str))
    frame.to_sql(name, engine, index=False)
    assert_same(pd.read_sql_table(name, engine).sort_values("nth"), frame)


def test_finer_fractions_are_cut_with_a_warning(engine, name):
    frame = pd.DataFrame({"time": [START + pd.Timedelta(999, "us")] * 2, "site": ["a", "b"], "n": [1, 2]})
    with pytest.warns(sa.exc.SAWarning, match="finer fractions"):
        frame.to_sql(name, engine)
    assert list(read(engine, name)["time"]) == [START] * 2


def test_a_frame_without_a_time_is_refused(engine, name):
    with pytest.raises(sa.exc.DBAPIError, match=r"(?i)\] .*timestamp"):
        pd.DataFrame({"n": [1]}).to_sql(name, engine)


def test_polars_round_trip(engine, name):
    frame = pl.DataFrame(COLUMNS)
    assert frame[:4].write_database(name, engine.url.render_as_string(hide_password=False)) == 4
    assert frame[4:].write_database(name, engine, if_table_exists="append") == 2
    assert_frame_equal(pl.read_database(f"SELECT * FROM {name}", engine), frame, check_row_order=False, check_exact=True)


@pytest.fixture
def device(tree, name):
    with tree.begin() as connection:
        measurements = "site STRING, `count` INT64, flow DOUBLE, running BOOLEAN"
        connection.exec_driver_sql(f"CREATE ALIGNED TIMESERIES {tree.url.database}.hall.{name} ({measurements})")
    return f"hall.{name}"


def test_a_device_round_trip(tree, device):
    frame = frame_of().iloc[[1, 4, 5]].rename(columns={"time": "Time"})
    assert frame[:2].to_sql(device, tree, index=False, if_exists="append") == 2
    assert pl.from_pandas(frame[2:]).write_database(f'"{device}"', tree, if_table_exists="append") == 1
    assert_same(read(tree, device)[frame.columns], frame)


def test_a_device_refuses_rows_that_it_would_lose(tree, device):
    options = {"index": False, "if_exists": "append"}
    assert "2 of the 3 rows repeat" in refusal(frame_of()[:3], device, tree, **options)
    assert "all NULL" in refusal(frame_of()[3:], device, tree, **options)
    frame_of()[:1].to_sql(device, tree, **options)
    assert "one that is stored" in refusal(frame_of()[1:2], device, tree, **options)
    assert list(read(tree, device)["site"]) == ["north"]
