"""From a URL to the driver's connection keys."""

from sqlalchemy import URL, exc

DRIVER = "Apache IoTDB ODBC Driver"
# The dialect's types and reflection rely on these.
FIXED_KEYS = {"timestamps": "datetime", "labels": "name", "charset": "utf8"}
MODEL_KEYS = {"tablemodel", "istablemodel", "sql_dialect"}


def keys_of(url: URL) -> dict[str, str]:
    # In UTC every naive datetime exists once, so it comes back as it was written.
    keys = {"timezone": "UTC"}
    parts = {"server": url.host, "port": url.port, "uid": url.username, "pwd": url.password, "database": url.database}
    keys.update({key: str(value) for key, value in parts.items() if value})
    for name, value in url.query.items():
        key = name.strip().lower()
        if not isinstance(value, str):
            raise exc.ArgumentError(f"The URL gives the key {name} more than once")
        if key == "odbc_connect" or not key.replace("_", "").replace(" ", "").isalnum():
            raise exc.ArgumentError(f"{name} is not a connection key. Give each key as a parameter of the URL, or use dsn=")
        if key in FIXED_KEYS and value.lower() != FIXED_KEYS[key]:
            raise exc.ArgumentError(f"The dialect needs {key}={FIXED_KEYS[key]}")
        keys[key] = value
    if keys.get("database", "").startswith("root.") and not MODEL_KEYS & keys.keys():
        keys["tablemodel"] = "0"
    return ({} if "dsn" in keys else {"driver": DRIVER}) | keys | FIXED_KEYS


def connection_string(keys: dict[str, str]) -> str:
    return ";".join(f"{key}={_braced(value)}" for key, value in keys.items())


def _braced(value: str) -> str:
    # Only where needed, since a driver manager takes a DSN's braces for a part of its name.
    is_plain = value == value.strip() and not set(value) & set(";{}")
    return value if is_plain else "{" + value.replace("}", "}}") + "}"
