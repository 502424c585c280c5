"""Where IoTDB differs from what the suite assumes."""

from sqlalchemy.testing import exclusions
from sqlalchemy.testing.requirements import SuiteRequirements

PRESENT = """
    autocommit boolean_col_expressions ctes datetime_historic datetime_literals datetime_timezone fetch_first
    fetch_no_order_by float_or_double_precision_behaves_generically isolation_level mod_operator_as_percent_sign nullsordering
    precision_numerics_enotation_small schema_create_delete table_ddl_if_exists unicode_ddl
"""
ABSENT = """
    autoincrement_insert autoincrement_without_sequence date_coerces_from_datetime datetime_microseconds
    duplicate_key_raises_integrity_error foreign_key_constraint_reflection foreign_key_ddl foreign_keys implements_get_lastrowid
    index_reflection insert_from_select self_referential_foreign_keys temp_table_reflection temporary_tables time
    time_microseconds unique_constraint_reflection views
"""


class Features(SuiteRequirements):
    def get_isolation_levels(self, config):
        return {"default": "READ UNCOMMITTED", "supported": ["READ UNCOMMITTED", "AUTOCOMMIT"]}


for names, rule in [(PRESENT, exclusions.open), (ABSENT, exclusions.closed)]:
    for name in names.split():
        setattr(Features, name, property(lambda self, rule=rule: rule()))
