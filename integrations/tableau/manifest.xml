<?xml version="1.0" encoding="utf-8"?>
<!-- A Tableau connector for Apache IoTDB, over its ODBC driver. The packaging script fills in the version and writes the dialect. -->
<connector-plugin class="iotdb_odbc" superclass="odbc" name="Apache IoTDB" plugin-version="@VERSION@" version="18.1" min-version-tableau="2021.1">
  <vendor-information>
    <company name="The iotdb-odbc project"/>
    <support-link url="https://help.tableau.com/current/pro/desktop/en-us/examples_connector_sdk.htm"/>
  </vendor-information>
  <connection-customization class="iotdb_odbc" enabled="true" version="10.0">
    <vendor name="Apache IoTDB"/>
    <driver name="Apache IoTDB ODBC Driver"/>
    <customizations>
      <!-- IoTDB has no temporary tables. -->
      <customization name="CAP_CREATE_TEMP_TABLES" value="no"/>
      <customization name="CAP_SELECT_INTO" value="no"/>
      <customization name="CAP_SELECT_TOP_INTO" value="no"/>
      <customization name="CAP_SUPPRESS_TEMP_TABLE_CHECKS" value="yes"/>
      <!-- The table model gives names in lower case. -->
      <customization name="CAP_ODBC_BIND_DETECT_ALIAS_CASE_FOLDING" value="yes"/>
      <!-- A text may be longer than its declared size. -->
      <customization name="CAP_ODBC_FETCH_RESIZE_BUFFERS" value="yes"/>
      <customization name="CAP_FORCE_COUNT_FOR_NUMBEROFRECORDS" value="yes"/>
      <customization name="CAP_QUERY_BOOLEXPR_TO_INTEXPR" value="no"/>
      <customization name="CAP_QUERY_GROUP_BY_BOOL" value="yes"/>
      <customization name="CAP_QUERY_GROUP_BY_DEGREE" value="yes"/>
      <customization name="CAP_QUERY_SORT_BY" value="yes"/>
      <customization name="CAP_QUERY_SORT_BY_DEGREE" value="yes"/>
      <customization name="CAP_QUERY_SUBQUERIES" value="yes"/>
      <customization name="CAP_QUERY_SUBQUERIES_WITH_TOP" value="yes"/>
      <customization name="CAP_QUERY_TOP_N" value="yes"/>
      <customization name="CAP_QUERY_WHERE_FALSE_METADATA" value="yes"/>
    </customizations>
  </connection-customization>
  <connection-fields file="connection-fields.xml"/>
  <connection-metadata file="connection-metadata.xml"/>
  <connection-resolver file="connection-resolver.tdr"/>
  <dialect file="dialect.tdd"/>
</connector-plugin>
