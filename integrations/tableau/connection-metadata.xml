<?xml version="1.0" encoding="utf-8"?>
<!-- Tableau names a table without its database, so the connection must have one. IoTDB has no schemas. -->
<connection-metadata>
  <database enabled="true" label="Database">
    <field optional="false"/>
  </database>
  <schema enabled="false"/>
  <table enabled="true" label="Table or device"/>
</connection-metadata>
