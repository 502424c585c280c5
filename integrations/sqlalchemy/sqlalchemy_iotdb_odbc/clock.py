"""Python's datetimes as the server's ticks."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from sqlalchemy import exc

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
NAIVE_EPOCH = datetime(1970, 1, 1)
MICROSECOND = timedelta(microseconds=1)


@dataclass
class Clock:
    zone: tzinfo = UTC
    ticks_per_second: int = 1000

    def ticks_of(self, value: datetime) -> int:
        if value.tzinfo is not None:
            elapsed = value - EPOCH
        elif self.zone is UTC:
            elapsed = value - NAIVE_EPOCH
        else:
            # Like the driver, fold=0 takes the earlier of a repeated time and moves a skipped one forward.
            elapsed = value.replace(tzinfo=self.zone, fold=0) - EPOCH
        return elapsed // MICROSECOND * self.ticks_per_second // 1_000_000

    def datetime_of(self, ticks: int) -> datetime:
        return (EPOCH + MICROSECOND * (ticks * 1_000_000 // self.ticks_per_second)).astimezone(self.zone)


def zone_named(name: str) -> tzinfo:
    if name.upper() == "UTC":
        return UTC
    if offset := re.fullmatch(r"([+-])([01]\d):([0-5]\d)", name):
        return timezone(int(f"{offset[1]}1") * timedelta(hours=int(offset[2]), minutes=int(offset[3])))
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise exc.ArgumentError(
            f"timezone takes UTC, an offset such as %2B08:00, or a name that zoneinfo knows, not {name!r}"
        ) from None
