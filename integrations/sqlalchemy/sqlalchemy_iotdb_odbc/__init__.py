"""A SQLAlchemy dialect for Apache IoTDB, through its ODBC driver. URLs start with iotdb+odbc://."""

from .dialect import IoTDBDialect

__all__ = ["IoTDBDialect"]
